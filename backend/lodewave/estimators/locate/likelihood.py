"""The likelihood of a place, when any receiver may be wrong and the room's roughness is unknown.

Each receiver's bearings (and, apart from them, its ranges) hold either one direct path with Gaussian error or
none: the paper's (4) and (5). The paper takes the spread and the share of outliers as known. Here the
likelihood is averaged over the cases of `Surroundings`.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import TYPICAL_RANGE_SD_M, TYPICAL_SD_DEG, Batch
from lodewave.estimators.locate.measures import Bearings, Pull, Ranges, Signals, single
from lodewave.estimators.locate.planar import Reals, Symmetric
from lodewave.estimators.locate.surroundings import Case, Surroundings

_RANGE_M_PER_DEG = TYPICAL_RANGE_SD_M / TYPICAL_SD_DEG
_FINEST_SD_OF_SPAN = 2e-5
_LOG_ODDS_ALL_WRONG = math.log(0.1)
_FACTORS_PER_PRODUCT = 8
"""With the floor above, this many likelihood ratios multiply within single precision."""
_VALUES_PER_BLOCK = 65_536
"""Keeps the working arrays in the processor's cache."""
_View = tuple[Bearings | Ranges, Sequence[int]]
_Terms = tuple[Reals, list[Reals]]
"""Of one case: each path's likelihood ratio, and each receiver's factor for each share of outliers."""


class Explanation(NamedTuple):
    """`direct` is, for each kind of measurement, each path's probability of being the direct one."""

    log_likelihood: Reals
    pull: Pull
    direct: list[Reals]


class _Kind:
    """The constants of one kind of measurement, for each case. `views` pair a measure and its cases."""

    def __init__(
        self, views: Sequence[_View], sd: Reals, cases: Sequence[Case], per_deg: Reals | float
    ) -> None:
        measure = views[0][0]
        self.views, self.paths, self.owners = views, measure.paths, measure.paths.owners
        stated = np.maximum(sd, _FINEST_SD_OF_SPAN * measure.span) ** 2
        variances = [stated + (case.spread_deg * per_deg) ** 2 for case in cases]
        self.precisions = [single(1 / variance) for variance in variances]
        self._slopes = [-precision / 2 for precision in self.precisions]
        self._peaks = [
            single(self._preference(case) * measure.span / np.sqrt(2 * np.pi * variance))
            for case, variance in zip(cases, variances, strict=True)
        ]

    def _preference(self, case: Case) -> Reals:
        """Each path's chance of being its receiver's direct one, by its rank alone."""
        weights = (1.0 + self.paths.ranks) ** -case.order
        return np.asarray(weights / self.paths.by_receiver(weights)[self.owners])[:, None, None]

    def ratios(self, squared_errors: Reals, case: int) -> Reals:
        """Each path's density as the direct one, over an outlier's."""
        ratios = squared_errors * self._slopes[case]
        # Subnormal numbers are slow, and so far out a path is an outlier anyway.
        np.maximum(ratios, np.float32(-50), out=ratios)
        np.exp(ratios, out=ratios)
        ratios *= self._peaks[case]
        return ratios


class Likelihood:
    """Relative to that of every receiver being an outlier. Includes the Gaussian prior, if there is one."""

    def __init__(self, batch: Batch, surroundings: Surroundings) -> None:
        self.batch = batch
        cases = surroundings.cases
        turned = defaultdict(list)
        for number, case in enumerate(cases):
            turned[math.radians(case.turn_deg)].append(number)

        def kind(views: list[_View], per_deg: Reals | float) -> _Kind:
            stated = views[0][0].paths.sd
            sd = np.where(np.isnan(stated), surroundings.assumed_sd_deg * per_deg, stated)
            return _Kind(views, sd, cases, per_deg)

        self._kinds = []
        if len(batch.bearings):
            views: list[_View] = [
                (Bearings(batch.bearings, surroundings.lean, turn), turned[turn]) for turn in turned
            ]
            self._kinds.append(kind(views, math.pi / 180))
        if len(batch.ranges):
            views = [(Ranges(batch.ranges, batch.size_m), range(len(cases)))]
            self._kinds.append(kind(views, _RANGE_M_PER_DEG / batch.size_m))
        self._signals = Signals(batch) if len(batch.signals) else None

        witnesses = batch.bearings.receivers + batch.ranges.receivers
        self.redundant = witnesses + len(batch.signals) + 2 * bool(batch.near) > 2
        # With nothing to check a measurement against, it has to be believed.
        shares = np.array([case.outlier_shares if self.redundant else (1e-6,) for case in cases])
        self._odds = single(shares / (1 - shares))
        chances = np.array([[case.chance] for case in cases]) / shares.shape[1]
        self._constants = single(np.log(chances) + witnesses * np.log1p(-shares))[:, :, None, None]
        paths = len(batch.bearings) + len(batch.ranges) + len(batch.signals)
        self._points_per_block = max(_VALUES_PER_BLOCK // (paths * len(batch)), 1)

    def log_at(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        """Also the probability, at each place, of the sharpest case."""
        logs, sharp = zip(*(self._log_at(*block) for block in self._blocks(x, y)), strict=True)
        return np.concatenate(logs), np.concatenate(sharp)

    def pull_at(self, x: Reals, y: Reals) -> tuple[Reals, Pull]:
        parts = [self.explain(*block)[:2] for block in self._blocks(x, y)]
        columns = zip(
            *((log, pull.x, pull.y, pull.chi_square, *pull.information) for log, pull in parts), strict=True
        )
        log, pull_x, pull_y, chi_square, *information = map(np.concatenate, columns)
        return log, Pull(pull_x, pull_y, Symmetric(*information), chi_square)

    def explain(self, x: Reals, y: Reals) -> Explanation:
        """The expectation step: who is direct, and so how much each path pulls."""
        x, y = single(x), single(y)
        terms: list[_Terms] = []
        log, chances = _log_sum(self._log_cases(x, y, terms))
        terms_left = iter(terms)
        zero = np.zeros(x.shape)
        pull, direct = Pull(zero, zero, Symmetric(zero, zero, zero), zero), list[Reals]()
        for kind in self._kinds:
            direct.append(np.zeros((len(kind.paths), *x.shape), np.float32))
            for measure, cases in kind.views:
                weights = np.zeros_like(direct[-1])
                for case in cases:
                    ratios, factors = next(terms_left)
                    share = chances[case, 0] / factors[0]
                    for chance, factor in zip(chances[case, 1:], factors[1:], strict=True):
                        share += chance / factor
                    ratios *= share if len(share) == len(ratios) else share[kind.owners]
                    direct[-1] += ratios
                    ratios *= kind.precisions[case]
                    weights += ratios
                pull = pull.plus(measure.pull(x, y, weights))
        if self._signals:
            pull = pull.plus(self._signals.pull(x, y))
        if self.batch.near:
            near_x, near_y, sd = self.batch.near
            firmness = zero + 1 / sd**2
            information = Symmetric(firmness, zero, firmness)
            pull = pull.plus(Pull(*information.times(near_x - x, near_y - y), information, zero))
        return Explanation(log + self._log_rest(x, y), pull, direct)

    def log_by_chance(self) -> Reals:
        """With no measurement direct. Arrays face into the room, so even then they point that way."""
        centre = np.zeros((1, len(self.batch)), np.float32)
        log = np.zeros(len(self.batch))
        if len(self.batch.bearings):
            _, as_outlier = self._kinds[0].views[0][0].misfit(centre, centre)
            log += np.log(as_outlier[:, 0]).sum(axis=0)
        return np.maximum(log + _LOG_ODDS_ALL_WRONG, 0)

    def _blocks(self, x: Reals, y: Reals) -> list[tuple[Reals, Reals]]:
        step = self._points_per_block
        return [(single(x[at : at + step]), single(y[at : at + step])) for at in range(0, len(x), step)]

    def _log_at(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        log, cases = _log_sum(self._log_cases(x, y, None))
        return log + self._log_rest(x, y), cases[0].sum(axis=0)

    def _log_cases(self, x: Reals, y: Reals, terms: list[_Terms] | None) -> Reals:
        """(cases, shares, points, fixes). What went into them is added to `terms`."""
        logs = self._constants + np.zeros_like(x)
        for kind in self._kinds:
            for measure, cases in kind.views:
                squared_errors, as_outlier = measure.misfit(x, y)
                for case in cases:
                    ratios = kind.ratios(squared_errors, case)
                    as_direct = kind.paths.by_receiver(ratios)
                    factors = [as_direct + odds * as_outlier for odds in self._odds[case]]
                    for log, factor in zip(logs[case], factors, strict=True):
                        _add_log_product(log, factor)
                    if terms is not None:
                        terms.append((ratios, factors))
        return logs

    def _log_rest(self, x: Reals, y: Reals) -> Reals | float:
        log = self._signals.log_likelihood(x, y) if self._signals else 0.0
        if self.batch.near:
            near_x, near_y, sd = self.batch.near
            log = log - ((x - near_x) ** 2 + (y - near_y) ** 2) / (2 * sd**2)
        return log


def _add_log_product(log: Reals, factors: Reals) -> None:
    for at in range(0, len(factors), _FACTORS_PER_PRODUCT):
        log += np.log(np.maximum(factors[at : at + _FACTORS_PER_PRODUCT].prod(axis=0), np.float32(1e-37)))


def _log_sum(logs: Reals) -> tuple[Reals, Reals]:
    """The log of the sum over the first two axes, and each term's share of it."""
    top = logs.max(axis=(0, 1))
    terms = np.exp(np.maximum(logs - top, np.float32(-25)))
    total = terms.sum(axis=(0, 1))
    terms /= total
    return top + np.log(total), terms
