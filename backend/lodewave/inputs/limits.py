"""Physical constants, and the ranges outside which a value is a mistake of units."""

from lodewave_core.errors import InputError, require_between

LIGHT_MPS = 299_792_458.0
FARTHEST_M = 1e7
"""Map grids such as UTM fit."""


def require_place(name: str, x_m: float, y_m: float) -> None:
    require_between(f"{name}x_m", x_m, -FARTHEST_M, FARTHEST_M)
    require_between(f"{name}y_m", y_m, -FARTHEST_M, FARTHEST_M)


def require_pose(x_m: float, y_m: float, z_m: float, facing_deg: float | None) -> None:
    require_place("", x_m, y_m)
    require_between("z_m", z_m, -1e4, 1e4)
    require_between("facing_deg", facing_deg or 0.0, -720, 720)


def require_calibration(
    spacing_m: float | None, offsets_rad: tuple[float, ...], range_offset_m: float
) -> None:
    if spacing_m is not None:
        require_between("antenna_spacing_m", spacing_m, 1e-4, 2)
    for offset_rad in offsets_rad:
        require_between("phase_offsets_rad (radians, not degrees)", offset_rad, -13, 13)
    require_between("range_offset_m", range_offset_m, -1e5, 1e5)


def require_carrier(carrier_hz: float) -> None:
    if not 1e8 <= carrier_hz <= 3e11:
        raise InputError(f"carrier_hz must be in hertz, such as 5.24e9 for 5.24 GHz, not {carrier_hz:g}")
