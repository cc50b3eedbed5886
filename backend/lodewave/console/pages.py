"""The two pages that need no credential. Neither can show a real walk."""

from pathlib import Path
from urllib.parse import urlencode

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from jinja2 import Environment, PackageLoader, StrictUndefined

from lodewave.console.sketch import sketch_walk
from lodewave.services.access import Caller
from lodewave.services.demo.walks import demo_walks
from lodewave.store.database import Database
from lodewave_core import __version__

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def add_pages(app: FastAPI, database: Database, demo_phone: Caller | None) -> None:
    templates = Environment(
        loader=PackageLoader("lodewave.console"), autoescape=True, undefined=StrictUndefined
    )

    def page(name: str, **values: object) -> HTMLResponse:
        return HTMLResponse(templates.get_template(name).render(version=__version__, **values), 200, _HEADERS)

    @app.get("/", include_in_schema=False)
    def home(request: Request) -> HTMLResponse:
        walks = demo_walks(database, demo_phone) if demo_phone else []
        cards = [(scenario, walk, sketch_walk(walk, scenario.space)) for scenario, walk in walks]
        return page("home.html", cards=cards, url=_own_url(request))

    @app.get("/pair", include_in_schema=False)
    def pair(request: Request, code: str = "") -> HTMLResponse:
        """Where a pairing QR code leads, since some cameras ignore an app's own scheme."""
        url = _own_url(request)
        link = "lodewave://pair?" + urlencode({"server": url, "code": code})
        return page("pair.html", url=url, code=code, link=link)

    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))


def _own_url(request: Request) -> str:
    return str(request.base_url).rstrip("/")
