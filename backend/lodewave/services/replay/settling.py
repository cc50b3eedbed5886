"""What chose between a leg's two candidates, and when."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal

import numpy as np

from lodewave.estimators.arrays import offsets_m
from lodewave_core import Estimate, Leg

_NUMBERS = attrgetter(
    "t_s", "x_m", "y_m", "bearing_deg", "within_deg", "range_m", "range_low_m", "range_high_m"
)
_SURE = 0.9
_LOOK_AHEAD_S = 300.0
"""Beyond this, drift leaves little to say about which side of an old line something lies."""


@dataclass(frozen=True)
class Settled:
    """`candidate` is a place in the leg's `candidates_deg`, at odds of at least 9 to 1 from `t_s` on.

    `by` is `site`, with the `sources` that it used; `walk_so_far`, if the leg's own end was enough;
    or `later_walk`.
    """

    candidate: int
    t_s: float
    by: Literal["site", "walk_so_far", "later_walk"]
    sources: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReplayLeg:
    leg: Leg
    settled: Settled | None


def settle(legs: Sequence[Leg], estimates: Sequence[Estimate]) -> list[ReplayLeg]:
    """`legs` have been weighed in hindsight. `estimates` are in time order."""
    if not estimates:
        return [ReplayLeg(leg, None) for leg in legs]
    answers = _Answers(estimates)
    return [ReplayLeg(leg, answers.settled(leg) if leg.candidates_deg else None) for leg in legs]


class _Answers:
    """Each estimate as the access point's place on the track, with its doubt along and across the bearing."""

    def __init__(self, estimates: Sequence[Estimate]) -> None:
        self._estimates = estimates
        self._t_s, x_m, y_m, bearing_deg, within_deg, range_m, low_m, high_m = np.array(
            list(map(_NUMBERS, estimates))
        ).T
        outward = offsets_m(bearing_deg, 1.0)
        phone_m = np.column_stack([x_m, y_m])
        self._place_m = phone_m - outward * range_m[:, None]
        self._along_m = outward * ((high_m - low_m) / 2)[:, None]
        self._across_m = offsets_m(bearing_deg + 90, 1.0) * (range_m * np.radians(within_deg))[:, None]
        self._resolved = np.array([one.status == "resolved" for one in estimates])

    def settled(self, leg: Leg) -> Settled | None:
        first, last = np.searchsorted(self._t_s, [leg.t_s - 1e-3, leg.t_s + _LOOK_AHEAD_S]).tolist()
        sides = self._sides(leg, first, last)
        if len(sure := np.flatnonzero(sides)):
            side = sides[sure[-1]]
            overruled = np.flatnonzero(sides == -side)
            at = first + int(sure[sure > overruled[-1]][0] if len(overruled) else sure[0])
            candidate, answer = int(side < 0), self._estimates[at]
            if answer.settled_by:
                return Settled(candidate, answer.t_s, "site", answer.settled_by)
            # All that came later has the last word.
            if leg.probabilities[candidate] >= 0.5:
                at_once = answer.leg_index == leg.index and (answer.x_m, answer.y_m) == (leg.x_m, leg.y_m)
                return Settled(candidate, answer.t_s, "walk_so_far" if at_once else "later_walk")
        if max(leg.probabilities) >= _SURE:
            return Settled(int(np.argmax(leg.probabilities)), self._estimates[-1].t_s, "later_walk")
        return None

    def _sides(self, leg: Leg, first: int, last: int) -> np.ndarray:
        """For each estimate, 1 if the access point is surely to the leg's left, -1 if to its right, or 0."""
        span, leftward = slice(first, last), offsets_m(np.array(leg.heading_deg - 90.0), 1.0)
        left_m = (self._place_m[span] - (leg.x_m, leg.y_m)) @ leftward
        # An 80% interval leaves 10% on each side, so to lie beyond it is to have odds of 9 to 1.
        doubt_m = np.hypot(self._along_m[span] @ leftward, self._across_m[span] @ leftward)
        sides = np.sign(left_m) * (self._resolved[span] & (np.abs(left_m) > doubt_m))
        link = self._estimates[first].bssid if first < last else None
        for at, one in enumerate(self._estimates[span]):
            if one.bssid != link:
                sides[at:] = 0
                break
            # While a leg is the latest, the resolver has weighed it exactly.
            if one.leg_index == leg.index and one.leg_probabilities and not one.settled_by:
                left, right = one.leg_probabilities
                sides[at] = (left >= _SURE) - (right >= _SURE)
        return np.asarray(sides)
