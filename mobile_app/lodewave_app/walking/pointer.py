"""Where the arrow points: the best answer at hand, moved on by the steps taken since."""

import math
from dataclasses import dataclass
from typing import Literal

from lodewave_core import Candidate, Estimate, Leg
from lodewave_core.angles import bearing_deg, displacement_m, turn_deg
from lodewave_core.sectors import Point, access_point_regions

WIDEST_ARROW_DEG = 90.0
"""A sector wider than this on each side is drawn without an arrow."""

_DRIFT_PER_M = 0.1


@dataclass(frozen=True, slots=True)
class Arrow:
    """From the phone to the access point, which is the opposite of a bearing. A leg's has no sector."""

    direction_deg: float
    distance_m: float
    place: Point
    within_deg: float | None = None
    probability: float | None = None

    @property
    def vague(self) -> bool:
        return (self.within_deg or 0.0) > WIDEST_ARROW_DEG


@dataclass(frozen=True, slots=True)
class Pointer:
    """`unresolved` and `no_triangle` come from the phone's own leg, the rest from the server.

    `age_s` is set once the server's answer is overdue.
    """

    kind: Literal["none", "resolved", "uncertain", "ambiguous", "unresolved", "no_triangle"] = "none"
    arrows: tuple[Arrow, ...] = ()
    range_limits_m: tuple[float, float] | None = None
    age_s: float | None = None


def point(estimate: Estimate | None, leg: Leg | None, here: Point, age_s: float | None) -> Pointer:
    if estimate and estimate.status not in ("no_movement", "no_heading"):
        overtaken = age_s is not None and leg is not None and leg.t_s > estimate.t_s and leg.candidates_deg
        if estimate.status == "resolved" or not overtaken:
            return _from_estimate(estimate, here, age_s)
    if leg is None:
        return Pointer()
    arrows = []
    for candidate_deg in leg.candidates_deg:
        east_m, north_m = displacement_m(candidate_deg, leg.r2_m)
        place = leg.x_m - east_m, leg.y_m - north_m
        arrows.append(Arrow(_direction_deg(here, place), math.dist(here, place), place))
    return Pointer("unresolved" if arrows else "no_triangle", tuple(arrows))


def _from_estimate(estimate: Estimate, here: Point, age_s: float | None) -> Pointer:
    there = estimate.x_m, estimate.y_m
    depth_m = (estimate.range_high_m - estimate.range_low_m) / 2
    arrows = []
    answers: tuple[Candidate | Estimate, ...] = estimate.candidates or (estimate,)
    for answer, region in zip(answers, access_point_regions(estimate), strict=True):
        direction_deg, distance_m = _direction_deg(here, region.centre), math.dist(here, region.centre)
        # Seen from a new angle, doubt about the range turns into doubt about the direction.
        swing = math.radians(turn_deg(answer.bearing_deg + 180.0, direction_deg))
        across_m = math.hypot(
            answer.range_m * math.radians(answer.within_deg) * math.cos(swing),
            depth_m * math.sin(swing),
            _DRIFT_PER_M * math.dist(here, there),
        )
        within_deg = min(math.degrees(across_m / max(distance_m, 0.01)), 180.0)
        probability = answer.probability if isinstance(answer, Candidate) else None
        arrows.append(Arrow(direction_deg, distance_m, region.centre, within_deg, probability))
    if estimate.candidates:
        return Pointer("ambiguous", tuple(arrows), age_s=age_s)
    farther_m = arrows[0].distance_m - estimate.range_m
    limits_m = max(estimate.range_low_m + farther_m, 0.0), estimate.range_high_m + farther_m
    sure = estimate.status == "resolved" and not arrows[0].vague
    return Pointer("resolved" if sure else "uncertain", tuple(arrows), limits_m, age_s)


def _direction_deg(here: Point, place: Point) -> float:
    return bearing_deg(place[0] - here[0], place[1] - here[1])
