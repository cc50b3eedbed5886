"""All that the default tracker works from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.magnitudes.rates import Rates

SPEED_SCATTER = 0.15
"""How far a target's speed strays from the one that its scene states, as a share of it."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """A run of frames, `hop_s` apart. `moving` is false where the target stands.

    `pace_mps` is its speed, roughly, and `speed_mps` the one stated, if any. A rate that is not the target's
    lies anywhere within `span_mps`.
    """

    geometry: Geometry
    rates: Rates
    moving: NDArray[np.bool_]
    hop_s: float
    pace_mps: float
    span_mps: float
    speed_mps: float | None
