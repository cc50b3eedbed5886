"""The whole track and the receivers' offsets, fitted together from where the particles went.

Smoothing by descent finds the right one among rival tracks, but few ancestors survive, so its spread is too
small and early steps never profit from offsets learnt later. The same models are therefore fitted by
reweighted Gauss-Newton steps, and the covariance is the curvature's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.observations.chain import Chain, motion_blocks, times
from lodewave.estimators.tracking.observations.errors import Roughness
from lodewave.estimators.tracking.observations.kinds import Reals
from lodewave.estimators.tracking.observations.readings import Step
from lodewave.estimators.tracking.observations.region import Region
from lodewave.estimators.tracking.observations.sensors import Sensors
from lodewave.estimators.tracking.observations.series import Series

_BLURS_M2 = (1.0, 0.2, 0.0, 0.0, 0.0, 0.0)
_QUICK_BLURS_M2 = (0.5, 0.0, 0.0)
_STEPS_PER_ROUND, _DISCOUNTED_ROUNDS = 3, 4
_LONGEST_MOVE_M = 2.0
_SHORTEST_DT_S, _BREAK_S = 0.02, 1e3
_PACES_MPS = 0.15, 10.0
_WINDOW, _OVERLAP = 6000, 200


@dataclass(frozen=True, slots=True)
class Knowns:
    """What is known apart from the readings. `start` is (t_s, x_m, y_m, sd_m)."""

    region: Region
    start: tuple[float, float, float, float] | None
    lost_at_s: Sequence[float]


@dataclass(frozen=True, slots=True)
class Survey:
    """What a short run of steps shows when fitted whole.

    `terms` are, by kind and receiver, the common terms and its own. `doubt_m2` is the covariance that their
    doubt adds to the last of `places_m`.
    """

    roughness: dict[tuple[str, bool], Roughness]
    terms: dict[str, dict[str, Floats]]
    places_m: Floats
    doubt_m2: Floats


def smoothed(
    steps: Sequence[Step], guesses: Sequence[Belief], sensors: Sensors, knowns: Knowns
) -> list[Belief]:
    """In overlapping windows, which bounds the memory."""
    beliefs: list[Belief] = []
    for first in range(0, len(steps), _WINDOW):
        lead = min(first, _OVERLAP)
        part = slice(first - lead, first + _WINDOW + _OVERLAP)
        beliefs += _Fit(steps[part], guesses[part], sensors, knowns).beliefs()[lead : lead + _WINDOW]
    return beliefs


def surveyed(steps: Sequence[Step], guesses: Sequence[Belief], sensors: Sensors, knowns: Knowns) -> Survey:
    return _Fit(steps, guesses, sensors, knowns).survey(_QUICK_BLURS_M2)


class _Fit:
    def __init__(
        self, steps: Sequence[Step], guesses: Sequence[Belief], sensors: Sensors, knowns: Knowns
    ) -> None:
        self._knowns, self._t_s = knowns, np.array([step.t_s for step in steps])
        self._dts_s = np.clip(np.diff(self._t_s), _SHORTEST_DT_S, _BREAK_S)
        # Where the filter found the target again, the track may jump.
        self._motion = motion_blocks(
            np.where(np.isin(self._t_s[1:], knowns.lost_at_s), _BREAK_S, self._dts_s)
        )
        self._states = np.array([(guess.x_m, guess.y_m, 0, 0) for guess in guesses], float)
        heard = {reading.kind for step in steps for reading in step.readings}
        self._series = [Series(sensors.kinds[name], steps, sensors) for name in sorted(heard)]
        self._ends = np.cumsum([len(series.terms) for series in self._series])
        self._free = np.concatenate([np.full(len(series.terms), series.checked) for series in self._series])
        self._pace_mps = 1.0

    def survey(self, blurs_m2: Sequence[float]) -> Survey:
        """With every reading counted in full. A track that discounts them cuts corners, and would take its
        own errors for theirs."""
        given_terms, _ = self._advance(blurs_m2[0], move_track=False).covariances()
        for series in self._series:
            series.doubt(given_terms)
        for blur_m2 in blurs_m2:
            given_terms, covariances = self._round(blur_m2)
            for series in self._series:
                if not blur_m2:
                    series.learn_roughness()
        return Survey(
            {(each.kind.name, key): found for each in self._series for key, found in each.roughness.items()},
            {each.kind.name: each.named_terms() for each in self._series if each.checked},
            self._states[:, :2],
            covariances[-1] - given_terms[-1],
        )

    def beliefs(self) -> list[Belief]:
        self.survey(_BLURS_M2)
        for _ in range(_DISCOUNTED_ROUNDS):
            for series in self._series:
                series.discount(self._states)
            _, covariances = self._round(0.0)
        covariances *= max(series.kind.flattery for series in self._series)
        places: Reals = self._states[:, :2].T
        if not self._knowns.region.margin_m:
            places = places - self._knowns.region.outside_m(places)
        columns = self._t_s, *places, covariances[:, 0, 0], covariances[:, 0, 1], covariances[:, 1, 1]
        return [Belief(*row) for row in np.column_stack(columns).tolist()]

    def _round(self, blur_m2: float) -> tuple[Floats, Floats]:
        for _ in range(_STEPS_PER_ROUND):
            chain = self._advance(blur_m2)
        given_terms, covariances = chain.covariances()
        for series, variances in zip(
            self._series, np.split(chain.shared_variances, self._ends[:-1]), strict=True
        ):
            series.doubt(given_terms)
            series.learn_blocking()
            series.learn_offsets(variances)
        self._choose_pace(blur_m2)
        return given_terms, covariances

    def _advance(self, blur_m2: float, move_track: bool = True) -> Chain:
        equations = self._equations(blur_m2)
        chain, moves, changes, _ = self._solved(equations, self._pace_mps)
        if move_track:
            lengths_m = np.hypot(moves[:, 0], moves[:, 1])[:, None]
            self._states += moves * (_LONGEST_MOVE_M / np.maximum(lengths_m, _LONGEST_MOVE_M))
        else:
            changes = np.asarray(np.linalg.solve(equations[2], equations[4]), float)
        for series, change in zip(self._series, np.split(changes, self._ends[:-1]), strict=True):
            if series.checked:
                series.terms += change
        return chain

    def _choose_pace(self, blur_m2: float) -> None:
        """By the evidence of the linearised problem."""
        equations = self._equations(blur_m2)
        paces_mps = np.clip(self._pace_mps * np.array([0.5, 0.75, 1, 1.4, 2]), *_PACES_MPS)
        self._pace_mps = max(paces_mps, key=lambda pace_mps: self._solved(equations, pace_mps)[3])

    def _solved(self, equations: tuple[Floats, ...], pace_mps: float) -> tuple[Chain, Floats, Floats, float]:
        """The moves of the states and the terms, and twice the log evidence."""
        diagonal, across, shared, pulls, term_pulls = equations
        own, below = (blocks / pace_mps**2 for blocks in self._motion)
        tension = times(own, below, self._states)
        chain = Chain(diagonal + own, below, across, shared)
        moves, changes = chain.solve(pulls - tension, term_pulls, self._free)
        gained = np.vdot(moves, pulls - tension) + changes @ term_pulls - np.vdot(self._states, tension)
        prior = -2 * (self._states.size - 2) * np.log(pace_mps)
        return chain, moves, changes, float(gained + prior - chain.log_determinant)

    def _equations(self, blur_m2: float) -> tuple[Floats, ...]:
        """Curvature (by state, across, by term) and slope (by state, by term) of all but the motion."""
        count, terms = len(self._states), int(self._ends[-1])
        diagonal, pulls = self._place_priors()
        across, shared, term_pulls = np.zeros((count, terms, 4)), np.zeros((terms, terms)), np.zeros(terms)
        for series, end in zip(self._series, self._ends, strict=True):
            by_state, by_term, pull, precision, term_pull = series.linearised(self._states, blur_m2)
            own = slice(end - len(series.terms), end)
            columns, weighted = series.columns + own.start, by_term * precision[:, None]
            np.add.at(diagonal, series.steps, (by_state * precision[:, None])[:, :, None] * by_state[:, None])
            np.add.at(pulls, series.steps, by_state * pull[:, None])
            np.add.at(across, (series.steps[:, None], columns), weighted[:, :, None] * by_state[:, None])
            np.add.at(
                shared, (columns[:, :, None], columns[:, None]), weighted[:, :, None] * by_term[:, None]
            )
            np.add.at(term_pulls, columns, term_pull)
            shared[own, own] += series.prior_precision
            term_pulls[own] -= series.prior_precision @ series.terms
        return diagonal, across.transpose(0, 2, 1), shared, pulls, term_pulls

    def _place_priors(self) -> tuple[Floats, Floats]:
        region, start = self._knowns.region, self._knowns.start
        outside_m = region.outside_m(self._states[:, :2].T).T
        firmness = np.reshape(region.firmness(np.append(np.inf, self._dts_s)), (-1, 1))
        diagonal, pulls = np.zeros((len(outside_m), 4, 4)), np.zeros((len(outside_m), 4))
        # The small constant keeps a direction that nothing measures from being singular.
        diagonal[:, [0, 1], [0, 1]] = firmness * (outside_m != 0) + 1e-6
        pulls[:, :2] = -firmness * outside_m
        if start and start[0] == self._t_s[0]:
            diagonal[0, [0, 1], [0, 1]] += start[3] ** -2
            pulls[0, :2] += (start[1:3] - self._states[0, :2]) / start[3] ** 2
        return diagonal, pulls
