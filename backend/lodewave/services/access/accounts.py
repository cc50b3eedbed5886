"""People's accounts, and their tokens."""

import uuid
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from lodewave.services.access.tokens import digest_of, issue_token, revoke_tokens
from lodewave.services.errors import ConflictError, NotFoundError
from lodewave.store.database import Database
from lodewave.store.models import Account, Token

Role = Literal["admin", "viewer"]

MAX_ACCOUNTS = 1000
MAX_TOKENS_EACH = 100

_ID_DIGITS = 12


@dataclass(frozen=True)
class TokenSummary:
    """`id` is the start of the token's SHA-256 digest."""

    id: str
    created_at: datetime


@dataclass(frozen=True)
class AccountSummary:
    """`tokens` are those still in force."""

    id: str
    name: str
    role: str
    created_at: datetime
    tokens: list[TokenSummary]


@dataclass(frozen=True)
class AccountWithToken(AccountSummary):
    """The token is shown this once."""

    token_id: str
    token: str


def create_account(database: Database, name: str, role: Role) -> AccountWithToken:
    with database.write("access") as db:
        if db.scalar(select(Account.id).where(Account.name == name)):
            raise ConflictError(f"there is already an account named {name!r}")
        if db.execute(select(func.count(Account.id))).scalar_one() >= MAX_ACCOUNTS:
            raise ConflictError(f"a server holds at most {MAX_ACCOUNTS:,} accounts")
        db.add(account := Account(id=str(uuid.uuid4()), name=name, role=role))
        db.flush()
        return _with_new_token(db, account)


def list_accounts(database: Database) -> list[AccountSummary]:
    with database.read() as db:
        return [_summary(db, account) for account in db.scalars(select(Account).order_by(Account.created_at))]


def delete_account(database: Database, account_id: str) -> None:
    with database.write("access") as db:
        db.execute(delete(Account).where(Account.id == _account(db, account_id).id))


def add_token(database: Database, account_id: str) -> AccountWithToken:
    with database.write("access") as db:
        account = _account(db, account_id)
        if len(_live_tokens(db, account)) >= MAX_TOKENS_EACH:
            raise ConflictError(f"an account holds at most {MAX_TOKENS_EACH} tokens; revoke one")
        return _with_new_token(db, account)


def revoke_token(database: Database, account_id: str, token_id: str) -> None:
    with database.write("access") as db:
        for token in _live_tokens(db, _account(db, account_id)):
            if token.digest[:_ID_DIGITS] == token_id:
                revoke_tokens(db, Token.digest == token.digest)
                return
        raise NotFoundError("the account has no such token")


def _account(db: Session, account_id: str) -> Account:
    account = db.get(Account, account_id)
    if account is None:
        raise NotFoundError("there is no such account")
    return account


def _live_tokens(db: Session, account: Account) -> list[Token]:
    query = select(Token).where(Token.account_id == account.id, Token.revoked_at.is_(None))
    return list(db.scalars(query.order_by(Token.created_at)))


def _summary(db: Session, account: Account) -> AccountSummary:
    tokens = [TokenSummary(one.digest[:_ID_DIGITS], one.created_at) for one in _live_tokens(db, account)]
    return AccountSummary(account.id, account.name, account.role, account.created_at, tokens)


def _with_new_token(db: Session, account: Account) -> AccountWithToken:
    token = issue_token(db, account.role, account_id=account.id)
    return AccountWithToken(
        **vars(_summary(db, account)), token_id=digest_of(token)[:_ID_DIGITS], token=token
    )
