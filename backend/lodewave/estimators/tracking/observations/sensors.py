"""The measurement models. They need only the particles' places, and so go with any motion model."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.tracking.belief import Belief, States
from lodewave.estimators.tracking.noise import Row
from lodewave.estimators.tracking.observations.calibration import Calibration
from lodewave.estimators.tracking.observations.errors import (
    BLOCKED_S,
    PRIOR_READINGS,
    Explanation,
    Roughness,
    explain,
)
from lodewave.estimators.tracking.observations.kinds import Bearings, Kind, Ranges, Reals, Signals
from lodewave.estimators.tracking.observations.readings import Reading, Step, preferences
from lodewave.estimators.tracking.particles import Measurement, ParticleFilter
from lodewave_core.pathloss import PathLoss


def kinds_of(path_loss: PathLoss | None = None, calibrated_ranges: bool = False) -> dict[str, Kind]:
    return {kind.name: kind for kind in (Ranges(calibrated_ranges), Bearings(), Signals(path_loss))}


def gaussian(kinds: dict[str, Kind], readings: Sequence[Reading]) -> Measurement:
    """The paper's (18): independent Gaussian errors, here of each reading's strongest path."""

    def measurement(states: States) -> Row:
        total = np.zeros(states.shape[1], np.float32)
        # Reusing two rows keeps the work in the processor's cache.
        east, north = np.empty_like(states[:2])
        for reading in readings:
            kind, value = kinds[reading.kind], np.array(reading.values[0], np.float32)
            np.subtract(states[0], reading.x_m, out=east)
            np.subtract(states[1], reading.y_m, out=north)
            errors = kind.errors(value, east, north, reading.z_m)
            np.square(errors, out=errors)
            with np.errstate(over="ignore"):  # Minus infinity is the right answer, and the filter takes it.
                errors *= 0.5 / (reading.sd or kind.plain_sd) ** 2
                total -= errors
        return total

    return measurement


@dataclass(slots=True)
class Link:
    """What one receiver's last readings of one kind were like, and how many of all fitted nothing."""

    shares: Reals
    t_s: float = -math.inf
    count: int = 0
    unrelated: float = 0.0


class Sensors:
    """Weighs one filter's particles, and learns offsets and blocked paths as it goes.

    `middle_m` is the middle of the room that the receivers stand round, if they do. `has_velocity` says that
    rows 2 and 3 are one, with which a reading is set against the place at its own time. `roughness` is by
    kind and by whether the deviation is unstated; it is a typical room's until it is replaced.
    """

    def __init__(
        self,
        kinds: dict[str, Kind],
        middle_m: tuple[float, float] | None = None,
        *,
        has_velocity: bool = False,
    ) -> None:
        self.kinds, self.middle_m, self._has_velocity = kinds, middle_m, has_velocity
        self.roughness: dict[tuple[str, bool], Roughness] = defaultdict(Roughness)
        self.calibrations: dict[str, Calibration] = {}
        self.links: dict[tuple[str, str], Link] = {}
        self._t_s: float | None = None

    def step(self, cloud: ParticleFilter, step: Step, prior: Measurement | None = None) -> Belief:
        """Every step of the filter must go through here. `prior` is a further weight, such as of walls."""
        weighed: list[tuple[Reading, float, Explanation]] = []

        def measurement(states: States) -> Row:
            self._follow(cloud, step.t_s)
            total = np.zeros(states.shape[1], np.float32)
            for reading in step.readings:
                places = states[:2]
                if self._has_velocity:
                    places = places + (reading.t_s - step.t_s) * states[2:4]
                novelty, explanation = self._weigh(reading, places, cloud.weights)
                total += novelty * np.log(explanation.ratio)
                weighed.append((reading, novelty, explanation))
            return total + prior(states) if prior else total

        belief = cloud.step(step.t_s, measurement)
        for reading, novelty, explanation in weighed:
            self._learn(reading, novelty, explanation, cloud.weights)
        return belief

    def inward(self, x_m: Reals | float, y_m: Reals | float) -> Reals:
        east_m, north_m = self.middle_m or (0.0, 0.0)
        return np.asarray(np.arctan2(east_m - x_m, north_m - y_m))

    def usual_first_term(self, kind: Kind) -> float:
        return kind.usual_first_term if self.middle_m else 0.0

    def _follow(self, cloud: ParticleFilter, t_s: float) -> None:
        if cloud.lost_at_s[-1:] == [t_s]:
            # What was learnt while lost is wrong.
            self.calibrations.clear()
            for link in self.links.values():
                link.shares[:] = 0
        for calibration in self.calibrations.values():
            if cloud.parents is not None:
                calibration.means = calibration.means.take(cloud.parents, axis=1)
            calibration.age(t_s - (t_s if self._t_s is None else self._t_s))
        self._t_s = t_s

    def _weigh(self, reading: Reading, places: States, weights: Row) -> tuple[float, Explanation]:
        kind = self.kinds[reading.kind]
        if kind.name not in self.calibrations:
            self.calibrations[kind.name] = Calibration(kind, len(weights))
        calibration = self.calibrations[kind.name]
        link = self.links.setdefault((kind.name, reading.receiver), Link(np.zeros(len(kind.components))))
        roughness = self.roughness[kind.name, reading.sd is None]
        novelty = float(roughness.novelty(kind, reading.t_s - link.t_s))
        link.shares *= math.exp((link.t_s - reading.t_s) / BLOCKED_S) if reading.t_s > link.t_s else 1.0
        values = np.array(reading.values, np.float32)[:, None]
        shares = link.shares + PRIOR_READINGS * kind.usual_shares(values[0])[:, 0]

        east, north = places[0] - reading.x_m, places[1] - reading.y_m
        errors = kind.errors(values, east, north, reading.z_m)
        rows = calibration.rows(reading.receiver)
        terms = kind.terms(east, north, reading.z_m, float(self.inward(reading.x_m, reading.y_m)))
        errors -= self.usual_first_term(kind) * float(roughness.severity(kind, reading.sd or 0)) * terms[0]
        for row, term in zip(rows, terms, strict=True):
            errors -= calibration.means[row] * term
        mean_terms = np.array([term if isinstance(term, float) else term @ weights for term in terms])
        explanation = explain(
            kind,
            values,
            errors,
            np.array(preferences(len(errors)), np.float32)[:, None],
            roughness.scale * (reading.sd or kind.typical_sd * kind.widening(east, north)),
            novelty * calibration.variance(rows, mean_terms),
            (shares / shares.sum()).astype(np.float32)[:, None],
        )
        after = weights * explanation.ratio**novelty
        precision = float(explanation.precision @ after / after.sum())
        calibration.update(rows, mean_terms, novelty * explanation.pull, novelty * precision)
        return novelty, explanation

    def _learn(self, reading: Reading, novelty: float, explanation: Explanation, weights: Row) -> None:
        link = self.links[reading.kind, reading.receiver]
        shares = explanation.shares @ weights
        link.shares += novelty * shares
        link.count += 1
        link.unrelated += 1 - float(shares.sum())
        link.t_s = reading.t_s
