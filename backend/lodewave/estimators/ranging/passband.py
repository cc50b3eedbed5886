"""The radios' own filters, told apart from the paths.

A filter that rolls off at the band's edges widens every path, and a fit that takes the band for flat explains
that by false paths before the first. Baseband filters are real, so their gain is even in frequency and their
phase is odd, which paths are only by chance. So the fit is made again through such a filter, and is kept if
it is the simpler explanation.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.ranging.paths import (
    Paths,
    arrival_order,
    best_addition,
    echo_threshold,
    find_paths,
    likelihood_gain,
)
from lodewave.estimators.subspace import NOISE_FLOOR, Comb, Indices, power

_DEGREES = [2, 4, 6, 8, 3, 5]
"""Of the Legendre polynomials that make up the log of the filter's response."""
_SIZES = np.array([0.3, 0.1, 0.04, 0.02, 0.1j, 0.03j])
"""What is usual of each: nepers of gain, and radians of phase."""
_LONGEST_STEP = 0.3
_EVEN_ODDS, _ODDS_SCALE = 7.0, 3.0
"""A filter can also stand in for many weak echoes, so its log odds are discounted and tempered."""


@dataclass(frozen=True, eq=False)
class FilteredComb(Comb):
    """Every path comes through a filter with this `response`, of unit mean power."""

    response: Complexes

    def steering(self, delays: Floats) -> Complexes:
        return super().steering(delays) * self.response[:, None]

    def correlate(self, rows: Complexes, size: int, slots: Indices | None = None) -> Complexes:
        return super().correlate(rows * self.response.conj(), size, slots)


@dataclass(frozen=True, eq=False)
class _Fit:
    """The filter's `terms` are in units of `_SIZES`. `worths` is the energy that only each path explains.
    `jacobian` is by the terms, then by the delays."""

    comb: FilteredComb
    terms: Floats
    delays: Floats
    worths: Floats
    residuals: Complexes
    misfit: float
    jacobian: Complexes


def through_filter(rows: Complexes, comb: Comb, flat: Paths) -> tuple[FilteredComb, Paths, float] | None:
    """A filter, the paths behind it, and the chance that they are right and the `flat` fit is wrong."""
    if len(flat.delays) == 1 or len(comb.slots) < 4 * len(_DEGREES):
        return None
    across = 2 * (comb.positions - comb.positions[0]) - 1
    search = _Search(rows, comb, legvander(across, max(_DEGREES))[:, _DEGREES] * _SIZES)
    strongest = best_addition(rows, comb, np.empty(0))[0]
    but_first = arrival_order(flat, comb)[0][1:]
    fit = min(search.grown(strongest, len(flat.delays)), search.cut(but_first), key=search.cost)
    gains = np.abs(fit.comb.response)
    # Filters fall towards the edges. A rise there is an echo's doing.
    if gains[np.abs(across) > 0.7].mean() > gains.mean():
        return None
    if (paths := find_paths(rows, fit.comb, fit.delays, fit.misfit / rows.size)) is None:
        return None
    terms = len(_DEGREES)
    narrowing = -np.linalg.slogdet(np.linalg.inv(_precision(fit, paths.noise))[:terms, :terms])[1]
    log_odds = likelihood_gain(rows, flat.misfit, paths) - (fit.terms @ fit.terms + narrowing) / 2
    log_odds += 2 * search.threshold * (len(flat.delays) - len(paths.delays))
    return fit.comb, paths, float(1 + np.tanh((log_odds - _EVEN_ODDS) / _ODDS_SCALE / 2)) / 2


class _Search:
    """Fits of the filter and the delays together. `shapes` is (subcarrier, term)."""

    def __init__(self, rows: Complexes, comb: Comb, shapes: Complexes) -> None:
        self.rows, self.comb, self.shapes = rows, comb, shapes
        self.threshold = echo_threshold(rows, comb)

    def cost(self, fit: _Fit) -> float:
        noise = fit.misfit / (len(self.comb.slots) - len(fit.delays))
        prior = fit.terms @ fit.terms / 2 + self.threshold * len(fit.delays)
        return float(self.rows.size * np.log(noise) + prior)

    def grown(self, delays: Floats, most: int) -> _Fit:
        fit = self._refined(np.zeros(len(_DEGREES)), delays)
        while len(fit.delays) < most:
            delay = best_addition(fit.residuals, fit.comb, fit.delays)[0]
            more = self._refined(fit.terms, np.append(fit.delays, delay))
            if self.cost(more) > self.cost(fit):
                break
            fit = more
        return fit

    def cut(self, delays: Floats) -> _Fit:
        """Without the earliest or the least useful path, for as long as that is no worse."""
        fit = self._refined(np.zeros(len(_DEGREES)), delays)
        while len(fit.delays) > 1:
            tries = (np.delete(fit.delays, dropped) for dropped in {0, int(fit.worths.argmin())})
            fewer = min([self._refined(fit.terms, left) for left in tries], key=self.cost)
            if self.cost(fewer) > self.cost(fit):
                break
            fit = fewer
        return fit

    def _refined(self, terms: Floats, delays: Floats) -> _Fit:
        """Gauss-Newton. What is not yet explained counts as noise."""
        fit, count, caution = self._evaluate(terms, delays), len(terms), 1.0
        for _ in range(10):
            noise = fit.misfit / self.rows.size
            descent = (fit.jacobian.conj().T @ fit.residuals.ravel()).real * (2 / noise)
            descent[:count] -= fit.terms
            step = np.linalg.solve(_precision(fit, noise), descent)
            if caution * step @ descent < 0.5:
                break
            step *= caution / max(
                np.abs(step[count:]).max() / _LONGEST_STEP, np.abs(step[:count]).max() / 3, 1
            )
            trial = self._evaluate(fit.terms + step[:count], fit.delays + step[count:])
            if self.cost(trial) < self.cost(fit):
                fit, caution = trial, min(2 * caution, 1)
            else:
                caution /= 4
        return fit

    def _evaluate(self, terms: Floats, delays: Floats) -> _Fit:
        response = np.exp(self.shapes @ terms)
        response /= np.sqrt(power(response).mean())
        comb = FilteredComb(**vars(self.comb), response=response)
        steering = comb.steering(delays)
        inverse = np.linalg.inv(steering.conj().T @ steering + 1e-4 * np.eye(len(delays)))
        solver = inverse @ steering.conj().T
        amplitudes = self.rows @ solver.T
        parts = steering * amplitudes[:, None]
        model = parts.sum(axis=2)
        by_delay = parts * (-2j * np.pi * comb.positions[:, None])
        slopes = np.concatenate([model[..., None] * self.shapes, by_delay], axis=2)
        slopes -= steering @ (solver @ slopes)
        residuals = self.rows - model
        misfit = max(float(power(residuals).sum()), NOISE_FLOOR * float(power(self.rows).sum()))
        worths = power(amplitudes).sum(axis=0) / np.abs(inverse.diagonal())
        return _Fit(comb, terms, delays, worths, residuals, misfit, slopes.reshape(residuals.size, -1))


def _precision(fit: _Fit, noise: float) -> Floats:
    measured = (fit.jacobian.conj().T @ fit.jacobian).real * (2 / noise)
    return np.asarray(measured + np.eye(len(measured)) * (1 + 1e-13 * measured.max()))
