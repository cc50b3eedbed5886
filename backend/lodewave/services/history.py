"""Past walks: finding, reading and deleting them. A phone reaches only its own."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy.orm import Session

from lodewave.services.access import Caller
from lodewave.services.errors import NotFoundError
from lodewave.services.paging import FOREIGN_CURSOR, Page
from lodewave.services.uploads import progress
from lodewave.store import walks
from lodewave.store.database import Database
from lodewave.store.models import DeletedSession, WalkSession
from lodewave.store.models.walks import clock_error_s
from lodewave.store.walks import SessionFilter
from lodewave_core.errors import InputError, require_text
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.measurements import Period
from lodewave_core.messages import MAX_NAME_LENGTH
from lodewave_core.reckoning import DeadReckoner, TrackPoint
from lodewave_core.settings import WalkSettings
from lodewave_core.state import from_plain

_EXPORT_PAGE = 500
MAX_NOTES_LENGTH = 10_000


@dataclass(frozen=True)
class SessionSummary:
    """`missing_periods` counts the gaps below the highest period stored.

    `notes` are the administrator's, and empty for a phone.
    """

    id: str
    device_id: str
    device_name: str
    label: str
    simulated: bool
    started_at: datetime
    ended_at: datetime
    finished: bool
    stored_periods: int
    missing_periods: int
    steps: int
    distance_m: float
    estimate: Estimate | None
    site_id: str | None
    notes: str


@dataclass(frozen=True)
class SessionDetail(SessionSummary):
    """`clock_error_s` is how far ahead the phone's clock was, if that keeps the walk out of fusion."""

    clock_error_s: float | None
    settings: WalkSettings
    track: list[TrackPoint]
    legs: list[Leg]


@dataclass(frozen=True)
class WholeSession(SessionDetail):
    periods: list[Period]
    estimates: list[Estimate]


def search(
    database: Database, caller: Caller, wanted: SessionFilter, cursor: str | None, limit: int
) -> Page[SessionSummary]:
    if wanted.device_id is None:
        wanted = replace(wanted, device_id=caller.device_id)
    elif not caller.may_see(wanted.device_id):
        return Page([], None)
    with database.read() as db:
        found = walks.search_sessions(db, wanted, _position_of(cursor) if cursor else None, limit + 1)
        more = len(found) > limit
        return Page(
            [summary(session, caller) for session in found[:limit]],
            _cursor_at(found[limit - 1]) if more else None,
        )


def search_all(database: Database, caller: Caller, wanted: SessionFilter) -> Iterator[SessionSummary]:
    cursor = None
    while True:
        page = search(database, caller, wanted, cursor, _EXPORT_PAGE)
        yield from page.items
        if (cursor := page.next_cursor) is None:
            return


def detail(database: Database, caller: Caller, session_id: str) -> SessionDetail:
    with database.read() as db:
        session = visible(db, caller, session_id)
        return _detail(db, caller, session, walks.load_periods(db, session.key))


def whole(database: Database, caller: Caller, session_id: str) -> WholeSession:
    with database.read() as db:
        session = visible(db, caller, session_id)
        stored = walks.load_periods(db, session.key)
        answers = [estimate for _, estimate in walks.load_estimates(db, session.key)]
        return WholeSession(**vars(_detail(db, caller, session, stored)), periods=stored, estimates=answers)


def periods(database: Database, caller: Caller, session_id: str, cursor: int, limit: int) -> Page[Period]:
    with database.read() as db:
        found = walks.load_periods(db, visible(db, caller, session_id).key, cursor, limit + 1)
    return Page(found[:limit], str(found[limit].index) if len(found) > limit else None)


def estimates(database: Database, caller: Caller, session_id: str, cursor: int, limit: int) -> Page[Estimate]:
    with database.read() as db:
        found = walks.load_estimates(db, visible(db, caller, session_id).key, cursor, limit + 1)
    return Page(
        [estimate for _, estimate in found[:limit]], str(found[limit][0]) if len(found) > limit else None
    )


def annotate(
    database: Database, caller: Caller, session_id: str, label: str | None, notes: str | None
) -> SessionSummary:
    """None leaves one as it is."""
    require_text("label", label or "", MAX_NAME_LENGTH)
    require_text("notes", re.sub(r"[\r\n\t]", " ", notes or ""), MAX_NOTES_LENGTH)
    with database.write(session_id) as db:
        session = visible(db, caller, session_id)
        session.label = session.label if label is None else label
        session.notes = session.notes if notes is None else notes
        return summary(session, caller)


def delete(database: Database, caller: Caller, session_id: str) -> None:
    with database.write(session_id) as db:
        forget(db, visible(db, caller, session_id))


def forget(db: Session, session: WalkSession) -> None:
    db.delete(session)
    db.add(DeletedSession(id=session.id))


def visible(db: Session, caller: Caller, session_id: str) -> WalkSession:
    session = walks.find_session(db, session_id)
    if session is None or not caller.may_see(session.device_id):
        raise NotFoundError("there is no such session")
    return session


def summary(session: WalkSession, caller: Caller) -> SessionSummary:
    return SessionSummary(
        id=session.id,
        device_id=session.device_id,
        device_name=session.device.name,
        label=session.label,
        simulated=session.simulated,
        started_at=session.started_at,
        ended_at=session.ended_at,
        finished=session.finished,
        stored_periods=session.periods,
        missing_periods=session.missing_periods,
        steps=session.steps,
        distance_m=round(session.distance_m, 2),
        estimate=from_plain(Estimate, session.estimate) if session.estimate else None,
        site_id=session.site_id,
        notes="" if caller.device_id else session.notes,
    )


def _detail(db: Session, caller: Caller, session: WalkSession, stored: list[Period]) -> SessionDetail:
    return SessionDetail(
        **vars(summary(session, caller)),
        clock_error_s=clock_error_s(session.clock_offset_s),
        settings=from_plain(WalkSettings, session.settings),
        track=DeadReckoner().advance(step for period in stored for step in period.steps),
        legs=progress.current_resolver(db, session).weigh_legs(walks.load_legs(db, session.key)),
    )


def _cursor_at(session: WalkSession) -> str:
    return base64.urlsafe_b64encode(f"{session.started_at.isoformat()} {session.key}".encode()).decode()


def _position_of(cursor: str) -> tuple[datetime, int]:
    try:
        started, key = base64.urlsafe_b64decode(cursor).decode().split()
        position = datetime.fromisoformat(started), int(key)
    except ValueError:
        position = None
    if position is None or not (1970 <= position[0].year <= 2200 and 0 <= position[1] < 2**31):
        raise InputError(FOREIGN_CURSOR)
    return position
