"""What every tracker returns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from lodewave.estimators.tracking.belief import Belief


@dataclass(frozen=True, slots=True)
class Position:
    """`sd_m` is the root of the covariance's trace: the expected distance from the truth."""

    t_s: float
    x_m: float
    y_m: float
    sd_m: float
    covariance_m2: tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True, slots=True)
class TrackResult:
    """`status` is `ok`, or else `message` says what is wrong and what to do about it."""

    track: tuple[Position, ...]
    status: str = "ok"
    message: str = ""
    speed_mps: float | None = None
    warnings: tuple[str, ...] = ()


def positions(beliefs: Iterable[Belief], origin_m: tuple[float, float]) -> tuple[Position, ...]:
    """From a filter's own origin back to the site's."""
    return tuple(
        Position(
            belief.t_s,
            belief.x_m + origin_m[0],
            belief.y_m + origin_m[1],
            math.sqrt(belief.xx_m2 + belief.yy_m2),
            ((belief.xx_m2, belief.xy_m2), (belief.xy_m2, belief.yy_m2)),
        )
        for belief in beliefs
    )
