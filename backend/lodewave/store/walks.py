"""Queries over walks. Rows go in and come out as the core's own types."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import delete, exists, func, insert, select, tuple_
from sqlalchemy.orm import Session, joinedload

from lodewave.store.models import EstimateRow, LegRow, PeriodRow, ReadingRow, WalkSession
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.measurements import MAX_PERIOD_S, Period, Reading, Step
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


@dataclass(frozen=True)
class SessionFilter:
    """`since` and `until` keep the sessions that overlap that span."""

    device_id: str | None = None
    bssid: str | None = None
    since: datetime | None = None
    until: datetime | None = None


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
        query = query.where(
            exists().where(ReadingRow.bssid == wanted.bssid, ReadingRow.session_key == WalkSession.key)
        )
    if wanted.since is not None:
        query = query.where(WalkSession.ended_at >= wanted.since)
    if wanted.until is not None:
        query = query.where(WalkSession.started_at <= wanted.until)
    if before is not None:
        query = query.where(tuple_(WalkSession.started_at, WalkSession.key) < before)
    return db.scalars(
        query.order_by(WalkSession.started_at.desc(), WalkSession.key.desc()).limit(limit)
    ).all()


def add_periods(db: Session, session_key: int, periods: Sequence[Period]) -> None:
    period_rows = [
        {name: getattr(period, name) for name in _PERIOD_COLUMNS}
        | {"session_key": session_key, "steps": [[s.t_s, s.length_m, s.heading_deg] for s in period.steps]}
        for period in periods
    ]
    reading_rows = [
        to_plain(reading) | {"session_key": session_key, "period_index": period.index, "position": position}
        for period in periods
        for position, reading in enumerate(period.readings)
    ]
    for model, rows in ((PeriodRow, period_rows), (ReadingRow, reading_rows)):
        if rows:
            db.execute(insert(model), rows)


def load_periods(
    db: Session, session_key: int, first_index: int = 0, limit: int | None = None
) -> list[Period]:
    rows = (
        db.execute(
            select(PeriodRow.__table__)
            .where(PeriodRow.session_key == session_key, PeriodRow.index >= first_index)
            .order_by(PeriodRow.index)
            .limit(limit)
        )
        .mappings()
        .all()
    )
    if not rows:
        return []
    readings: defaultdict[int, list[Reading]] = defaultdict(list)
    for row in db.execute(
        select(ReadingRow.__table__)
        .where(
            ReadingRow.session_key == session_key,
            ReadingRow.period_index.between(first_index, rows[-1]["index"]),
        )
        .order_by(ReadingRow.period_index, ReadingRow.position)
    ):
        readings[row.period_index].append(Reading(row.t_s, row.rssi_dbm, row.bssid, row.frequency_mhz))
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


def replace_legs(db: Session, session_key: int, first_index: int, legs: Iterable[Leg]) -> None:
    db.execute(delete(LegRow).where(LegRow.session_key == session_key, LegRow.index >= first_index))
    db.add_all(LegRow(session_key=session_key, index=leg.index, leg=to_plain(leg)) for leg in legs)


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
