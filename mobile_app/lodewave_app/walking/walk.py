"""One walk: samples in; periods, legs and a trail out."""

import uuid
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from lodewave_app.sensors.origin import Origin
from lodewave_app.storage.outbox import alias_of
from lodewave_core import (
    Estimate,
    InputError,
    Leg,
    LegMachine,
    Period,
    PeriodRecorder,
    Reading,
    WalkInfo,
    WifiSample,
)
from lodewave_core.reckoning import DeadReckoner
from lodewave_core.rssi import FreshnessGate, same_link
from lodewave_core.samples import Sample
from lodewave_core.sectors import Point

LONGEST_ABSENCE_S = 300.0

_CLOCKS_AGREE_WITHIN_S = 20.0
_SIGNAL_LOST_AFTER_S = 15.0


@dataclass(slots=True)
class WalkState:
    """All that it takes to carry on after a kill. `zero_s` and `heard_s` are on the sensors' clock."""

    info: WalkInfo
    origin: Origin
    recorder: PeriodRecorder
    machine: LegMachine
    gate: FreshnessGate = field(default_factory=FreshnessGate)
    roamed_s: float | None = None
    samples: int = 0
    zero_s: float = 0.0
    heard_s: float = 0.0
    heard_unix_s: float = 0.0


class Walk:
    """`unsaved` collects closed periods until whoever stores them clears it."""

    def __init__(self, walk_id: str, state: WalkState, earlier: Iterable[Period] = ()) -> None:
        self.id, self.state = walk_id, state
        self.unsaved: list[Period] = []
        self.finished = False
        self.resumed_s: float | None = None
        self._away = state.samples > 0 and state.origin.kind != "replayed"
        self._estimate: Estimate | None = None
        self._reckoner = DeadReckoner()
        self._trail: list[Point] = [(0.0, 0.0)]
        for period in earlier:
            self._extend_trail(period)

    @classmethod
    def begin(cls, info: WalkInfo, origin: Origin) -> "Walk":
        state = WalkState(info, origin, PeriodRecorder(info.settings), LegMachine(info.settings))
        return cls(str(uuid.uuid4()), state)

    def add(self, samples: Sequence[Sample], now_unix_s: float) -> list[Period]:
        """Returns the periods that the samples close."""
        state, periods = self.state, []
        for sample in samples:
            if not state.samples:
                state.zero_s = state.heard_s = sample.t_s
            state.samples += 1
            state.heard_s, state.heard_unix_s = max(state.heard_s, sample.t_s), now_unix_s
            if self._away:
                self._away, self.resumed_s = False, self.now_s
            if isinstance(sample, WifiSample):
                self._follow_link(sample)
            periods += self._take(state.recorder.add(sample))
        return periods

    def pause(self) -> None:
        """Nothing is recorded until the next samples, which start a new leg."""
        self._take(self.state.recorder.finish())
        self._away = self.state.samples > 0

    def finish(self) -> None:
        self.finished = True
        # A walk that ends because it outgrew the core's limits has no last period to close.
        with suppress(InputError):
            self._take(self.state.recorder.finish())

    def can_continue_with(self, sample: Sample, now_unix_s: float) -> bool:
        """False after a long absence, and after a reboot, which restarts the sensors' clock."""
        if not self._away:
            return True
        absence_s = sample.t_s - self.state.heard_s
        disagreement_s = abs(absence_s - (now_unix_s - self.state.heard_unix_s))
        return 0 <= absence_s <= LONGEST_ABSENCE_S and disagreement_s <= _CLOCKS_AGREE_WITHIN_S

    def take_estimate(self, estimate: Estimate) -> None:
        """A server that is catching up answers about the past, which must not replace a later answer."""
        if self._estimate is None or estimate.t_s >= self._estimate.t_s:
            self._estimate = estimate

    @property
    def estimate(self) -> Estimate | None:
        """The server's answer, if it is about this access point and counts from the same north."""
        estimate, link = self._estimate, self.state.gate.last
        if estimate is None or link is None or estimate.t_s < (self.state.roamed_s or 0.0):
            return None
        if link.bssid and estimate.bssid not in (None, link.bssid, alias_of(link.bssid, self.id)):
            return None
        return estimate if estimate.north_known == self.north_known else None

    @property
    def leg(self) -> Leg | None:
        """The latest leg walked on this access point."""
        leg = self.state.machine.leg
        return leg if leg and leg.t_s >= (self.state.roamed_s or 0.0) else None

    @property
    def now_s(self) -> float:
        return self.state.heard_s - self.state.zero_s

    @property
    def heading_deg(self) -> float | None:
        return self.state.recorder.compass.heading_deg

    @property
    def north_known(self) -> bool:
        return self.state.recorder.compass.north_known

    @property
    def signal(self) -> Reading | None:
        last = self.state.gate.last
        return last if last and self.now_s - last.t_s <= _SIGNAL_LOST_AFTER_S else None

    @property
    def position(self) -> DeadReckoner:
        """Up to the last step, whether or not its period has closed."""
        position = replace(self._reckoner)
        position.advance(self.state.recorder.open_steps)
        return position

    def trail(self, most_points: int) -> list[Point]:
        """The whole way so far, thinned if it is long."""
        latest = replace(self._reckoner).advance(self.state.recorder.open_steps)
        stride = len(self._trail) // most_points + 1
        return self._trail[::-stride][::-1] + [(point.x_m, point.y_m) for point in latest]

    def _follow_link(self, sample: WifiSample) -> None:
        before = self.state.gate.last
        reading = self.state.gate.admit(sample._replace(t_s=round(self.now_s, 3)))
        if before and reading and not same_link(before, reading):
            self.state.roamed_s = reading.t_s

    def _take(self, periods: list[Period]) -> list[Period]:
        for period in periods:
            self.state.machine.update(period)
            self._extend_trail(period)
        self.unsaved += periods
        return periods

    def _extend_trail(self, period: Period) -> None:
        self._trail += [(point.x_m, point.y_m) for point in self._reckoner.advance(period.steps)]
