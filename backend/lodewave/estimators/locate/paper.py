"""Outlier suppression as in Ananthasubramaniam and Madhow, IV-B. All M runs of all fixes go at once."""

import math

import numpy as np

from lodewave.estimators.locate.batch import TYPICAL_RANGE_SD_M, TYPICAL_SD_DEG, Batch
from lodewave.estimators.locate.crossings import meet_rays
from lodewave.estimators.locate.planar import Flags, Indices, Reals, Symmetric, pick
from lodewave.estimators.locate.sequential import (
    Belief,
    Reading,
    bootstrap,
    level_range,
    signal_range_sd,
    with_bearing,
    with_range,
    wrapped,
)
from lodewave.estimators.locate.solution import Solution
from lodewave_core import InputError

MAX_BOOTSTRAPS = 500
_MAX_PATHS = 500
_BOOTSTRAP_FAILURE = 1e-3
_GOOD_SINE = math.sin(math.radians(20))
"""Pairs that cross at a narrower angle, or not at all, start badly, and are tried last."""
_RANGE_GATE = 3.0
_SEPARATE = 16.0


def largest_error(sd: Reals, outlier_fraction: float) -> Reals:
    """Θmax of (25), in radians. Never under one deviation, where (25) would reject everything."""
    return np.asarray(
        sd * np.sqrt(np.maximum(2 * np.log(_peak(sd, outlier_fraction) * np.pi / outlier_fraction), 1))
    )


def bootstrap_failure(paths: int, direct: int, bootstraps: int) -> float:
    """(27): the probability that none of so many different pairs is of two direct paths."""
    pairs = math.comb(paths, 2)
    spoilt = pairs - math.comb(direct, 2)
    return math.prod(max(spoilt - tried, 0) / (pairs - tried) for tried in range(min(bootstraps, pairs)))


def bootstraps_needed(paths: int, direct: int) -> int:
    """The least M at which (27) is under one in a thousand."""
    enough = (
        m
        for m in range(1, MAX_BOOTSTRAPS)
        if bootstrap_failure(paths, max(direct, 2), m) < _BOOTSTRAP_FAILURE
    )
    return next(enough, MAX_BOOTSTRAPS)


def solve(batch: Batch, outlier_fraction: float, bootstraps: int | None, seed: int) -> Solution:
    paths = batch.bearings
    if len(paths) > _MAX_PATHS:
        raise InputError(f"the paper's method takes at most {_MAX_PATHS} bearings in a fix; use the default")
    sd = np.where(np.isnan(paths.sd), math.radians(TYPICAL_SD_DEG), paths.sd)
    bearings = Reading(paths.x, paths.y, paths.value, sd**2)
    outlier_fraction = max(outlier_fraction, 1e-300)
    count = bootstraps or bootstraps_needed(len(paths), math.floor((1 - outlier_fraction) * paths.receivers))
    first, second = _starting_pairs(bearings, paths.owners, count, np.random.default_rng(seed))

    belief, started = bootstrap(_rows(bearings, first), _rows(bearings, second))
    if batch.near:
        belief = _with_prior(belief, *batch.near)
    belief, used = _aggregate(
        belief, bearings, paths.owners, (first, second), largest_error(sd, outlier_fraction)
    )
    belief, used_ranges, score = _add_ranges(belief, batch)

    # (23), with a receiver's alternatives as equally likely to be its direct path.
    density = _peak(sd, outlier_fraction) * np.exp(-(_errors(belief, bearings) ** 2) / (2 * sd**2))
    mean_density = paths.by_receiver(density) / paths.by_receiver(np.ones_like(sd))
    score += np.log(mean_density + outlier_fraction / np.pi).sum(axis=0)
    if batch.near:
        score -= ((belief.x - batch.near[0]) ** 2 + (belief.y - batch.near[1]) ** 2) / (
            2 * batch.near[2] ** 2
        )
    if batch.bounds:
        x_low, y_low, x_high, y_high = batch.bounds
        started &= (x_low <= belief.x) & (belief.x <= x_high) & (y_low <= belief.y) & (belief.y <= y_high)
    return best_and_rival(belief, score, started, np.concatenate([used, used_ranges]).astype(float))


def best_and_rival(candidates: Belief, score: Reals, valid: Flags, direct: Reals) -> Solution:
    """Of (candidates, fixes), the most likely, and the most likely of those well away from it."""
    score = np.where(valid, score, -1e30)
    best = score.argmax(axis=0)
    covariances = candidates.covariance.widened(1e-9, 1e-30)
    covariance = covariances.each(lambda entry: pick(entry, best))
    gap_x, gap_y = candidates.x - pick(candidates.x, best), candidates.y - pick(candidates.y, best)
    others = np.where(covariances.plus(covariance).inverse().form(gap_x, gap_y) > _SEPARATE, score, -2e30)
    odds = np.exp(np.maximum(others.max(axis=0) - score.max(axis=0), -50))
    both = np.array([best, others.argmax(axis=0)])
    return Solution(
        found=np.asarray(valid.any(axis=0)),
        x=pick(candidates.x, both),
        y=pick(candidates.y, both),
        covariance=covariance,
        rival_probability=odds / (1 + odds),
        direct=direct[:, both, np.arange(len(best))],
    )


def _peak(sd: Reals, outlier_fraction: float) -> Reals:
    """The direct path's term of (23) at no error: a Gaussian cut off at ±90°."""
    kept = np.vectorize(math.erf)(np.pi / (2 * math.sqrt(2) * sd))
    return np.asarray((1 - outlier_fraction) / (sd * math.sqrt(2 * math.pi) * kept))


def _starting_pairs(
    bearings: Reading, owners: Indices, count: int, rng: np.random.Generator
) -> tuple[Indices, Indices]:
    """(runs, fixes) each. One random order serves every fix, so none depends on its place in the file."""
    first, second = np.triu_indices(len(owners), 1)
    order = rng.permutation(np.flatnonzero(owners[first] != owners[second]))[: 4 * count + 32]
    first, second = first[order], second[order]
    poor = np.abs(np.sin(bearings.value[first, 0] - bearings.value[second, 0])) < _GOOD_SINE
    poor |= ~meet_rays(
        *((bearings.x[at, 0], bearings.y[at, 0], bearings.value[at, 0]) for at in (first, second))
    )[2]
    chosen = np.argsort(poor, axis=0, kind="stable")[:count]
    return first[chosen], second[chosen]


def _aggregate(
    belief: Belief, bearings: Reading, owners: Indices, pair: tuple[Indices, Indices], limit: Reals
) -> tuple[Belief, Flags]:
    """Steps 2 to 5. Once a path counts, its receiver's others are out."""
    numbers, owner = np.arange(len(owners))[:, None, None], owners[:, None, None]
    used = (numbers == pair[0]) | (numbers == pair[1])
    waiting = (owner != owners[pair[0]]) & (owner != owners[pair[1]])
    errors = _errors(belief, bearings)
    while (active := waiting.any(axis=0)).any():
        nearest = np.where(waiting, errors, np.inf).argmin(axis=0)
        candidate = with_bearing(belief, _rows(bearings, nearest))
        new_errors, newcomer = _errors(candidate, bearings), numbers == nearest
        accepted = active & ~((used | newcomer) & (new_errors >= limit)).any(axis=0)
        belief, errors = candidate.where(accepted, belief), np.where(accepted, new_errors, errors)
        used |= newcomer & accepted
        waiting &= ~newcomer & ~(accepted & (owner == owners[nearest]))
    return belief, used


def _add_ranges(belief: Belief, batch: Batch) -> tuple[Belief, Flags, Reals]:
    """Section V-A, with the range threshold that it suggests. Also which ranges counted, and their score."""
    ranges, signals = batch.ranges, batch.signals
    from_signal_m = batch.signal_distance_m(signals.value)
    stated = np.where(np.isnan(ranges.sd), TYPICAL_RANGE_SD_M / batch.size_m, ranges.sd)
    level, variance = level_range(
        np.concatenate([ranges.value, from_signal_m / batch.size_m]),
        np.concatenate([stated, signal_range_sd(from_signal_m, batch.path_loss) / batch.size_m]),
        np.concatenate([ranges.z, signals.z]),
    )
    places = np.concatenate([ranges.x, signals.x]), np.concatenate([ranges.y, signals.y])
    owners = np.concatenate([ranges.owners, ranges.receivers + signals.owners])
    used = np.zeros((len(owners), *belief.x.shape), bool)
    score = np.zeros(belief.x.shape)
    for number, reading in enumerate(map(Reading, *places, level, variance)):
        candidate = with_range(belief, reading)
        misfit = (
            np.hypot(candidate.x - reading.x, candidate.y - reading.y) - reading.value
        ) ** 2 / reading.variance
        used[number] = (misfit < _RANGE_GATE**2) & ~used[owners == owners[number]].any(axis=0)
        score += used[number] * (_RANGE_GATE**2 - misfit) / 2
        belief = candidate.where(used[number], belief)
    return belief, used[: len(ranges)], score


def _with_prior(belief: Belief, x: Reals, y: Reals, sd: Reals) -> Belief:
    firmness = 1 / sd**2
    information = belief.covariance.widened(1e-9).inverse()
    covariance = information.plus(Symmetric(firmness, 0 * firmness, firmness)).inverse()
    step_x, step_y = covariance.times(firmness * (x - belief.x), firmness * (y - belief.y))
    return Belief(belief.x + step_x, belief.y + step_y, covariance)


def _errors(belief: Belief, bearings: Reading) -> Reals:
    return np.abs(wrapped(bearings.value - np.arctan2(belief.x - bearings.x, belief.y - bearings.y)))


def _rows(bearings: Reading, rows: Indices) -> Reading:
    return Reading(*(pick(column[:, 0], rows) for column in bearings))
