"""A card's timestamps become seconds that never fall."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import Floats, Notes

_WRAP = 2**32


@dataclass(slots=True)
class Clock:
    """Fed the timestamps of a stream, batch by batch. `wraps` is for a counter of 32 bits."""

    notes: Notes
    ticks_per_s: float = 1e6
    wraps: bool = True
    _last_tick: int | None = None
    _last_unwrapped: float = 0.0
    _usual_step: float = 0.0

    def seconds(self, ticks: NDArray[Any]) -> Floats:
        if not len(ticks):
            return np.empty(0)
        ticks = ticks.astype(np.int64)
        if self._last_tick is None:
            self._last_tick = int(ticks[0])
            self._last_unwrapped = float(self._last_tick % _WRAP if self.wraps else self._last_tick)
        whole_steps = np.diff(ticks, prepend=self._last_tick)
        if self.wraps:
            whole_steps = (whole_steps + _WRAP // 2) % _WRAP - _WRAP // 2
        steps = whole_steps.astype(np.float64)
        if (steps < 0).any():
            self._mend(steps)
        unwrapped = self._last_unwrapped + np.cumsum(steps)
        self._last_tick, self._last_unwrapped = int(ticks[-1]), float(unwrapped[-1])
        return unwrapped / self.ticks_per_s

    def _mend(self, steps: Floats) -> None:
        if (steps > 0).any():
            self._usual_step = float(np.floor(np.median(steps[steps > 0])))
        for fall in np.flatnonzero(steps < 0):
            # A single wrong time is a fall beside a rise that makes up for it.
            rises = [
                at for at in (fall - 1, fall + 1) if 0 <= at < len(steps) and steps[at] + steps[fall] >= 0
            ]
            if rises:
                rise = min(rises, key=lambda at: steps[at])
                steps[rise] = steps[fall] = (steps[rise] + steps[fall]) / 2
                self.notes.add("timestamps out of order, moved to between their neighbours: {}")
            else:
                steps[fall] = self._usual_step
                self.notes.add("places where the clock goes back, after which time is counted on: {}")
