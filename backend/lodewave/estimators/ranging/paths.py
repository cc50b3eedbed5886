"""How many paths there are, and their delays, by maximum likelihood from MUSIC's start."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.ranging.likelihood import Model, evaluate, refine
from lodewave.estimators.ranging.music import MOST_PATHS
from lodewave.estimators.subspace import NOISE_FLOOR, Comb, power, wrapped

_SURE = 9.0
"""Noise passes for a path in about one search of e to this power."""
_LIKELY = 5.0
"""Enough for an echo, which does little harm if it is false."""
_FAINTEST = 10**-2.8
"""A path further below the strongest is as likely a ripple of the radio's filters."""
_LONGEST_LEAD_S = 400e-9


@dataclass(frozen=True, eq=False)
class Paths:
    """`delays` in cells with their `powers` and Cramér-Rao `sds`; the `misfit` energy left, and as `noise`
    that energy for each degree of freedom. The first path is no earlier than `onset`, and has at least
    `faintest` of the strongest's power."""

    delays: Floats
    powers: Floats
    sds: Floats
    residuals: Complexes
    misfit: float
    noise: float
    onset: float | None = None
    faintest: float = _FAINTEST


def fit_paths(rows: Complexes, comb: Comb, guesses: Floats, noise: float, *, steps: int = 20) -> Paths:
    """The best fit from (guess, path) delays."""
    count = guesses.shape[1]
    mean_power = float(power(rows).mean())
    model = Model(comb, rows, max(noise, NOISE_FLOOR * mean_power), np.full(count, mean_power))
    fits = refine(model, guesses, steps=steps) if steps else evaluate(model, guesses)
    best = int(fits.cost.argmin())
    misfit = max(float(power(fits.residuals[best]).sum()), NOISE_FLOOR * mean_power * rows.size)
    noise = misfit / _freedom(rows, count)
    sds = np.sqrt(np.abs(np.linalg.inv(fits.precision[best]).diagonal()) * noise / model.noise)
    powers = power(fits.amplitudes[best]).mean(axis=1)
    return Paths(fits.delays[best], powers, sds, fits.residuals[best].T, misfit, noise)


def find_paths(rows: Complexes, comb: Comb, start: Floats, noise: float) -> Paths | None:
    """Paths are added while one explains more than noise would, then dropped while one does not."""
    most = min(MOST_PATHS, len(comb.slots) // 3)
    if not len(start):
        start = best_addition(rows, comb, start)[0]
    paths = fit_paths(rows, comb, start[None, :most], noise)
    while len(paths.delays) < most:
        delay, energy = best_addition(paths.residuals, comb, paths.delays)
        if energy < 0.6 * paths.noise * _threshold(rows, 0, _LIKELY):
            break
        nearest = paths.delays[np.abs(wrapped(paths.delays - delay, comb.period)).argmin()]
        beside = abs(wrapped(delay - nearest, comb.period)[0]) < 1
        if not beside and energy < 0.6 * paths.noise * _threshold(rows, comb.period, _LIKELY):
            break
        tries = [delay[0], nearest - 0.4, nearest + 0.4] if beside else delay
        more = fit_paths(rows, comb, np.array([[*paths.delays, tried] for tried in tries]), paths.noise / 2)
        if likelihood_gain(rows, paths.misfit, more) < _threshold(
            rows, 0 if beside else comb.period, _LIKELY
        ):
            break
        paths = more
    paths = _pruned(rows, comb, paths)
    return paths if stands_out(rows, comb, paths) else None


def echo_threshold(rows: Complexes, comb: Comb) -> float:
    """The gain in log likelihood that an echo must bring."""
    return _threshold(rows, comb.period, _LIKELY)


def stands_out(rows: Complexes, comb: Comb, paths: Paths) -> bool:
    needed = _threshold(rows, comb.period, _SURE) + (len(paths.delays) - 1) * _threshold(rows, comb.period, 0)
    return likelihood_gain(rows, float(power(rows).sum()), paths) > needed


def longest_lead(comb: Comb) -> float:
    """How many cells the first path may come before the strongest."""
    return min(_LONGEST_LEAD_S * comb.span_hz, comb.period / 4)


def arrival_order(paths: Paths, comb: Comb) -> tuple[Floats, Floats]:
    """Delays unwrapped and ascending from the first path, and their powers. Paths too faint or too early to
    be the first are put last, a period later."""
    onset = paths.delays[paths.powers.argmax()] - longest_lead(comb) if paths.onset is None else paths.onset
    delays = onset + (paths.delays - onset) % comb.period
    first = delays[paths.powers >= paths.faintest * paths.powers.max()].min()
    delays[delays < first] += comb.period
    order = delays.argsort()
    return delays[order], paths.powers[order]


def _pruned(rows: Complexes, comb: Comb, paths: Paths) -> Paths:
    while (count := len(paths.delays)) > 1:
        steering = comb.steering(paths.delays)
        gram = steering.conj().T @ steering + 1e-9 * np.eye(count)
        # What the misfit would gain without each path, were the others to keep their delays.
        worth = paths.powers * len(rows) / np.linalg.inv(gram).diagonal().real / paths.noise
        first = arrival_order(paths, comb)[0][0]
        apart = np.abs(wrapped(paths.delays[:, None] - paths.delays, comb.period)) + np.eye(count) * 2
        is_first = np.abs(wrapped(paths.delays - first, comb.period)) < 1e-9
        needed = np.where(
            apart.min(axis=1) < 1,
            _threshold(rows, 0, _LIKELY),
            np.where(is_first, _threshold(rows, comb.period, _SURE), _threshold(rows, comb.period, _LIKELY)),
        )
        # A path crowded by others may be worth little once they move: its delay is then ill determined.
        crowded = np.where(paths.sds > 0.2 * apart.min(axis=1), 0.99, np.inf)
        margin = np.minimum(worth / needed, crowded - 1e-3 / (1 + worth / needed))
        weakest = int(margin.argmin())
        if margin[weakest] >= 1:
            break
        fewer = fit_paths(rows, comb, np.delete(paths.delays, weakest)[None], paths.noise)
        if likelihood_gain(rows, fewer.misfit, paths) > needed[weakest]:
            break
        paths = fewer
    return paths


def best_addition(residuals: Complexes, comb: Comb, delays: Floats) -> tuple[Floats, float]:
    """The delay at which one more path would explain most of the residuals, and how much."""
    grid = comb.grid(4)
    known = np.linalg.qr(comb.steering(delays))[0].T
    matches = power(comb.correlate(np.concatenate([residuals, known]), len(grid)))
    novelty = np.maximum(len(comb.slots) - matches[len(residuals) :].sum(axis=0), 1e-6 * len(comb.slots))
    explained = matches[: len(residuals)].sum(axis=0) / novelty
    best = int(explained.argmax())
    return grid[best : best + 1], float(explained[best])


def _freedom(rows: Complexes, count: int) -> float:
    return rows.size - len(rows) * count - count / 2


def likelihood_gain(rows: Complexes, misfit_without: float, paths: Paths) -> float:
    """The log of the likelihood ratio, with the noise power unknown."""
    return _freedom(rows, len(paths.delays)) * float(np.log(misfit_without / paths.misfit))


def _threshold(rows: Complexes, cells: float, sureness: float) -> float:
    """What noise seldom gains at the best of so many cells: the tail of a gamma variate."""
    tail = sureness + np.log1p(3 * cells)
    return float(tail + len(rows) - 1 + np.sqrt((len(rows) - 1) * tail))
