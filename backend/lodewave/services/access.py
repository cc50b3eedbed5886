"""Who is calling: the admin token, pairing codes and phones' tokens. Only digests are stored."""

import hashlib
import secrets
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import ColumnElement, delete, exists, select, update
from sqlalchemy.orm import Session

from lodewave.services.errors import NotFoundError, NotSignedInError
from lodewave.store.database import Database
from lodewave.store.models import Device, PairingCode, Token, now
from lodewave_core.messages import Pairing

CODE_LIFETIME = timedelta(minutes=15)

# Crockford's base 32 has no letters that pass for digits, so a code survives being read aloud and typed.
_CODE_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011", "- ")


@dataclass(frozen=True)
class Caller:
    """A phone, or with no `device_id` an administrator."""

    device_id: str | None

    def may_see(self, device_id: str) -> bool:
        return self.device_id in (None, device_id)


ADMIN = Caller(None)


@dataclass(frozen=True)
class DeviceSummary:
    id: str
    name: str
    kind: str
    created_at: datetime
    last_upload_at: datetime | None
    paired: bool


def authenticate(database: Database, token: str) -> Caller:
    with database.read() as db:
        found = db.get(Token, _digest(token))
    if found is None:
        raise NotSignedInError("this server does not know that token")
    if found.revoked_at is not None:
        raise NotSignedInError("that token has been revoked" + ("; pair again" if found.device_id else ""))
    return ADMIN if found.role == "admin" else Caller(found.device_id)


def ensure_admin_token(database: Database, token_file: Path, renew: bool = False) -> bool:
    """At first start, or to `renew` it, write a new admin token to the file. Returns whether it did."""
    with database.write("access") as db:
        if not renew and db.scalar(select(exists().where(Token.role == "admin"))):
            return False
        _revoke(db, Token.role == "admin")
        token_file.touch(0o600)
        token_file.chmod(0o600)
        token_file.write_text(_issue(db, "admin", None) + "\n", encoding="ascii")
    return True


def create_pairing_code(database: Database, name: str) -> tuple[str, datetime]:
    code = "".join(secrets.choice(_CODE_ALPHABET) for _ in range(8))
    expires_at = now() + CODE_LIFETIME
    with database.write("access") as db:
        db.execute(delete(PairingCode).where(PairingCode.expires_at < now()))
        db.add(PairingCode(digest=_digest(code), name=name, expires_at=expires_at))
    return f"{code[:4]}-{code[4:]}", expires_at


def pair(database: Database, code: str, name: str, previous_token: str | None) -> Pairing:
    """A phone that shows its earlier token, revoked or not, stays the device that it was."""
    with database.write("access") as db:
        offer = db.get(PairingCode, _digest(code.strip().upper().translate(_LOOKALIKES)))
        if offer is None or offer.expires_at < now():
            raise NotSignedInError("that pairing code is wrong, used or expired; ask for a new one")
        db.delete(offer)
        previous = db.get(Token, _digest(previous_token)) if previous_token else None
        device = db.get(Device, previous.device_id) if previous and previous.device_id else None
        if device is None:
            device = Device(id=str(uuid.uuid4()), name=name or "Phone", kind="phone")
            db.add(device)
        device.name = offer.name or device.name
        _revoke(db, Token.device_id == device.id)
        return Pairing(device.id, device.name, _issue(db, "phone", device.id))


def revoke_device(database: Database, device_id: str) -> None:
    with database.write("access") as db:
        if db.get(Device, device_id) is None:
            raise NotFoundError("there is no such device")
        _revoke(db, Token.device_id == device_id)


def list_devices(database: Database) -> list[DeviceSummary]:
    paired = exists().where(Token.device_id == Device.id, Token.revoked_at.is_(None))
    with database.read() as db:
        return [
            DeviceSummary(device.id, device.name, device.kind, device.created_at, device.last_upload_at, live)
            for device, live in db.execute(select(Device, paired).order_by(Device.created_at))
        ]


def built_in_device(database: Database, kind: str, name: str) -> str:
    """The id of the one device of a kind that is no phone, made on first use."""
    device_id = str(uuid.uuid5(uuid.NAMESPACE_OID, f"lodewave {kind}"))
    with database.write("access") as db:
        if db.get(Device, device_id) is None:
            db.add(Device(id=device_id, name=name, kind=kind))
    return device_id


def _issue(db: Session, role: str, device_id: str | None) -> str:
    token = f"lw_{role}_{secrets.token_urlsafe(32)}"
    db.add(Token(digest=_digest(token), role=role, device_id=device_id))
    return token


def _revoke(db: Session, which: ColumnElement[bool]) -> None:
    db.execute(update(Token).where(which, Token.revoked_at.is_(None)).values(revoked_at=now()))


def _digest(secret: str) -> str:
    # Tokens are random and codes short-lived, so a slow password hash would buy nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
