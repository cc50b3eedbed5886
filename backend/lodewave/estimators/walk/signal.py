"""How likely the signal heard at the places is, for each guess at where the access point stands.

    rssi_i = reference + exponent · gain_i + shadowing_i + drift_i,    gain_i = −10 log10(distance_i / 1 m)

Everything but the access point's place is integrated out: the reference and the exponent in closed form
(Gaussian priors), the strength of the shadowing over a short ladder. Positions count from the phone's
present place, so drift is nil for the newest reading and grows into the past.

Guesses lie along every array's last axis, which is the one that NumPy runs through quickly.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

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
_SHADOWING_LOG_PRIOR = np.log([0.03, 0.05, 0.11, 0.28, 0.31, 0.17, 0.05])
_LEAST_SHADOWING_DB = 2.0
_MOST_DRIFT_M2 = 1e4
_ROUNDING_TELLS_M2 = 1e5
"""Nearer than this, rounding cannot cancel the square of a guess's height."""
_DB_PER_LOG_M2 = -5.0 / math.log(10.0)


def _squared_distances_m2(first_m: Floats, second_m: Floats) -> Floats:
    east_m, north_m = first_m.T[:, :, None] - second_m.T[:, None]
    return np.asarray(east_m * east_m + north_m * north_m)


def _correlation(apart_m2: Floats, spots: Floats | float) -> Floats:
    apart_m = np.sqrt(apart_m2)
    fading = np.exp(apart_m * (-1.0 / _FADING_LENGTH_M)) * ((1.0 - _BROAD_SHARE) / spots)
    return np.asarray(_BROAD_SHARE * np.exp(apart_m * (-1.0 / _BROAD_LENGTH_M)) + fading)


@dataclass(frozen=True)
class Guesses:
    """Places for the access point, [2, guess] from the phone, and the square of its height above it."""

    offsets_m: Floats
    height_m2: Floats

    @cached_property
    def ranges_m2(self) -> Floats:
        return np.asarray(self.offsets_m[0] ** 2 + self.offsets_m[1] ** 2)

    def log_distances(self, points_m: Floats) -> NDArray[np.float32]:
        """ln(distance² / m²), as [point, guess]. Single precision is good to 0.01 dB within 200 m."""
        # As one matrix product, which is several times faster than broadcasting the differences.
        points = np.ones((len(points_m), 4), np.float32)
        points[:, :2], points[:, 2] = -2.0 * points_m, (points_m * points_m).sum(axis=1)
        apart_m2 = points @ self._lifted
        if points[:, 2].max() > _ROUNDING_TELLS_M2:
            np.maximum(apart_m2, 1.0, out=apart_m2)
        # In place: fresh arrays of this size cost more to allocate than to fill.
        return np.asarray(np.log(apart_m2, out=apart_m2))

    def take(self, indices: np.ndarray) -> "Guesses":
        return Guesses(self.offsets_m.take(indices, axis=1), self.height_m2[indices])

    @cached_property
    def _lifted(self) -> NDArray[np.float32]:
        lifted = np.ones((4, len(self.height_m2)), np.float32)
        lifted[:2], lifted[3] = self.offsets_m, self.ranges_m2 + self.height_m2
        return lifted


class SignalModel:
    """The likelihood for one body of evidence."""

    def __init__(self, evidence: Evidence, path_loss: PathLoss) -> None:
        table = np.array(
            [(p.x_m, p.y_m, p.drift_m2, p.rssi_dbm, p.readings, p.spots) for p in evidence.places]
        )
        self.places_m: Floats = table[:, :2] - (evidence.position.x_m, evidence.position.y_m)
        self.drift_m2: Floats = np.minimum(np.maximum(evidence.drift_m2 - table[:, 2], 0.0), _MOST_DRIFT_M2)
        self.centre_m: Floats = self.places_m.sum(axis=0) / len(table)
        centred_m = self.places_m - self.centre_m
        self.spread_m2: Floats = centred_m.T @ centred_m / len(table)
        readings, self._spots = table[:, 4], table[:, 5]
        self._exponent = path_loss.exponent
        self._variances_db2 = (max(path_loss.shadowing_db, _LEAST_SHADOWING_DB) * _SHADOWING_FACTORS) ** 2
        self._exponent_variance = max(path_loss.exponent_sd, 0.05) ** 2
        # A calibration ties the reference to the exponent; the tied part acts as a shift of every gain.
        self._gain_shift_db = path_loss.correlation * path_loss.reference_sd_db / self._exponent_variance**0.5
        self._reference_variance = (1.0 - path_loss.correlation**2) * path_loss.reference_sd_db**2
        self._levels_db = table[:, 3] + (self._exponent * self._gain_shift_db - path_loss.reference_dbm)

        apart_m2 = _squared_distances_m2(self.places_m, self.places_m)
        apart_m2 += abs(self.drift_m2[:, None] - self.drift_m2)
        root_spots = np.sqrt(self._spots)
        shadowing = _correlation(apart_m2, root_spots[:, None] * root_spots)
        shadowing.flat[:: len(table) + 1] += _FLICKER_SHARE / readings + 1e-3
        self._whitener = np.linalg.inv(np.linalg.cholesky(shadowing))
        self._diagonalise_without_drift()

    def allow_for_drift(self, guesses: Guesses) -> None:
        """Add the noise of misplaced readings, from the signal's slope under these equally likely guesses."""
        away_m = self.places_m[:, :, None] - guesses.offsets_m
        away_m /= (away_m[:, 0] ** 2 + away_m[:, 1] ** 2 + guesses.height_m2)[:, None]
        slopes = away_m.reshape(len(self.places_m), -1)
        drift_db2 = slopes @ slopes.T * np.minimum.outer(self.drift_m2, self.drift_m2)
        drift_db2 *= (2 * _DB_PER_LOG_M2 * self._exponent) ** 2 / len(guesses.height_m2)
        other = self._whitener @ (drift_db2 + self._reference_variance) @ self._whitener.T
        variances_db2, rotation = np.linalg.eigh(other)
        self._adopt(rotation.T @ self._whitener, np.maximum(variances_db2, 0.0))

    def log_likelihoods(self, log_distances: NDArray[np.float32]) -> Floats:
        """[strength of shadowing, guess], with that strength's prior, from the guesses' to `places_m`."""
        gains, levels = self._gains(log_distances), self._levels
        precision = 1.0 / (self._variances_db2[:, None] + self._other_variances_db2)
        prior_precision = 1.0 / self._exponent_variance
        pull = ((levels * precision).astype(np.float32) @ gains).astype(float)
        pull += self._exponent * prior_precision
        exponent_precision = (precision.astype(np.float32) @ np.square(gains, out=gains)).astype(float)
        exponent_precision += prior_precision
        common = _SHADOWING_LOG_PRIOR - 0.5 * (precision @ levels**2 - np.log(precision).sum(axis=1))
        return np.asarray(0.5 * (pull**2 / exponent_precision - np.log(exponent_precision)) + common[:, None])

    def predict(self, guesses: Guesses, points_m: Floats, strength: int) -> tuple[Floats, Floats]:
        """The dB over the reference expected at [point, guess], and each point's noise variance."""
        variance_db2 = self._variances_db2[strength]
        precision = 1.0 / (variance_db2 + self._other_variances_db2)
        log_distances = guesses.log_distances(np.concatenate([self.places_m, points_m]))
        gains = self._gains(log_distances[: len(self.places_m)]).astype(float)
        new_gains = _DB_PER_LOG_M2 * log_distances[len(self.places_m) :]
        gains_precision = precision @ gains**2
        exponent_variance = 1.0 / (gains_precision + 1.0 / self._exponent_variance)
        pull = (precision * self._levels) @ gains - self._exponent * gains_precision
        exponent = self._exponent + pull * exponent_variance

        apart_m2 = _squared_distances_m2(points_m, self.places_m) + self.drift_m2
        shared = variance_db2 * _correlation(apart_m2, self._spots) + self._reference_variance
        shared = shared @ self._to_basis.T
        kriging = shared * precision
        leverage = new_gains + self._gain_shift_db - kriging @ gains
        common_db = kriging @ self._levels - self._exponent * self._gain_shift_db
        noise_db2 = variance_db2 * (1 + _FLICKER_SHARE) + self._reference_variance - shared**2 @ precision
        noise_db2 += leverage**2 @ exponent_variance / len(exponent)
        return exponent * leverage + common_db[:, None], noise_db2

    def _diagonalise_without_drift(self) -> None:
        """Then the only other noise is the reference's, which one reflection turns onto the first axis."""
        mirror = self._whitener.sum(axis=1)
        variances_db2 = np.zeros(len(mirror))
        variances_db2[0] = self._reference_variance * (length2 := mirror @ mirror)
        mirror[0] += math.sqrt(length2)
        reflected = (2.0 / (mirror @ mirror) * mirror)[:, None] * (mirror @ self._whitener)
        self._adopt(self._whitener - reflected, variances_db2)

    def _adopt(self, to_basis: Floats, other_variances_db2: Floats) -> None:
        """A basis in which the noise is independent whatever the strength of the shadowing."""
        self._to_basis, self._other_variances_db2 = to_basis, other_variances_db2
        self._levels: Floats = to_basis @ self._levels_db
        self._to_gains = (_DB_PER_LOG_M2 * to_basis).astype(np.float32)

    def _gains(self, log_distances: NDArray[np.float32]) -> NDArray[np.float32]:
        """In the basis, such that levels = exponent · gains + noise."""
        if self._gain_shift_db:
            log_distances = log_distances + np.float32(self._gain_shift_db / _DB_PER_LOG_M2)
        return self._to_gains @ log_distances
