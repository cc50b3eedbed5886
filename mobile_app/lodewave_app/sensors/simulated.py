"""A simulated walker, steered as the app runs."""

import math
import time
from collections.abc import Callable

from lodewave_app.sensors.source import Conditions
from lodewave_core.samples import Sample
from lodewave_core.synthetic import SimulatedWalker, Space

_SLICE_S = 0.02
_TURN_DEG_PER_S = 90.0
_MOST_AT_ONCE_S = 10.0


class SimulatedSource:
    """Steer with `walker.walking` and `turning`, which is −1 for left and 1 for right."""

    def __init__(
        self, speed: float = 1.0, seed: int = 0, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.walker = SimulatedWalker(Space(), seed)
        self.turning = 0
        self._speed, self._clock = speed, clock
        self._running = False
        self._drained_at_s = clock()
        self._owed_s = self._paused_s = 0.0

    @property
    def exhausted(self) -> bool:
        return False

    @property
    def true_distance_m(self) -> float:
        walker, space = self.walker, self.walker.space
        return math.hypot(walker.x_m - space.ap_x_m, walker.y_m - space.ap_y_m, space.ap_height_m)

    def start(self) -> None:
        if not self._running:
            self._running = True
            self._paused_s += self._elapsed_s()

    def stop(self) -> None:
        self._running = False

    def drain(self) -> list[Sample]:
        if not self._running:
            return []
        self._owed_s = min(self._owed_s + self._elapsed_s(), _MOST_AT_ONCE_S)
        samples: list[Sample] = []
        while self._owed_s >= _SLICE_S:
            self._owed_s -= _SLICE_S
            self.walker.target_heading_deg += self.turning * _TURN_DEG_PER_S * _SLICE_S
            samples += self.walker.advance(_SLICE_S)
        return [one._replace(t_s=one.t_s + self._paused_s) for one in samples]

    def conditions(self) -> Conditions:
        return Conditions()

    def _elapsed_s(self) -> float:
        before_s, self._drained_at_s = self._drained_at_s, self._clock()
        return (self._drained_at_s - before_s) * self._speed
