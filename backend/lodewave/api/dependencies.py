"""What a route can ask for: the database, and who is calling."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from lodewave.api.bodies import MAX_VALUES, screen_json
from lodewave.api.guards import MAX_BODY_BYTES
from lodewave.services.access import Caller, authenticate
from lodewave.services.access.signing_in import COOKIE, is_csrf_token, signed_in_caller
from lodewave.services.errors import ForbiddenError, NotSignedInError
from lodewave.services.jobs.pool import PoolSettings
from lodewave.store.database import Database
from lodewave.store.files import FileStore


@dataclass(frozen=True)
class Server:
    database: Database
    phone_urls: tuple[str, ...]
    demo: bool
    files: FileStore
    pool: PoolSettings
    fuse: bool
    processes: int


async def _server(request: Request) -> Server:
    server: Server = request.app.state.server
    return server


ThisServer = Annotated[Server, Depends(_server)]


async def _database(server: ThisServer) -> Database:
    return server.database


Db = Annotated[Database, Depends(_database)]
_CREDENTIALS = {"admin": "the admin token", "phone": "a phone's token", "receiver": "a receiver's token"}
_bearer = HTTPBearer(auto_error=False)


def caller_of(request: Request) -> Caller:
    """By a token, or else by the console's cookie. A stream asks again from time to time."""
    database, cookie = request.app.state.server.database, request.cookies.get(COOKIE)
    if token := _token_of(request):
        return authenticate(database, token)
    if not cookie:
        raise NotSignedInError("this needs a token, sent as `Authorization: Bearer TOKEN`")
    caller = signed_in_caller(database, cookie)
    if request.method != "GET" and not is_csrf_token(request.headers.get("X-CSRF-Token", ""), cookie):
        raise ForbiddenError("a change made with a cookie needs the X-CSRF-Token that GET /me gives")
    return caller


def _token_of(request: Request) -> str:
    scheme, token = get_authorization_scheme_param(request.headers.get("Authorization"))
    return token if scheme.lower() == "bearer" else ""


async def _identified(request: Request) -> Caller:
    """Finding a token in a local file costs far less than handing the task to a thread."""
    database = request.app.state.server.database
    if database.is_local and (token := _token_of(request)):
        return authenticate(database, token)
    return await run_in_threadpool(caller_of, request)


async def _client_address(request: Request) -> str:
    return request.client.host if request.client else ""


ClientAddress = Annotated[str, Depends(_client_address)]


class SignedInRoute(APIRoute):
    """Checks the token and its role before the body is read, which a dependency cannot.

    A viewer, where let in, can only GET, unless the route `is_personal`.
    """

    roles: ClassVar[tuple[str, ...]] = ()
    max_body_bytes: ClassVar[int] = MAX_BODY_BYTES
    max_values: ClassVar[int] = MAX_VALUES
    max_objects: ClassVar[int | None] = None
    is_personal: ClassVar[bool] = False

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def check_then_handle(request: Request) -> Response:
            caller = await _identified(request)
            request.app.state.rate_limit.admit(caller)
            if caller.role not in self.roles:
                raise ForbiddenError(f"this needs {_CREDENTIALS[self.roles[0]]}")
            if caller.role == "viewer" and request.method != "GET" and not self.is_personal:
                raise ForbiddenError("this account is read-only")
            request.state.caller, request.state.max_body_bytes = caller, self.max_body_bytes
            if self.body_field:
                kind = self.body_field.field_info.annotation
                await screen_json(request, kind, self.max_values, self.max_objects)
            return await handle(request)

        return check_then_handle


class AdminRoute(SignedInRoute):
    roles = ("admin",)


class StaffRoute(SignedInRoute):
    roles = ("admin", "viewer")


class WalkRoute(SignedInRoute):
    roles = ("phone", "admin", "viewer")


class ReceiverRoute(SignedInRoute):
    roles = ("receiver",)


async def signed_in(request: Request, _for_openapi: Annotated[object, Depends(_bearer)]) -> Caller:
    """Fails on a route that is no `SignedInRoute`, so that none is left open by mistake."""
    caller: Caller = request.state.caller
    return caller


SignedIn = Annotated[Caller, Depends(signed_in)]
