"""All readings of one kind along a track, and what they ask of it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.errors import (
    BLOCKED_S,
    LASTING_S,
    PRIOR_READINGS,
    Explanation,
    Roughness,
    explain,
    usual_shares,
)
from lodewave.estimators.tracking.observations.kinds import Kind
from lodewave.estimators.tracking.observations.readings import Reading, Step, preferences

_MOST_CALIBRATED = 64


class Linearised(NamedTuple):
    """For each reading: the prediction's gradient by its step's state and by the terms at `columns`, and the
    log likelihood's slope and curvature by the prediction."""

    by_state: Floats
    by_term: Floats
    pull: Floats
    precision: Floats


class Series:
    """Readings are in order of receiver, then of time. `terms` are the calibration's, common ones first."""

    def __init__(
        self, kind: Kind, steps: Sequence[Step], roughness: dict[tuple[str, bool], Roughness]
    ) -> None:
        found = [
            (each, at) for at, step in enumerate(steps) for each in step.readings if each.kind == kind.name
        ]
        found.sort(key=lambda pair: pair[0].receiver)
        readings = [reading for reading, _ in found]
        self.kind, self.steps = kind, np.array([at for _, at in found])
        self.receivers = np.array([reading.receiver for reading in readings])
        self._t_s, self._x_m, self._y_m, self._z_m, self._stated = np.array(
            [(each.t_s, each.x_m, each.y_m, each.z_m, each.sd or 0) for each in readings]
        ).T
        self._lag_s = self._t_s - np.array([step.t_s for step in steps])[self.steps]
        self._values, self._preferences = _alternatives(readings)
        first = np.append(True, self.receivers[1:] != self.receivers[:-1])
        self._since_s = np.where(first, np.inf, np.abs(np.diff(self._t_s, prepend=0)))
        self._roughness = {unstated: roughness[kind.name, unstated] for unstated in set(self._stated == 0)}
        self._shares = usual_shares(kind)[:, None]
        self._lay_out_terms(readings)
        self._take_roughness()

    def linearised(self, states: Floats, doubt_m2: float = 0.0) -> Linearised:
        """`doubt_m2` blurs the places, which keeps a first guess from casting out good readings."""
        kind = self.kind
        places = states[self.steps, :2] + self._lag_s[:, None] * states[self.steps, 2:]
        east, north = places[:, 0] - self._x_m, places[:, 1] - self._y_m
        terms = [*kind.common_terms(east, north, self._z_m), *kind.own_terms(self._values[0])]
        by_term = np.column_stack([np.broadcast_to(term, east.shape) for term in terms]) * self._calibrated
        errors = kind.errors(self._values, east, north, self._z_m) - (by_term * self.terms[self.columns]).sum(
            1
        )
        self._slopes = np.column_stack(kind.slopes(east, north, self._z_m, self.terms))
        sd = self._scale * np.where(self._stated, self._stated, kind.typical_sd * kind.widening(east, north))
        doubt = doubt_m2 * np.square(self._slopes).sum(axis=1)
        self.explanation: Explanation = explain(kind, errors, self._preferences, sd, doubt, self._shares)
        return Linearised(
            np.hstack([self._slopes, self._slopes * self._lag_s[:, None]]),
            by_term,
            self._novelty * self.explanation.pull,
            self._novelty * self.explanation.precision,
        )

    def learn(self, covariances_m2: Floats) -> None:
        """The maximisation step for the last `linearised`, given the doubt of each step's place."""
        found = self.explanation
        doubt = np.einsum("ni,nij,nj->n", self._slopes, covariances_m2[self.steps], self._slopes)
        squares = self._scale**2 * (found.misfit + np.minimum(found.precision * doubt, 1))
        errors = found.pull / np.sqrt(found.precision + 1e-12)
        before, kept = np.roll(errors, 1), np.exp(-self._since_s / LASTING_S)
        sums = np.array(
            [squares, found.scaled, kept * errors * before, kept**2 * (errors**2 + before**2) / 2]
        )
        for unstated in self._roughness:
            self._roughness[unstated] = Roughness()
            self._roughness[unstated].add(*(sums @ (self._novelty * ((self._stated == 0) == unstated))))
        nearby = _neighbours(found.shares * self._novelty, np.exp(-self._since_s / BLOCKED_S))
        shares = nearby + PRIOR_READINGS * usual_shares(self.kind)[:, None]
        self._shares = shares / shares.sum(axis=0)
        self._take_roughness()

    def _take_roughness(self) -> None:
        self._scale, self._novelty = np.zeros((2, len(self.steps)))
        for unstated, roughness in self._roughness.items():
            chosen = (self._stated == 0) == unstated
            self._scale[chosen] = roughness.scale
            self._novelty[chosen] = roughness.novelty(self._since_s[chosen])

    def _lay_out_terms(self, readings: Sequence[Reading]) -> None:
        """Receivers beyond the most heard have no terms of their own."""
        common, own = len(self.kind.common_covariance), len(self.kind.own_sds)
        heard = Counter(reading.receiver for reading in readings).most_common(_MOST_CALIBRATED)
        numbers = {name: number for number, (name, _) in enumerate(heard)}
        slots = np.array([numbers.get(reading.receiver, -1) for reading in readings])[:, None]
        own_columns = common + np.maximum(slots, 0) * own + np.arange(own)
        self.columns = np.hstack([np.tile(np.arange(common), (len(slots), 1)), own_columns])
        self._calibrated = (slots >= 0) | (np.arange(common + own) < common)
        self.terms: Floats = np.zeros(common + own * len(heard))
        self.prior_precision = np.diag([*[0.0] * common, *np.tile(self.kind.own_sds, len(heard)) ** -2.0])
        self.prior_precision[:common, :common] = np.linalg.inv(self.kind.common_covariance)


def _alternatives(readings: Sequence[Reading]) -> tuple[Floats, Floats]:
    """Values and preferences, [alternative, reading], padded with no preference."""
    values, chances = np.zeros((2, max(len(reading.values) for reading in readings), len(readings)))
    for at, reading in enumerate(readings):
        count = len(reading.values)
        values[:count, at], chances[:count, at] = reading.values, preferences(count)
    return values, chances


def _neighbours(values: Floats, kept: Floats) -> Floats:
    """For each column, the sum of the others, each faded by the `kept` between the two."""
    from scipy.linalg import solve_banded

    ones = np.ones(len(kept))
    earlier = solve_banded((1, 0), [ones, -np.roll(kept, -1)], values.T)
    later = solve_banded((0, 1), [-kept, ones], values.T)
    return np.asarray(np.maximum((earlier + later).T - 2 * values, 0))
