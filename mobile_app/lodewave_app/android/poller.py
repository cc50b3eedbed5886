"""Repeats a call into Android off the UI thread, since system services can block."""

import threading
from collections.abc import Callable

from lodewave_app.android.jvm import detach_when_thread_ends, tolerating_failure


class Poller:
    def __init__(self, action: str, every_s: float, poll: Callable[[], None]) -> None:
        self._action = action
        self._every_s = every_s
        self._poll = poll
        self._stopped = threading.Event()

    def start(self) -> None:
        self.stop()
        # Each run has its own event, so that stopping need not wait for a blocked call.
        self._stopped = threading.Event()
        threading.Thread(target=self._run, args=(self._stopped,), name=self._action, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _run(self, stopped: threading.Event) -> None:
        detach_when_thread_ends()
        while not stopped.is_set():
            with tolerating_failure(self._action):
                self._poll()
            stopped.wait(self._every_s)
