"""Period tables: one row per observation period, with the steps already counted."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from lodewave.formats.access_points import all_heard, is_connected, matching_bssid
from lodewave.formats.sensor_log import Rows, Series, WifiLog
from lodewave.formats.walk_file import WalkFile, utc_time
from lodewave_core.angles import wrap_deg
from lodewave_core.errors import InputError
from lodewave_core.measurements import MAX_PERIOD_S, MAX_STEPS_PER_PERIOD, MAX_WALK_S, Period, Reading, Step
from lodewave_core.recording import bssid_of, frequency_mhz_of
from lodewave_core.samples import Sample, WifiSample
from lodewave_core.settings import WalkSettings
from lodewave_core.tables import Row, find_table, read_table
from lodewave_core.text import TextFile

_COLUMNS = ("t_s", "steps", "heading_deg", "heading_sd_deg", "rssi_dbm", "bssid", "frequency_mhz")
_MAX_ROWS = 1_000_000
_MAX_STEPS = 2_000_000
_SHORTEST_PERIOD_S = 0.001
_FASTEST_STEPS_PER_S = 5.0


@dataclass(frozen=True, eq=False)
class _PeriodTable(WalkFile):
    """`rows` hold start_s, t_s, steps, heading_deg and heading_sd_deg; `wifi` has row numbers for times."""

    rows: Rows = field(repr=False)
    wifi: Rows = field(repr=False)
    bssids: list[str | None] = field(repr=False)

    def samples(self) -> Iterator[Sample]:
        raise InputError(f"{self.name}: a period table has no sensor samples")

    def periods(self, settings: WalkSettings) -> Iterator[Period]:
        heard = {int(row_number): at for at, row_number in enumerate(self.wifi[:, 0])}
        for index, row in enumerate(self.rows):
            start_s, end_s, count, heading, sd = row.tolist()
            heading_deg, sd_deg = (None if math.isnan(angle) else angle for angle in (heading, sd))
            steps = tuple(
                Step(start_s + (end_s - start_s) * (i + 0.5) / count, settings.nominal_step_m, heading_deg)
                for i in range(int(count))
            )
            readings = []
            if index in heard:
                _, rssi_dbm, frequency_mhz, number = self.wifi[heard[index]].tolist()
                t_s = (start_s + end_s) / 2 if steps else end_s
                readings.append(Reading(t_s, rssi_dbm, self.bssids[int(number)], frequency_mhz or None))
            yield Period(index, start_s, end_s, steps, heading_deg, sd_deg, tuple(readings))


def recognises(file: TextFile) -> bool:
    return find_table(file, lambda columns: "steps" in columns and "t_s" in columns) is not None


def read(file: TextFile, bssid: str | None) -> WalkFile:
    rows, wifi = _read_rows(file)
    zero_s = _place_in_time(file, rows)
    _warn_about_steps(file, rows)
    readings, chosen = _choose_readings(file, wifi, bssid)
    return _PeriodTable(
        name=file.name,
        format="period-table",
        started_at=utc_time(zero_s),
        bssid=chosen,
        warnings=(*file.warnings, *wifi.warnings),
        heard=all_heard(wifi, wifi.series.rows()),
        rows=rows,
        wifi=readings,
        bssids=list(wifi.number_of),
    )


def _read_rows(file: TextFile) -> tuple[Rows, WifiLog]:
    series, wifi = Series(5), WifiLog()
    previous_s, total_steps = -math.inf, 0.0
    for index, row in enumerate(read_table(file, "t_s", "steps").rows(*_COLUMNS)):
        t_s, steps = row.number("t_s"), row.number("steps")
        if t_s - previous_s < _SHORTEST_PERIOD_S:
            raise row.error("t_s", f"times must increase, and the row before has {previous_s:.13g}")
        if index and t_s - series.values[1] > MAX_WALK_S - MAX_PERIOD_S:
            raise row.error(
                "t_s", f"over {MAX_WALK_S / 86_400:g} days after the first row; is it in seconds?"
            )
        if not (steps.is_integer() and 0 <= steps <= MAX_STEPS_PER_PERIOD):
            raise row.error("steps", f"must be a whole number from 0 to {MAX_STEPS_PER_PERIOD}")
        previous_s, total_steps = t_s, total_steps + steps
        if index >= _MAX_ROWS or total_steps > _MAX_STEPS:
            raise row.error("steps", f"the limit is {_MAX_ROWS:,} periods and {_MAX_STEPS:,} steps")
        series.values.extend((0.0, t_s, steps, *_heading_and_sd_deg(row)))
        if (rssi_dbm := row.optional_number("rssi_dbm")) is not None:
            wifi.add(WifiSample(index, rssi_dbm, bssid_of(row), frequency_mhz_of(row)))
    if not series.values:
        raise InputError("; ".join([f"{file.name}: has a header but no periods", *file.warnings]))
    return series.rows(), wifi


def _heading_and_sd_deg(row: Row) -> tuple[float, float]:
    heading_deg, sd_deg = row.optional_number("heading_deg"), row.optional_number("heading_sd_deg")
    if sd_deg is not None and sd_deg < 0:
        raise row.error("heading_sd_deg", "cannot be negative")
    return (
        math.nan if heading_deg is None else wrap_deg(heading_deg),
        math.nan if sd_deg is None else min(sd_deg, 180.0),
    )


def _place_in_time(file: TextFile, rows: Rows) -> float:
    """Give the rows their starts and count from the first; returns that start on the file's clock."""
    first_end_s = float(rows[0, 1])
    if len(rows) > 1:
        # The lower median is a length that occurs, even in a short table with a pause.
        typical_s = round(float(np.quantile(np.diff(rows[:, 1]), 0.5, method="lower")), 6)
    else:
        typical_s = first_end_s if _SHORTEST_PERIOD_S <= first_end_s <= 60 else WalkSettings().period_s
    if typical_s >= MAX_PERIOD_S / 2:
        raise InputError(f"{file.name}: rows are typically {typical_s:g} apart; t_s must be in seconds")
    rows[:, 1] = np.round(rows[:, 1] - first_end_s + typical_s, 6)
    rows[1:, 0] = rows[:-1, 1]
    after_gap = rows[:, 1] > rows[:, 0] + MAX_PERIOD_S
    if after_gap.any():
        file.warn(
            f"rows more than {MAX_PERIOD_S:g} s apart are taken as a gap in the recording, "
            f"first at t = {rows[after_gap.argmax(), 0]:g} s"
        )
        rows[after_gap, 0] = rows[after_gap, 1] - typical_s
    return first_end_s - typical_s


def _warn_about_steps(file: TextFile, rows: Rows) -> None:
    start_s, end_s, steps, heading_deg, _ = rows.T
    if unplaced := int(steps[np.isnan(heading_deg)].sum()):
        file.warn(
            f"{unplaced} of {int(steps.sum())} steps have no heading_deg: counted, but not in the track"
        )
    too_fast = steps > _FASTEST_STEPS_PER_S * (end_s - start_s) + 1
    if too_fast.any():
        file.warn(
            f"more steps than anyone takes in the period ending at t = {end_s[too_fast.argmax()]:g} s; "
            "steps must be per period, not a running total, and t_s in seconds"
        )


def _choose_readings(file: TextFile, wifi: WifiLog, wanted: str | None) -> tuple[Rows, str | None]:
    """A table follows the connected access point, so all its readings count unless one is asked for."""
    readings, bssids = wifi.series.rows(), list(wifi.number_of)
    counts = Counter(bssids[int(number)] for number in readings[:, 3])
    named = [bssid for bssid, _ in counts.most_common() if bssid is not None]
    if wanted is None or is_connected(wanted):
        return readings, named[0] if len(named) == 1 else None
    chosen = matching_bssid(file.name, wanted, named, ", ".join(named[:5]))
    return readings if len(named) == 1 else readings[readings[:, 3] == wifi.number_of[chosen]], chosen
