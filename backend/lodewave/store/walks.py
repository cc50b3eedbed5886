"""Queries over walks. Rows go in and come out as the core's own types."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Double,
    cast,
    exists,
    extract,
    func,
    insert,
    or_,
    select,
    true,
    tuple_,
)
from sqlalchemy.orm import Session, joinedload

from lodewave.store.models import (
    EstimateRow,
    LegRow,
    PeriodRow,
    PlacedZone,
    ReadingRow,
    VisitRow,
    WalkSession,
)
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.measurements import MAX_PERIOD_S, MAX_WALK_S, Period, Reading, Step
from lodewave_core.state import from_plain, to_plain

_PERIOD_COLUMNS = (
    "index",
    "start_s",
    "t_s",
    "heading_deg",
    "heading_sd_deg",
    "north_known",
    "north_shift_deg",
)
_SELDOM_READINGS = 10_000
_LONGEST_WALK = timedelta(seconds=MAX_WALK_S + MAX_PERIOD_S)
_ADD_PERIODS, _ADD_READINGS = insert(PeriodRow), insert(ReadingRow)
_READING_COLUMNS = ("period_index", "t_s", "rssi_dbm", "bssid", "frequency_mhz")
_LONGEST_STAY_S = 86_400
"""How long after a walk a visit that it overlaps may end, and still be found. It bounds an index's scan."""


@dataclass(frozen=True)
class SessionFilter:
    """`since` and `until` keep the sessions that overlap that span."""

    device_id: str | None = None
    bssid: str | None = None
    since: datetime | None = None
    until: datetime | None = None
    site_id: str | None = None
    zone: str | None = None


def find_session(db: Session, session_id: str) -> WalkSession | None:
    return db.scalar(select(WalkSession).where(WalkSession.id == session_id))


def search_sessions(
    db: Session, wanted: SessionFilter, before: tuple[datetime, int] | None, limit: int
) -> Sequence[WalkSession]:
    """Newest first. Paging by (start, key) stays exact while walks are added and deleted."""
    query = select(WalkSession).options(joinedload(WalkSession.device))
    if wanted.device_id is not None:
        query = query.where(WalkSession.device_id == wanted.device_id)
    if wanted.bssid is not None:
        query = query.where(_heard(db, wanted.bssid))
    if wanted.site_id is not None:
        # The concatenation keeps the planner on the index that gives the order.
        query = query.where(WalkSession.site_id + "" == wanted.site_id)
    if wanted.zone is not None:
        query = query.where(WalkSession.site_id + "" != "", _was_in(wanted.zone))
    if wanted.since is not None:
        query = query.where(WalkSession.ended_at >= wanted.since)
        if wanted.since.year > 1970:
            query = query.where(WalkSession.started_at >= wanted.since - _LONGEST_WALK)
    if wanted.until is not None:
        query = query.where(WalkSession.started_at <= wanted.until)
    if before is not None:
        query = query.where(tuple_(WalkSession.started_at, WalkSession.key) < before)
    return db.scalars(
        query.order_by(WalkSession.started_at.desc(), WalkSession.key.desc()).limit(limit)
    ).all()


def _heard(db: Session, bssid: str) -> ColumnElement[bool]:
    """A seldom heard access point's walks are looked up. A common one's are soon met, going back in time."""
    first = select(ReadingRow.session_key).where(ReadingRow.bssid == bssid).limit(_SELDOM_READINGS)
    if db.execute(select(func.count()).select_from(first.subquery())).scalar_one() < _SELDOM_READINGS:
        return WalkSession.key.in_(list(db.scalars(first.distinct())))
    return exists().where(ReadingRow.bssid == bssid, ReadingRow.session_key == WalkSession.key)


def _was_in(zone: str) -> ColumnElement[bool]:
    first_s, last_s = extract("epoch", WalkSession.started_at), extract("epoch", WalkSession.ended_at)
    visited = exists().where(
        VisitRow.device_id == WalkSession.device_id,
        VisitRow.site_id + "" == WalkSession.site_id,
        VisitRow.zone == zone,
        # SQLite's epoch is in whole seconds.
        VisitRow.entered_s < last_s + 1,
    )
    return or_(
        exists().where(PlacedZone.session_key == WalkSession.key, PlacedZone.zone == zone),
        visited.where(VisitRow.left_s.is_(None)),
        visited.where(VisitRow.left_s.between(cast(first_s, Double), cast(last_s + _LONGEST_STAY_S, Double))),
    )


def add_periods(db: Session, by_session_key: Mapping[int, Sequence[Period]]) -> None:
    periods = [(session_key, period) for session_key, own in by_session_key.items() for period in own]
    period_rows = [
        {name: getattr(period, name) for name in _PERIOD_COLUMNS}
        | {"session_key": session_key, "steps": [[s.t_s, s.length_m, s.heading_deg] for s in period.steps]}
        for session_key, period in periods
    ]
    reading_rows = [
        to_plain(reading) | {"session_key": session_key, "period_index": period.index, "position": position}
        for session_key, period in periods
        for position, reading in enumerate(period.readings)
    ]
    for statement, rows in ((_ADD_PERIODS, period_rows), (_ADD_READINGS, reading_rows)):
        if rows:
            db.connection().execute(statement, rows)


def load_periods(
    db: Session,
    session_key: int,
    first_index: int = 0,
    limit: int | None = None,
    *,
    among: Sequence[int] = (),
) -> list[Period]:
    """With `among`, only those of these indices."""
    rows = (
        db.execute(
            select(PeriodRow.__table__)
            .where(PeriodRow.session_key == session_key, PeriodRow.index >= first_index)
            .where(PeriodRow.index.in_(among) if among else true())
            .order_by(PeriodRow.index)
            .limit(limit)
        )
        .mappings()
        .all()
    )
    if not rows:
        return []
    readings: defaultdict[int, list[Reading]] = defaultdict(list)
    for period_index, *values in db.execute(
        select(*(ReadingRow.__table__.c[name] for name in _READING_COLUMNS))
        .where(
            ReadingRow.session_key == session_key,
            ReadingRow.period_index.in_(among)
            if among
            else ReadingRow.period_index.between(first_index, rows[-1]["index"]),
        )
        .order_by(ReadingRow.period_index, ReadingRow.position)
    ):
        readings[period_index].append(Reading(*values))
    return [
        Period(
            **{name: row[name] for name in _PERIOD_COLUMNS},
            steps=tuple(Step(*step) for step in row["steps"]),
            readings=tuple(readings[row["index"]]),
        )
        for row in rows
    ]


def periods_between(db: Session, session_key: int, first_s: float, last_s: float) -> list[Period]:
    """Those that overlap a span of the session's own time."""
    low, high = db.execute(
        select(func.min(PeriodRow.index), func.max(PeriodRow.index)).where(
            PeriodRow.session_key == session_key,
            PeriodRow.t_s.between(first_s, last_s + MAX_PERIOD_S),
            PeriodRow.start_s <= last_s,
        )
    ).one()
    periods = [] if low is None else load_periods(db, session_key, low, high + 1 - low)
    return [period for period in periods if period.t_s >= first_s and period.start_s <= last_s]


def load_legs(db: Session, session_key: int) -> list[Leg]:
    query = select(LegRow.leg).where(LegRow.session_key == session_key).order_by(LegRow.index)
    return [from_plain(Leg, leg) for leg in db.scalars(query)]


def load_estimates(
    db: Session, session_key: int, first_index: int = 0, limit: int | None = None
) -> list[tuple[int, Estimate]]:
    """Each with the index of the period that it followed."""
    rows = db.execute(
        select(EstimateRow.period_index, EstimateRow.estimate)
        .where(EstimateRow.session_key == session_key, EstimateRow.period_index >= first_index)
        .order_by(EstimateRow.period_index)
        .limit(limit)
    )
    return [(period_index, from_plain(Estimate, estimate)) for period_index, estimate in rows]


def sample_estimates(db: Session, session: WalkSession, about: int) -> list[dict[str, Any]]:
    """As stored, in order: the last of each of `about` equal stretches of the walk."""
    own, each = EstimateRow.session_key == session.key, session.last_index // about + 1
    kept = select(func.max(EstimateRow.period_index)).where(own).group_by(EstimateRow.period_index // each)
    query = select(EstimateRow.estimate).where(own, EstimateRow.period_index.in_(kept))
    return list(db.scalars(query.order_by(EstimateRow.period_index)))


def first_estimates_of_legs(db: Session, session_key: int) -> list[dict[str, Any]]:
    """As stored: for each leg, the first answer that weighed it."""
    own, leg_index = EstimateRow.session_key == session_key, EstimateRow.estimate["leg_index"].as_integer()
    kept = select(func.min(EstimateRow.period_index)).where(own).group_by(leg_index)
    return list(db.scalars(select(EstimateRow.estimate).where(own, EstimateRow.period_index.in_(kept))))
