"""The likelihood of a set of delays, and its maximum, for many starting guesses at once.

rows = amplitudes @ steering(delays)ᵀ + white noise. The amplitudes are solved for and so drop out (variable
projection). They have a Gaussian prior: without one, two close paths run together with huge opposite
amplitudes.
"""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.subspace import Comb, power

_LONGEST_STEP = 0.3
_LOOSEST_DELAY = 2.0
"""Cells. A path with no amplitude has no delay, and this keeps its variance finite."""


@dataclass(frozen=True, eq=False)
class Model:
    """(row, subcarrier) data, its noise power, and the power expected of each path.

    `gaps`, one for each guess, ties the second path to that many cells after the first, ± `gap_sds`.
    """

    comb: Comb
    rows: Complexes
    noise: float
    path_powers: Floats
    gaps: Floats | None = None
    gap_sds: Floats | None = None


@dataclass(frozen=True, eq=False)
class Fits:
    """Each array's first axis is the guess. `cost` is a negative log posterior, `precision` its Hessian."""

    delays: Floats
    amplitudes: Complexes
    residuals: Complexes
    gram: Complexes
    cost: Floats
    precision: Floats
    descent: Floats

    def log_evidence(self, model: Model) -> Floats:
        """Laplace's approximation, but for the prior density of the delays that no gap ties."""
        spread = np.linalg.slogdet(self.gram)[1] + np.log(model.path_powers / model.noise).sum()
        volume = -0.5 * np.linalg.slogdet(self.precision / (2 * np.pi))[1]
        tie = 0 if model.gap_sds is None else np.log(np.sqrt(2 * np.pi) * model.gap_sds)
        return np.asarray(volume - self.cost - len(model.rows) * spread - tie)


def evaluate(model: Model, delays: Floats) -> Fits:
    """At (guess, path) delays."""
    paths = delays.shape[1]
    steering = model.comb.steering(delays)
    both = np.concatenate([steering, steering * (-2j * np.pi * model.comb.positions[:, None])], axis=2)
    adjoint = both.conj().swapaxes(1, 2)
    products = adjoint @ both
    ridge = model.noise / model.path_powers
    gram = products[:, :paths, :paths] + np.diag(ridge)
    inverse = np.linalg.inv(gram)
    amplitudes = inverse @ (adjoint[:, :paths] @ model.rows.T)
    residuals = model.rows.T - steering @ amplitudes
    cost = (power(residuals).sum(axis=(1, 2)) + power(amplitudes).sum(axis=2) @ ridge) / model.noise
    slopes = products[:, paths:, paths:] - products[:, paths:, :paths] @ inverse @ products[:, :paths, paths:]
    precision = (slopes * (amplitudes.conj() @ amplitudes.swapaxes(1, 2))).real * (2 / model.noise)
    # The second term outweighs rounding errors, which at very low noise could make the matrix singular.
    precision += np.eye(paths) * (_LOOSEST_DELAY**-2 + 1e-13 * np.abs(precision).max())
    descent = (amplitudes.conj() * (adjoint[:, paths:] @ residuals)).real.sum(axis=2) * (2 / model.noise)
    if model.gaps is not None and model.gap_sds is not None:
        stiffness = model.gap_sds**-2
        stretch = delays[:, 1] - delays[:, 0] - model.gaps
        cost += 0.5 * stiffness * stretch**2
        descent[:, :2] += (stiffness * stretch)[:, None] * [1, -1]
        precision[:, :2, :2] += stiffness[:, None, None] * [[1, -1], [-1, 1]]
    return Fits(delays, amplitudes, residuals, gram, cost, precision, descent)


def refine(model: Model, delays: Floats, *, steps: int = 20, tolerance: float = 0.05) -> Fits:
    """Gauss-Newton, until no guess that could still matter stands to gain `tolerance` in log likelihood."""
    fits = evaluate(model, delays)
    caution = np.ones(len(delays))
    for _ in range(steps):
        step = np.linalg.solve(fits.precision, fits.descent[:, :, None])[:, :, 0]
        gain = 0.5 * (step * fits.descent).sum(axis=1) * caution
        if not ((gain > tolerance) & (fits.cost - 4 * gain < fits.cost.min() + 5)).any():
            break
        scale = caution / np.maximum(np.abs(step).max(axis=1) / _LONGEST_STEP, 1)
        trial = evaluate(model, fits.delays + step * scale[:, None])
        worse = trial.cost > fits.cost
        if worse.any():
            for name, values in vars(trial).items():
                values[worse] = getattr(fits, name)[worse]
        caution = np.where(worse, caution / 4, np.minimum(2 * caution, 1))
        fits = trial
    return fits
