"""The console's pages. They hold no data: their scripts fetch it from the public API."""

import gzip
import mimetypes
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlencode

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.types import Scope

from lodewave.console.libraries import library
from lodewave.console.sketch import sketch_walk
from lodewave.services.access import Caller
from lodewave.services.access.signing_in import COOKIE, is_first_run, signed_in_caller
from lodewave.services.demo.walks import demo_walks
from lodewave.services.errors import NotSignedInError
from lodewave.store.database import Database
from lodewave_core import __version__

_SECTIONS = ("start", "live", "history", "sites", "analyses", "visits", "devices", "receivers", "accounts")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_REVALIDATE = {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}
_HEADERS = _REVALIDATE | {
    "Content-Security-Policy": _POLICY,
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


class _Static(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        """Or else a browser would mix two releases' scripts after an upgrade."""
        response = await super().get_response(path, scope)
        response.headers.update(_REVALIDATE)
        return response


def add_pages(app: FastAPI, database: Database, demo_phone: Caller | None) -> None:
    templates = Environment(
        loader=PackageLoader("lodewave.console"), autoescape=True, undefined=StrictUndefined
    )

    def page(name: str, **values: object) -> HTMLResponse:
        return HTMLResponse(templates.get_template(name).render(version=__version__, **values), 200, _HEADERS)

    def console(request: Request) -> HTMLResponse:
        try:
            signed_in_caller(database, request.cookies.get(COOKIE, ""))
        except NotSignedInError:
            walks = demo_walks(database, demo_phone) if demo_phone else []
            cards = [(scenario, walk, sketch_walk(walk, scenario.space)) for scenario, walk in walks]
            return page("sign_in.html", cards=cards, first_run=is_first_run(database))
        return page("console.html")

    def pair(request: Request, code: str = "") -> HTMLResponse:
        """Where a pairing QR code leads, since some cameras ignore an app's own scheme."""
        url = str(request.base_url).rstrip("/")
        return page(
            "pair.html",
            url=url,
            code=code,
            link="lodewave://pair?" + urlencode({"server": url, "code": code}),
        )

    routes: dict[str, Callable[..., Response]] = {
        "/": console,
        **{f"/{section}{rest}": console for section in _SECTIONS for rest in ("", "/{rest:path}")},
        "/pair": pair,
        "/welcome": lambda: page("welcome.html", first_run=is_first_run(database)),
        "/docs": lambda: page("api.html"),
        "/libraries/{name}": _library,
    }
    for path, endpoint in routes.items():
        app.add_api_route(path, endpoint, include_in_schema=False)
    # Windows takes types from its registry, where .js is often plain text, which browsers will not run.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", _Static(directory=Path(__file__).with_name("static")))


def _library(name: str, request: Request) -> Response:
    if (found := library(name)) is None:
        raise HTTPException(404)
    headers = _REVALIDATE | {"ETag": found.etag, "Vary": "Accept-Encoding"}
    if request.headers.get("If-None-Match") == found.etag:
        return Response(None, 304, headers)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return Response(found.gzipped, 200, headers | {"Content-Encoding": "gzip"}, found.media_type)
    return Response(gzip.decompress(found.gzipped), 200, headers, found.media_type)
