"""People's accounts, and their tokens."""

from dataclasses import dataclass
from uuid import UUID

from fastapi import APIRouter

from lodewave.api.dependencies import AdminRoute, Db
from lodewave.inputs.site import require_name
from lodewave.services.access import accounts
from lodewave.services.access.accounts import AccountSummary, AccountWithToken, Role
from lodewave.services.access.signing_in import PasswordLink, create_link

router = APIRouter(prefix="/accounts", tags=["accounts"], route_class=AdminRoute)


@dataclass(frozen=True)
class AccountRequest:
    """A `viewer` can read everything but the accounts, and change nothing."""

    name: str
    role: Role = "viewer"

    def __post_init__(self) -> None:
        require_name(self.name)


@router.post("", status_code=201)
def create_account(database: Db, request: AccountRequest) -> AccountWithToken:
    return accounts.create_account(database, request.name, request.role)


@router.get("")
def list_accounts(database: Db) -> list[AccountSummary]:
    return accounts.list_accounts(database)


@router.delete("/{account_id}", status_code=204)
def delete_account(database: Db, account_id: UUID) -> None:
    accounts.delete_account(database, str(account_id))


@router.post("/{account_id}/tokens", status_code=201)
def add_account_token(database: Db, account_id: UUID) -> AccountWithToken:
    """One more token. The others stay in force."""
    return accounts.add_token(database, str(account_id))


@router.delete("/{account_id}/tokens/{token_id}", status_code=204)
def revoke_account_token(database: Db, account_id: UUID, token_id: str) -> None:
    accounts.revoke_token(database, str(account_id), token_id)


@router.post("/{account_id}/password-link", status_code=201)
def create_password_link(database: Db, account_id: UUID) -> PasswordLink:
    """For a new person, or one who has forgotten their password. It lasts a day."""
    return create_link(database, str(account_id))
