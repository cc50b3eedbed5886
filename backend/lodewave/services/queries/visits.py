"""Who is or was in a zone, and for how long."""

import math
import time
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Select, case, func, select, tuple_
from sqlalchemy.orm import Session

from lodewave.services.devices import find_device
from lodewave.services.errors import NotFoundError
from lodewave.services.paging import FOREIGN_CURSOR, Page
from lodewave.services.queries.answers import LOST_AFTER_S, utc
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.store.database import Database
from lodewave.store.models import Device, VisitRow, WhereaboutsRow
from lodewave.store.tracks import may_have_begun_by
from lodewave_core.errors import InputError

_OPEN = VisitRow.left_s.is_(None)


@dataclass(frozen=True)
class VisitFilter:
    site_id: str
    zone: str | None
    device_id: str | None
    since_s: float
    until_s: float


@dataclass(frozen=True)
class Visit:
    """`left_at` is null while it lasts. `duration_s` is the whole visit's, whatever the span asked for."""

    device_id: str
    device_name: str
    zone: str
    entered_at: datetime
    left_at: datetime | None
    duration_s: float


@dataclass(frozen=True)
class ZoneTotal:
    """`duration_s` counts only the time within the span."""

    device_id: str
    device_name: str
    zone: str
    visits: int
    duration_s: float


@dataclass(frozen=True)
class ZoneTotals:
    since: datetime
    until: datetime
    totals: list[ZoneTotal]


def search(
    database: Database, wanted: VisitFilter, present: bool, cursor: str | None, limit: int
) -> Page[Visit]:
    """Visits that still last come first, then the others by when they ended, latest first."""
    left_s, key = _position_of(cursor) if cursor else (math.inf, 2**62)
    columns = (
        VisitRow.key,
        VisitRow.device_id,
        Device.name,
        VisitRow.zone,
        VisitRow.entered_s,
        VisitRow.left_s,
    )
    with database.read() as db:
        query = _matching(db, wanted, select(*columns, _end_s().label("end_s")))
        rows: list[Any] = []
        if left_s == math.inf:
            lasting = query.where(_OPEN, VisitRow.key < key, _end_s() >= min(wanted.since_s, time.time() - 1))
            if present:
                lasting = lasting.where(_end_s() >= time.time() - LOST_AFTER_S)
            rows += db.execute(lasting.order_by(VisitRow.key.desc()).limit(limit + 1))
        if not present and len(rows) <= limit:
            ended = query.where(VisitRow.left_s >= wanted.since_s, may_have_begun_by(db, wanted.until_s))
            if left_s < math.inf:
                ended = ended.where(tuple_(VisitRow.left_s, VisitRow.key) < (left_s, key))
            rows += db.execute(ended.order_by(VisitRow.left_s.desc(), VisitRow.key.desc()).limit(limit + 1))
    items = [
        Visit(
            row.device_id,
            row.name,
            row.zone,
            utc(row.entered_s),
            None if row.left_s is None else utc(row.left_s),
            round(max(row.end_s - row.entered_s, 0.0), 1),
        )
        for row in rows[:limit]
    ]
    if len(rows) <= limit:
        return Page(items, None)
    last = rows[limit - 1]
    return Page(items, f"{math.inf if last.left_s is None else last.left_s!r}_{last.key}")


def totals(database: Database, wanted: VisitFilter) -> ZoneTotals:
    """By zone, and within one the longest stay first."""
    end_s = _end_s()
    first_s = case((VisitRow.entered_s < wanted.since_s, wanted.since_s), else_=VisitRow.entered_s)
    last_s = case((end_s > wanted.until_s, wanted.until_s), else_=end_s)
    whose = (VisitRow.device_id, Device.name, VisitRow.zone)
    sums: dict[tuple[str, str, str], tuple[int, float]] = {}
    with database.read() as db:
        query = _matching(db, wanted, select(*whose, func.count(), func.sum(last_s - first_s)))
        # Apart, each half walks the index.
        for half in (_OPEN, (VisitRow.left_s > wanted.since_s) & may_have_begun_by(db, wanted.until_s)):
            found = db.execute(query.where(half, last_s > first_s).group_by(*whose))
            for device_id, name, zone, count, duration_s in found:
                earlier = sums.get((device_id, name, zone), (0, 0.0))
                sums[device_id, name, zone] = earlier[0] + count, earlier[1] + duration_s
    rows = [ZoneTotal(*key, count, round(duration_s, 1)) for key, (count, duration_s) in sums.items()]
    rows.sort(key=lambda one: (one.zone, -one.duration_s, one.device_id))
    return ZoneTotals(utc(wanted.since_s), utc(wanted.until_s), rows)


def _end_s() -> ColumnElement[float]:
    """A visit left open, as when the server stopped, counts only for as long as the device was heard."""
    now_s = time.time()
    return func.coalesce(
        VisitRow.left_s, case((WhereaboutsRow.t_s < now_s - LOST_AFTER_S, WhereaboutsRow.t_s), else_=now_s)
    )


def _matching(
    db: Session, wanted: VisitFilter, columns: "Select[*tuple[Any, ...]]"
) -> "Select[*tuple[Any, ...]]":
    site = load_site(db, wanted.site_id)
    query = (
        columns.select_from(VisitRow)
        .join(Device, Device.id == VisitRow.device_id)
        .outerjoin(WhereaboutsRow, WhereaboutsRow.device_id == VisitRow.device_id)
        .where(VisitRow.entered_s <= wanted.until_s)
    )
    if wanted.zone is not None:
        query = query.where(VisitRow.zone == _zone_named(db, site, wanted.zone))
    if wanted.device_id is None:
        return query.where(VisitRow.site_id == wanted.site_id)
    find_device(db, wanted.device_id)
    # The concatenation keeps the planner on the device's index.
    return query.where(VisitRow.device_id == wanted.device_id, VisitRow.site_id + "" == wanted.site_id)


def _zone_named(db: Session, site: LoadedSite, name: str) -> str:
    """A misspelt zone must not pass for an empty one. One taken off the plan keeps its visits."""
    zones = sorted({zone.name for zone in site.plan.zones}) if site.plan else []
    if name in zones:
        return name
    if alike := [zone for zone in zones if zone.casefold() == name.strip().casefold()]:
        return alike[0]
    if db.scalar(select(VisitRow.key).where(VisitRow.site_id == site.id, VisitRow.zone == name).limit(1)):
        return name
    raise NotFoundError(f"there is no zone {name!r}; the site has {', '.join(zones[:30]) or 'none'}")


def _position_of(cursor: str) -> tuple[float, int]:
    try:
        left, key = cursor.split("_")
        if float(left) > -math.inf and 0 <= int(key) < 2**62:
            return float(left), int(key)
    except ValueError:
        pass
    raise InputError(FOREIGN_CURSOR)
