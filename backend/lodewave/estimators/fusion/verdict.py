"""What can be said of a target at one time, and why no more."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lodewave.estimators.arrays import Floats, principal_axes
from lodewave.estimators.tracking.result import Position
from lodewave_core.angles import displacement_m

SourceKind = Literal["steps", "walls", "rssi", "bearing", "range", "rate"]
Judgement = tuple[str, str]

VAGUE_M = 5.0
SILENT_S = 30.0
_RIVALS_APART_M, _RIVALS_APART_SDS, _LEAST_RIVAL = 2.0, 4.5, 0.15

NO_DATA = "no_data", "Nothing has been heard of this target. Check that it sends, within reach of a receiver."
NO_ANCHOR = (
    "no_anchor",
    (
        "Its steps arrive, but nothing ties them to the site. Place the access point that it uses, tie its "
        "MAC to it so that receivers' bearings count, or give a start."
    ),
)
INCONSISTENT = (
    "inconsistent",
    (
        "Most receivers disagree with any one position. Check their places and the way they face, and that "
        "all hear the same sender."
    ),
)
AGAINST_WALLS = (
    "against_walls",
    (
        "The steps keep running into walls, so the position may be wrong. Check the start, the site's north, "
        "and the plan's scale and doors."
    ),
)


@dataclass(frozen=True, slots=True)
class Source:
    """Something that lately had a say. `value` is its last reading, or the number of recent steps.

    `residual` is that reading less what the other sources imply, in degrees, metres or dB, and None when
    there are no others. A `rejected` source has been disagreeing with them and is outvoted.
    """

    name: str
    kind: SourceKind
    rejected: bool = False
    residual: float | None = None
    value: float | None = None
    t_s: float = 0.0


@dataclass(frozen=True, slots=True)
class Verdict:
    """`status` is `ok`, or else `message` says what is wrong and what to do about it.

    The rest carries the position on by later steps. `places_m` are equally likely places. A step's true
    heading is the phone's plus `turn_deg`, and its true length `stride` times the phone's.
    """

    position: Position | None
    status: str = "ok"
    message: str = ""
    sources: tuple[Source, ...] = ()
    places_m: tuple[tuple[float, float], ...] = ()
    turn_deg: float = 0.0
    turn_sd_deg: float = 10.0
    stride: float = 1.0


def silent(since_s: float) -> Judgement:
    span = f"{since_s:.0f} s" if since_s < 120 else f"{since_s / 60:.0f} minutes"
    return "silent", (
        f"Nothing has been heard of it for {span}. It may have left or gone to sleep, or its receivers may "
        "be down."
    )


def judged(position: Position, places_m: Floats, sources: tuple[Source, ...]) -> Judgement:
    """`places_m` are equally likely, [2, case]."""
    heard = [source for source in sources if source.kind not in ("steps", "walls")]
    if len(heard) > 1 and sum(source.rejected for source in heard) > len(heard) / 2:
        return INCONSISTENT
    if not heard and any(source.rejected for source in sources):
        return AGAINST_WALLS
    receivers = {source.name for source in heard if not source.rejected}
    if rivals_m := _rivals_m(places_m):
        return "ambiguous", (
            "Two places fit: near ({:.1f}, {:.1f}) and ({:.1f}, {:.1f}). ".format(*rivals_m)
            + "A walk with a turn, or a bearing from one more receiver, would settle it."
        )
    if position.sd_m <= VAGUE_M:
        return "ok", ""
    if not receivers:
        cause = "No receiver or placed access point hears it now. Add one where it is"
    elif len(receivers) == 1:
        cause = f"Only {min(receivers)} measures it. Add a receiver elsewhere, or walk on with turns"
    elif all(source.kind == "rssi" for source in heard):
        cause = "Signal strengths tell little. Add a receiver that measures bearings or ranges"
    else:
        cause = "The receivers are far away, or in line with it. Add one nearer, off that line"
    return "vague", f"The position is known only to about {position.sd_m:.0f} m. {cause}."


def _rivals_m(places_m: Floats) -> tuple[float, ...]:
    """The middles of two groups along the cloud's long axis, if a clear gap parts them (Otsu's split)."""
    centred_m = places_m - places_m.sum(axis=1, keepdims=True) / places_m.shape[1]
    along_m2, _, axis_deg = principal_axes((centred_m @ centred_m.T / places_m.shape[1]).tolist())
    if along_m2 < _LEAST_RIVAL * (1 - _LEAST_RIVAL) * _RIVALS_APART_M**2:
        return ()  # The gap alone would make it wider than that.
    along_m = np.array(displacement_m(axis_deg % 180, 1.0)) @ centred_m
    order = along_m.argsort()
    along_m = along_m[order]
    shares = np.arange(1, len(order)) / len(order)
    gaps_m = -along_m.cumsum()[:-1] / len(order) / (shares * (1 - shares))
    between_m2 = shares * (1 - shares) * gaps_m**2
    best = int(between_m2.argmax())
    within_m = math.sqrt(max(along_m2 - between_m2[best], 0.0))
    if abs(shares[best] - 0.5) > 0.5 - _LEAST_RIVAL:
        return ()
    if gaps_m[best] < max(_RIVALS_APART_M, _RIVALS_APART_SDS * within_m):
        return ()
    return tuple(float(axis.mean()) for group in np.split(order, [best + 1]) for axis in places_m[:, group])
