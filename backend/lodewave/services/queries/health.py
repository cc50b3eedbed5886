"""How a site's receivers are doing, with a verdict on each in words."""

import time
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select

from lodewave.reporting.messages import Condition
from lodewave.services.queries.agreement import USUAL_SDS, Agreement, by_receiver
from lodewave.services.queries.answers import in_words, utc
from lodewave.services.queries.reasons import CALIBRATE, Reason, is_silent, is_uncalibrated
from lodewave.services.reports import ReceiverHealth, health_of
from lodewave.services.sites.loading import RECEIVER_SETTINGS, load_site
from lodewave.store.database import Database
from lodewave.store.models import MeasurementRow, RateRow, ReceiverRow

_MINUTE_S = 60.0
_FEWEST_TO_JUDGE = 20
_MOST_REJECTED = 0.4
_MOST_QUEUED = 30
_CURES = {"bearing": "Check its place and `facing_deg`", "range": "Check its place and `range_offset_m`"}


@dataclass(frozen=True)
class ReceiverState:
    """`clock_offset_s` is what its clock reads more than the server's, which is allowed for.

    `measurements_per_s` is over the last minute, and counts a passive receiver's rate frames.
    The counts are over its life; `unknown` were dropped because their sender is tied to no device.
    `condition` is what it last said of itself.
    """

    receiver_id: str
    name: str
    status: str
    message: str
    online: bool
    last_report_at: datetime | None
    last_measured_at: datetime | None
    clock_offset_s: float | None
    measurements_per_s: float
    reports: int
    measurements: int
    rate_frames: int
    unknown: int
    condition: Condition | None
    agreement: list[Agreement]


def of_receivers(database: Database, site_id: str, within_s: float) -> list[ReceiverState]:
    now_s = time.time()
    recent = select(MeasurementRow.receiver_id, func.count()).where(
        MeasurementRow.site_id == site_id, MeasurementRow.t_s.between(now_s - _MINUTE_S, now_s)
    )
    with database.read() as db:
        load_site(db, site_id)
        counts = {row[0]: row[1] for row in db.execute(recent.group_by(MeasurementRow.receiver_id))}
        rates = select(RateRow).where(
            RateRow.site_id == site_id, RateRow.last_s.between(now_s - _MINUTE_S, now_s)
        )
        for rate in db.scalars(rates):
            counts[rate.receiver_id] = counts.get(rate.receiver_id, 0) + len(rate.frames["t_s"])
        agreements = by_receiver(db, site_id, now_s - within_s, now_s)
        rows = db.scalars(select(ReceiverRow).where(ReceiverRow.site_id == site_id))
        found = [_state(row, counts.get(row.id, 0), agreements.get(row.id, []), now_s) for row in rows]
    return sorted(found, key=lambda one: one.name.casefold())


def _state(row: ReceiverRow, last_minute: int, agreements: list[Agreement], now_s: float) -> ReceiverState:
    health = health_of(row) or ReceiverHealth()
    return ReceiverState(
        row.id,
        row.settings["name"],
        *_verdict(row, health, agreements, now_s),
        not is_silent(row),
        row.last_report_at,
        None if health.last_measured_s is None else utc(health.last_measured_s),
        row.clock_offset_s,
        round(last_minute / _MINUTE_S, 2),
        health.reports,
        health.measurements,
        health.rate_frames,
        health.unknown,
        health.condition,
        agreements,
    )


def _verdict(row: ReceiverRow, health: ReceiverHealth, agreements: list[Agreement], now_s: float) -> Reason:
    if row.last_report_at is None:
        return Reason("never_seen", "It has never reported. Run `lodewave receiver` with its token.")
    if is_silent(row):
        silence = in_words(now_s - row.last_report_at.timestamp())
        return Reason("offline", f"No report for {silence}. Check that it runs and reaches this server.")
    if health.status != "ok":
        return Reason(health.status, health.message)
    if health.condition and (queued := health.condition.queued_reports) > _MOST_QUEUED:
        return Reason(
            "catching_up", f"It has {queued:,} reports yet to send. If that grows, check its network."
        )
    if health.last_measured_s is None or now_s - health.last_measured_s > _MINUTE_S:
        return Reason("hears_nothing", "It reports, but measures nothing. Check its channel and the senders.")
    if is_uncalibrated(RECEIVER_SETTINGS.validate_python(row.settings)):
        return Reason("uncalibrated", f"It has no phase offsets, so its bearings may be far off. {CALIBRATE}")
    return next(filter(None, map(_disagreement, agreements)), Reason("ok", ""))


def _disagreement(found: Agreement) -> Reason | None:
    if found.count < _FEWEST_TO_JUDGE:
        return None
    biased = found.bias is not None and abs(found.bias) > max(
        3 * (found.bias_sd or 0), USUAL_SDS[found.kind] / 2
    )
    if found.rejected_share > _MOST_REJECTED:
        return Reason(
            "disagrees",
            f"{found.rejected_share:.0%} of its {found.kind}s disagree with the positions. "
            f"{_CURES[found.kind]}, and whether something blocks it.",
        )
    if biased:
        amount = f"{found.bias:+.1f}{'°' if found.kind == 'bearing' else ' m'}"
        return Reason("biased", f"Its {found.kind}s read {amount} against the others'. {_CURES[found.kind]}.")
    return None
