"""A finished capture, played as if a card were hearing it."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

import numpy as np

from lodewave.formats.captures.blocks import Notes
from lodewave.formats.captures.live import Arrival, decode_file
from lodewave.receiver.clocks import HostClock
from lodewave.receiver.sources import shifted
from lodewave.receiver.tally import Tally
from lodewave_core import InputError

_STEP_S = 0.1


@dataclass(frozen=True)
class Replay:
    """Its first packet is heard at Unix time `start_s`, or now. With `fast` its last is heard now instead.

    Packets whose time has passed are played at once.
    """

    path: Path
    stream: int = 0
    start_s: float | None = None
    fast: bool = False
    live: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return str(self.path)

    def arrivals(self, clock: HostClock, tally: Tally) -> Iterator[Arrival]:
        first_s, last_s = self._span_s()
        start_s = clock.now_s() - (last_s - first_s if self.fast else 0)
        if self.start_s is not None:
            start_s = self.start_s + clock.now_s() - time.time()
        wait = f", starting in {start_s - clock.now_s():.0f} s" if start_s > clock.now_s() + 1 else ""
        tally.say(f"Replaying the {last_s - first_s:,.1f} s of {self.path}{wait}.")
        for part in decode_file(self.path, tally.notes, stream=self.stream):
            steps = [step for arrival in part for step in _steps(shifted(arrival, start_s - first_s))]
            for step in sorted(steps, key=lambda step: step.capture.t_s[-1]):
                while (early_s := step.capture.t_s[-1] - clock.now_s()) > 0:
                    tally.excuse_silence()
                    time.sleep(min(early_s, 1))
                yield step

    def _span_s(self) -> tuple[float, float]:
        notes = Notes()
        ends_s = [
            arrival.capture.t_s[[0, -1]]
            for part in decode_file(self.path, notes, stream=self.stream)
            for arrival in part
        ]
        if not ends_s:
            raise InputError("; ".join(["holds no readable CSI", *notes.sentences()]))
        return float(np.min(ends_s)), float(np.max(ends_s))


def _steps(arrival: Arrival) -> Iterator[Arrival]:
    return (replace(arrival, capture=step) for step in arrival.capture.windows(_STEP_S))
