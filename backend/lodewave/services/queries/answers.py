"""The shapes of the answers, and the limits of time that all queries share."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from lodewave.services.fusing import SILENCE_S
from lodewave_core.estimates import Candidate

STALE_AFTER_S = 10.0
LOST_AFTER_S = SILENCE_S
LONGEST_GAP_S = 15.0
"""Positions further apart than this are not joined."""
ROUNDING_S = 1e-6
"""ISO times hold microseconds."""

Covariance = tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True)
class Position:
    """In the site's metres. `sd_m` is the root mean square error to expect. `smoothed` means by hindsight."""

    time: datetime
    x_m: float
    y_m: float
    sd_m: float
    covariance_m2: Covariance
    smoothed: bool


@dataclass(frozen=True)
class Source:
    """A measurement behind a position. For a past time, `rejected` and `residual` are not known."""

    name: str
    kind: str
    time: datetime | None
    value: float | None
    residual: float | None = None
    rejected: bool | None = None


@dataclass(frozen=True)
class WalkEstimate:
    """A phone's bearing and range from an access point, by its walk alone. The bounds hold 80% of the time.

    The bearing counts from magnetic north if `north_known`, and otherwise from the walk's own zero.
    `candidates` holds both rivals while the status is `ambiguous`.
    """

    session_id: str
    time: datetime
    bssid: str | None
    status: str
    message: str
    bearing_deg: float
    within_deg: float
    range_m: float
    range_low_m: float
    range_high_m: float
    north_known: bool
    candidates: tuple[Candidate, ...] = ()


@dataclass(frozen=True)
class Whereabouts:
    """Where a device was `at` a time. Unless `status` is `ok`, `message` says what is amiss and what to do.

    With no `position`, `last_position` is the latest before. `age_s` is that of whichever is given.
    """

    device_id: str
    device_name: str
    device_kind: str
    at: datetime
    status: str
    message: str
    site_id: str | None = None
    position: Position | None = None
    last_position: Position | None = None
    age_s: float | None = None
    stale: bool = False
    interpolated: bool = False
    zones: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    walk: WalkEstimate | None = None


def utc(unix_s: float) -> datetime:
    return datetime.fromtimestamp(unix_s, UTC)


def in_words(duration_s: float) -> str:
    for unit, length_s in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if duration_s >= 2 * length_s:
            return f"{duration_s / length_s:.0f} {unit}"
    return f"{max(duration_s, 0):.0f} s"


def position_of(
    t_s: float, x_m: float, y_m: float, xx_m2: float, xy_m2: float, yy_m2: float, smoothed: bool
) -> Position:
    return Position(utc(t_s), x_m, y_m, math.sqrt(xx_m2 + yy_m2), ((xx_m2, xy_m2), (xy_m2, yy_m2)), smoothed)


def position_in(verdict: dict[str, Any]) -> Position | None:
    if not (found := verdict.get("position")):
        return None
    (xx_m2, xy_m2), (_, yy_m2) = found["covariance_m2"]
    return position_of(found["t_s"], found["x_m"], found["y_m"], xx_m2, xy_m2, yy_m2, False)


def sources_in(verdict: dict[str, Any]) -> tuple[Source, ...]:
    return tuple(
        Source(
            one["name"],
            one["kind"],
            None if one.get("t_s") is None else utc(one["t_s"]),
            one.get("value"),
            one.get("residual"),
            one["rejected"],
        )
        for one in verdict.get("sources", ())
    )
