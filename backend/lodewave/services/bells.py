"""Lets a loop sleep until there is work."""

import threading
from typing import Literal

Work = Literal["jobs", "fusion"]

LOOK_ANYWAY_S = 1.0


class Bell:
    """A ring may be lost on its way, so nobody waits long for one."""

    def __init__(self) -> None:
        self._rung = threading.Event()
        self._over = False

    def ring(self) -> None:
        self._rung.set()

    def break_off(self) -> None:
        """Nobody waits from now on, so that a loop can stop promptly."""
        self._over = True
        self.ring()

    def wait(self, longest_s: float = LOOK_ANYWAY_S) -> bool:
        """Whether it rang. Look for work afterwards, since rings until now count as one."""
        if rang := self._rung.wait(0.01 if self._over else longest_s):
            self._rung.clear()
        return rang
