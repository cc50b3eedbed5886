"""Requests that come close together are served together, so that the busier a server, the less each costs."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Generic, TypeVar

from lodewave.services.errors import BusyError

_Asked = TypeVar("_Asked")
_Answer = TypeVar("_Answer")

MAX_WAITING = 2000

_MOST_IN_A_ROUND = 32
_ROUNDS_AT_ONCE = 4


class Rounds(Generic[_Asked, _Answer]):
    """A request that finds it idle is served at once. Otherwise it waits up to `apart_s` for company.

    `serve` gives an answer or an error for each request. What it raises goes to them all.
    """

    def __init__(
        self, serve: Callable[[list[_Asked]], Sequence[_Answer | Exception]], apart_s: float
    ) -> None:
        self._serve, self._apart_s = serve, apart_s
        self._threads = ThreadPoolExecutor(_ROUNDS_AT_ONCE, "round")
        self._lock = threading.Lock()
        self._waiting: list[tuple[_Asked, Future[_Answer]]] = []
        self._running, self._began_s = 0, 0.0

    def submit(self, asked: _Asked) -> Future[_Answer]:
        """Never blocks."""
        future: Future[_Answer] = Future()
        future.set_running_or_notify_cancel()
        with self._lock:
            if len(self._waiting) >= MAX_WAITING:
                raise BusyError("the server has more requests than it can keep up with; try again")
            self._waiting.append((asked, future))
            if len(self._waiting) == 1:
                self._threads.submit(self._round, self._began_s + self._apart_s if self._running else 0.0)
        return future

    def _round(self, due_s: float) -> None:
        if (early_s := due_s - time.monotonic()) > 0:
            time.sleep(early_s)
        with self._lock:
            taken, self._waiting = self._waiting[:_MOST_IN_A_ROUND], self._waiting[_MOST_IN_A_ROUND:]
            self._running, self._began_s = self._running + 1, time.monotonic()
            if self._waiting:
                self._threads.submit(self._round, 0.0)
        try:
            outcomes = self._serve([asked for asked, _ in taken])
        except Exception as error:
            outcomes = [error] * len(taken)
        with self._lock:
            self._running -= 1
        for (_, future), outcome in zip(taken, outcomes, strict=True):
            if isinstance(outcome, Exception):
                future.set_exception(outcome)
            else:
                future.set_result(outcome)
