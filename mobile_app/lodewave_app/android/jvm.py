"""The way in to Java, and the precautions that every call needs."""

import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from jnius import autoclass, cast, detach

# Looked up on import, because a thread started from Python cannot find the app's own classes.
ACTIVITY = autoclass("org.kivy.android.PythonActivity").mActivity
API_LEVEL: int = autoclass("android.os.Build$VERSION").SDK_INT
Context = autoclass("android.content.Context")

_SystemClock = autoclass("android.os.SystemClock")
_log = logging.getLogger(__name__)
_reported: set[tuple[str, type[Exception]]] = set()
_this_thread = threading.local()


def now_s() -> float:
    """Time since boot, sleep included: the clock that sensor events are meant to carry."""
    return float(_SystemClock.elapsedRealtimeNanos()) / 1e9


@cache
def system_service(name: str, java_class: str) -> Any:
    service = ACTIVITY.getSystemService(name)
    if service is None:
        raise OSError(f"this phone has no {name} service")
    return cast(java_class, service)


@contextmanager
def tolerating_failure(action: str) -> Iterator[None]:
    """Log what goes wrong and carry on after the block. A failure that repeats is logged once."""
    try:
        yield
    except Exception as error:  # Besides JavaException, a null or a missing method raises Python's own.
        if (action, type(error)) not in _reported:
            _reported.add((action, type(error)))
            _log.exception("Android: could not %s", action)


def detach_when_thread_ends() -> None:
    """Android aborts the process if a thread ends while attached to the JVM.

    pyjnius sees to that only for threads given a `target` after it was imported.
    """
    thread = threading.current_thread()
    started_by_java = isinstance(thread, threading._DummyThread)
    if thread is not threading.main_thread() and not started_by_java and not vars(_this_thread):
        _this_thread.attachment = _Attachment()


class _Attachment:
    """Kept in a thread's local storage, which the thread itself clears as it ends."""

    def __del__(self, is_finalizing: Any = sys.is_finalizing) -> None:
        # At exit it is the main thread that clears the storage of the others.
        if not is_finalizing():
            detach()
