"""Work that a server repeats for as long as it runs."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy.exc import OperationalError

_log = logging.getLogger(__name__)
_AFTER_FAILURE_S = 2.0


@contextmanager
def repeating(name: str, work: Callable[[], object], every_s: float) -> Iterator[None]:
    """Calls `work` on a thread, with `every_s` between calls. A failure is logged once while it lasts."""
    stopping = threading.Event()

    def repeat() -> None:
        last_failure = None
        while not stopping.is_set():
            try:
                work()
                last_failure = None
            except Exception as error:
                if type(error) is not last_failure:
                    _tell(name, error)
                last_failure = type(error)
            stopping.wait(_AFTER_FAILURE_S if last_failure else every_s)

    thread = threading.Thread(target=repeat, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(10)


def _tell(name: str, error: Exception) -> None:
    if isinstance(error, OperationalError):
        _log.error("%s waits for the database: %s", name, str(error.orig).partition("\n")[0])
    else:
        _log.error("%s failed, and will be tried again", name, exc_info=error)
