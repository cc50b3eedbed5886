"""Fusion runs in a process of its own, so that its arithmetic never holds up a request."""

import multiprocessing
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.process import BaseProcess

from sqlalchemy import URL, exists, select
from sqlalchemy.exc import SQLAlchemyError

from lodewave.services.bells import Bell
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import SiteRow

_LIVE_EVERY_S = 0.1


@contextmanager
def fusing(database: Database, bell: Bell | None = None) -> Iterator[None]:
    """On threads of this process. With a `bell` that tells of measurements, it polls less often."""
    from lodewave.services.fusing.live import LiveFusion
    from lodewave.services.fusing.smoothing import Smoothing
    from lodewave.services.fusing.upkeep import Upkeep

    live_leases, slow_leases, upkeep_lease = (
        Leases(database, 6.0),
        Leases(database, 20.0),
        Leases(database, 20.0),
    )
    live, upkeep = LiveFusion(database, live_leases), Upkeep(database)

    def follow() -> None:
        if bell:
            bell.wait()
        live.step()

    def keep_up() -> None:
        if upkeep_lease.holds("upkeep"):
            upkeep.step()

    with ExitStack() as running:
        for leases in (live_leases, slow_leases, upkeep_lease):
            running.callback(_release, leases)
        running.enter_context(repeating("live fusion", follow, _LIVE_EVERY_S))
        running.enter_context(repeating("smoothing", Smoothing(database, slow_leases).step, 1.0))
        running.enter_context(repeating("upkeep", keep_up, 5.0))
        yield


def _release(leases: Leases) -> None:
    """If the database is away, they lapse instead."""
    with suppress(SQLAlchemyError):
        leases.release()


@contextmanager
def fusing_apart(database: Database) -> Iterator[None]:
    """Starts the process once there is a site, and again if it dies."""
    running: list[BaseProcess] = []

    def keep_running() -> None:
        if running and running[0].is_alive():
            return
        with database.read() as db:
            if not db.scalar(select(exists(SiteRow))):
                return
        context = multiprocessing.get_context("spawn")
        process = context.Process(
            target=_run, args=(database.engine.url,), name="lodewave fusion", daemon=True
        )
        process.start()
        running[:] = [process]

    try:
        with repeating("starting fusion", keep_running, 0.5):
            yield
    finally:
        for process in running:
            process.terminate()
            process.join(5)
            process.kill()


def _run(url: URL) -> None:
    """Until told to stop, or until the server is gone."""
    stopping, parent = threading.Event(), multiprocessing.parent_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    with fusing(Database(url)):
        while parent and parent.is_alive() and not stopping.wait(0.5):
            pass
