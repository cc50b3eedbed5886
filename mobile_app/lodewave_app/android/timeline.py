"""Puts samples from several threads and clocks into one order."""

import math
from bisect import bisect_right
from collections import deque
from dataclasses import dataclass
from operator import attrgetter

from lodewave_core.periods import SILENCE_S
from lodewave_core.samples import MotionSample, Sample, Sensor

CAPACITY = 10_000
"""About a minute of samples. If nobody collects them, the oldest go."""

_MAX_LEAD_S = 0.05
_MAX_DELIVERY_S = 2.0
_MAX_SKEW_S = 0.3
_time_of = attrgetter("t_s")


@dataclass(slots=True)
class SensorClock:
    """Maps one sensor's timestamps to the system clock. Some phones stamp with uptime or the date instead."""

    _is_system_clock: bool = False
    _offset_s: float = math.inf

    def system_time_s(self, stamp_s: float, arrived_s: float) -> float:
        lag_s = arrived_s - stamp_s
        if lag_s < -_MAX_LEAD_S:
            self._is_system_clock = False
        elif lag_s <= _MAX_DELIVERY_S:
            self._is_system_clock = True
        if self._is_system_clock:
            return stamp_s
        # The quickest delivery so far gives the best offset, unless the sensor's clock has jumped since.
        if not 0 <= lag_s - self._offset_s <= _MAX_DELIVERY_S:
            self._offset_s = lag_s
        return stamp_s + self._offset_s


class Timeline:
    """Any thread may `add`, and one thread takes. Samples wait until no sensor can still precede them."""

    def __init__(self) -> None:
        self._arrived: deque[Sample] = deque(maxlen=CAPACITY)
        self._waiting: list[Sample] = []
        self._latest_s: dict[Sensor, float] = {}
        self._taken_until_s = -math.inf

    def add(self, sample: Sample) -> None:
        self._arrived.append(sample)

    def take_settled(self, now_s: float) -> list[Sample]:
        self._collect()
        heard_s = self._latest_s.values() or [-math.inf]
        # One silent sensor holds the rest up only briefly, and WiFi goes on when they all fall silent.
        return self._take_until(max(min(heard_s), max(heard_s) - _MAX_SKEW_S, now_s - SILENCE_S))

    def take_all(self) -> list[Sample]:
        self._collect()
        return self._take_until(math.inf)

    def _collect(self) -> None:
        for _ in range(len(self._arrived)):
            sample = self._arrived.popleft()
            if isinstance(sample, MotionSample):
                self._latest_s[sample.sensor] = sample.t_s
            if sample.t_s >= self._taken_until_s:
                self._waiting.append(sample)
        self._waiting.sort(key=_time_of)

    def _take_until(self, until_s: float) -> list[Sample]:
        count = bisect_right(self._waiting, until_s, key=_time_of)
        taken, self._waiting = self._waiting[:count], self._waiting[count:]
        if taken:
            self._taken_until_s = taken[-1].t_s
        return taken
