"""Angles of fixed sources from the magnitudes along straight routes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

import numpy as np

from lodewave.estimators.angles.aperture import Aperture, unusable
from lodewave.estimators.angles.model import Model
from lodewave.estimators.angles.paper import paper_angles
from lodewave.estimators.angles.results import AnglesMethod, AnglesResult
from lodewave.estimators.angles.solution import solve
from lodewave.estimators.angles.verdict import judge
from lodewave.inputs.limits import LIGHT_MPS, require_carrier
from lodewave.inputs.route import Route
from lodewave_core.errors import InputError, require_between

MAX_ROUTES = 12
MAX_WAVELENGTHS = 1000


def estimate_angles(
    routes: Sequence[Route],
    *,
    carrier_hz: float | None = None,
    tilts_deg: Sequence[float] = (),
    dominant: bool = False,
    method: AnglesMethod = "default",
    floor_db: float | None = None,
    seed: int = 0,
) -> AnglesResult:
    """The sources that all these routes pass, given a reference source dead ahead of the first.

    `tilts_deg` has one entry for each further route: a source at φ from the first route's axis lies at
    φ + tilt from that one's. `carrier_hz` serves the routes that have none of their own. `dominant` says
    that the reference is much the strongest, which makes one route enough. A path counts as a source down to
    `floor_db` below the strongest source other than the reference; by default a gap in strength decides.
    """
    check_settings(len(routes), carrier_hz, tilts_deg, method, floor_db, seed)
    wavelengths_m = [wavelength_m(route, carrier_hz) for route in routes]
    tilts = [0.0, *tilts_deg]
    for number, (route, length_m) in enumerate(zip(routes, wavelengths_m, strict=True), start=1):
        name = "The route" if len(routes) == 1 else f"Route {number}"
        if refusal := unusable(route, length_m, name):
            return refusal
    if method == "paper":
        return paper_angles(routes, wavelengths_m, tilts, dominant)
    model = Model(list(map(Aperture.of, routes, wavelengths_m, np.radians(tilts))))
    solution = solve(model, dominant, floor_db, seed)
    if solution is None:
        return AnglesResult(
            "no_sources",
            "No steady beat stands out of the magnitude: only the reference is heard, the receiver did not "
            "move, the carrier is wrong, or the room has too many echoes.",
        )
    result = judge(solution, dominant)
    corrections = [
        f"route {number} fits a tilt of {np.degrees(aperture.tilt_rad):.1f}°, not {given:g}°; that was used"
        for number, (aperture, given) in enumerate(zip(solution.model.apertures, tilts, strict=True), start=1)
        if abs(np.degrees(aperture.tilt_rad) - given) > 0.1
    ]
    return replace(result, warnings=(*result.warnings, *corrections))


def wavelength_m(route: Route, carrier_hz: float | None) -> float:
    """Refuses a route with no carrier, or with too many wavelengths."""
    if (known_hz := route.carrier_hz or carrier_hz) is None:
        raise InputError("the carrier is not known: give --carrier-hz, such as 5.24e9 for 5.24 GHz")
    length_m = LIGHT_MPS / known_hz
    if route.length_m > MAX_WAVELENGTHS * length_m:
        raise InputError(
            f"the route is {route.length_m:g} m long, over the limit of {MAX_WAVELENGTHS:,} wavelengths "
            f"({MAX_WAVELENGTHS * length_m:.3g} m); check the unit of its distances or speed"
        )
    return length_m


def check_settings(
    routes: int,
    carrier_hz: float | None,
    tilts_deg: Sequence[float],
    method: str,
    floor_db: float | None,
    seed: int,
) -> None:
    require_between("the number of routes", routes, 1, MAX_ROUTES)
    if carrier_hz is not None:
        require_carrier(carrier_hz)
    if len(tilts_deg) != routes - 1:
        raise InputError(
            f"give one --tilt for each route after the first: {routes - 1} needed, {len(tilts_deg)} given"
        )
    for tilt_deg in tilts_deg:
        require_between("a tilt in degrees", tilt_deg, -360, 360)
    if method not in get_args(AnglesMethod):
        raise InputError(f"the method must be one of {', '.join(get_args(AnglesMethod))}, not {method!r}")
    if floor_db is not None:
        require_between("the floor in decibels", floor_db, 0, 40)
        if method == "paper":
            raise InputError("--floor-db is for the default method; the paper's threshold is fixed")
    if seed < 0:
        raise InputError(f"the seed must not be negative, as {seed} is")
