"""Live fusion and smoothing each have a process, so that neither holds up the other, or a request."""

import gc
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from multiprocessing.process import BaseProcess

from sqlalchemy import URL, Executable, select
from sqlalchemy.exc import SQLAlchemyError

from lodewave.services.bells import Bell
from lodewave.services.cores import give_way
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import BacklogRow, SiteRow

_Stage = Callable[[Database], AbstractContextManager[None]]

_LIVE_REST_S, _BEHIND_S = 0.1, 0.3
_COLLECTIONS_TO_A_FULL_ONE = 2000
_ANY_SITE = select(SiteRow.id).limit(1)
_ANY_TO_SMOOTH = select(BacklogRow.key).where(BacklogRow.stage == "smooth").limit(1)


@contextmanager
def fusing(database: Database, bell: Bell | None = None) -> Iterator[None]:
    """The live stage runs in this process. With a `bell` that tells of measurements, it polls less often."""
    with _following(database, bell), _apart(database, "smoothing", _smoothing, _ANY_TO_SMOOTH):
        yield


@contextmanager
def fusing_apart(database: Database) -> Iterator[None]:
    with (
        _apart(database, "fusion", _following, _ANY_SITE),
        _apart(database, "smoothing", _smoothing, _ANY_TO_SMOOTH),
    ):
        yield


@contextmanager
def _following(database: Database, bell: Bell | None = None) -> Iterator[None]:
    # Or the first targets would wait for them.
    import scipy.linalg
    import scipy.ndimage  # noqa: F401

    from lodewave.services.fusing.live import LiveFusion
    from lodewave.services.fusing.upkeep import Upkeep

    def follow() -> None:
        if bell:
            bell.wait()
        began_s = time.monotonic()
        live.step()
        # The rest gathers work, which is cheaper in bulk, but a stage that is behind has enough.
        time.sleep(min(max(began_s + _BEHIND_S - time.monotonic(), 0.0), _LIVE_REST_S))

    def keep_up() -> None:
        if upkeep_lease.holds("upkeep"):
            upkeep.step()

    with _leases(database, 6.0) as live_leases, _leases(database, 20.0) as upkeep_lease:
        live, upkeep = LiveFusion(database, live_leases), Upkeep(database)
        # A full collection stalls every target for a tenth of a second, and finds next to nothing.
        gc.freeze()
        gc.set_threshold(*gc.get_threshold()[:2], _COLLECTIONS_TO_A_FULL_ONE)
        with repeating("live fusion", follow, 0.0), repeating("upkeep", keep_up, 5.0):
            yield


@contextmanager
def _smoothing(database: Database) -> Iterator[None]:
    from lodewave.services.fusing.smoothing import Smoothing

    give_way()
    with _leases(database, 20.0) as leases, repeating("smoothing", Smoothing(database, leases).step, 1.0):
        yield


@contextmanager
def _leases(database: Database, length_s: float) -> Iterator[Leases]:
    leases = Leases(database, length_s)
    try:
        yield leases
    finally:
        # If the database is away, they lapse instead.
        with suppress(SQLAlchemyError):
            leases.release()


@contextmanager
def _apart(database: Database, name: str, stage: _Stage, need: Executable) -> Iterator[None]:
    """Starts the process once `need` finds a row, and again if it dies."""
    running: list[BaseProcess] = []

    def keep_running() -> None:
        if (running and running[0].is_alive()) or database.glance(need) is None:
            return
        process = multiprocessing.get_context("spawn").Process(
            target=_run, args=(stage, database.engine.url), name=f"lodewave {name}", daemon=True
        )
        process.start()
        running[:] = [process]

    try:
        with repeating(f"starting {name}", keep_running, 0.5):
            yield
    finally:
        for process in running:
            process.terminate()
            process.join(5)
            process.kill()


def _run(stage: _Stage, url: URL) -> None:
    """Until told to stop, or until the server is gone."""
    stopping, parent = threading.Event(), multiprocessing.parent_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    with stage(Database(url, migrate=False)):
        while parent and parent.is_alive() and not stopping.wait(0.5):
            pass
