"""Queries over positions. Each one walks an index, and reads only the rows that it returns."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, case, func, literal, select
from sqlalchemy.orm import Session

from lodewave.store.models import PositionRow


class Stored(NamedTuple):
    t_s: float
    x_m: float
    y_m: float
    xx_m2: float
    xy_m2: float
    yy_m2: float
    smoothed: bool
    site_id: str
    device_id: str


_ALL = select(*(getattr(PositionRow, name) for name in Stored._fields))


def around(
    db: Session, device_id: str, t_s: float, site_id: str | None = None
) -> tuple[Stored | None, Stored | None]:
    """A device's last position up to a time, and its first after it."""
    own = _ALL.where(*_of(device_id, site_id)).limit(1)
    before = db.execute(own.where(PositionRow.t_s <= t_s).order_by(PositionRow.t_s.desc())).first()
    after = db.execute(own.where(PositionRow.t_s > t_s).order_by(PositionRow.t_s)).first()
    return Stored(*before) if before else None, Stored(*after) if after else None


def in_site(db: Session, site_id: str, first_s: float, last_s: float, limit: int) -> dict[str, list[Stored]]:
    """Each device's positions in time order. The limit drops the oldest."""
    query = _ALL.where(PositionRow.site_id == site_id, PositionRow.t_s.between(first_s, last_s))
    found: dict[str, list[Stored]] = {}
    for row in reversed(_stored(db.execute(query.order_by(PositionRow.t_s.desc()).limit(limit)))):
        found.setdefault(row.device_id, []).append(row)
    return found


def of_device(
    db: Session,
    device_id: str,
    site_id: str | None,
    first_s: float,
    last_s: float,
    every_s: float,
    limit: int,
) -> list[Stored]:
    """In time order, one to a time, each at least `every_s` after the one before."""
    own = _of(device_id, site_id)
    times = select(PositionRow.t_s).where(*own).order_by(PositionRow.t_s)
    if every_s:
        # Hopping along the index costs the same for a month as for a minute. A hop has no upper bound,
        # with which PostgreSQL would expect few rows, and sort all the rest of the span each time.
        start = times.where(PositionRow.t_s >= first_s).limit(1).scalar_subquery()
        hops = select(start.label("t_s"), literal(1).label("number")).cte("hops", recursive=True)
        following = times.where(PositionRow.t_s >= hops.c.t_s + every_s).limit(1).correlate(hops)
        hops = hops.union_all(
            select(following.scalar_subquery(), hops.c.number + 1).where(
                hops.c.t_s < last_s, hops.c.number < limit
            )
        )
        query = _ALL.where(*own, PositionRow.t_s.in_(select(hops.c.t_s).where(hops.c.t_s <= last_s)))
    else:
        chosen = times.where(PositionRow.t_s.between(first_s, last_s)).distinct().limit(limit).subquery()
        end_s = select(func.max(chosen.c.t_s)).scalar_subquery()
        query = _ALL.where(*own, PositionRow.t_s.between(first_s, end_s))
    rows = _stored(db.execute(query.order_by(PositionRow.t_s, PositionRow.site_id)))
    return list({row.t_s: row for row in rows}.values())


def _of(device_id: str, site_id: str | None) -> tuple[ColumnElement[bool], ...]:
    # Written so, it keeps the planner off the site's index, which holds every other device too.
    in_that_site = (case((PositionRow.site_id == site_id, 1), else_=0) > 0,) if site_id else ()
    return PositionRow.device_id == device_id, *in_that_site


def _stored(rows: Iterable[Any]) -> list[Stored]:
    return list(map(Stored._make, rows))
