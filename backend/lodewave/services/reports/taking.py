"""Taking a receiver's report: stored once, on the server's clock, however often and late it comes."""

import time
from collections.abc import Collection
from dataclasses import replace

from sqlalchemy.orm import Session

from lodewave.reporting.measuring import Outcome, measure
from lodewave.reporting.messages import MAX_TEXT_LENGTH, Assignment, Report, ReportReceipt
from lodewave.services.reports import senders
from lodewave.services.reports.assignments import without_senders
from lodewave.services.reports.clocks import ClockOffset
from lodewave.services.reports.health import ReceiverHealth, health_of
from lodewave.services.reports.storing import Stored, store
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.services.sites.rows import receiver_row
from lodewave.store.database import Database
from lodewave.store.models import Device, ReceiverRow, ReportRow, now
from lodewave_core.errors import InputError
from lodewave_core.state import to_plain

_MOST_CLOCKS = 8


def take_report(database: Database, receiver_id: str, report_id: str | None, report: Report) -> ReportReceipt:
    """All of it is stored or none, and it is on disk before this returns. With no id, a repeat is stored too.

    A receiver that never gives `sent_s` is taken to keep the server's time.
    """
    arrived_s = time.time()
    named = {one.sender for one in report.measurements} | {one.sender for one in report.windows if one.sender}
    with database.read() as db:
        site = load_site(db, receiver_row(db, receiver_id).site_id)
        repeated = _is_repeat(db, receiver_id, report_id)
        strangers = named - senders.devices_of(db, named).keys()
        new_person = bool(report.rates or report.windows) and db.get(Device, site.person_id) is None
    assignment = without_senders(site, receiver_id)
    passive = assignment.settings.measure == "passive"
    shunned = () if assignment.keep_unknown_senders or passive else strangers
    outcome = Outcome() if repeated else _measured(report, assignment, shunned)
    unmeasured = sum(window.sender in shunned for window in report.windows)

    adds_devices = (new_person and outcome.rates) or (strangers and assignment.keep_unknown_senders)
    with database.write("access" if adds_devices else receiver_id) as db:
        row = receiver_row(db, receiver_id, to_change=True)
        health = _with_clock(health_of(row) or ReceiverHealth(), report, arrived_s)
        offset_s = _offset_s(health, report.clock)
        stored = Stored()
        if not (repeated := _is_repeat(db, receiver_id, report_id)):
            stored = store(db, site, receiver_id, outcome, offset_s, arrived_s)
            stored = replace(stored, unknown=stored.unknown + unmeasured)
            if report_id and (report.measurements or report.rates or report.windows):
                db.add(ReportRow(receiver_id=receiver_id, id=report_id))
        status, message = _verdict(site, outcome, stored)
        _note_health(row, health if repeated else _counted(health, report, stored, status, message))
    counts = stored.measurements, stored.rate_frames, stored.unknown
    return ReportReceipt(repeated, *counts, status, message, offset_s, site.revision, time.time())


def _is_repeat(db: Session, receiver_id: str, report_id: str | None) -> bool:
    return report_id is not None and db.get(ReportRow, (receiver_id, report_id)) is not None


def _measured(report: Report, assignment: Assignment, shunned: Collection[str]) -> Outcome:
    """The report's own measurements, and those from its windows."""
    whole = Outcome(measurements=report.measurements, rates=report.rates)
    transmitter = assignment.transmitter if assignment.settings.measure == "passive" else None
    for number, window in enumerate(report.windows):
        try:
            capture = window.capture()
        except InputError as error:
            raise InputError(f"windows.{number}: {error}") from None
        if window.sender in shunned:
            continue
        if transmitter and transmitter.sender and window.sender not in (None, transmitter.sender):
            part = Outcome("no_transmitter", f"The CSI is not from the transmitter, {transmitter.sender}.")
        else:
            part = measure(capture, window.sender, assignment)
        whole = replace(
            part, measurements=whole.measurements + part.measurements, rates=whole.rates + part.rates
        )
    return whole


def _with_clock(health: ReceiverHealth, report: Report, arrived_s: float) -> ReceiverHealth:
    if report.sent_s is None:
        return health
    known = next((one for one in health.clocks if one.clock == report.clock), ClockOffset(report.clock))
    others = [replace(one, bounds=()) for one in health.clocks if one is not known][: _MOST_CLOCKS - 1]
    return replace(health, clocks=(known.updated(report.sent_s, report.echo, arrived_s), *others))


def _offset_s(health: ReceiverHealth, clock: str) -> float:
    """A clock that never reached the server is taken to agree with the one now in use."""
    likeliest = [one for one in health.clocks if one.clock == clock] or health.clocks
    return likeliest[0].offset_s if likeliest else 0.0


def _verdict(site: LoadedSite, outcome: Outcome, stored: Stored) -> tuple[str, str]:
    if stored.measurements or stored.rate_frames:
        return "ok", ""
    if stored.unknown and outcome.status == "ok":
        if site.settings.keep_unknown_senders:
            return "unknown_senders", (
                f"There are {senders.MAX_UNKNOWN_DEVICES} unknown devices, which is the limit. Delete some."
            )
        return "unknown_senders", "The sender is tied to no device. Tie it to one, or keep unknown senders."
    return outcome.status, outcome.message[:MAX_TEXT_LENGTH]


def _counted(
    health: ReceiverHealth, report: Report, stored: Stored, status: str, message: str
) -> ReceiverHealth:
    if status == "ok" and report.condition and not (report.windows and stored.last_s):
        status, message = report.condition.status, report.condition.message
    return replace(
        health,
        status=status,
        message=message,
        condition=report.condition or health.condition,
        reports=health.reports + 1,
        measurements=health.measurements + stored.measurements,
        rate_frames=health.rate_frames + stored.rate_frames,
        unknown=health.unknown + stored.unknown,
        last_measured_s=max(filter(None, (health.last_measured_s, stored.last_s)), default=None),
    )


def _note_health(row: ReceiverRow, health: ReceiverHealth) -> None:
    row.health, row.last_report_at = to_plain(health), now()
    row.clock_offset_s = health.clocks[0].offset_s if health.clocks else None
