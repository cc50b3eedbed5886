"""The likelihood of a place, when any receiver may be wrong and the room's roughness is unknown.

Each receiver's bearings (and, apart from them, its ranges) hold either one direct path with Gaussian error or
none: the paper's (4) and (5). The paper takes the spread and the share of outliers as known. Here a fix has
one of several spreads and one of several shares, and the likelihood is averaged over them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import TYPICAL_RANGE_SD_M, TYPICAL_SD_DEG, Batch
from lodewave.estimators.locate.measures import Bearings, Pull, Ranges, Signals, single
from lodewave.estimators.locate.planar import Reals, Symmetric

_RANGE_M_PER_DEG = TYPICAL_RANGE_SD_M / TYPICAL_SD_DEG
_FINEST_SD_DEG = 1.0
_FINEST_SD_OF_SPAN = 2e-5
_FACTORS_PER_PRODUCT = 8
"""With the floor above, this many likelihood ratios multiply within single precision."""
_VALUES_PER_BLOCK = 65_536
"""Keeps the working arrays in the processor's cache."""


@dataclass(frozen=True)
class Surroundings:
    """What multipath may do to a fix.

    It adds one of `spreads_deg` to every deviation, in quadrature, with the probabilities `if_stated`, or
    `if_unstated` when the fix states no deviation at all. It blocks one of that spread's `outlier_shares`.
    Their bearings `lean` towards the target's side of the room, from 0 (not at all) to 1.
    """

    spreads_deg: tuple[float, ...]
    if_stated: tuple[float, ...]
    if_unstated: tuple[float, ...]
    outlier_shares: tuple[tuple[float, ...], ...]
    lean: float = 0.0


UNKNOWN = Surroundings(
    spreads_deg=(0, 2.5, 5.5, 10, 18),
    if_stated=(0.97, 0.01, 0.008, 0.008, 0.004),
    if_unstated=(0.05, 0.1, 0.25, 0.45, 0.15),
    outlier_shares=((0.1, 0.45), (0.05, 0.35), (0.04, 0.25), (0.03, 0.2), (0.03, 0.15)),
    lean=0.8,
)


class Explanation(NamedTuple):
    """`direct` is, for each kind of measurement, each path's probability of being the direct one."""

    log_likelihood: Reals
    pull: Pull
    direct: list[Reals]


class _Kind:
    """The constants of one kind of measurement, for each spread."""

    def __init__(self, measure: Bearings | Ranges, sd: Reals, spreads: Sequence[Reals | float]) -> None:
        self.measure, self.paths, self.owners = measure, measure.paths, measure.paths.owners
        # The stronger a path, the likelier it is the direct one, but not by much.
        preference = 1 / (1 + self.paths.ranks)
        preference = (preference / self.paths.by_receiver(preference)[self.owners])[:, None, None]
        variances = [np.maximum(sd, _FINEST_SD_OF_SPAN * measure.span) ** 2 + spread**2 for spread in spreads]
        self.precisions = [single(1 / variance) for variance in variances]
        self._slopes = [-precision / 2 for precision in self.precisions]
        self._peaks = [single(preference * measure.span / np.sqrt(2 * np.pi * v)) for v in variances]

    def ratios(self, squared_errors: Reals, spread: int) -> Reals:
        """Each path's density as the direct one, over an outlier's."""
        ratios = squared_errors * self._slopes[spread]
        # Subnormal numbers are slow, and so far out a path is an outlier anyway.
        np.maximum(ratios, np.float32(-50), out=ratios)
        np.exp(ratios, out=ratios)
        ratios *= self._peaks[spread]
        return ratios


class Likelihood:
    """Relative to that of every receiver being an outlier. Includes the Gaussian prior, if there is one."""

    def __init__(self, batch: Batch, surroundings: Surroundings) -> None:
        self.batch = batch
        self.stated = ~np.isnan(np.concatenate([batch.bearings.sd, batch.ranges.sd])).all(axis=(0, 1))
        learnt = ~self.stated & (len(surroundings.spreads_deg) > 1)
        assumed_deg = np.where(learnt, _FINEST_SD_DEG, TYPICAL_SD_DEG)
        self._kinds = []
        for measure, per_deg in (
            (Bearings(batch.bearings, surroundings.lean), math.pi / 180),
            (Ranges(batch.ranges, batch.size_m), _RANGE_M_PER_DEG / batch.size_m),
        ):
            if len(measure.paths):
                sd = np.where(np.isnan(measure.paths.sd), assumed_deg * per_deg, measure.paths.sd)
                self._kinds.append(
                    _Kind(measure, sd, [spread * per_deg for spread in surroundings.spreads_deg])
                )
        self._signals = Signals(batch) if len(batch.signals) else None

        witnesses = batch.bearings.receivers + batch.ranges.receivers
        self.redundant = witnesses + len(batch.signals) + 2 * bool(batch.near) > 2
        # With nothing to check a measurement against, it has to be believed.
        shares = np.array(
            surroundings.outlier_shares if self.redundant else [(1e-6,)] * len(surroundings.spreads_deg)
        )
        self._odds = single(shares / (1 - shares))
        if_stated, if_unstated = np.array([surroundings.if_stated, surroundings.if_unstated])[..., None]
        if batch.has_alternatives:
            # Echoes that a receiver resolves are a sign of others that it does not.
            if_stated = 0.75 * if_stated + 0.25 * if_unstated
        chances = np.where(self.stated, if_stated, if_unstated)
        constants = np.log(chances / shares.shape[1])[:, None] + witnesses * np.log1p(-shares)[..., None]
        self._constants = single(constants)[:, :, None]
        paths = len(batch.bearings) + len(batch.ranges) + len(batch.signals)
        self._points_per_block = max(_VALUES_PER_BLOCK // (paths * len(batch)), 1)

    def log_at(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        """Also the probability, at each place, that multipath adds no spread."""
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
        kept: list[tuple[int, int, Reals, list[Reals]]] = []
        log, cases = _log_sum(self._log_cases(x, y, kept))
        direct: list[Reals] = [np.zeros((len(kind.paths), *x.shape), np.float32) for kind in self._kinds]
        weights = [np.zeros_like(shares) for shares in direct]
        for number, spread, ratios, factors in kept:
            kind = self._kinds[number]
            share = cases[spread, 0] / factors[0]
            for case, factor in zip(cases[spread, 1:], factors[1:], strict=True):
                share += case / factor
            ratios *= share if len(share) == len(ratios) else share[kind.owners]
            direct[number] += ratios
            ratios *= kind.precisions[spread]
            weights[number] += ratios

        zero = np.zeros(x.shape)
        pull = Pull(zero, zero, Symmetric(zero, zero, zero), zero)
        for kind, weight in zip(self._kinds, weights, strict=True):
            pull = pull.plus(kind.measure.pull(x, y, weight))
        if self._signals:
            pull = pull.plus(self._signals.pull(x, y))
        if self.batch.near:
            near_x, near_y, sd = self.batch.near
            firmness = zero + 1 / sd**2
            information = Symmetric(firmness, zero, firmness)
            pull = pull.plus(Pull(*information.times(near_x - x, near_y - y), information, zero))
        return Explanation(log + self._log_rest(x, y), pull, direct)

    def _blocks(self, x: Reals, y: Reals) -> list[tuple[Reals, Reals]]:
        step = self._points_per_block
        return [(single(x[at : at + step]), single(y[at : at + step])) for at in range(0, len(x), step)]

    def _log_at(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        log, cases = _log_sum(self._log_cases(x, y, None))
        return log + self._log_rest(x, y), cases[0].sum(axis=0)

    def _log_cases(self, x: Reals, y: Reals, kept: list[tuple[int, int, Reals, list[Reals]]] | None) -> Reals:
        """(spreads, shares, points, fixes)."""
        logs = self._constants + np.zeros_like(x)
        for number, kind in enumerate(self._kinds):
            squared_errors, as_outlier = kind.measure.misfit(x, y)
            for spread in range(len(logs)):
                ratios = kind.ratios(squared_errors, spread)
                as_direct = kind.paths.by_receiver(ratios)
                factors = [as_direct + odds * as_outlier for odds in self._odds[spread]]
                for share, factor in enumerate(factors):
                    for at in range(0, len(factor), _FACTORS_PER_PRODUCT):
                        product = factor[at : at + _FACTORS_PER_PRODUCT].prod(axis=0)
                        logs[spread, share] += np.log(np.maximum(product, np.float32(1e-37)))
                if kept is not None:
                    kept.append((number, spread, ratios, factors))
        return logs

    def _log_rest(self, x: Reals, y: Reals) -> Reals | float:
        log = self._signals.log_likelihood(x, y) if self._signals else 0.0
        if self.batch.near:
            near_x, near_y, sd = self.batch.near
            log = log - ((x - near_x) ** 2 + (y - near_y) ** 2) / (2 * sd**2)
        return log


def _log_sum(logs: Reals) -> tuple[Reals, Reals]:
    """The log of the sum over the first two axes, and each term's share of it."""
    top = logs.max(axis=(0, 1))
    terms = np.exp(np.maximum(logs - top, np.float32(-25)))
    total = terms.sum(axis=(0, 1))
    terms /= total
    return top + np.log(total), terms
