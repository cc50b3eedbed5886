"""Magnitudes along a straight line."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Route:
    distance_m: NDArray[np.float64]
    magnitude: NDArray[np.float64]
