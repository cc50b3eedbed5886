"""Writing what fusion works out. Times are Unix seconds."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from sqlalchemy import ColumnElement, bindparam, delete, exists, func, insert, or_, select
from sqlalchemy.orm import Session

from lodewave.inputs import Start
from lodewave.store.models import Base, PositionRow, VisitRow

Interval = tuple[float, float]
"""A visit's entry and exit. The exit is infinite while it lasts."""

_VAGUEST_START_M = 3.0
_POSITIONS, _WHEREABOUTS = Base.metadata.tables["positions"], Base.metadata.tables["whereabouts"]
_VALUES = ("t_s", "x_m", "y_m", "xx_m2", "xy_m2", "yy_m2")


class Placed(Protocol):
    @property
    def t_s(self) -> float: ...
    @property
    def x_m(self) -> float: ...
    @property
    def y_m(self) -> float: ...
    @property
    def covariance_m2(self) -> tuple[tuple[float, float], tuple[float, float]]: ...


class Stretch(NamedTuple):
    """A device's positions after `after_s` and up to `until_s`."""

    device_id: str
    after_s: float
    until_s: float
    positions: Iterable[Placed]


def _track_of(device_id: object, site_id: object) -> tuple[ColumnElement[bool], ...]:
    # The concatenation keeps the planner from choosing the site's index over the device's.
    return PositionRow.device_id == device_id, PositionRow.site_id + "" == site_id


_DROP_POSITIONS = delete(_POSITIONS).where(
    *_track_of(bindparam("device"), bindparam("site")),
    PositionRow.t_s > bindparam("after_s"),
    PositionRow.t_s <= bindparam("until_s"),
)


def replace_positions(db: Session, site_id: str, stretches: Sequence[Stretch], *, smoothed: bool) -> None:
    """Each stretch is of another device."""
    spans, rows = [], {}
    for device_id, after_s, until_s, positions in stretches:
        spans.append({"device": device_id, "site": site_id, "after_s": after_s, "until_s": until_s})
        owner = {"device_id": device_id, "site_id": site_id, "smoothed": smoothed}
        for one in positions:
            (xx_m2, xy_m2), (_, yy_m2) = one.covariance_m2
            values = one.t_s, one.x_m, one.y_m, xx_m2, xy_m2, yy_m2
            if after_s < one.t_s <= until_s and all(map(math.isfinite, values)):
                rows[device_id, one.t_s] = owner | dict(zip(_VALUES, map(float, values), strict=True))
    if spans:
        db.connection().execute(_DROP_POSITIONS, spans)
    if rows:
        db.connection().execute(insert(_POSITIONS), list(rows.values()))


def put_whereabouts(db: Session, rows: Sequence[dict[str, Any]]) -> None:
    """Each is of another device."""
    if rows:
        device_ids = [row["device_id"] for row in rows]
        db.connection().execute(delete(_WHEREABOUTS).where(_WHEREABOUTS.c.device_id.in_(device_ids)))
        db.connection().execute(insert(_WHEREABOUTS), rows)


def start_at(db: Session, device_id: str, site_id: str, t_s: float, *, within_s: float) -> Start | None:
    """Where the device last was, if that is recent and sharp enough to go on from."""
    query = select(PositionRow).where(
        *_track_of(device_id, site_id), PositionRow.t_s.between(t_s - within_s, t_s)
    )
    row = db.scalar(query.order_by(PositionRow.t_s.desc()).limit(1))
    if row is None or (sd_m := math.sqrt(row.xx_m2 + row.yy_m2)) > _VAGUEST_START_M:
        return None
    return Start(row.x_m, row.y_m, 2 * sd_m + 0.3)


def has_positions(db: Session, device_id: str, site_id: str, after_s: float, until_s: float) -> bool:
    later = PositionRow.t_s > after_s, PositionRow.t_s <= until_s
    return bool(db.scalar(select(exists().where(*_track_of(device_id, site_id), *later))))


def may_have_begun_by(db: Session, t_s: float) -> ColumnElement[bool]:
    """Of ended visits. It lets an index stop at the longest stay's length, not go on to the present."""
    longest_s = db.scalar(select(func.max(VisitRow.left_s - VisitRow.entered_s))) or 0.0
    return VisitRow.left_s <= min(t_s, 1e12) + longest_s + 1


def open_visits(db: Session, site_id: str) -> dict[str, dict[str, int]]:
    """Their keys, by device and zone."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    query = select(VisitRow.device_id, VisitRow.zone, VisitRow.key).where(VisitRow.left_s.is_(None))
    for device_id, zone, key in db.execute(query.where(VisitRow.site_id == site_id)):
        found[device_id][zone] = key
    return found


def visits_during(
    db: Session, device_id: str, site_id: str, first_s: float, last_s: float
) -> Sequence[VisitRow]:
    return db.scalars(
        select(VisitRow).where(
            VisitRow.device_id == device_id,
            VisitRow.site_id + "" == site_id,
            or_(VisitRow.left_s.is_(None), VisitRow.left_s >= first_s),
            VisitRow.entered_s <= last_s,
        )
    ).all()


def splice_visits(
    db: Session, device_id: str, site_id: str, span_s: Interval, new: dict[str, list[Interval]]
) -> None:
    """Inside the span, `new` replaces what is stored for each zone. Visits that then touch become one."""
    first_s, last_s = span_s
    pieces = defaultdict(list, {zone: list(intervals) for zone, intervals in new.items()})
    for old in visits_during(db, device_id, site_id, first_s, min(last_s, 1e12)):
        left_s = math.inf if old.left_s is None else old.left_s
        pieces[old.zone] += [(old.entered_s, first_s)] * (old.entered_s < first_s)
        pieces[old.zone] += [(last_s, left_s)] * (left_s > last_s)
        db.delete(old)
    for zone, intervals in pieces.items():
        joined: list[Interval] = []
        for entered_s, left_s in sorted(intervals):
            if joined and entered_s <= joined[-1][1]:
                entered_s, left_s = joined[-1][0], max(left_s, joined.pop()[1])
            joined.append((entered_s, left_s))
        db.add_all(
            VisitRow(
                device_id=device_id,
                site_id=site_id,
                zone=zone,
                entered_s=entered_s,
                left_s=left_s if left_s < math.inf else None,
            )
            for entered_s, left_s in joined
        )
