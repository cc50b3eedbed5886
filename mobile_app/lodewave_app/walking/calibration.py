"""The measurements behind the two wizards."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from lodewave_core import InputError, PathLoss, Period, PeriodRecorder, Reading, WalkSettings, fit_path_loss
from lodewave_core.rssi import REFRESH_S, same_link
from lodewave_core.samples import Sample

READINGS_PER_PLACE = 4
LEAST_PLACES = 3

_SUGGESTED_M = (1.0, 2.0, 4.0, 8.0, 12.0, 6.0, 3.0)
_LEAST_STEPS = 8
_SHORTEST_STEP_M, _LONGEST_STEP_M = 0.3, 1.2
_BRISK = WalkSettings(period_s=0.5)


@dataclass(slots=True)
class Place:
    distance_m: float
    rssi_dbm: list[float] = field(default_factory=list)

    @property
    def mean_dbm(self) -> float:
        return fmean(self.rssi_dbm)


class SignalCalibration:
    """Readings at known distances. A step restarts the place, and roaming restarts it all."""

    def __init__(self) -> None:
        self.places: list[Place] = []
        self.measuring: Place | None = None
        self.link: Reading | None = None
        self.roamed = False
        self._recorder = PeriodRecorder(_BRISK)
        self._now_s = self._fresh_from_s = 0.0

    @property
    def suggested_m(self) -> float | None:
        measured_m = {place.distance_m for place in self.places}
        return next((metres for metres in _SUGGESTED_M if metres not in measured_m), None)

    def measure(self, distance_m: float) -> None:
        self.measuring, self.roamed = Place(distance_m), False
        self._fresh_from_s = self._now_s + REFRESH_S

    def add(self, samples: Iterable[Sample]) -> bool:
        """Returns True when a place has just been completed."""
        periods = [period for sample in samples for period in self._recorder.add(sample)]
        completed = [self._take(period) for period in periods]
        return any(completed)

    def fit(self) -> PathLoss:
        if len(self.places) < LEAST_PLACES:
            raise InputError(f"measure at {LEAST_PLACES} or more distances first")
        return fit_path_loss((place.distance_m, dbm) for place in self.places for dbm in place.rssi_dbm)

    def _take(self, period: Period) -> bool:
        gap_s, self._now_s = period.unrecorded_s(self._now_s), period.t_s
        if self.measuring and (period.steps or gap_s):
            self.measure(self.measuring.distance_m)
        for reading in period.readings:
            if self.link and not same_link(self.link, reading) and (self.places or self.measuring):
                self.places, self.measuring, self.roamed = [], None, True
            self.link = reading
            if self.measuring and reading.t_s >= self._fresh_from_s:
                self.measuring.rssi_dbm.append(reading.rssi_dbm)
        done = self.measuring
        if done is None or len(done.rssi_dbm) < READINGS_PER_PLACE:
            return False
        self.places = [place for place in self.places if place.distance_m != done.distance_m] + [done]
        self.measuring = None
        return True


class StepCalibration:
    """Counts the steps over a known distance."""

    def __init__(self, distance_m: float) -> None:
        self._distance_m = distance_m
        self._recorder = PeriodRecorder(_BRISK)
        self._periods: list[Period] = []

    @property
    def steps(self) -> int:
        return sum(len(period.steps) for period in self._periods) + len(self._recorder.open_steps)

    def add(self, samples: Iterable[Sample]) -> bool:
        self._periods += [period for sample in samples for period in self._recorder.add(sample)]
        return False

    def finish(self) -> float:
        """The step length in metres."""
        self._periods += self._recorder.finish()
        if any(b.unrecorded_s(a.t_s) for a, b in zip(self._periods, self._periods[1:], strict=False)):
            raise InputError("the count was interrupted; keep the app open and walk it again")
        if self.steps < _LEAST_STEPS:
            raise InputError(f"it takes {_LEAST_STEPS} steps or more, not {self.steps}; walk a longer way")
        length_m = round(self._distance_m / self.steps, 2)
        if not _SHORTEST_STEP_M <= length_m <= _LONGEST_STEP_M:
            raise InputError(
                f"{self.steps} steps in {self._distance_m:g} m would be {length_m:.2f} m each; "
                "check the distance and walk it again"
            )
        return length_m
