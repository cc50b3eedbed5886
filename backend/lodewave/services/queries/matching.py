"""Which unknown sender is a phone: the one whose bearings and ranges follow the phone's steps."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from lodewave.services.devices import find_device
from lodewave.services.sites.loading import load_site
from lodewave.store.database import Database
from lodewave.store.models import Device, MeasurementRow, PeriodRow, Sender, WalkSession

MOST_COMPARED = 20
COMPARED_S = 90.0
"""The stretch of walking that is compared, up to the last step."""

_CONVINCING = 5.0
"""Of log-likelihood: odds of 150 to 1, against moving on its own and against the next best sender."""
_FEWEST_MEASUREMENTS = 5

Status = Literal["ok", "ambiguous", "no_match", "no_senders", "no_walk"]
_MESSAGES: dict[Status, str] = {
    "ok": "The first sender moves as this phone does. Tie it to confirm.",
    "ambiguous": "Several senders move as this phone does. Walk apart from other people, and ask again.",
    "no_match": "No sender clearly moves as this phone does. Walk on, with turns, and ask again.",
    "no_senders": (
        "No unknown sender's bearings or ranges were stored during the walk. Have the site keep unknown "
        "senders, then walk for a minute near its receivers."
    ),
    "no_walk": "This device has uploaded no steps. Walk with it for a minute near the receivers.",
}


@dataclass(frozen=True)
class Match:
    """`score` is the log of how much likelier the sender's measurements are if it took the phone's steps."""

    sender: str
    device_id: str
    site_id: str
    score: float
    measurements: int


@dataclass(frozen=True)
class Matches:
    """Best first, over the walk from `since` to `until`. `not_compared` senders were heard less often."""

    status: Status
    message: str
    matches: list[Match]
    since: datetime | None = None
    until: datetime | None = None
    not_compared: int = 0


def find_matches(database: Database, device_id: str) -> Matches:
    from lodewave.estimators.fusion import agreement
    from lodewave.services.fusing.evidence import load_evidence

    with database.read() as db:
        find_device(db, device_id)
        if (span := _latest_walking(db, device_id)) is None:
            return Matches("no_walk", _MESSAGES["no_walk"], [])
        heard = _unknown_senders(db, *span)
        sites = {site_id: load_site(db, site_id) for _, _, site_id, _ in heard[:MOST_COMPARED]}
        gaits = {site.id: load_evidence(db, site, device_id, *span).gaits for site in sites.values()}
        measured = [
            load_evidence(db, sites[site_id], unknown_id, *span).observations
            for _, unknown_id, site_id, _ in heard[:MOST_COMPARED]
        ]
    matches = []
    for (sender, unknown_id, site_id, count), observations in zip(heard, measured, strict=False):
        score = agreement(gaits[site_id], observations, sites[site_id].setting)
        if math.isfinite(score):
            matches.append(Match(sender, unknown_id, site_id, round(score, 1), count))
    matches.sort(key=lambda match: -match.score)
    status = _judged([match.score for match in matches])
    since, until = (datetime.fromtimestamp(t_s, UTC) for t_s in span)
    return Matches(status, _MESSAGES[status], matches, since, until, len(heard) - len(measured))


def _judged(scores: list[float]) -> Status:
    if not scores:
        return "no_senders"
    if scores[0] < _CONVINCING:
        return "no_match"
    rivalled = len(scores) > 1 and scores[1] > min(_CONVINCING, scores[0] - _CONVINCING)
    return "ambiguous" if rivalled else "ok"


def _latest_walking(db: Session, device_id: str) -> tuple[float, float] | None:
    query = select(WalkSession).where(WalkSession.device_id == device_id, WalkSession.steps > 0)
    session = db.scalar(query.order_by(WalkSession.started_at.desc()).limit(1))
    if session is None:
        return None
    origin_s = session.started_at.timestamp()
    last_s = origin_s + _last_step_s(db, session)
    return max(origin_s, last_s - COMPARED_S), last_s


def _last_step_s(db: Session, session: WalkSession) -> float:
    """A phone may have lain still for hours since."""
    query = select(PeriodRow.steps).where(
        PeriodRow.session_key == session.key, func.json_array_length(PeriodRow.steps) > 0
    )
    steps = db.execute(query.order_by(PeriodRow.index.desc()).limit(1)).scalar_one()
    return float(max(t_s for t_s, _, _ in steps))


def _unknown_senders(db: Session, first_s: float, last_s: float) -> list[tuple[str, str, str, int]]:
    """Each one's address, device, site and number of measurements, most heard first."""
    found = []
    for sender, unknown_id in db.execute(
        select(Sender.address, Device.id).join(Device).where(Device.kind == "unknown")
    ).all():
        counts = select(MeasurementRow.site_id, func.count()).where(
            MeasurementRow.device_id == unknown_id,
            MeasurementRow.t_s.between(first_s, last_s),
            MeasurementRow.bearing_deg.is_not(None) | MeasurementRow.range_m.is_not(None),
        )
        busiest = db.execute(counts.group_by(MeasurementRow.site_id).order_by(func.count().desc())).first()
        if busiest and busiest[1] >= _FEWEST_MEASUREMENTS:
            found.append((sender, unknown_id, busiest[0], busiest[1]))
    return sorted(found, key=lambda one: -one[3])
