"""Physical constants, and the ranges outside which a value is a mistake of units."""

from lodewave_core.errors import InputError, require_between

LIGHT_MPS = 299_792_458.0
FARTHEST_M = 1e7
"""Map grids such as UTM fit."""


def require_place(name: str, x_m: float, y_m: float) -> None:
    require_between(f"{name}x_m", x_m, -FARTHEST_M, FARTHEST_M)
    require_between(f"{name}y_m", y_m, -FARTHEST_M, FARTHEST_M)


def require_carrier(carrier_hz: float) -> None:
    if not 1e8 <= carrier_hz <= 3e11:
        raise InputError(f"carrier_hz must be in hertz, such as 5.24e9 for 5.24 GHz, not {carrier_hz:g}")
