"""The host's clock without its jumps, and a card's clock mapped to it."""

import sys
import time
import uuid
from collections import deque
from dataclasses import dataclass
from pathlib import Path

_REMEMBERED_S = 5.0
_TOLERANCE_S = 0.02


@dataclass(frozen=True)
class HostClock:
    """Unix time as the host had it at the start, counted on. It holds for as long as `boot` is the same."""

    name: str
    boot: str
    origin_s: float

    @classmethod
    def started(cls) -> "HostClock":
        return cls(uuid.uuid4().hex, _boot(), time.time() - _uptime_s())

    @property
    def still_runs(self) -> bool:
        return bool(self.boot) and self.boot == _boot()

    def now_s(self) -> float:
        return self.origin_s + _uptime_s()


class CardClock:
    """Packets are read after they were heard, so the smallest lag of the last seconds is the truest."""

    def __init__(self) -> None:
        self._lags: deque[tuple[float, float]] = deque()
        self._shift_s = float("inf")

    def shift_s(self, card_s: float, read_s: float) -> float:
        """What to add to the card's times, given its latest one and when that was read."""
        lag_s = read_s - card_s
        while self._lags and self._lags[-1][1] >= lag_s:
            self._lags.pop()
        self._lags.append((read_s, lag_s))
        while self._lags[0][0] < read_s - _REMEMBERED_S:
            self._lags.popleft()
        # Rates depend on the spacing of packets, which every change disturbs.
        if abs(self._lags[0][1] - self._shift_s) > _TOLERANCE_S:
            self._shift_s = self._lags[0][1]
        return self._shift_s


def _uptime_s() -> float:
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)  # Unlike the monotonic clock, it runs during sleep.
    return time.monotonic()


def _boot() -> str:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text(encoding="ascii").strip()
    except OSError:
        return ""
