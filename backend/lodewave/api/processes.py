"""Several processes that answer on one socket."""

import logging
import multiprocessing
import os
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess

Answer = Callable[[socket.socket, bool], None]
"""Serves until SIGTERM. It must pickle. The flag is true in the first process alone."""

_PARTING_S = 20.0

_log = logging.getLogger(__name__)


def run_several(answer: Answer, listener: socket.socket, count: int) -> None:
    """Until SIGINT or SIGTERM, replacing any that dies. Settings go through a pipe, not a command line."""
    stopping: list[int] = []
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, _: stopping.append(number))

    def start(number: int) -> BaseProcess:
        process = multiprocessing.get_context("spawn").Process(
            target=_run, args=(answer, listener, number == 0), name="lodewave server"
        )
        process.start()
        return process

    with tempfile.TemporaryDirectory(prefix="lodewave-metrics-", ignore_cleanup_errors=True) as counts:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = counts
        processes = [start(number) for number in range(count)]
        try:
            while not stopping:
                for number, process in enumerate(processes):
                    if not process.is_alive() and not stopping:
                        _log.warning(
                            "a server process ended with status %s, and is replaced", process.exitcode
                        )
                        processes[number] = start(number)
                time.sleep(0.5)
        finally:
            listener.close()
            for process in processes:
                process.terminate()
            for process in processes:
                process.join(_PARTING_S)
                process.kill()


def _run(answer: Answer, listener: socket.socket, is_first: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    answer(listener, is_first)


def _die_with_parent() -> None:
    """At once, as a lone server would, which frees the port for its successor."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
