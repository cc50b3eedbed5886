"""Passwords, and the console's cookie."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Header, Request, Response

from lodewave.api.dependencies import ClientAddress, Db, SignedIn, StaffRoute, ThisServer
from lodewave.inputs.site import require_name
from lodewave.services.access import signing_in
from lodewave.services.access.signing_in import COOKIE, COOKIE_LIFETIME
from lodewave.services.errors import ForbiddenError
from lodewave_core import __version__


class _PersonalRoute(StaffRoute):
    is_personal = True


async def _sent_as_json(content_type: Annotated[str, Header(include_in_schema=False)] = "") -> None:
    """Another site's page cannot send that unasked, so it cannot sign a browser in as somebody else."""
    if content_type.partition(";")[0].strip().lower() != "application/json":
        raise ForbiddenError("this needs Content-Type: application/json")


router = APIRouter(tags=["signing in"], route_class=_PersonalRoute)
open_router = APIRouter(tags=["signing in"], dependencies=[Depends(_sent_as_json)])


@dataclass(frozen=True)
class Credentials:
    name: str
    password: str


@dataclass(frozen=True)
class NewPassword:
    """`code` is what follows the # of a link. `name` names the account that a first run's link makes."""

    code: str
    password: str
    name: str = "admin"

    def __post_init__(self) -> None:
        require_name(self.name)


@dataclass(frozen=True)
class PasswordChange:
    old: str
    new: str


@dataclass(frozen=True)
class Me:
    """With a cookie, send `csrf_token` as `X-CSRF-Token` in every request but a GET.

    `phone_urls` are where phones can reach this server: nowhere, if it listens only on loopback.
    """

    account_id: str | None
    name: str | None
    role: str
    csrf_token: str | None
    phone_urls: list[str]
    version: str


def _set_cookie(request: Request, response: Response, cookie: str) -> None:
    lifetime_s, secure = int(COOKIE_LIFETIME.total_seconds()), request.url.scheme == "https"
    response.set_cookie(COOKIE, cookie, lifetime_s, secure=secure, httponly=True, samesite="lax")


@open_router.post("/sign-in", status_code=204)
def sign_in(
    database: Db, address: ClientAddress, request: Request, response: Response, given: Credentials
) -> None:
    """Trade a name and password, which are this route's credential, for a cookie."""
    _set_cookie(request, response, signing_in.sign_in(database, address, given.name, given.password))


@open_router.post("/password", status_code=204)
def set_password(
    database: Db, address: ClientAddress, request: Request, response: Response, given: NewPassword
) -> None:
    """Set a password with a one-time link's code, which is this route's credential, and sign in."""
    cookie = signing_in.set_password_by_link(database, address, given.code, given.name, given.password)
    _set_cookie(request, response, cookie)


@router.get("/me")
def get_me(server: ThisServer, caller: SignedIn, request: Request) -> Me:
    cookie, name = request.cookies.get(COOKIE), signing_in.account_name(server.database, caller)
    csrf_token = signing_in.csrf_token(cookie) if cookie else None
    return Me(caller.account_id, name, caller.role, csrf_token, list(server.phone_urls), __version__)


@router.put("/me/password", status_code=204)
def change_password(
    database: Db,
    caller: SignedIn,
    address: ClientAddress,
    request: Request,
    response: Response,
    given: PasswordChange,
) -> None:
    """Every other browser is signed out."""
    _set_cookie(
        request, response, signing_in.change_password(database, address, caller, given.old, given.new)
    )


@router.delete("/me/sign-in", status_code=204)
def sign_out(database: Db, request: Request, response: Response) -> None:
    signing_in.sign_out(database, request.cookies.get(COOKIE, ""))
    response.delete_cookie(COOKIE)
