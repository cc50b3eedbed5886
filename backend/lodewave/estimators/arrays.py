"""Array types and compass angles on arrays."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def bearings_deg(offsets_m: Floats) -> Floats:
    """Compass directions of (..., 2) east-north offsets."""
    return np.asarray(np.degrees(np.arctan2(offsets_m[..., 0], offsets_m[..., 1])) % 360.0)


def offsets_m(directions_deg: Floats, distances_m: Floats | float) -> Floats:
    """East-north offsets, (..., 2), of moves along compass directions."""
    directions = np.radians(directions_deg)
    return np.stack([distances_m * np.sin(directions), distances_m * np.cos(directions)], axis=-1)


def principal_axes(covariance_m2: Sequence[Sequence[float]]) -> tuple[float, float, float]:
    """The variances along and across its long axis, and that axis's compass direction, within ±90°."""
    (xx, xy), (_, yy) = covariance_m2
    middle, half_gap = (xx + yy) / 2, math.hypot((xx - yy) / 2, xy)
    return middle + half_gap, max(middle - half_gap, 0.0), math.degrees(math.atan2(2 * xy, yy - xx)) / 2


def normalised(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def systematic_draw(weights: Floats, count: int) -> NDArray[np.intp]:
    """Indices in proportion to normalised weights, with no randomness."""
    return np.minimum(np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count), len(weights) - 1)
