"""A walk's resolver as plain values, so that any process can carry it on. Nothing here touches a database."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lodewave.estimators import WalkResolver
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.measurements import Period
from lodewave_core.settings import WalkSettings
from lodewave_core.state import from_plain, to_plain

Plain = dict[str, Any]


@dataclass
class Progress:
    """`unbroken` has had every period before `gap_index`. `ahead` has also had those beyond the gap."""

    version: int
    unbroken: WalkResolver
    gap_index: int = 0
    ahead: WalkResolver | None = None
    next_index: int = 0

    @property
    def resolver(self) -> WalkResolver:
        return self.ahead or self.unbroken

    def resolver_for(self, period: Period) -> WalkResolver:
        if self.ahead is None and period.index == self.gap_index:
            self.gap_index += 1
        elif self.ahead is None:
            self.ahead = from_plain(WalkResolver, to_plain(self.unbroken))
        self.next_index = period.index + 1
        return self.resolver


@dataclass(frozen=True)
class Advanced:
    """`legs` replace those from the first of them on, or all if there are none."""

    progress: Plain
    legs: list[Leg]
    estimate: Estimate | None


def fresh(version: int, settings: WalkSettings) -> Plain:
    plain: Plain = to_plain(Progress(version, WalkResolver(settings)))
    return plain


def advanced(saved: Plain, periods: Sequence[Period]) -> Advanced:
    progress = from_plain(Progress, saved)
    open_leg = progress.resolver.leg
    legs = {open_leg.index: open_leg} if open_leg else {}
    for period in periods:
        if leg := progress.resolver_for(period).add_period(period):
            legs[leg.index] = leg
    return Advanced(
        to_plain(progress), sorted(legs.values(), key=lambda leg: leg.index), progress.resolver.estimate()
    )
