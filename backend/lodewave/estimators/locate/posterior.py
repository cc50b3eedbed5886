"""The default method: the posterior over places, by importance sampling around the likelihood's peaks.

The samples follow a fixed pattern, so the same measurements always give the same answer.
"""

import functools
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import Batch
from lodewave.estimators.locate.likelihood import Likelihood
from lodewave.estimators.locate.measures import single
from lodewave.estimators.locate.peaks import Peaks, climb, find_peaks, log_prior
from lodewave.estimators.locate.planar import Indices, Reals, Symmetric, pick, scatter
from lodewave.estimators.locate.results import ELLIPSE_CHI_SQUARE, ELLIPSE_PROBABILITY
from lodewave.estimators.locate.solution import Solution
from lodewave.estimators.locate.surroundings import surroundings_of

_PEAKS = 4
_SAMPLES_PER_PEAK = (48, 24, 16, 16)
_SAMPLES_OVERALL = 64
_VALLEY = 0.15
"""Two peaks are separate answers when the middle third between them holds under this share of the lesser."""
_WINDOW = 4.2
"""In RMS errors of the peak."""
_EXACT_CHI_SQUARE = 0.2


class _Samples(NamedTuple):
    """Each (samples, fixes). The weights sum to one."""

    x: Reals
    y: Reals
    weights: Reals

    def mean(self) -> tuple[Reals, Reals]:
        return (self.weights * self.x).sum(0), (self.weights * self.y).sum(0)


class _Proposal(NamedTuple):
    """A Student distribution with two degrees of freedom, whose tails outlast the posterior's."""

    x: Reals
    y: Reals
    covariance: Symmetric
    samples: int

    def draw(self) -> tuple[Reals, Reals]:
        offset_x, offset_y = self.covariance.root_times(*_spiral(self.samples))
        return self.x + offset_x, self.y + offset_y

    def density(self, x: Reals, y: Reals) -> Reals:
        """Of its samples: it integrates to their number."""
        squared = self.covariance.inverse().form(x - self.x, y - self.y)
        return self.samples / (2 * np.pi * np.sqrt(self.covariance.determinant)) / (1 + squared / 2) ** 2


def solve(batch: Batch) -> Solution:
    likelihood = Likelihood(batch, surroundings_of(batch))
    peaks, found = find_peaks(likelihood, _PEAKS)
    samples, log_evidence, sharp = _sample(likelihood, peaks)

    owners = _owners(samples, peaks)
    masses = np.array([(samples.weights * (owners == peak)).sum(0) for peak in range(_PEAKS)])
    leading = np.argsort(-masses, axis=0, kind="stable")[:2]
    mass, rival_mass = pick(masses, leading)
    tops = peaks.rows(leading)
    tops = climb(likelihood, tops.x, tops.y, steps=2)
    own = samples._replace(weights=samples.weights * (owners == leading[0]) / mass)
    shape = tops.information.each(lambda entry: entry[0]).inverse()
    x, y = tops.x.copy(), tops.y.copy()
    x[0], y[0] = _answer(own, x[0], y[0], shape, tops.chi_square[0], sharp * batch.stated)

    explanation = likelihood.explain(x, y)
    return Solution(
        found=found,
        x=x,
        y=y,
        covariance=_ellipse(samples, x[0], y[0], shape),
        rival_probability=rival_mass,
        direct=np.concatenate([np.empty((0, *x.shape)), *explanation.direct]),
        log_evidence=log_evidence - likelihood.log_by_chance() if likelihood.redundant else None,
        optimistic=batch.stated & (sharp < 0.05),
    )


def _sample(likelihood: Likelihood, peaks: Peaks) -> tuple[_Samples, Reals, Reals]:
    """A round about each peak, then one over whatever those found. All are weighted as one mixture."""
    batch = likelihood.batch
    covariances = peaks.information.inverse()
    if batch.bounds:
        x_low, y_low, x_high, y_high = batch.bounds
        walls = Symmetric(4 / (x_high - x_low) ** 2, np.zeros(len(batch)), 4 / (y_high - y_low) ** 2)
        covariances = peaks.information.plus(walls).inverse()
    proposals = [
        _Proposal(peaks.x[peak], peaks.y[peak], Symmetric(*(entry[peak] for entry in covariances)), samples)
        for peak, samples in enumerate(_SAMPLES_PER_PEAK)
    ]
    x, y = (np.concatenate(parts) for parts in zip(*(proposal.draw() for proposal in proposals), strict=True))
    log, sharp = likelihood.log_at(x, y)
    log = log + log_prior(batch, x, y)
    density = np.sum([proposal.density(x, y) for proposal in proposals], axis=0)
    first = _Samples(x, y, _weigh(log, density)[0])

    mean_x, mean_y = first.mean()
    spread = scatter(first.weights, x - mean_x, y - mean_y).widened(1e-6)
    overall = _Proposal(mean_x, mean_y, spread.plus(proposals[0].covariance.scaled(0.5)), _SAMPLES_OVERALL)
    more_x, more_y = overall.draw()
    more_log, more_sharp = likelihood.log_at(more_x, more_y)
    log = np.concatenate([log, more_log + log_prior(batch, more_x, more_y)])
    density = np.concatenate([density, np.sum([old.density(more_x, more_y) for old in proposals], axis=0)])
    x, y = np.concatenate([x, more_x]), np.concatenate([y, more_y])
    weights, log_evidence = _weigh(log, density + overall.density(x, y))
    return _Samples(x, y, weights), log_evidence, (weights * np.concatenate([sharp, more_sharp])).sum(0)


def _weigh(log_posterior: Reals, density: Reals) -> tuple[Reals, Reals]:
    top = log_posterior.max(axis=0)
    weights = np.exp(single(np.maximum(log_posterior - top, -60))) / density
    total = weights.sum(axis=0)
    return weights / total, top + np.log(total)


def _owners(samples: _Samples, peaks: Peaks) -> Indices:
    """Each sample's peak: the first, unless it lies beyond a valley, on the side of another."""
    owners = np.zeros(samples.x.shape, np.intp)
    covariances = peaks.information.inverse()
    east, north = samples.x - peaks.x[0], samples.y - peaks.y[0]
    for peak in range(1, _PEAKS):
        gap_x, gap_y = peaks.x[peak] - peaks.x[0], peaks.y[peak] - peaks.y[0]
        metric = Symmetric(*(entry[0] + entry[peak] for entry in covariances)).inverse()
        gap = metric.form(gap_x, gap_y)
        axis_x, axis_y = metric.scaled(1 / np.maximum(gap, 1)).times(gap_x, gap_y)
        along = east * axis_x + north * axis_y
        free = owners == 0
        weights = samples.weights * free
        near, far = (weights * (along < 1 / 3)).sum(0), (weights * (along > 2 / 3)).sum(0)
        valley = weights.sum(0) - near - far < _VALLEY * np.minimum(near, far)
        # Two circles meet exactly at two places, and the answer is then one of them, not their mean.
        both_exact = np.maximum(peaks.chi_square[0], peaks.chi_square[peak]) < _EXACT_CHI_SQUARE
        separate = (gap > 4) & (valley | both_exact)
        owners[separate & free & (along > 0.5)] = peak
    return owners


def _answer(
    samples: _Samples, peak_x: Reals, peak_y: Reals, shape: Symmetric, chi_square: Reals, trust: Reals
) -> tuple[Reals, Reals]:
    """The posterior's mean, which has the least squared error, with two exceptions.

    Where the stated deviations are trusted, the mean is taken in a window about the peak, so that a distant
    shoulder cannot drag a good fix off it. And measurements that meet exactly get the peak, which is exact.
    """
    window = _WINDOW**2 * (shape.xx + shape.yy) / np.clip(2 * trust, 1e-3, 1) ** 2
    x, y = peak_x, peak_y
    for _ in range(2):
        weights = samples.weights / (1 + (((samples.x - x) ** 2 + (samples.y - y) ** 2) / window) ** 2) ** 2
        x, y = samples._replace(weights=weights / weights.sum(0)).mean()
    inexact = np.clip(chi_square / _EXACT_CHI_SQUARE - 1, 0, 1)
    return peak_x + inexact * (x - peak_x), peak_y + inexact * (y - peak_y)


def _ellipse(samples: _Samples, x: Reals, y: Reals, shape: Symmetric) -> Symmetric:
    """The covariance of a Gaussian at (x, y) whose 90% ellipse holds 90% of the posterior, rivals included.

    The posterior's own covariance would not do: a faint tail far away can make that any size.
    """
    east, north, weights = samples.x - x, samples.y - y, single(samples.weights)
    for last in (False, True):
        squared = single(shape.inverse().form(east, north))
        limit = _quantile(squared, weights)
        if not last:
            inner = scatter(samples.weights * (squared < 2 * limit), east, north)
            shape = inner.widened(1e-6).plus(shape.scaled(0.01))
    return shape.scaled(limit / ELLIPSE_CHI_SQUARE)


def _quantile(values: Reals, weights: Reals) -> Reals:
    """By bisection of the logarithm, which is faster than sorting."""
    limit = np.full(values.shape[1], 1e3, np.float32)
    for halving in range(11):
        factor = np.float32(1e3 ** (0.5**halving))
        limit = np.where(
            (weights * (values < limit)).sum(0) < ELLIPSE_PROBABILITY, limit * factor, limit / factor
        )
    return limit


@functools.cache
def _spiral(count: int) -> tuple[Reals, Reals]:
    """Evenly spread points of the unit proposal, in opposite pairs, so that their mean is exact."""
    turns = np.arange(count // 2)
    share = (turns + 0.5) / len(turns)
    radius, angle = np.sqrt(2 * share / (1 - share)), turns * np.pi * (np.sqrt(5) - 1) / 2
    x, y = radius * np.cos(angle), radius * np.sin(angle)
    return np.concatenate([x, -x])[:, None], np.concatenate([y, -y])[:, None]
