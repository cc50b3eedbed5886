"""A cloud of particles, and its summary."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.tracking.noise import Row

States = NDArray[np.float32]
"""[quantity, particle]. Rows 0 and 1 are x and y, in metres from an origin near enough for 32 bits."""


@dataclass(frozen=True, slots=True)
class Belief:
    """The mean and covariance of the position at one time."""

    t_s: float
    x_m: float
    y_m: float
    xx_m2: float
    xy_m2: float
    yy_m2: float


def summarised(t_s: float, states: States, weights: Row) -> Belief:
    mean = states[:2] @ weights
    offsets = states[:2] - mean[:, None]
    weighted = offsets * weights
    return Belief(
        t_s,
        float(mean[0]),
        float(mean[1]),
        float(weighted[0] @ offsets[0]),
        float(weighted[0] @ offsets[1]),
        float(weighted[1] @ offsets[1]),
    )
