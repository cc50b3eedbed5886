"""How likely the signal heard at the places is, for each guess at where the access point stands.

    rssi_i = reference + exponent · gain_i + shadowing_i + drift_i,    gain_i = −10 log10(distance_i / 1 m)

Everything but the access point's place is integrated out: the reference and the exponent in closed form
(Gaussian priors), the strength of the shadowing over a short ladder. Positions count from the phone's
present place, so drift is nil for the newest reading and grows into the past.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from lodewave.estimators.arrays import Floats
from lodewave.estimators.walk.evidence import Evidence
from lodewave_core.pathloss import PathLoss

# Shadowing has a part from walls and furniture, shared over metres, and a part from multipath fading,
# shared only by readings at one spot. Standing longer averages away neither.
_BROAD_SHARE = 0.6
_BROAD_LENGTH_M = 4.0
_FADING_LENGTH_M = 0.3
_FLICKER_SHARE = 0.1

_SHADOWING_FACTORS = np.array([0.2, 0.35, 0.55, 0.8, 1.1, 1.5, 2.1])
_SHADOWING_PRIOR = np.array([0.03, 0.05, 0.11, 0.28, 0.31, 0.17, 0.05])
_LEAST_SHADOWING_DB = 2.0
_MOST_DRIFT_M2 = 1e4


def _squared_distances_m2(
    first_m: Floats, second_m: Floats, extra_m2: Floats | float = 0.0, kind: DTypeLike = np.float64
) -> Floats:
    # As one matrix product, which is several times faster than broadcasting the differences.
    left = np.column_stack([first_m, (first_m**2).sum(axis=1) + extra_m2, np.ones(len(first_m))])
    right = np.vstack([-2.0 * second_m.T, np.ones(len(second_m)), (second_m**2).sum(axis=1)])
    return np.asarray(left.astype(kind, copy=False) @ right.astype(kind, copy=False))


def _correlation(apart_m2: Floats, spots: Floats | float) -> Floats:
    apart_m = np.sqrt(np.maximum(apart_m2, 0.0))
    fading = (1.0 - _BROAD_SHARE) * np.exp(-apart_m / _FADING_LENGTH_M) / spots
    return np.asarray(_BROAD_SHARE * np.exp(-apart_m / _BROAD_LENGTH_M) + fading)


@dataclass(frozen=True)
class Guesses:
    """Places for the access point, (n, 2) from the phone, and the square of its height above the phone."""

    offsets_m: Floats
    height_m2: Floats

    def gains_db(self, points_m: Floats) -> Floats:
        """In single precision, which is good to a hundredth of a decibel within 200 m, and twice as fast."""
        gains = _squared_distances_m2(self.offsets_m, points_m, self.height_m2, np.float32)
        # In place: fresh arrays of this size cost more to allocate than to fill.
        np.log(np.maximum(gains, 1.0, out=gains), out=gains)
        gains *= -5.0 / math.log(10.0)
        return gains

    def take(self, indices: np.ndarray) -> "Guesses":
        return Guesses(self.offsets_m[indices], self.height_m2[indices])


class SignalModel:
    """The likelihood for one body of evidence."""

    def __init__(self, evidence: Evidence, path_loss: PathLoss) -> None:
        table = np.array(
            [(p.x_m, p.y_m, p.drift_m2, p.rssi_dbm, p.readings, p.spots) for p in evidence.places]
        )
        self.places_m: Floats = table[:, :2] - (evidence.position.x_m, evidence.position.y_m)
        self.drift_m2: Floats = np.clip(evidence.drift_m2 - table[:, 2], 0.0, _MOST_DRIFT_M2)
        self._excess_db, readings, self._spots = (
            table[:, 3] - path_loss.reference_dbm,
            table[:, 4],
            table[:, 5],
        )
        self._path_loss = path_loss
        self._variances_db2 = (max(path_loss.shadowing_db, _LEAST_SHADOWING_DB) * _SHADOWING_FACTORS) ** 2
        self._exponent_variance = max(path_loss.exponent_sd, 0.05) ** 2
        # A calibration ties the reference to the exponent; the tied part acts as a shift of every gain.
        self._gain_shift_db = path_loss.correlation * path_loss.reference_sd_db / self._exponent_variance**0.5
        self._reference_variance = (1.0 - path_loss.correlation**2) * path_loss.reference_sd_db**2

        apart_m2 = _squared_distances_m2(self.places_m, self.places_m)
        apart_m2 += abs(self.drift_m2[:, None] - self.drift_m2)
        shadowing = _correlation(apart_m2, np.sqrt(np.outer(self._spots, self._spots)))
        shadowing += np.diag(_FLICKER_SHARE / readings + 1e-3)
        self._whitener = np.linalg.inv(np.linalg.cholesky(shadowing))
        self._diagonalise(np.zeros_like(shadowing))

    def allow_for_drift(self, guesses: Guesses) -> None:
        """Add the noise of misplaced readings, from the signal's slope under these equally likely guesses."""
        away_m = self.places_m - guesses.offsets_m[:, None]
        distance_m2 = (away_m**2).sum(axis=2) + guesses.height_m2[:, None]
        slope = away_m * (10.0 / np.log(10.0) * self._path_loss.exponent / distance_m2)[..., None]
        slopes = slope.transpose(1, 0, 2).reshape(len(self.places_m), -1)
        self._diagonalise(slopes @ slopes.T / len(away_m) * np.minimum.outer(self.drift_m2, self.drift_m2))

    def log_likelihoods(self, guesses: Guesses) -> Floats:
        """One row per guess and one column per strength of shadowing, that strength's prior included."""
        gains, levels = self._in_basis(guesses)
        precision = 1.0 / (self._variances_db2 + self._other_variances_db2[:, None])
        prior_precision, prior_exponent = 1.0 / self._exponent_variance, self._path_loss.exponent
        pull = (gains @ (levels[:, None] * precision).astype(gains.dtype)).astype(float)
        pull += prior_exponent * prior_precision
        exponent_precision = (np.square(gains, out=gains) @ precision.astype(gains.dtype)).astype(float)
        exponent_precision += prior_precision
        misfit = levels**2 @ precision - pull**2 / exponent_precision
        spread = np.log(exponent_precision) - np.log(precision).sum(axis=0)
        return np.asarray(np.log(_SHADOWING_PRIOR) - 0.5 * (misfit + spread))

    def predict(self, guesses: Guesses, points_m: Floats, strength: int) -> tuple[Floats, Floats]:
        """What each guess expects at each point (dB over the reference), and each point's noise variance."""
        variance_db2 = self._variances_db2[strength]
        precision = 1.0 / (variance_db2 + self._other_variances_db2)
        gains, levels = self._in_basis(guesses)
        residuals = levels - self._path_loss.exponent * gains
        exponent_variance = 1.0 / (gains**2 @ precision + 1.0 / self._exponent_variance)
        exponent_change = (gains * residuals) @ precision * exponent_variance

        apart_m2 = _squared_distances_m2(points_m, self.places_m) + self.drift_m2
        shared = (variance_db2 * _correlation(apart_m2, self._spots) + self._reference_variance) @ self._basis
        kriging = (shared * precision).T
        new_gains = guesses.gains_db(points_m)
        leverage = new_gains + self._gain_shift_db - gains @ kriging
        expected_db = self._path_loss.exponent * new_gains + residuals @ kriging
        noise_db2 = variance_db2 * (1 + _FLICKER_SHARE) + self._reference_variance - shared**2 @ precision
        noise_db2 += (exponent_variance[:, None] * leverage**2).mean(axis=0)
        return expected_db + exponent_change[:, None] * leverage, noise_db2

    def _diagonalise(self, drift_db2: Floats) -> None:
        """Find the basis in which the noise is independent whatever the strength of the shadowing."""
        other = self._whitener @ (drift_db2 + self._reference_variance) @ self._whitener.T
        variances_db2, rotation = np.linalg.eigh(other)
        self._other_variances_db2: Floats = np.maximum(variances_db2, 0.0)
        self._basis: Floats = self._whitener.T @ rotation

    def _in_basis(self, guesses: Guesses) -> tuple[Floats, Floats]:
        """Each guess's gains and the levels heard, such that levels = exponent · gains + noise."""
        gains = guesses.gains_db(self.places_m)
        gains += self._gain_shift_db
        levels_db = self._excess_db + self._path_loss.exponent * self._gain_shift_db
        return gains @ self._basis.astype(gains.dtype), levels_db @ self._basis
