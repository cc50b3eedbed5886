"""The work of requests runs in place while the server is quiet, and in helper processes once it is not."""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

from lodewave.services.cores import usable_cores

_P = ParamSpec("_P")
_T = TypeVar("_T")

_BUSY_SHARE, _MEMORY_S = 0.15, 5.0
_MOST_HELPERS = 4


class Overflow:
    """Python runs one thread at a time, so only a process can use another core."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._helpers, self._ready = 0, False
        self._pool: ProcessPoolExecutor | None = None
        self._busy_s, self._since_s = 0.0, time.monotonic()

    @contextmanager
    def allowed(self, processes: int = 1) -> Iterator[None]:
        """`processes` share this machine's cores. One that has a single core to itself needs no helper."""
        cores = usable_cores() // processes
        self._helpers = min(cores, _MOST_HELPERS) if cores > 1 else 0
        try:
            yield
        finally:
            self._helpers = 0
            self._drop(self._pool)

    def run(self, work: Callable[_P, _T], *arguments: _P.args, **named: _P.kwargs) -> _T:
        """`work` must be a function of its module, and safe to repeat: a helper can die."""
        if self._ready and (pool := self._pool):
            try:
                return pool.submit(work, *arguments, **named).result()
            except (BrokenProcessPool, CancelledError, RuntimeError):
                self._drop(pool)
        began_s = time.thread_time()
        result = work(*arguments, **named)
        self._count(time.thread_time() - began_s, work.__module__)
        return result

    def _count(self, took_s: float, module: str) -> None:
        with self._lock:
            if time.monotonic() - self._since_s > _MEMORY_S:
                self._busy_s, self._since_s = 0.0, time.monotonic()
            self._busy_s += took_s
            if not (self._helpers and self._pool is None and self._busy_s > _BUSY_SHARE * _MEMORY_S):
                return
            self._pool = pool = ProcessPoolExecutor(
                self._helpers, multiprocessing.get_context("spawn"), _begin, (module,)
            )
        # Each task starts a helper. Requests go on in place until one has started.
        for _ in range(self._helpers):
            pool.submit(int).add_done_callback(lambda _: setattr(self, "_ready", self._pool is pool))

    def _drop(self, pool: ProcessPoolExecutor | None) -> None:
        if pool is not None and pool is self._pool:
            self._pool, self._ready, self._busy_s = None, False, 0.0
            pool.shutdown(wait=False, cancel_futures=True)


def _begin(module: str) -> None:
    def end_with_the_server() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_server, daemon=True).start()
    __import__(module)
    gc.freeze()
    # Once it has freed a block this large, glibc stops returning every array's pages to the kernel.
    bytearray(2**23)


OVERFLOW = Overflow()
