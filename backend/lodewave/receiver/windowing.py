"""Packets that arrive in any portions are cut into the windows that are measured."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.frames import HOPS_IN_A_WINDOW
from lodewave.estimators.tracking.magnitudes.metering import rate_window_s
from lodewave.formats.captures.live import Arrival
from lodewave.inputs import Capture
from lodewave.reporting.messages import Assignment

_RANGE_WINDOW_S, _WINDOW_S = 0.2, 1.0
_PATIENCE_S = 0.5
_FORGOTTEN_S = 30.0
_RIVALRY_PACKETS = 4000


@dataclass
class _Stream:
    """One sender's packets of one shape. Those up to `done_s` have been in a window."""

    sender: str | None
    parts: list[Capture] = field(default_factory=list)
    done_s: float = -np.inf
    fed_s: float = 0.0


class Windows:
    """For rates, windows overlap by just enough for every frame to be in exactly one."""

    def __init__(self, assignment: Assignment, length_s: float | None) -> None:
        self._settings = assignment.settings
        self._length_s = length_s or (_RANGE_WINDOW_S if self._settings.measure == "toa" else _WINDOW_S)
        self._streams: dict[Hashable, _Stream] = {}
        self._packets: Counter[Hashable] = Counter()

    def leads(self, arrival: Arrival) -> bool:
        """Whether it is of the busiest sender and shape, lately. Rates can follow only one."""
        self._packets[_key(arrival)] += len(arrival.capture.t_s)
        if self._packets.total() > _RIVALRY_PACKETS:
            self._packets = +Counter({key: count // 2 for key, count in self._packets.items()})
        return self._packets[_key(arrival)] >= max(self._packets.values(), default=0)

    def add(self, arrival: Arrival, now_s: float) -> Iterator[Arrival]:
        stream, capture = self._streams.setdefault(_key(arrival), _Stream(arrival.sender)), arrival.capture
        if stream.parts and capture.t_s[0] < stream.parts[-1].t_s[-1]:
            yield from self._cut(stream, to_the_end=True)
            stream.parts, stream.done_s = [], -np.inf
        stream.parts.append(capture)
        stream.fed_s = now_s
        if capture.t_s[-1] - stream.parts[0].t_s[0] >= self._length_s:
            yield from self._cut(stream, to_the_end=False)

    def overdue(self, now_s: float) -> Iterator[Arrival]:
        """The unfinished windows of senders that have fallen silent."""
        for key, stream in list(self._streams.items()):
            if now_s - stream.fed_s > self._length_s + _PATIENCE_S:
                yield from self._cut(stream, to_the_end=True)
            if now_s - stream.fed_s > self._length_s + _FORGOTTEN_S:
                del self._streams[key]

    def rest(self) -> Iterator[Arrival]:
        return self.overdue(np.inf)

    def _cut(self, stream: _Stream, *, to_the_end: bool) -> Iterator[Arrival]:
        if not stream.parts or stream.parts[-1].t_s[-1] <= stream.done_s:
            return
        shape, frame_s = stream.parts[0], self._frame_s(stream.parts[0])
        t_s, first = np.concatenate([part.t_s for part in stream.parts]), 0
        if not to_the_end and t_s[-1] < t_s[0] + self._length_s + frame_s:
            return
        csi = np.concatenate([part.csi for part in stream.parts])
        while first < len(t_s) and t_s[-1] > stream.done_s:
            end = int(np.searchsorted(t_s, t_s[first] + self._length_s + frame_s))
            if end == len(t_s) and not to_the_end:
                break
            if t_s[end - 1] > stream.done_s:
                yield Arrival(stream.sender, replace(shape, csi=csi[first:end], t_s=t_s[first:end]))
            stream.done_s = float(t_s[end - 1])
            following = _overlap_start(t_s[:end], frame_s) if frame_s else end
            first = following if following > first or end == len(t_s) else end
        stream.parts = [replace(shape, csi=csi[first:], t_s=t_s[first:])] if first < len(t_s) else []

    def _frame_s(self, capture: Capture) -> float:
        carrier_hz = capture.carrier_hz or self._settings.carrier_hz
        return rate_window_s(carrier_hz) if carrier_hz and self._settings.measure == "passive" else 0.0


def _overlap_start(t_s: Floats, frame_s: float) -> int:
    """The last packet before the first frame that these packets do not hold whole."""
    hop_s = frame_s / HOPS_IN_A_WINDOW
    next_s = (np.floor((t_s[-1] - frame_s / 2) / hop_s) + 1) * hop_s - frame_s / 2
    index = max(int(np.searchsorted(t_s, next_s, side="right")) - 1, 0)
    return index + int(t_s[index] <= next_s - hop_s)


def _key(arrival: Arrival) -> Hashable:
    capture = arrival.capture
    return arrival.sender, capture.antenna_numbers, capture.subcarrier_hz.tobytes(), capture.carrier_hz
