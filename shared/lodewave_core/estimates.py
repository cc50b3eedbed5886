"""What the resolver concludes. Bearings point from the access point to the phone."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["resolved", "ambiguous", "uncertain", "no_movement", "no_heading"]


@dataclass(frozen=True, slots=True)
class Candidate:
    """One of two rival answers, with the half-width of its own 80% sector."""

    bearing_deg: float
    within_deg: float
    range_m: float
    probability: float


@dataclass(frozen=True, slots=True)
class Advice:
    """The walk that would teach most. If it is blocked, `alternatives_deg` are the next best headings."""

    heading_deg: float
    distance_m: float
    steps: int
    alternatives_deg: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Estimate:
    """Where the phone is from the access point at `t_s`, when it stood at (`x_m`, `y_m`) on its track.

    The truth lies inside `bearing_deg` ± `within_deg` 80% of the time, and so it does between `range_low_m`
    and `range_high_m`. `candidates` holds both rivals while the status is `ambiguous`.
    `leg_probabilities` go with the `candidates_deg` of the leg numbered `leg_index`, the latest one.
    `settled_by` names the site's receivers, access points or `walls` that gave a direction the walk could
    not.
    """

    t_s: float
    status: Status
    message: str
    bearing_deg: float
    within_deg: float
    range_m: float
    range_low_m: float
    range_high_m: float
    x_m: float
    y_m: float
    readings: int
    bssid: str | None = None
    north_known: bool = True
    candidates: tuple[Candidate, ...] = ()
    leg_index: int | None = None
    leg_probabilities: tuple[float, ...] = ()
    advice: Advice | None = None
    settled_by: tuple[str, ...] = ()
