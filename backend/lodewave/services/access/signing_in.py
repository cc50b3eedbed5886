"""Signing in to the console: one-time links, passwords and cookies. Only digests and hashes are stored."""

import hmac
import secrets
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from lodewave.services.access.attempts import attempt
from lodewave.services.access.passwords import hash_password, is_password
from lodewave.services.access.tokens import Caller, digest_of
from lodewave.services.errors import ConflictError, ForbiddenError, NotFoundError, NotSignedInError
from lodewave.store.database import Database
from lodewave.store.models import Account, SignIn, now

COOKIE = "lodewave_sign_in"
COOKIE_LIFETIME = timedelta(days=30)
LINK_LIFETIME = timedelta(days=1)


@dataclass(frozen=True)
class PasswordLink:
    """Open `/welcome#` followed by the code. It works once."""

    code: str
    expires_at: datetime


def first_run_code(database: Database) -> str | None:
    """A new link's code, while no administrator can sign in."""
    with database.write("access") as db:
        return _issue(db, None, is_link=True) if _is_first_run(db) else None


def is_first_run(database: Database) -> bool:
    with database.read() as db:
        return _is_first_run(db)


def create_link(database: Database, account_id: str) -> PasswordLink:
    """It replaces the account's earlier links."""
    with database.write("access") as db:
        if db.get(Account, account_id) is None:
            raise NotFoundError("there is no such account")
        db.execute(delete(SignIn).where(SignIn.is_link, SignIn.account_id == account_id))
        return PasswordLink(_issue(db, account_id, is_link=True), now() + LINK_LIFETIME)


def set_password_by_link(database: Database, address: str, code: str, name: str, password: str) -> str:
    """Returns a cookie. `name` matters only to a first run's link, which makes an account of that name."""
    with attempt(database, address, "link"), database.read() as db:
        _link(db, code)
    password_hash = hash_password(password)
    with database.write("access") as db:
        link = _link(db, code)
        account = db.get(Account, link.account_id) if link.account_id else _first_administrator(db, name)
        assert account is not None
        db.execute(delete(SignIn).where(SignIn.account_id.is_not_distinct_from(link.account_id)))
        return _change_password(db, account, password_hash)


def sign_in(database: Database, address: str, name: str, password: str) -> str:
    """Returns a cookie."""
    with attempt(database, address, f"password of {name.strip().casefold()}"):
        with database.read() as db:
            account = _named(db, name)
        if not is_password(password, account.password_hash if account else None) or account is None:
            raise NotSignedInError("that name and password do not match")
    with database.write("access") as db:
        current = db.get(Account, account.id)
        if current is None or current.password_hash != account.password_hash:
            raise NotSignedInError("that password has just been changed")
        return _issue(db, account.id, is_link=False)


def change_password(database: Database, address: str, caller: Caller, old: str, new: str) -> str:
    """Signs the account out everywhere. Returns a new cookie."""
    with database.read() as db:
        account = db.get(Account, caller.account_id) if caller.account_id else None
    if account is None:
        raise ConflictError("the server's own admin token has no account, and so no password")
    with attempt(database, address, f"password of {account.name.strip().casefold()}"):
        if not is_password(old, account.password_hash):
            raise ForbiddenError("the present password is wrong")
    password_hash = hash_password(new)
    with database.write("access") as db:
        if (account := db.get(Account, account.id)) is None:
            raise NotSignedInError("that account has been deleted")
        return _change_password(db, account, password_hash)


def sign_out(database: Database, cookie: str) -> None:
    with database.write("access") as db:
        db.execute(delete(SignIn).where(SignIn.digest == digest_of(cookie)))


def signed_in_caller(database: Database, cookie: str) -> Caller:
    query = select(Account.role, Account.id).join(SignIn).where(SignIn.digest == digest_of(cookie))
    with database.read() as db:
        found = db.execute(query.where(~SignIn.is_link, SignIn.expires_at > now())).first()
    if found is None:
        raise NotSignedInError("this sign-in has ended; sign in again")
    return Caller(None, found.role, found.id)


def account_name(database: Database, caller: Caller) -> str | None:
    with database.read() as db:
        return db.scalar(select(Account.name).where(Account.id == caller.account_id))


def csrf_token(cookie: str) -> str:
    """Another site can make a browser send the cookie, but cannot read it to work this out."""
    return digest_of(f"csrf {cookie}")


def is_csrf_token(token: str, cookie: str) -> bool:
    return hmac.compare_digest(token.encode(errors="replace"), csrf_token(cookie).encode())


def _is_first_run(db: Session) -> bool:
    return not db.scalar(select(exists().where(Account.role == "admin", Account.password_hash.is_not(None))))


def _link(db: Session, code: str) -> SignIn:
    link = db.get(SignIn, digest_of(code))
    if not (link and link.is_link and link.expires_at > now() and (link.account_id or _is_first_run(db))):
        raise NotSignedInError("this link is wrong, used or expired; ask for a new one")
    return link


def _named(db: Session, name: str) -> Account | None:
    """Phones capitalise what is typed, so the case matters only between two accounts that differ by it."""
    alike = [
        one for one in db.scalars(select(Account)) if one.name.strip().casefold() == name.strip().casefold()
    ]
    return max(alike, key=lambda one: one.name == name, default=None)


def _first_administrator(db: Session, name: str) -> Account:
    account = _named(db, name) or Account(id=str(uuid.uuid4()), name=name.strip(), role="admin")
    if account.role != "admin":
        raise ConflictError(f"a read-only account is already named {name!r}; choose another name")
    db.add(account)
    db.flush()
    return account


def _change_password(db: Session, account: Account, password_hash: str) -> str:
    account.password_hash = password_hash
    db.execute(delete(SignIn).where(SignIn.account_id == account.id))
    return _issue(db, account.id, is_link=False)


def _issue(db: Session, account_id: str | None, *, is_link: bool) -> str:
    secret, expires_at = secrets.token_urlsafe(24), now() + (LINK_LIFETIME if is_link else COOKIE_LIFETIME)
    db.execute(delete(SignIn).where(SignIn.expires_at < now()))
    db.add(SignIn(digest=digest_of(secret), account_id=account_id, is_link=is_link, expires_at=expires_at))
    return secret
