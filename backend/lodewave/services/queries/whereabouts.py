"""Where a device, or everyone in a site, is now or was at a time."""

import time
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from lodewave.services.devices import find_device
from lodewave.services.queries import reasons, walking
from lodewave.services.queries.answers import (
    LONGEST_GAP_S,
    LOST_AFTER_S,
    ROUNDING_S,
    STALE_AFTER_S,
    Position,
    Source,
    Whereabouts,
    in_words,
    position_in,
    position_of,
    sources_in,
    utc,
)
from lodewave.services.sites.loading import load_site
from lodewave.store import positions
from lodewave.store.database import Database
from lodewave.store.models import Device, MeasurementRow, VisitRow, WhereaboutsRow
from lodewave.store.positions import Stored
from lodewave.store.tracks import may_have_begun_by
from lodewave_core.errors import InputError

_WANDER_M_PER_S = 0.5
_SOURCES_WITHIN_S = 5.0
_MOST_ROWS = 200_000


@dataclass(frozen=True)
class SiteWhereabouts:
    site_id: str
    at: datetime
    devices: list[Whereabouts]


def of_device(database: Database, device_id: str, at_s: float | None) -> Whereabouts:
    when_s = _when(at_s)
    with database.read() as db:
        device = find_device(db, device_id)
        latest = db.get(WhereaboutsRow, device_id) if at_s is None else None
        found = _from_verdict(device, latest, when_s) if latest else None
        if found is None or found.position is None:
            before, after = positions.around(db, device_id, when_s + ROUNDING_S)
            stored = _from_track(device, before, after, when_s)
            last = stored.position or stored.last_position
            if found is None or (last and latest and last.time.timestamp() > latest.t_s + ROUNDING_S):
                found = stored  # Late data has come, which only hindsight takes in.
            elif last and found.last_position is None:
                found = replace(found, last_position=last, age_s=stored.age_s, stale=stored.stale)
        # A phone's clock may run a little ahead of the server's.
        walk = walking.latest_walk(db, device_id, when_s + (LOST_AFTER_S if at_s is None else 0))
        found = replace(found, walk=walking.estimate_of(db, walk, at_s) if walk else None)
        if found.position:
            if at_s is not None:
                heard = _heard(db, MeasurementRow.device_id == device_id, at_s)
                found = replace(found, sources=heard.get(device_id, ()))
            if found.stale and (
                behind := reasons.fusion_behind(reasons.backlog_wait_s(db, device_id, when_s))
            ):
                found = replace(found, status=behind.status, message=behind.message)
            zones = zones_at(
                db, at_s, VisitRow.device_id == device_id, VisitRow.site_id + "" == found.site_id
            )
            return replace(found, zones=zones.get(device_id, ()))
        says = reasons.Reason(found.status, found.message) if found.status != "last_heard" else None
        placed_s = found.last_position.time.timestamp() if found.last_position else None
        case = reasons.Case(device, when_s, at_s is None, found.site_id, placed_s, says, walk, found.walk)
        status, message = reasons.why_no_position(db, case)
        return replace(found, status=status, message=message)


def in_site(database: Database, site_id: str, at_s: float | None, within_s: float) -> SiteWhereabouts:
    with database.read() as db:
        load_site(db, site_id)
        return SiteWhereabouts(site_id, utc(_when(at_s)), everyone(db, site_id, at_s, within_s))


def everyone(db: Session, site_id: str, at_s: float | None, within_s: float) -> list[Whereabouts]:
    """By name. Now, those heard `within_s`; at a time, those who had a position then."""
    when_s = _when(at_s)
    if at_s is None:
        query = select(Device, WhereaboutsRow).join(WhereaboutsRow)
        rows = db.execute(
            query.where(WhereaboutsRow.site_id == site_id, WhereaboutsRow.t_s >= when_s - within_s)
        )
        found = [_from_verdict(device, latest, when_s) for device, latest in rows]
    else:
        found = _everyone_then(db, site_id, at_s, min(within_s, LOST_AFTER_S))
    zones = zones_at(db, at_s, VisitRow.site_id == site_id)
    found = [replace(one, zones=zones.get(one.device_id, ())) if one.position else one for one in found]
    return sorted(found, key=lambda one: (one.device_name.casefold(), one.device_id))


def zones_at(db: Session, at_s: float | None, *whose: ColumnElement[bool]) -> dict[str, tuple[str, ...]]:
    """By device, the latest entered first. Visits have hysteresis, which a look at the plan would not."""
    visits = select(VisitRow.entered_s, VisitRow.zone, VisitRow.device_id).where(*whose)
    if at_s is not None:
        visits = visits.where(VisitRow.entered_s <= at_s + ROUNDING_S)
    rows = list(db.execute(visits.where(VisitRow.left_s.is_(None))))
    if at_s is not None:
        rows += db.execute(visits.where(VisitRow.left_s > at_s, may_have_begun_by(db, at_s)))
    zones: dict[str, tuple[str, ...]] = {}
    for _, zone, device_id in sorted(rows, reverse=True):
        zones[device_id] = (*zones.get(device_id, ()), zone)
    return zones


def _when(at_s: float | None) -> float:
    now_s = time.time()
    if at_s is not None and at_s > now_s + LOST_AFTER_S:
        raise InputError(f"at is {in_words(at_s - now_s)} in the future; a time with no zone is taken as UTC")
    return now_s if at_s is None else at_s


def _everyone_then(db: Session, site_id: str, at_s: float, within_s: float) -> list[Whereabouts]:
    tracks = positions.in_site(db, site_id, at_s - within_s, at_s + LONGEST_GAP_S, _MOST_ROWS)
    heard = _heard(db, MeasurementRow.site_id == site_id, at_s)
    found = []
    for device in db.scalars(select(Device).where(Device.id.in_(tracks))):
        track = tracks[device.id]
        if split := bisect_right(track, at_s + ROUNDING_S, key=lambda row: row.t_s):
            one = _from_track(device, track[split - 1], track[split] if split < len(track) else None, at_s)
            found.append(replace(one, sources=heard.get(device.id, ())))
    return found


def _from_verdict(device: Device, latest: WhereaboutsRow, now_s: float) -> Whereabouts:
    verdict = latest.verdict
    found = _aged(device, latest.site_id, position_in(verdict), now_s)
    if now_s - latest.t_s > LOST_AFTER_S or found.last_position:
        return found
    if found.stale and verdict["status"] == "ok":
        return replace(found, sources=sources_in(verdict))
    return replace(found, status=verdict["status"], message=verdict["message"], sources=sources_in(verdict))


def _from_track(device: Device, before: Stored | None, after: Stored | None, at_s: float) -> Whereabouts:
    if before is None:
        return _aged(device, None, None, at_s)
    joined = after and after.site_id == before.site_id and after.t_s - before.t_s <= LONGEST_GAP_S
    if after and joined and at_s - before.t_s > ROUNDING_S:
        return replace(_aged(device, before.site_id, _between(before, after, at_s), at_s), interpolated=True)
    return _aged(device, before.site_id, position_of(*before[:7]), at_s)


def _between(before: Stored, after: Stored, at_s: float) -> Position:
    gap_s = after.t_s - before.t_s
    share = (at_s - before.t_s) / gap_s
    x_m, y_m, xx_m2, xy_m2, yy_m2 = (
        a + share * (b - a) for a, b in zip(before[1:6], after[1:6], strict=True)
    )
    # The way between need not be straight: a Brownian bridge, widest halfway.
    wander_m2 = share * (1 - share) * (_WANDER_M_PER_S * gap_s) ** 2 / 2
    smoothed = before.smoothed and after.smoothed
    return position_of(at_s, x_m, y_m, xx_m2 + wander_m2, xy_m2, yy_m2 + wander_m2, smoothed)


def _aged(device: Device, site_id: str | None, position: Position | None, at_s: float) -> Whereabouts:
    lost = Whereabouts(
        device.id, device.name, device.kind, utc(at_s), "last_heard", "It is no longer heard.", site_id
    )
    if position is None:
        return lost
    age_s = round(max(at_s - position.time.timestamp(), 0.0), 3)
    if age_s > LOST_AFTER_S:
        message = f"It was last placed {in_words(age_s)} before."
        return replace(lost, message=message, last_position=position, age_s=age_s, stale=True)
    found = replace(lost, status="ok", message="", position=position, age_s=age_s)
    if age_s > STALE_AFTER_S:
        message = f"This position is {in_words(age_s)} old, and it may have moved since."
        return replace(found, status="stale", message=message, stale=True)
    return found


def _heard(db: Session, whose: ColumnElement[bool], at_s: float) -> dict[str, tuple[Source, ...]]:
    """By device, each receiver's last measurements up to a time."""
    row = MeasurementRow
    query = select(row.device_id, row.receiver, row.t_s, row.bearing_deg, row.range_m, row.rssi_dbm).where(
        whose, row.t_s.between(at_s - _SOURCES_WITHIN_S, at_s + ROUNDING_S)
    )
    latest: defaultdict[str, dict[tuple[str, str], Source]] = defaultdict(dict)
    for device_id, name, t_s, *values in db.execute(
        query.order_by(row.t_s.desc(), row.key).limit(_MOST_ROWS)
    ):
        for kind, value in zip(("bearing", "range", "rssi"), values, strict=True):
            if value is not None and (name, kind) not in latest[device_id]:
                latest[device_id][name, kind] = Source(name, kind, utc(t_s), value)
    return {device_id: tuple(found[key] for key in sorted(found)) for device_id, found in latest.items()}
