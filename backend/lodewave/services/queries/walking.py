"""What phones' walks say by themselves, with no site."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from lodewave.services.queries.answers import LOST_AFTER_S, WalkEstimate, utc
from lodewave.store.database import Database
from lodewave.store.models import EstimateRow, PeriodRow, WalkSession
from lodewave_core.estimates import Candidate
from lodewave_core.measurements import MAX_WALK_S

_LONGEST_WALK = timedelta(seconds=MAX_WALK_S)
_MOST_WALKS = 5000
_NEWEST_FIRST = (WalkSession.started_at.desc(), WalkSession.key.desc())


@dataclass(frozen=True)
class Walker:
    """A phone's latest walk. `walk` is null until that has given an estimate."""

    device_id: str
    device_name: str
    site_id: str | None
    simulated: bool
    finished: bool
    walk: WalkEstimate | None


@dataclass(frozen=True)
class Walkers:
    at: datetime
    devices: list[Walker]


def walkers(database: Database, within_s: float) -> Walkers:
    """The latest to start comes first. Uploaded files are nobody's present walk."""
    now_s = time.time()
    found: dict[str, Walker] = {}
    with database.read() as db:
        # A phone's clock may run a little ahead of the server's.
        for one in walks_between(db, now_s - within_s, now_s + LOST_AFTER_S):
            if one.device_id not in found and one.device.kind != "files":
                estimate = estimate_of(db, one, None)
                found[one.device_id] = Walker(
                    one.device_id, one.device.name, one.site_id, one.simulated, one.finished, estimate
                )
    return Walkers(utc(now_s), list(found.values()))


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
    candidates = tuple(Candidate(**one) for one in plain.get("candidates", ()))
    return WalkEstimate(walk.id, utc(started_s + plain["t_s"]), **copied, candidates=candidates)
