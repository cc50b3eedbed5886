"""The likelihood's peaks, climbed from where measurements cross."""

from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import Batch
from lodewave.estimators.locate.crossings import crossings
from lodewave.estimators.locate.likelihood import Likelihood
from lodewave.estimators.locate.planar import Flags, Indices, Reals, Symmetric, pick

_NOWHERE = -1e30
_SAME_PEAK = 9.0
"""Squared Mahalanobis distance within which two starts would climb one peak."""
_AMONG_RECEIVERS, _REACH = 0.5, 2.0
"""With no area, the target is this likely to be anywhere in the receivers' circle. Otherwise it is anywhere
within so many radii, or farther with a density that fades as r⁻⁴. Bearings need some such limit: far away, a
narrow wedge holds unbounded area."""
_WIDEST = 20.0
"""A larger area counts as this, in squared radii: a generous prior is no evidence against a fix."""


class Peaks(NamedTuple):
    """Each (peaks, fixes). `log_mass` is the posterior's about the peak, by Laplace's approximation."""

    x: Reals
    y: Reals
    information: Symmetric
    chi_square: Reals
    log_mass: Reals

    def rows(self, rows: Indices) -> "Peaks":
        information = self.information.each(lambda entry: pick(entry, rows))
        x, y, chi_square, log_mass = (pick(part, rows) for part in (self.x, self.y, *self[3:]))
        return Peaks(x, y, information, chi_square, log_mass)


def find_peaks(likelihood: Likelihood, count: int) -> tuple[Peaks, Flags]:
    """The `count` heaviest, in order; a fix with fewer repeats its first. Also whether any pair meets."""
    x, y, met = crossings(likelihood.batch)
    starts = climb(likelihood, x, y, steps=1)
    score = np.where(met, starts.log_mass, _NOWHERE)
    chosen: list[Indices] = []
    for _ in range(count):
        best = score.argmax(axis=0)
        chosen.append(np.where(score.max(axis=0) > _NOWHERE, best, chosen[0]) if chosen else best)
        peak = starts.rows(best)
        score[peak.information.form(starts.x - peak.x, starts.y - peak.y) < _SAME_PEAK] = _NOWHERE
    starts = starts.rows(np.array(chosen))
    peaks = climb(likelihood, starts.x, starts.y, steps=4)
    return peaks.rows(np.argsort(-peaks.log_mass, axis=0, kind="stable")), np.asarray(met.any(axis=0))


def climb(likelihood: Likelihood, x: Reals, y: Reals, *, steps: int) -> Peaks:
    """Expectation-maximisation, with one Gauss-Newton step for each maximisation."""
    batch = likelihood.batch
    x, y = _inside(batch, x, y)
    for _ in range(steps):
        log, pull = likelihood.pull_at(x, y)
        # The floor stands for the layout's own size, where the measurements leave a direction free.
        information = pull.information.widened(1e-6, 0.25 / (1 + x * x + y * y))
        step_x, step_y = information.inverse().times(pull.x, pull.y)
        brake = 1 / np.maximum(np.sqrt((step_x**2 + step_y**2) / (1 + x * x + y * y)) / 0.5, 1)
        new_x, new_y = _inside(batch, x + brake * step_x, y + brake * step_y)
        gain = pull.x * (new_x - x) + pull.y * (new_y - y) - information.form(new_x - x, new_y - y) / 2
        x, y = new_x, new_y
    log_mass = log + gain + log_prior(batch, x, y) - np.log(information.determinant) / 2
    return Peaks(x, y, information, pull.chi_square, log_mass)


def log_prior(batch: Batch, x: Reals, y: Reals) -> Reals:
    """The prior density, less the exponent of a Gaussian prior, which `Likelihood` holds."""
    log = np.zeros_like(x)
    if batch.bounds:
        x_low, y_low, x_high, y_high = batch.bounds
        log[(x < x_low) | (x > x_high) | (y < y_low) | (y > y_high)] = _NOWHERE
    if batch.near:
        return np.asarray(log - np.log(np.minimum(2 * np.pi * batch.near[2] ** 2, _WIDEST)))
    if batch.bounds:
        return np.asarray(log - np.log(np.minimum((x_high - x_low) * (y_high - y_low), _WIDEST)))
    fourth = (x * x + y * y) ** 2
    among = _AMONG_RECEIVERS * 2 * np.sqrt(2) / (1 + fourth**2)
    around = (1 - _AMONG_RECEIVERS) * 2 / _REACH**2 / (1 + fourth / _REACH**4)
    return np.asarray(np.log((among + around) / np.pi**2))


def _inside(batch: Batch, x: Reals, y: Reals) -> tuple[Reals, Reals]:
    if not batch.bounds:
        return x, y
    x_low, y_low, x_high, y_high = batch.bounds
    return np.clip(x, x_low, x_high), np.clip(y, y_low, y_high)
