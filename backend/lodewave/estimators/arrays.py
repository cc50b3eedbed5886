"""Array types and compass angles on arrays."""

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


def normalised(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def systematic_draw(weights: Floats, count: int) -> NDArray[np.intp]:
    """Indices in proportion to normalised weights, with no randomness."""
    return np.minimum(np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count), len(weights) - 1)
