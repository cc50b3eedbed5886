"""What a route can ask for: the database, and who is calling."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer

from lodewave.services.access import Caller, authenticate
from lodewave.services.errors import ForbiddenError, NotSignedInError
from lodewave.store.database import Database


@dataclass(frozen=True)
class Site:
    database: Database
    phone_urls: tuple[str, ...]


async def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


ThisSite = Annotated[Site, Depends(_site)]


async def _database(site: ThisSite) -> Database:
    return site.database


Db = Annotated[Database, Depends(_database)]
_bearer = HTTPBearer(auto_error=False)


class SignedInRoute(APIRoute):
    """Checks the token before the body is read, which a dependency cannot."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def check_then_handle(request: Request) -> Response:
            bearer, site = await _bearer(request), await _site(request)
            if bearer is None:
                raise NotSignedInError("this needs a token, sent as `Authorization: Bearer TOKEN`")
            request.state.caller = await run_in_threadpool(authenticate, site.database, bearer.credentials)
            return await handle(request)

        return check_then_handle


async def signed_in(request: Request, _for_openapi: Annotated[object, Depends(_bearer)]) -> Caller:
    """Fails on a route that is no `SignedInRoute`, so that none is left open by mistake."""
    caller: Caller = request.state.caller
    return caller


SignedIn = Annotated[Caller, Depends(signed_in)]


async def admin_only(caller: SignedIn) -> None:
    if caller.device_id is not None:
        raise ForbiddenError("this needs the admin token")
