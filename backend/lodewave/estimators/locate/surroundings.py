"""What a room may do to a fix: the cases over which the default method averages."""

from typing import NamedTuple

from lodewave.estimators.locate.batch import TYPICAL_SD_DEG, Batch


class Case(NamedTuple):
    """With the probability `chance`, multipath adds `spread_deg` to every deviation, in quadrature, and
    blocks one of `outlier_shares` of the receivers. All bearings also read `turn_deg` too far clockwise, as
    when north, or the heading of one array that took them all, is a little off. The nth strongest
    path is the direct one in proportion to n to the power of minus `order`."""

    chance: float
    spread_deg: float
    outlier_shares: tuple[float, ...]
    turn_deg: float = 0.0
    order: float = 1.5


class Surroundings(NamedTuple):
    """`cases` start with the sharpest. `assumed_sd_deg` goes to measurements that state no deviation. Wrong
    bearings `lean` towards the target's side of the room, from 0 (not at all) to 1."""

    cases: tuple[Case, ...]
    assumed_sd_deg: float = TYPICAL_SD_DEG
    lean: float = 0.0


_LEAN = 0.8
_STATED = (
    Case(0.984, 0, (0.1, 0.37), order=0.5),
    Case(0.01, 4, (0.05, 0.3)),
    Case(0.006, 12, (0.03, 0.2)),
)
_UNSTATED = (
    Case(0.12, 1.8, (0.05, 0.28)),
    Case(0.08, 5.5, (0.04, 0.25)),
    Case(0.28, 10, (0.03, 0.2)),
    Case(0.19, 9, (0.03, 0.2), turn_deg=-7),
    Case(0.19, 9, (0.03, 0.2), turn_deg=7),
    Case(0.14, 16, (0.03, 0.15)),
)
# Echoes that a receiver resolves are a sign of others that it does not.
_STATED_WITH_ECHOES = (
    _STATED[0]._replace(chance=0.9),
    *(case._replace(chance=0.1 * case.chance) for case in _UNSTATED),
)


def surroundings_of(batch: Batch) -> Surroundings:
    if not batch.stated:
        return Surroundings(_UNSTATED, assumed_sd_deg=1.0, lean=_LEAN)
    return Surroundings(_STATED_WITH_ECHOES if batch.has_alternatives else _STATED, lean=_LEAN)
