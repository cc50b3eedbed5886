"""A session's resolver, kept in the database between uploads so that any process can take the next one."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from lodewave.estimators import WalkResolver
from lodewave.services.uploads import resolving
from lodewave.services.uploads.resolving import Plain, Progress
from lodewave.store import walks
from lodewave.store.models import WalkSession
from lodewave.store.uploads import OpenWalk
from lodewave_core.measurements import Period
from lodewave_core.settings import WalkSettings
from lodewave_core.state import from_plain

# Raise it when the resolver's state changes shape or meaning: stored sessions then rebuild theirs.
STATE_VERSION = 1


def to_replay(db: Session, walk: OpenWalk, new_periods: Sequence[Period]) -> tuple[Plain, list[Period]]:
    """A saved state, and the periods to give it. The outcome is the same in whatever order batches come."""
    saved = _usable(walk.progress)
    if saved is not None and new_periods[0].index >= saved["next_index"]:
        return saved, list(new_periods)
    saved = (saved or _fresh(walk.settings)) | {"ahead": None}
    stored = [] if walk.key is None else walks.load_periods(db, walk.key, saved["gap_index"])
    return saved, sorted([*stored, *new_periods], key=lambda period: period.index)


def current_resolver(db: Session, session: WalkSession) -> WalkResolver:
    saved = _usable(session.progress)
    progress = from_plain(Progress, saved or _fresh(session.settings))
    for period in [] if saved else walks.load_periods(db, session.key):
        progress.resolver_for(period).add_period(period)
    return progress.resolver


def _usable(saved: Plain | None) -> Plain | None:
    return saved if saved is not None and saved["version"] == STATE_VERSION else None


def _fresh(settings: Plain) -> Plain:
    return resolving.fresh(STATE_VERSION, from_plain(WalkSettings, settings))
