"""Magnitudes along a straight line."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs.limits import FARTHEST_M, require_carrier
from lodewave_core import InputError


@dataclass(frozen=True, eq=False)
class Route:
    """`magnitude` is linear, on any scale. Samples may be unevenly spaced, and are put in order of distance.

    `carrier_hz` is the frequency at which they were measured, where the route's source says so.
    """

    distance_m: NDArray[np.float64]
    magnitude: NDArray[np.float64]
    carrier_hz: float | None = None
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if np.iscomplexobj(self.magnitude):
            raise InputError("magnitude must be real: take the absolute value")
        distance_m, magnitude = np.asarray(self.distance_m, float), np.asarray(self.magnitude, float)
        if distance_m.ndim != 1 or not distance_m.size or magnitude.shape != distance_m.shape:
            raise InputError(
                "distance_m and magnitude must hold one value for each sample, "
                f"not {distance_m.shape} and {magnitude.shape}"
            )
        if not (np.abs(distance_m) <= FARTHEST_M).all():
            raise InputError(f"distance_m must be finite and within {FARTHEST_M:g} m of zero")
        if not (np.isfinite(magnitude) & (magnitude >= 0)).all():
            raise InputError("magnitude must be finite and not negative; it is linear, not in decibels")
        if self.carrier_hz is not None:
            require_carrier(self.carrier_hz)
        order = np.argsort(distance_m, kind="stable")
        object.__setattr__(self, "distance_m", distance_m[order])
        object.__setattr__(self, "magnitude", magnitude[order])

    @property
    def length_m(self) -> float:
        return float(self.distance_m[-1] - self.distance_m[0])
