"""Who is calling: the admin token, pairing codes and phones' tokens. Only digests are stored."""

import hashlib
import secrets
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import ColumnElement, bindparam, delete, exists, select, update
from sqlalchemy.orm import Session

from lodewave.services.errors import NotFoundError, NotSignedInError
from lodewave.store.database import Database
from lodewave.store.models import Device, PairingCode, Token, now
from lodewave_core.messages import Pairing

CODE_LIFETIME = timedelta(minutes=15)

# Crockford's base 32 has no letters that pass for digits, so a code survives being read aloud and typed.
_CODE_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_TOKEN = select(Token.__table__).where(Token.digest == bindparam("digest"))
_LOOKALIKES = str.maketrans("OIL", "011", "- ")


@dataclass(frozen=True)
class Caller:
    """A phone has a `device_id`, and reaches only what is its own."""

    device_id: str | None
    role: str = "phone"
    account_id: str | None = None
    receiver_id: str | None = None

    def may_see(self, device_id: str) -> bool:
        return self.device_id in (None, device_id)


ADMIN = Caller(None, "admin")


def authenticate(database: Database, token: str) -> Caller:
    found = database.glance(_TOKEN, {"digest": digest_of(token)})
    if found is None:
        raise NotSignedInError("this server does not know that token")
    if found.revoked_at is not None:
        raise NotSignedInError("that token has been revoked" + ("; pair again" if found.device_id else ""))
    return Caller(found.device_id, found.role, found.account_id, found.receiver_id)


def ensure_admin_token(database: Database, token_file: Path, renew: bool = False) -> bool:
    """At first start, or to `renew` it, write a new admin token to the file. Returns whether it did."""
    with database.write("access") as db:
        own = (Token.role == "admin") & Token.account_id.is_(None)
        if not renew and db.scalar(select(exists().where(own))):
            return False
        revoke_tokens(db, own)
        token_file.touch(0o600)
        token_file.chmod(0o600)
        token_file.write_text(issue_token(db, "admin") + "\n", encoding="ascii")
    return True


def create_pairing_code(database: Database, name: str) -> tuple[str, datetime]:
    code = "".join(secrets.choice(_CODE_ALPHABET) for _ in range(8))
    expires_at = now() + CODE_LIFETIME
    with database.write("access") as db:
        db.execute(delete(PairingCode).where(PairingCode.expires_at < now()))
        db.add(PairingCode(digest=digest_of(code), name=name, expires_at=expires_at))
    return f"{code[:4]}-{code[4:]}", expires_at


def pair(database: Database, code: str, name: str, previous_token: str | None) -> Pairing:
    """A phone that shows its earlier token, revoked or not, stays the device that it was."""
    with database.write("access") as db:
        offer = db.get(PairingCode, digest_of(code.strip().upper().translate(_LOOKALIKES)))
        if offer is None or offer.expires_at < now():
            raise NotSignedInError("that pairing code is wrong, used or expired; ask for a new one")
        db.delete(offer)
        previous = db.get(Token, digest_of(previous_token)) if previous_token else None
        device = db.get(Device, previous.device_id) if previous and previous.device_id else None
        if device is None:
            device = Device(id=str(uuid.uuid4()), name=name or "Phone", kind="phone")
            db.add(device)
        device.name = offer.name or device.name
        revoke_tokens(db, Token.device_id == device.id)
        return Pairing(device.id, device.name, issue_token(db, "phone", device_id=device.id))


def revoke_device(database: Database, device_id: str) -> None:
    with database.write("access") as db:
        if db.get(Device, device_id) is None:
            raise NotFoundError("there is no such device")
        revoke_tokens(db, Token.device_id == device_id)


def built_in_id(kind: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, f"lodewave {kind}"))


def built_in_device(database: Database, kind: str, name: str) -> str:
    """The id of the one device of a kind that is no phone, made on first use."""
    device_id = built_in_id(kind)
    with database.write("access") as db:
        if db.get(Device, device_id) is None:
            db.add(Device(id=device_id, name=name, kind=kind))
    return device_id


def issue_token(db: Session, role: str, **owner: str) -> str:
    """`owner` is a `device_id`, an `account_id` or a `receiver_id`."""
    token = f"lw_{role}_{secrets.token_urlsafe(32)}"
    db.add(Token(digest=digest_of(token), role=role, **owner))
    return token


def revoke_tokens(db: Session, which: ColumnElement[bool]) -> None:
    db.execute(update(Token).where(which, Token.revoked_at.is_(None)).values(revoked_at=now()))


def digest_of(secret: str) -> str:
    # Tokens are random and codes short-lived, so a slow password hash would buy nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
