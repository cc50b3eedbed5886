"""A session's resolver, kept in the database between uploads so that any process can take the next one."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from lodewave.estimators import WalkResolver
from lodewave.store import walks
from lodewave.store.models import WalkSession
from lodewave_core.measurements import Period
from lodewave_core.settings import WalkSettings
from lodewave_core.state import from_plain, to_plain

# Raise it when the resolver's state changes shape or meaning: stored sessions then rebuild theirs.
STATE_VERSION = 1


@dataclass
class _Progress:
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


def advance(db: Session, session: WalkSession, new_periods: Sequence[Period]) -> WalkResolver:
    """Take in periods just stored, given in order. The outcome is the same in whatever order batches come."""
    progress = _saved(session)
    if progress is None or new_periods[0].index < progress.next_index:
        progress = progress or _fresh(session)
        progress.ahead = None
        new_periods = walks.load_periods(db, session.key, progress.gap_index)

    open_leg = progress.resolver.leg
    legs = {open_leg.index: open_leg} if open_leg else {}
    for period in new_periods:
        if leg := progress.resolver_for(period).add_period(period):
            legs[leg.index] = leg
    walks.replace_legs(db, session.key, min(legs, default=0), legs.values())
    session.progress = to_plain(progress)
    return progress.resolver


def current_resolver(db: Session, session: WalkSession) -> WalkResolver:
    progress = _saved(session)
    if progress is None:
        progress = _fresh(session)
        for period in walks.load_periods(db, session.key):
            progress.resolver_for(period).add_period(period)
    return progress.resolver


def _saved(session: WalkSession) -> _Progress | None:
    usable = session.progress is not None and session.progress["version"] == STATE_VERSION
    return from_plain(_Progress, session.progress) if usable else None


def _fresh(session: WalkSession) -> _Progress:
    return _Progress(STATE_VERSION, WalkResolver(from_plain(WalkSettings, session.settings)))
