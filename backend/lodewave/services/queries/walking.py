"""What phones' walks say by themselves, with no site."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from lodewave.services.queries.answers import WalkEstimate, utc
from lodewave.store.models import EstimateRow, PeriodRow, WalkSession

_LONGEST_WALK = timedelta(days=7)
_MOST_WALKS = 5000
_NEWEST_FIRST = (WalkSession.started_at.desc(), WalkSession.key.desc())


def latest_walk(db: Session, device_id: str, at_s: float) -> WalkSession | None:
    query = select(WalkSession).where(WalkSession.device_id == device_id, WalkSession.started_at <= utc(at_s))
    return db.scalar(query.order_by(*_NEWEST_FIRST).limit(1))


def walks_between(db: Session, first_s: float, last_s: float) -> Sequence[WalkSession]:
    """Newest first."""
    query = select(WalkSession).where(
        WalkSession.started_at.between(utc(first_s) - _LONGEST_WALK, utc(last_s)),
        WalkSession.ended_at >= utc(first_s),
    )
    return db.scalars(
        query.options(joinedload(WalkSession.device)).order_by(*_NEWEST_FIRST).limit(_MOST_WALKS)
    ).all()


def estimate_of(db: Session, walk: WalkSession, at_s: float | None) -> WalkEstimate | None:
    """The answer that stood at a time, or else the latest."""
    plain, started_s = walk.estimate, walk.started_at.timestamp()
    if plain and at_s is not None and started_s + plain["t_s"] > at_s:
        period = (PeriodRow.session_key == walk.key) & (PeriodRow.index == EstimateRow.period_index)
        plain = db.scalar(
            select(EstimateRow.estimate)
            .join(PeriodRow, period)
            .where(EstimateRow.session_key == walk.key, PeriodRow.t_s <= at_s - started_s)
            .order_by(EstimateRow.period_index.desc())
            .limit(1)
        )
    if not plain:
        return None
    names = ("bssid", "status", "message", "bearing_deg", "within_deg", "north_known")
    copied = {name: plain[name] for name in (*names, "range_m", "range_low_m", "range_high_m")}
    return WalkEstimate(walk.id, utc(started_s + plain["t_s"]), **copied)
