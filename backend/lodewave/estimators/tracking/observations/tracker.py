"""Following a target as its measurements arrive."""

import math
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from lodewave.estimators.tracking.belief import Belief, States
from lodewave.estimators.tracking.noise import Noise, Row
from lodewave.estimators.tracking.observations.errors import Roughness
from lodewave.estimators.tracking.observations.motion import ConstantVelocity, Wander
from lodewave.estimators.tracking.observations.readings import Reading, Step, pooled
from lodewave.estimators.tracking.observations.region import Region
from lodewave.estimators.tracking.observations.sensors import Sensors, gaussian, kinds_of
from lodewave.estimators.tracking.observations.smoothing import Knowns, smoothed, surveyed
from lodewave.estimators.tracking.observations.verdict import (
    doubts,
    far_outside,
    fit_fault,
    gaussian_fault,
    layout_fault,
)
from lodewave.estimators.tracking.particles import ParticleFilter, Recovery
from lodewave.estimators.tracking.result import Position, TrackResult, positions
from lodewave.inputs import Area, Observation, Start
from lodewave_core.errors import InputError, require_between
from lodewave_core.pathloss import PathLoss

TrackMethod = Literal["default", "paper"]

STEP_S = 0.2
MOST_RECEIVERS = 2000
_YOUNG_STEPS = 15
_FIRST_SURVEYS, _SURVEY_EVERY, _SURVEY_STEPS = (16, 32), 64, 192
_LAG_STEPS = 40
_FINEST_M2 = 1e-4
_FLEETING = 0.2
_RECENT_S, _MOST_RECENT = 3.0, 40


class ObservationTracker:
    """Takes ranges, bearings and signal strengths one at a time, in time order.

    Rows within 0.2 s of one another make one step of the filter. Without `remember` the memory stays bounded,
    and there is no `result`. `calibrated_ranges` says that their offsets were removed, to a decimetre or two.
    """

    def __init__(
        self,
        *,
        method: TrackMethod = "default",
        seed: int = 0,
        area: Area | None = None,
        start: Start | None = None,
        path_loss: PathLoss | None = None,
        calibrated_ranges: bool = False,
        particles: int = 2000,
        remember: bool = True,
    ) -> None:
        if method not in get_args(TrackMethod):
            raise InputError(f"method must be one of {', '.join(get_args(TrackMethod))}, not {method!r}")
        require_between("particles", particles, 10, 1_000_000)
        self._paper, self._seed, self._count, self._remember = method == "paper", seed, particles, remember
        self._area, self._start, self._kinds = area, start, kinds_of(path_loss, calibrated_ranges)
        self._curve_unknown, self._calibrated_ranges = path_loss is None, calibrated_ranges
        self._origin_m = (0.0, 0.0)
        self._waiting: list[Observation] = []
        self._first_s = self._last_s = self._stepped_s = -math.inf
        self._steps: list[Step] = []
        self._taken = 0
        self._doubt_m2 = np.eye(2) * _FINEST_M2
        self._beliefs: list[Belief] = []
        self._latest: dict[tuple[str, str], Reading] = {}

    def add(self, observation: Observation) -> Position | None:
        """The position at the step that this row closes by coming after it, if it does."""
        if (t_s := observation.t_s) is None:
            raise InputError("a track needs a time for every measurement: add a t_s column")
        if t_s < self._last_s:
            raise InputError(f"measurements must come in time order, but {t_s} s follows {self._last_s} s")
        if observation.range_m is None and observation.bearing_deg is None and observation.rssi_dbm is None:
            return None
        closed = self.flush() if t_s - self._first_s > 0.999 * STEP_S else None
        if not self._waiting:
            self._first_s = t_s
        self._waiting.append(observation)
        self._last_s = t_s
        return closed

    def flush(self) -> Position | None:
        """Take in the rows that wait for their step to close, if any do, and say where the target is."""
        if not self._waiting:
            return None
        rows, self._waiting = self._waiting, []
        if not self._taken:
            self._origin_m, self._began_s = (rows[0].x_m, rows[0].y_m), self._last_s
        step = Step(self._last_s, pooled(rows, self._origin_m))
        heard = {(reading.kind, reading.receiver): reading for reading in step.readings}
        if len(self._latest) + len(strangers := heard.keys() - self._latest.keys()) > 3 * MOST_RECEIVERS:
            raise InputError(f"there are more than the limit of {MOST_RECEIVERS:,} receivers")
        self._latest |= heard
        self._taken += 1
        self._steps.append(step)
        if strangers or self._taken % _YOUNG_STEPS == 0:
            self._region = self._bounds()
        if strangers and self._taken <= _YOUNG_STEPS:
            # The first receivers heard may have left the particles in the wrong part of the building.
            self._begin()
            for earlier in self._steps[:-1]:
                self._advance(earlier)
        belief = self._advance(step)
        (xx_m2, xy_m2), (_, yy_m2) = self._doubt_m2.tolist()
        belief = replace(
            belief, xx_m2=belief.xx_m2 + xx_m2, xy_m2=belief.xy_m2 + xy_m2, yy_m2=belief.yy_m2 + yy_m2
        )
        self._beliefs.append(belief)
        if not self._remember:
            del (
                self._steps[:-_SURVEY_STEPS],
                self._beliefs[:-_SURVEY_STEPS],
                self._cloud.lost_at_s[:-_SURVEY_STEPS],
            )
        if not self._paper and (self._taken in _FIRST_SURVEYS or self._taken % _SURVEY_EVERY == 0):
            self._survey()
        return positions([belief], self._origin_m)[0]

    def result(self, *, live: bool = False) -> TrackResult:
        """The track so far: smoothed, or with `live` as it was known at each step."""
        if not self._remember:
            raise ValueError("a result needs remember=True")
        self.flush()
        if not self._steps:
            raise InputError("there is nothing to track: no row has a range_m, bearing_deg or rssi_dbm")
        fault = layout_fault(self._latest.values(), self._region)
        beliefs = self._beliefs if live or fault else self._smoothed()
        status, message = fault or self._fit_fault() or ("ok", "")
        warnings = doubts(self._sensors, self._steps, self._cloud.lost_at_s)
        warnings += far_outside(beliefs, self._latest.values())
        return TrackResult(positions(beliefs, self._origin_m), status, message, warnings=warnings)

    def _fit_fault(self) -> tuple[str, str] | None:
        if self._paper and self._curve_unknown and {kind for kind, _ in self._latest} == {"rssi"}:
            return (
                "unknown_path_loss",
                "The paper's method cannot learn the path loss. Give it, or use the default.",
            )
        if self._paper:
            return gaussian_fault(self._cloud.log_evidence, self._steps)
        return fit_fault(self._sensors, self._latest.values(), lost=bool(self._cloud.lost_at_s))

    def _smoothed(self) -> list[Belief]:
        guesses = self._cloud.smoothed()
        if self._paper or len(guesses) < 2:
            # Few ancestors survive, so their spread says nothing. The live one stands in for it.
            pairs = zip(self._beliefs, guesses, strict=True)
            return [replace(known, x_m=guess.x_m, y_m=guess.y_m) for known, guess in pairs]
        return smoothed(self._steps, guesses, self._sensors, self._knowns())

    def _survey(self) -> None:
        """Resampling soon leaves the particles one guess at the offsets. A fit of the last steps mends it."""
        steps, guesses = self._steps[-_SURVEY_STEPS:], self._beliefs[-_SURVEY_STEPS:]
        survey = surveyed(steps, guesses, self._sensors, self._knowns())
        for key, found in survey.roughness.items():
            self._sensors.roughness[key] = self._sensors.roughness[key].towards(found)
        self._doubt_m2 = np.eye(2) * _FINEST_M2
        # A short fit would take lasting errors for offsets.
        if survey.terms and all(found.lasting < _FLEETING for found in self._sensors.roughness.values()):
            for name in survey.terms.keys() & self._sensors.calibrations.keys():
                self._sensors.calibrations[name].centre(survey.terms[name], self._cloud.weights)
            places = self._cloud.states[:2]
            places += (survey.places_m[-1] - places @ self._cloud.weights)[:, None]
            self._doubt_m2 += survey.doubt_m2

    def _knowns(self) -> Knowns:
        start = None
        if self._start:
            start = self._began_s, *self._start_m(self._start), max(self._start.radius_m / 2, 0.01)
        return Knowns(self._region, start, self._cloud.lost_at_s)

    def _begin(self) -> None:
        self._sensors, self._stepped_s = (
            Sensors(self._kinds, self._region.middle_m, has_velocity=True),
            -math.inf,
        )
        if self._calibrated_ranges:
            self._sensors.roughness["range", False] = Roughness(lasting=_FLEETING / 2)
        self._cloud = ParticleFilter(
            (ConstantVelocity if self._paper else Wander)(self._first_places),
            count=self._count,
            seed=self._seed,
            lag_steps=_LAG_STEPS if self._remember else 0,
            recovery=None if self._paper else Recovery(self._scatter),
        )

    def _advance(self, step: Step) -> Belief:
        dt_s, self._stepped_s = step.t_s - self._stepped_s, step.t_s
        if self._paper:
            return self._cloud.step(step.t_s, gaussian(self._kinds, step.readings))

        def keep_inside(states: States) -> Row:
            outside_m = self._region.outside_m(states[:2])
            if not self._region.margin_m:
                states[:2] -= outside_m
                states[2:4] *= outside_m == 0
                outside_m = np.minimum(np.abs(outside_m), 0.03)
            return np.asarray(-0.5 * float(self._region.firmness(dt_s)) * np.square(outside_m).sum(axis=0))

        return self._sensors.step(self._cloud, step, keep_inside)

    def _bounds(self) -> Region:
        if (area := self._area) is None:
            return Region.around(list(self._latest.values()))
        x_m, y_m = self._origin_m
        return Region((area.x_low_m - x_m, area.y_low_m - y_m, area.x_high_m - x_m, area.y_high_m - y_m))

    def _start_m(self, start: Start) -> tuple[float, float]:
        return start.x_m - self._origin_m[0], start.y_m - self._origin_m[1]

    def _first_places(self, noise: Noise) -> States:
        if self._start:
            reach_m, turn = self._start.radius_m * np.sqrt(noise.uniform()), math.tau * noise.uniform()
            x_m, y_m = self._start_m(self._start)
            return np.array([x_m + reach_m * np.sin(turn), y_m + reach_m * np.cos(turn)])
        early = [step for step in self._steps if step.t_s - self._steps[0].t_s < _RECENT_S]
        first = {(each.kind, each.receiver): each for step in reversed(early) for each in step.readings}
        return self._region.likely_m(self._kinds, list(first.values())[-_MOST_RECENT:], noise)

    def _scatter(self, states: States, noise: Noise) -> None:
        recent = [reading for reading in self._latest.values() if self._last_s - reading.t_s < _RECENT_S]
        places = self._region.likely_m(self._kinds, recent[-_MOST_RECENT:], noise)
        states[:] = Wander(lambda _: places).start(noise)
