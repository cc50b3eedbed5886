"""Each receiver's bias against the others.

A receiver pulls the position toward its own reading, which hides part of its error and shows the rest as
the others'. So the biases are fitted together with a free shift of every position, and the shifts are
eliminated (a Schur complement). What cannot be told from a shift, such as anything seen by only two
bearings, adds no knowledge, and the bias's deviation says so.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_ROUNDS = 12
_CAUCHY_SDS = 2.4
_SD_PER_MAD = 1.4826
_FREE_SHIFT_M = 100.0
_PRIOR_SDS = 10.0


@dataclass(frozen=True)
class Misfits:
    """Readings less what the positions imply, as [moment, channel]; a channel is one receiver's one kind.

    `slopes` [moment, channel, 2] are the implied readings' change per metre. `sds` is infinite where there
    is no reading. `shares` [moment] count moments at one place as one, since its echoes do not average out.
    """

    residuals: Floats
    sds: Floats
    slopes: Floats
    shares: Floats


def fit_biases(misfits: Misfits, typical_sds: Floats) -> tuple[Floats, Floats]:
    """Each channel's bias and its standard deviation, in the channel's own unit."""
    residuals, slopes, shares = misfits.residuals, misfits.slopes, misfits.shares[:, None]
    prior = np.diag((_PRIOR_SDS * typical_sds) ** -2.0)
    heard = np.where(np.isfinite(misfits.sds), residuals, np.nan)
    # Starting from each channel's median keeps a steady bias from being taken for outliers.
    biases, covariance = np.nanmedian(heard, axis=0), np.linalg.inv(prior)
    left = residuals - biases
    # A blocked receiver scatters far more than it says, and its lucky readings must not count in full.
    sds = np.maximum(misfits.sds, _SD_PER_MAD * np.nanmedian(np.abs(heard - biases), axis=0))
    for _ in range(_ROUNDS):
        weights = sds**-2.0 / (1 + (left / sds / _CAUCHY_SDS) ** 2)
        pulls = weights[..., None] * slopes
        gains = pulls @ np.linalg.inv(pulls.transpose(0, 2, 1) @ slopes + np.eye(2) / _FREE_SHIFT_M**2)
        absorbed = np.tensordot(shares[..., None] * gains, pulls, ([0, 2], [0, 2]))
        covariance = np.linalg.inv(np.diag((shares * weights).sum(0)) - absorbed + prior)
        biases = covariance @ (shares * weights * _after_shifts(residuals, gains, slopes)).sum(0)
        left = _after_shifts(residuals - biases, gains, slopes)
    return biases, np.sqrt(np.diag(covariance))


def _after_shifts(residuals: Floats, gains: Floats, slopes: Floats) -> Floats:
    shifts_m = np.einsum("mcx,mc->mx", gains, residuals)
    left: Floats = residuals - np.einsum("mcx,mx->mc", slopes, shifts_m)
    return left
