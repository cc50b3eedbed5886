"""Fusion runs in a process of its own, so that its arithmetic never holds up a request."""

import multiprocessing
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing.process import BaseProcess

from sqlalchemy import URL, exists, select

from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import SiteRow

_LIVE_EVERY_S = 0.1


@contextmanager
def fusing(database: Database) -> Iterator[None]:
    """On threads of this process."""
    from lodewave.services.fusing.live import LiveFusion
    from lodewave.services.fusing.smoothing import Smoothing
    from lodewave.services.fusing.upkeep import Upkeep

    live_leases, slow_leases, upkeep_lease = (
        Leases(database, 6.0),
        Leases(database, 20.0),
        Leases(database, 20.0),
    )
    upkeep = Upkeep(database)

    def keep_up() -> None:
        if upkeep_lease.holds("upkeep"):
            upkeep.step()

    with ExitStack() as running:
        for leases in (live_leases, slow_leases, upkeep_lease):
            running.callback(leases.release)
        running.enter_context(repeating("live fusion", LiveFusion(database, live_leases).step, _LIVE_EVERY_S))
        running.enter_context(repeating("smoothing", Smoothing(database, slow_leases).step, 1.0))
        running.enter_context(repeating("upkeep", keep_up, 5.0))
        yield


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
