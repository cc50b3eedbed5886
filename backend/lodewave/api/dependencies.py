"""What a route can ask for: the database, and who is calling."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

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
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def signed_in(database: Db, bearer: _Bearer) -> Caller:
    if bearer is None:
        raise NotSignedInError("this needs a token, sent as `Authorization: Bearer TOKEN`")
    return authenticate(database, bearer.credentials)


SignedIn = Annotated[Caller, Depends(signed_in)]


async def admin_only(caller: SignedIn) -> None:
    if caller.device_id is not None:
        raise ForbiddenError("this needs the admin token")
