"""How far each kind of measurement is from what a place predicts, and which way that pulls.

Points are (points, fixes) and answers (paths, points, fixes), in single precision.
"""

import math
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import Batch, Paths
from lodewave.estimators.locate.planar import Reals, Symmetric, scatter

_NEAREST_SQUARED = 1e-10
_ECHO_SPAN_M = 15.0
"""An indoor echo's range is wrong by anything up to about this."""
_READS_SHORT = 0.1
"""An echo cannot be shorter than the direct path, so wrong ranges seldom read short."""
_LEAST_SHADOWING_DB = 0.1
_SHADOWING_FREEDOM = 8
"""The shadowing is itself only known as well as this many readings would tell."""


def single(values: Reals) -> Reals:
    return values.astype(np.float32)


class Pull(NamedTuple):
    """The gradient of a log likelihood, its Fisher information, and the misfit that is left."""

    x: Reals
    y: Reals
    information: Symmetric
    chi_square: Reals

    def plus(self, other: "Pull") -> "Pull":
        information = self.information.plus(other.information)
        return Pull(self.x + other.x, self.y + other.y, information, self.chi_square + other.chi_square)


class Bearings:
    """The error is the chord between the measured and predicted directions, which needs no wrapping.

    Outliers have the density (1 + `lean` · cos error) / 2π. `turn` is taken off every bearing, in radians.
    """

    def __init__(self, paths: Paths, lean: float, turn: float) -> None:
        self.paths, self._lean = paths, lean
        self._slope = single(-lean / 2 / paths.by_receiver(np.ones((len(paths), 1, 1))))
        self.span: Reals | float = 2 * math.pi
        self._x, self._y = single(paths.x), single(paths.y)
        self._east, self._north = single(np.sin(paths.value - turn)), single(np.cos(paths.value - turn))

    def misfit(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        """Squared errors, and each receiver's density as an outlier in units of 1 / `span`."""
        east, north, _ = self._directions(x, y)
        east -= self._east
        north -= self._north
        east *= east
        north *= north
        east += north
        return east, self.paths.by_receiver(east) * self._slope + (1 + self._lean)

    def pull(self, x: Reals, y: Reals, weights: Reals) -> Pull:
        east, north, distance = self._directions(x, y)
        error = self._east * north - self._north * east
        return _pull(weights, error, north / distance, -east / distance)

    def _directions(self, x: Reals, y: Reals) -> tuple[Reals, Reals, Reals]:
        east, north = x - self._x, y - self._y
        distance = east * east
        distance += north * north
        distance += _NEAREST_SQUARED
        np.sqrt(distance, out=distance)
        east /= distance
        north /= distance
        return east, north, distance


class Ranges:
    def __init__(self, paths: Paths, size_m: Reals) -> None:
        self.paths = paths
        self.span: Reals | float = np.maximum(_ECHO_SPAN_M / size_m, 1.0)
        self._x, self._y, self._range = single(paths.x), single(paths.y), single(paths.value)
        self._height_squared = single(paths.z**2 + _NEAREST_SQUARED)

    def misfit(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        excess = self._range - self._offsets(x, y)[2]
        long = excess[: self.paths.receivers] > 0
        return excess * excess, np.where(long, np.float32(1), np.float32(_READS_SHORT))

    def pull(self, x: Reals, y: Reals, weights: Reals) -> Pull:
        east, north, distance = self._offsets(x, y)
        return _pull(weights, self._range - distance, east / distance, north / distance)

    def _offsets(self, x: Reals, y: Reals) -> tuple[Reals, Reals, Reals]:
        east, north = x - self._x, y - self._y
        return east, north, np.sqrt(east * east + north * north + self._height_squared)


class Signals:
    """Log-normal shadowing about a path-loss curve whose own errors all receivers share.

    Those two errors are integrated out, so an unknown transmit power moves no position. In double precision:
    the shared part is subtracted from a sum that it nearly equals.
    """

    def __init__(self, batch: Batch) -> None:
        self._paths, self._size_m, self._curve = batch.signals, batch.size_m, batch.path_loss
        self._variance = max(self._curve.shadowing_db, _LEAST_SHADOWING_DB) ** 2
        centre = np.zeros((1, len(batch)))
        self._typical = self._spread(self._terms(centre, centre)[1]).determinant

    def log_likelihood(self, x: Reals, y: Reals) -> Reals:
        """Relative to a typical fit, so that it can be added to the other kinds' likelihood ratios."""
        residual, shared, _, _ = self._terms(x, y)
        spread = self._spread(shared)
        chi_square = self._product(residual, residual, shared, spread)
        count, freedom = len(self._paths), _SHADOWING_FREEDOM
        misfit = (freedom + count) * np.log((freedom + np.abs(chi_square)) / (freedom + count))
        return np.asarray(-(misfit + np.log(spread.determinant / self._typical)) / 2)

    def pull(self, x: Reals, y: Reals) -> Pull:
        residual, shared, slope_x, slope_y = self._terms(x, y)
        spread = self._spread(shared)
        pairs = (
            (slope_x, residual),
            (slope_y, residual),
            (slope_x, slope_x),
            (slope_x, slope_y),
            (slope_y, slope_y),
        )
        pull_x, pull_y, xx, xy, yy = (self._product(a, b, shared, spread) for a, b in pairs)
        chi_square = np.abs(self._product(residual, residual, shared, spread))
        trust = (_SHADOWING_FREEDOM + len(self._paths)) / (_SHADOWING_FREEDOM + chi_square)
        return Pull(trust * pull_x, trust * pull_y, Symmetric(xx, xy, yy).scaled(trust), chi_square)

    def _terms(self, x: Reals, y: Reals) -> tuple[Reals, tuple[Reals, Reals], Reals, Reals]:
        """Residuals, what two independent unit errors of the curve add to them, and the curve's slopes."""
        paths, curve = self._paths, self._curve
        east, north = x - paths.x, y - paths.y
        squared = east * east + north * north + paths.z**2 + (0.1 / self._size_m) ** 2
        loss_db = 5 * np.log10(squared * self._size_m**2)
        tilt = -loss_db * curve.exponent_sd
        shared = curve.reference_sd_db + curve.correlation * tilt, math.sqrt(1 - curve.correlation**2) * tilt
        slope = -10 * curve.exponent / math.log(10) / squared
        return (
            paths.value - curve.reference_dbm + curve.exponent * loss_db,
            shared,
            slope * east,
            slope * north,
        )

    def _spread(self, shared: tuple[Reals, Reals]) -> Symmetric:
        return scatter(np.array(1 / self._variance), *shared).widened(0, 1)

    def _product(self, a: Reals, b: Reals, shared: tuple[Reals, Reals], spread: Symmetric) -> Reals:
        """aᵀC⁻¹b for C = σ²I + UUᵀ, by the Woodbury identity."""
        first, second = spread.inverse().times((shared[0] * b).sum(0), (shared[1] * b).sum(0))
        common = first * (shared[0] * a).sum(0) + second * (shared[1] * a).sum(0)
        return np.asarray(((a * b).sum(0) - common / self._variance) / self._variance)


def _pull(weights: Reals, error: Reals, slope_x: Reals, slope_y: Reals) -> Pull:
    weighted = weights * error
    x, y, chi_square = ((weighted * factor).sum(0) for factor in (slope_x, slope_y, error))
    return Pull(x, y, scatter(weights, slope_x, slope_y), chi_square)
