"""The measurement models. They read only the particles' places, and so go with any motion model."""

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

_REMEMBERED_READINGS = 300


def kinds_of(path_loss: PathLoss | None) -> dict[str, Kind]:
    return {kind.name: kind for kind in (Ranges(), Bearings(), Signals(path_loss))}


def gaussian(kinds: dict[str, Kind], readings: Sequence[Reading]) -> Measurement:
    """The paper's (18): independent Gaussian errors, here of each reading's strongest path."""

    def measurement(states: States) -> Row:
        total = np.zeros(states.shape[1], np.float32)
        for reading in readings:
            kind, value = kinds[reading.kind], np.array(reading.values[0], np.float32)
            errors = kind.errors(value, states[0] - reading.x_m, states[1] - reading.y_m, reading.z_m)
            errors *= errors
            errors *= 0.5 / (reading.sd or kind.typical_sd) ** 2
            total -= errors
        return total

    return measurement


@dataclass(slots=True)
class Link:
    """What one receiver's last readings of one kind were like, and how many of all fitted nothing."""

    shares: Reals
    t_s: float = -math.inf
    error: float = 0.0
    count: int = 0
    unrelated: float = 0.0


class Sensors:
    """Weighs one filter's particles, and learns offsets, blocked paths and the size of errors as it goes.

    `middle_m` is the middle of the site, from the filter's origin.
    """

    def __init__(self, middle_m: tuple[float, float], path_loss: PathLoss | None = None) -> None:
        self.middle_m, self.kinds = middle_m, kinds_of(path_loss)
        self.roughness: dict[tuple[str, bool], Roughness] = defaultdict(Roughness)
        self._calibrations: dict[str, Calibration] = {}
        self.links: dict[tuple[str, str], Link] = {}
        self._t_s: float | None = None

    def step(self, cloud: ParticleFilter, step: Step, prior: Measurement | None = None) -> Belief:
        """Every step of the filter must go through here. `prior` is a further weight, such as of walls."""
        weighed: list[tuple[Reading, float, Explanation]] = []

        def measurement(states: States) -> Row:
            self._follow(cloud, step.t_s)
            total = np.zeros(states.shape[1], np.float32)
            for reading in step.readings:
                novelty, explanation = self._weigh(reading, states, cloud.weights)
                total += novelty * np.log(explanation.ratio)
                weighed.append((reading, novelty, explanation))
            return total + prior(states) if prior else total

        belief = cloud.step(step.t_s, measurement)
        for reading, novelty, explanation in weighed:
            self._learn(reading, novelty, explanation, cloud.weights)
        return belief

    def _follow(self, cloud: ParticleFilter, t_s: float) -> None:
        if cloud.lost_at_s[-1:] == [t_s]:
            # What was learnt while lost is wrong.
            self._calibrations.clear()
            for link in self.links.values():
                link.shares[:] = 0
        for calibration in self._calibrations.values():
            if cloud.parents is not None:
                calibration.means = calibration.means.take(cloud.parents, axis=1)
            calibration.age(t_s - (t_s if self._t_s is None else self._t_s))
        self._t_s = t_s

    def _weigh(self, reading: Reading, states: States, weights: Row) -> tuple[float, Explanation]:
        kind = self.kinds[reading.kind]
        if kind.name not in self._calibrations:
            self._calibrations[kind.name] = Calibration(kind, len(weights))
        calibration = self._calibrations[kind.name]
        link = self.links.setdefault((kind.name, reading.receiver), Link(np.zeros(len(kind.components))))
        roughness = self.roughness[kind.name, reading.sd is None]
        novelty = float(roughness.novelty(kind, reading.t_s - link.t_s))
        link.shares *= math.exp((link.t_s - reading.t_s) / BLOCKED_S) if reading.t_s > link.t_s else 1.0
        values = np.array(reading.values, np.float32)[:, None]
        shares = link.shares + PRIOR_READINGS * kind.usual_shares(values[0])[:, 0]

        east, north = states[0] - reading.x_m, states[1] - reading.y_m
        errors = kind.errors(values, east, north, reading.z_m)
        rows = calibration.rows(reading.receiver)
        inward = math.atan2(self.middle_m[0] - reading.x_m, self.middle_m[1] - reading.y_m)
        terms = kind.terms(east, north, reading.z_m, inward)
        errors -= kind.usual_first_term * float(roughness.severity(kind, reading.sd or 0)) * terms[0]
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
        link, roughness = (
            self.links[reading.kind, reading.receiver],
            self.roughness[reading.kind, not reading.sd],
        )
        error = float(explanation.pull @ weights) / math.sqrt(float(explanation.precision @ weights) + 1e-12)
        kept = math.exp(-abs(reading.t_s - link.t_s) / self.kinds[reading.kind].lasting_s)
        roughness.add(
            novelty * roughness.scale**2 * float(explanation.misfit @ weights),
            novelty * float(explanation.scaled @ weights),
            novelty * kept * error * link.error,
            novelty * kept**2 * (error**2 + link.error**2) / 2,
            keep=1 - novelty / _REMEMBERED_READINGS,
        )
        link.shares += novelty * (explanation.shares @ weights)
        link.count += 1
        link.unrelated += 1 - float(explanation.shares.sum(axis=0) @ weights)
        link.t_s, link.error = reading.t_s, error
