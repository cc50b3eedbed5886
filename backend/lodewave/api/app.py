"""The web application, made by a factory so that nothing happens at import."""

from collections.abc import Sequence

from fastapi import APIRouter, Depends, FastAPI
from sqlalchemy import text

from lodewave.api import (
    accounts,
    devices,
    events,
    files,
    jobs,
    metrics,
    positions,
    receivers,
    replays,
    reports,
    sessions,
    signing_in,
    sites,
)
from lodewave.api.background import with_duties
from lodewave.api.dependencies import Db, Server, signed_in
from lodewave.api.guards import REFUSALS, LimitBody, explain_errors
from lodewave.api.rates import RateLimit
from lodewave.console.pages import add_pages
from lodewave.services.demo.walks import add_demo_walks
from lodewave.services.jobs.pool import PoolSettings
from lodewave.services.uploads import in_rounds
from lodewave.store.database import Database
from lodewave.store.files import FileStore, default_folder
from lodewave_core import __version__


def create_app(
    database: Database,
    *,
    demo: bool = False,
    phone_urls: Sequence[str] = (),
    files_url: str | None = None,
    pool: PoolSettings | None = None,
    fuse: bool = True,
    processes: int = 1,
) -> FastAPI:
    """`phone_urls` are the addresses at which phones can reach this server, best first.

    `files_url` is a folder or an fsspec URL for uploads and jobs' outputs, and `pool` runs the jobs.
    Without `fuse`, another process must follow the sites. `processes` is how many answer on this machine.
    """
    # The stock documentation pages load their scripts from the internet.
    app = FastAPI(title="Lodewave", version=__version__, docs_url=None, redoc_url=None, lifespan=with_duties)
    store = FileStore(files_url or default_folder(database))
    app.state.server = Server(
        database, tuple(phone_urls), demo, store, pool or PoolSettings(), fuse, processes
    )
    app.state.duties = []  # Besides those of every server.
    app.state.uploads = in_rounds(database)
    app.state.rate_limit = RateLimit()
    app.add_middleware(LimitBody)
    app.state.meters = metrics.Meters()
    app.add_middleware(metrics.CountRequests, app.state.meters)
    explain_errors(app)

    guarded = APIRouter(dependencies=[Depends(signed_in)])
    guarded.include_router(sessions.router)
    guarded.include_router(replays.router)
    guarded.include_router(devices.router)
    guarded.include_router(positions.router)
    guarded.include_router(events.router)
    guarded.include_router(reports.router)
    guarded.include_router(sites.router)
    guarded.include_router(sites.bssid_router)
    guarded.include_router(receivers.router)
    guarded.include_router(accounts.router)
    guarded.include_router(signing_in.router)
    guarded.include_router(files.router)
    guarded.include_router(jobs.router)
    app.include_router(guarded, prefix="/api/v1", responses=REFUSALS)
    app.include_router(devices.pairing_router, prefix="/api/v1", responses=REFUSALS)
    app.include_router(signing_in.open_router, prefix="/api/v1", responses=REFUSALS)
    app.include_router(metrics.router, dependencies=[Depends(signed_in)], responses=REFUSALS)
    app.add_api_route("/healthz", _health, name="health", tags=["server"])
    add_pages(app, database, add_demo_walks(database) if demo else None)
    return app


def _health(database: Db) -> dict[str, str]:
    """Answers 200 while the server can reach its database."""
    with database.read() as db:
        db.execute(text("SELECT 1"))
    return {"status": "ok", "version": __version__}
