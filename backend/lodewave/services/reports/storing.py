"""Measurements and rates become rows on the server's clock, and work for fusion."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import insert
from sqlalchemy.orm import Session

from lodewave.reporting.measuring import Outcome
from lodewave.services.reports import senders
from lodewave.services.sites.loading import LoadedSite
from lodewave.store import backlog, uploads
from lodewave.store.models import MeasurementRow, RateRow
from lodewave_core.errors import InputError
from lodewave_core.state import to_plain

MAX_AHEAD_S = 10.0

_EARLIEST_S = 946_684_800.0
"""The year 2000. An earlier time is a count since power-on."""
_VALUES = ("bearing_deg", "sd_deg", "range_m", "range_sd_m", "rssi_dbm")


@dataclass(frozen=True)
class Stored:
    measurements: int = 0
    rate_frames: int = 0
    unknown: int = 0
    last_s: float | None = None


def store(
    db: Session, site: LoadedSite, receiver_id: str, outcome: Outcome, offset_s: float, arrived_s: float
) -> Stored:
    named = {one.sender for one in outcome.measurements}
    devices = senders.devices_of(db, named)
    if site.settings.keep_unknown_senders and (strangers := named - devices.keys()):
        devices |= senders.add_unknown(db, strangers)

    receiver, origin = site.receivers[receiver_id], {"site_id": site.id, "receiver_id": receiver_id}
    place = {"receiver": receiver.name, "x_m": receiver.x_m, "y_m": receiver.y_m, "z_m": receiver.z_m}
    times_s: dict[str, list[float]] = defaultdict(list)
    rows = []
    for one in outcome.measurements:
        t_s = arrived_s if one.t_s is None else _on_server_clock(one.t_s, offset_s, arrived_s)
        if device_id := devices.get(one.sender):
            times_s[device_id].append(t_s)
            values = {name: getattr(one, name) for name in _VALUES}
            rows.append(
                {"device_id": device_id, "t_s": t_s, "clock_offset_s": offset_s, **origin, **place, **values}
            )
    if rows:
        # The table, not the model, whose insert would split the rows up by which values they lack.
        db.execute(insert(MeasurementRow.metadata.tables["measurements"]), rows)

    if outcome.rates:
        senders.add_person(db, site)
    for frames in outcome.rates:
        centres_s = [_on_server_clock(t_s, offset_s, arrived_s) for t_s in frames.t_s]
        if len(set(centres_s)) < len(centres_s):
            raise InputError("the times of rates are too close to tell apart")
        times_s[site.person_id] += centres_s
        plain = to_plain(frames) | {"t_s": centres_s}
        db.add(RateRow(**origin, first_s=centres_s[0], last_s=centres_s[-1], frames=plain))

    uploads.touch_devices(db, times_s)
    spans = [
        span
        for device_id, heard_s in times_s.items()
        for span in backlog.spans_over(device_id, site.id, heard_s)
    ]
    backlog.note(db, spans)
    return Stored(
        len(rows),
        sum(len(frames.t_s) for frames in outcome.rates),
        len(outcome.measurements) - len(rows),
        max((span.last_s for span in spans), default=None),
    )


def _on_server_clock(t_s: float, offset_s: float, arrived_s: float) -> float:
    server_s = t_s - offset_s
    if _EARLIEST_S <= server_s <= arrived_s + MAX_AHEAD_S:
        return server_s
    fault = f"{server_s - arrived_s:,.0f} s in the future" if server_s > arrived_s else "before the year 2000"
    raise InputError(
        f"t_s {t_s:.3f} is {fault}. Give Unix seconds, or the same clock's reading now as sent_s, or no t_s"
    )
