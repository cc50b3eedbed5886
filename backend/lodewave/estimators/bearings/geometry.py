"""A uniform linear array.

Directions are handled as the `step`: the phase that a plane wave gains from one antenna to the next on its
right, 2π · spacing · sin(angle) / wavelength, with the angle clockwise from the broadside.
"""

import math
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.subspace import Indices
from lodewave.inputs import Capture, Receiver
from lodewave.inputs.limits import LIGHT_MPS, require_carrier
from lodewave_core import InputError
from lodewave_core.angles import turn_deg, wrap_deg

STEPS: Floats = np.linspace(-np.pi, np.pi, 720, endpoint=False)
"""One turn of steps: every direction that an array can tell apart."""

_MOST_WAVELENGTHS = 8
_FEWEST_WAVELENGTHS = 0.03


@dataclass(frozen=True, eq=False)
class LinearArray:
    """`rows` are the places of the `antennas`, left to right, on a capture's antenna axis."""

    antennas: tuple[int, ...]
    rows: Indices
    facing_deg: float
    spacing_m: float
    carrier_hz: float

    @property
    def wavelengths(self) -> float:
        return self.spacing_m * self.carrier_hz / LIGHT_MPS

    @property
    def widest_step(self) -> float:
        """That of a wave running along the array."""
        return 2 * math.pi * self.wavelengths

    def step_of(self, bearing_deg: float) -> float:
        return self.widest_step * math.sin(math.radians(turn_deg(self.facing_deg, bearing_deg)))

    def angles_deg(self, steps: Floats | float) -> Floats:
        return np.asarray(np.degrees(np.arcsin(np.clip(steps / self.widest_step, -1, 1))))

    def bearing_deg(self, angle_deg: float) -> float:
        return wrap_deg(self.facing_deg + float(angle_deg))


def array_of(capture: Capture, receiver: Receiver, carrier_hz: float | None) -> LinearArray:
    if receiver.facing_deg is None:
        raise InputError("facing_deg is missing: the compass bearing that the array's broadside faces")
    if receiver.antenna_spacing_m is None:
        raise InputError("antenna_spacing_m is missing: the distance between neighbouring antennas")
    if not (carrier_hz := capture.carrier_hz or carrier_hz):
        raise InputError("the capture names no carrier, so give carrier_hz")
    require_carrier(carrier_hz)
    antennas = receiver.antennas or receiver.capture.antenna_numbers
    if not set(antennas) <= set(capture.antenna_numbers):
        raise InputError(f"the capture has antennas {list(capture.antenna_numbers)}, not {list(antennas)}")
    rows = np.array([capture.antenna_numbers.index(number) for number in antennas])
    array = LinearArray(antennas, rows, receiver.facing_deg, receiver.antenna_spacing_m, carrier_hz)
    if not _FEWEST_WAVELENGTHS <= array.wavelengths <= _MOST_WAVELENGTHS:
        raise InputError(
            f"a spacing of {array.spacing_m:g} m is {array.wavelengths:.3g} wavelengths at "
            f"{carrier_hz:g} Hz, not {_FEWEST_WAVELENGTHS} to {_MOST_WAVELENGTHS}; check the units"
        )
    return array


def spacing_warnings(array: LinearArray) -> list[str]:
    # Spacings meant as half a wavelength are rounded, and then alias only waves along the array.
    if array.wavelengths <= 0.51:
        return []
    if array.wavelengths < 1:
        which = (
            f"bearings over {math.degrees(math.asin(1 / array.wavelengths - 1)):.0f}° off the broadside have"
        )
    else:
        which = "every bearing has"
    return [
        f"the antennas are {array.wavelengths:.2f} wavelengths apart, so {which} aliases; "
        f"{array.spacing_m / array.wavelengths / 2 * 1000:.0f} mm or less has none"
    ]


def steering(antennas: int, steps: Floats) -> Complexes:
    """(antenna, step) responses, with their phase centre in the middle of the array."""
    return np.exp(1j * (np.arange(antennas) - (antennas - 1) / 2)[:, None] * steps)


def step_sd(antennas: int, phase_sd: float) -> float:
    """Of a line fitted through phases that each have an error of their own."""
    return phase_sd * math.sqrt(12 / (antennas * (antennas**2 - 1)))


def bell(step: float, sd: float) -> Floats:
    """A Gaussian on `STEPS` that sums to 1, never too narrow for them."""
    apart = (STEPS - step + np.pi) % (2 * np.pi) - np.pi
    weights = np.exp(-0.5 * (apart / max(sd, STEPS[1] - STEPS[0])) ** 2)
    return np.asarray(weights / weights.sum())
