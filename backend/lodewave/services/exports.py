"""Walks as CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from statistics import fmean
from typing import Literal

from lodewave.services.history import SessionSummary, WholeSession
from lodewave.services.replay.columns import OnSite
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.recording import spreadsheet_safe
from lodewave_core.rssi import same_link

TableName = Literal["periods", "readings", "track", "legs", "estimates"]
_Rows = Iterator[Sequence[object]]

_ESTIMATE_COLUMNS = ("status", "bearing_deg", "within_deg", "range_m", "range_low_m", "range_high_m", "bssid")
_SESSION_COLUMNS = (
    *("id", "device_id", "device_name", "label", "simulated"),
    *("started_at", "ended_at", "finished", "steps", "distance_m"),
)
_LAST_COLUMNS = ("site_id", "notes")
_LEG_COLUMNS = (
    "index",
    "start_s",
    "t_s",
    "x_m",
    "y_m",
    "heading_deg",
    "distance_m",
    "r1_m",
    "r2_m",
    "status",
)


def sessions_csv(sessions: Iterable[SessionSummary]) -> Iterator[str]:
    yield _line(_SESSION_COLUMNS + _ESTIMATE_COLUMNS + _LAST_COLUMNS)
    for session in sessions:
        first, last = _values(session, _SESSION_COLUMNS), _values(session, _LAST_COLUMNS)
        yield _line(first + _estimate_values(session.estimate) + last)


def session_csv(session: WholeSession, table: TableName) -> str:
    return "".join(map(_line, _TABLES[table](session)))


def placement_csv(on_site: OnSite) -> str:
    columns = vars(on_site.positions)
    return "".join(map(_line, [tuple(columns), *zip(*columns.values(), strict=True)]))


def _periods(session: WholeSession) -> _Rows:
    """A period table, which `lodewave walk` reads."""
    columns = ("heading_deg", "heading_sd_deg")
    yield "t_s", "steps", *columns, "rssi_dbm", "bssid", "frequency_mhz"
    for period in session.periods:
        yield period.t_s, len(period.steps), *_values(period, columns), *_signal(period)


def _signal(period: Period) -> tuple[object, ...]:
    if not period.readings:
        return None, None, None
    last = period.readings[-1]
    mean_dbm = fmean(reading.rssi_dbm for reading in period.readings if same_link(reading, last))
    return mean_dbm, last.bssid, last.frequency_mhz


def _legs(session: WholeSession) -> _Rows:
    yield *_LEG_COLUMNS, "candidate_1_deg", "candidate_2_deg", "probability_1", "probability_2"
    for leg in session.legs:
        yield *_values(leg, _LEG_COLUMNS), *((*leg.candidates_deg, *leg.probabilities) or (None,) * 4)


def _table(items: Iterable[object], *columns: str) -> _Rows:
    yield columns
    yield from (_values(item, columns) for item in items)


_TABLES: dict[TableName, Callable[[WholeSession], _Rows]] = {
    "periods": _periods,
    "readings": lambda session: _table(
        (reading for period in session.periods for reading in period.readings),
        *("t_s", "rssi_dbm", "bssid", "frequency_mhz"),
    ),
    "track": lambda session: _table(session.track, "t_s", "x_m", "y_m", "heading_deg"),
    "legs": _legs,
    "estimates": lambda session: _table(session.estimates, "t_s", "x_m", "y_m", *_ESTIMATE_COLUMNS),
}


def _estimate_values(estimate: Estimate | None) -> tuple[object, ...]:
    return _values(estimate, _ESTIMATE_COLUMNS) if estimate else (None,) * len(_ESTIMATE_COLUMNS)


def _values(item: object, columns: Sequence[str]) -> tuple[object, ...]:
    return tuple(getattr(item, column) for column in columns)


def _line(values: Sequence[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_cell, values))
    return line.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        return spreadsheet_safe(value)
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    return round(value, 3) if isinstance(value, float) else value
