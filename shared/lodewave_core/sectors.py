"""An estimate as shapes on the walk's own map, for everything that draws one."""

from dataclasses import dataclass

from lodewave_core.angles import displacement_m
from lodewave_core.estimates import Estimate

Point = tuple[float, float]

_ARC_POINTS = 33


@dataclass(frozen=True)
class Region:
    """The best guess at the access point's place, and the 80% sector between the range's limits."""

    centre: Point
    outline: list[Point]


def access_point_regions(estimate: Estimate) -> list[Region]:
    """One region, or one for each candidate while the estimate is ambiguous."""

    def towards(bearing_deg: float, range_m: float) -> Point:
        east_m, north_m = displacement_m(bearing_deg, range_m)
        return estimate.x_m - east_m, estimate.y_m - north_m

    regions = []
    for answer in estimate.candidates or (estimate,):
        arc_deg = [
            answer.bearing_deg + answer.within_deg * (2 * position / (_ARC_POINTS - 1) - 1)
            for position in range(_ARC_POINTS)
        ]
        outline = [towards(deg, estimate.range_high_m) for deg in arc_deg]
        outline += [towards(deg, estimate.range_low_m) for deg in reversed(arc_deg)]
        regions.append(Region(towards(answer.bearing_deg, answer.range_m), outline))
    return regions
