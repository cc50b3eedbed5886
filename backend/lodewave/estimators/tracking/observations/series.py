"""All readings of one kind along a track, and what they ask of it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.errors import (
    BLOCKED_S,
    PRIOR_READINGS,
    Explanation,
    Roughness,
    explain,
)
from lodewave.estimators.tracking.observations.kinds import Kind, Terms
from lodewave.estimators.tracking.observations.readings import Reading, Step, preferences
from lodewave.estimators.tracking.observations.sensors import Sensors

_MOST_CALIBRATED = 64
_SURVEY_APART = 2.0
_MOVING_MPS, _STANDING = 0.3, 0.1
"""Errors belong to the place: slower than this they last longer, up to ten times for a target that stands."""


class Linearised(NamedTuple):
    """For each reading: the prediction's gradient by its step's state and by the terms at `columns`, and the
    log likelihood's slope and curvature by the prediction."""

    by_state: Floats
    by_term: Floats
    pull: Floats
    precision: Floats
    term_pull: Floats


class Series:
    """Readings are in order of receiver, then of time. `terms` are the calibration's, common ones first."""

    def __init__(self, kind: Kind, steps: Sequence[Step], sensors: Sensors) -> None:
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
        self._apart_s = np.maximum(self._since_s, _SURVEY_APART * kind.lasting_s)
        self.roughness = {
            unstated: sensors.roughness[kind.name, unstated] for unstated in set(self._stated == 0)
        }
        self._shares = kind.usual_shares(self._values[0])
        self._inward = sensors.inward(self._x_m, self._y_m)
        self._usual_first_term = sensors.usual_first_term(kind)
        self._doubts = np.zeros(len(readings))
        # With so few receivers any offsets fit, and fitting them would only shrink the track.
        self.checked = len(set(self.receivers)) > 2 or kind.name == "rssi"
        self._lay_out_terms(readings)
        self._take_roughness()

    def linearised(self, states: Floats, doubt_m2: float = 0.0) -> Linearised:
        """`doubt_m2` blurs the places, which keeps a first guess from casting out good readings."""
        kind = self.kind
        places = states[self.steps, :2] + self._lag_s[:, None] * states[self.steps, 2:]
        east, north = places[:, 0] - self._x_m, places[:, 1] - self._y_m
        by_term = self._stacked(kind.terms(east, north, self._z_m, self._inward))
        stretches = self._stacked(kind.stretches(east, north, self._inward))
        terms = self.terms[self.columns]
        terms[:, 0] += self._usual_first_term * self._severity
        errors = kind.errors(self._values, east, north, self._z_m) - (by_term * terms).sum(axis=1)
        steepness = np.maximum(1 + (stretches * terms).sum(axis=1, keepdims=True), 0.2)
        self._slopes = np.column_stack(kind.slopes(east, north, self._z_m)) * steepness
        sd = self._scale * np.where(self._stated, self._stated, kind.typical_sd * kind.widening(east, north))
        doubt = doubt_m2 * np.square(self._slopes).sum(axis=1)
        self.explanation: Explanation = explain(
            kind, self._values, errors, self._preferences, sd, doubt, self._shares
        )
        pull, precision = self._novelty * self.explanation.pull, self._novelty * self.explanation.precision
        # A steeper prediction also magnifies the places' doubt. Without that cost the fit would shrink the
        # track, which the motion model likes, and steepen the receivers to match.
        cost = np.minimum(precision * self._doubts, 1)[:, None] * stretches / steepness
        return Linearised(
            np.hstack([self._slopes, self._slopes * self._lag_s[:, None]]),
            by_term,
            pull,
            precision,
            by_term * pull[:, None] - cost,
        )

    def doubt(self, covariances_m2: Floats) -> None:
        """Take note of how well each step's place is known."""
        self._doubts = np.einsum("ni,nij,nj->n", self._slopes, covariances_m2[self.steps], self._slopes)

    def learn_roughness(self) -> None:
        """The maximisation step for the last `linearised`."""
        found = self.explanation
        absorbed = np.minimum(found.precision * self._doubts * self._novelty, 0.9)
        errors = found.pull / np.sqrt(found.precision + 1e-12)
        before, kept = np.roll(errors, 1), np.exp(-self._since_s / self.kind.lasting_s)
        squares, count = self._scale**2 * found.misfit, found.scaled * (1 - absorbed)
        sums = np.array([squares, count, kept * errors * before, kept**2 * (errors**2 + before**2) / 2])
        for unstated in self.roughness:
            fitted = Roughness.fitted(*(sums @ ((self._stated == 0) == unstated)).tolist())
            # Where nothing checks the readings, a smooth error looks like the target's own motion.
            self.roughness[unstated] = (
                fitted if self.checked or fitted.scale > 1 or not unstated else Roughness()
            )
        self._take_roughness()

    def learn_blocking(self) -> None:
        nearby = _neighbours(self.explanation.shares * self._novelty, np.exp(-self._since_s / BLOCKED_S))
        shares = nearby + PRIOR_READINGS * self.kind.usual_shares(self._values[0])
        self._shares = shares / shares.sum(axis=0)

    def learn_offsets(self, variances: Floats) -> None:
        """How far receivers differ, given the doubt of each term."""
        if self.kind.own_sds_vary:
            own = np.arange(len(self.kind.common_covariance), len(self.terms))
            squares = (self.terms**2 + variances)[own].sum() + 2 * self.kind.own_sds[0] ** 2
            self.prior_precision[own, own] = (len(own) + 2) / squares

    def discount(self, states: Floats) -> None:
        """From now on a reading counts only as far as its error is new."""
        self._apart_s = self._since_s * np.clip(
            np.hypot(*states[self.steps, 2:].T) / _MOVING_MPS, _STANDING, 1
        )
        self._take_roughness()

    def named_terms(self) -> dict[str, Floats]:
        names, firsts = np.unique(self.receivers, return_index=True)
        return dict(zip(names.tolist(), (self.terms[self.columns] * self._calibrated)[firsts], strict=True))

    def _stacked(self, terms: Terms) -> Floats:
        return np.asarray(
            np.column_stack([np.broadcast_to(term, self._t_s.shape) for term in terms]) * self._calibrated
        )

    def _take_roughness(self) -> None:
        self._scale, self._severity, self._novelty = np.zeros((3, len(self.steps)))
        for unstated, roughness in self.roughness.items():
            chosen = (self._stated == 0) == unstated
            self._scale[chosen] = roughness.scale
            self._novelty[chosen] = roughness.novelty(self.kind, self._apart_s[chosen])
            self._severity[chosen] = roughness.severity(self.kind, self._stated[chosen])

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
