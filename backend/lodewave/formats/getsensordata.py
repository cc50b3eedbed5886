"""Logs of the GetSensorData app, as in the IPIN competitions. POSI rows are ground truth, and are not read.

Each record has two times. App time is common to all sensors but bunched; sensor time is evenly spaced, and
for a scan result is when the access point was last seen.
"""

import re
from datetime import datetime

import numpy as np

from lodewave.formats.sensor_log import Rows, SensorLog, Series, WifiLog
from lodewave.formats.tagged_records import TaggedRecords
from lodewave_core.recording import SkippedRows, bssid_of, frequency_mhz_of
from lodewave_core.samples import Sensor, WifiSample
from lodewave_core.tables import Layout, Row
from lodewave_core.text import TextFile

_SENSORS: dict[str, Sensor] = {"ACCE": "accel", "GYRO": "gyro", "MAGN": "mag"}
_MOTION = {"app_time_s": 1, "sensor_time_s": 2, "x": 3, "y": 4, "z": 5}
# Counted from the end, because a network's name may hold a separator. Early versions log no frequency.
_EARLY_WIFI = {"app_time_s": 1, "sensor_time_s": 2, "bssid": -2, "rssi_dbm": -1}
_WIFI = {**_EARLY_WIFI, "bssid": -3, "frequency_mhz": -2}
_RECORDS = TaggedRecords(0, {**dict.fromkeys(_SENSORS, _MOTION), "WIFI": _WIFI})
_CREATED = re.compile(r"Date of creation: \w+ (\w+) (\d+ [\d:]+) (GMT[-+]\d\d:\d\d|\w+) (\d{4})")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_UNAMBIGUOUS_ZONES = {"GMT": "+00:00", "UTC": "+00:00", "CET": "+01:00", "CEST": "+02:00"}
_CLOCKS_AGREE_S = 1.0
_OLDEST_SCAN_RESULT_S = 600.0


def recognises(file: TextFile) -> bool:
    named = any(line.startswith("%") and "'GetSensorData'" in line for _, line in file.head())
    return named or _RECORDS.separator_in(file) is not None


def read(file: TextFile) -> SensorLog:
    series = {tag: Series(5) for tag in _SENSORS}
    wifi, skipped, columns = WifiLog(), SkippedRows(), tuple(_MOTION)
    scan_times = Series(2)
    for tag, row in _RECORDS.rows(file, ";"):
        if tag in series:
            series[tag].add_row(row, columns, skipped)
        elif (result := _scan_result(row)) is None:
            skipped.add(row)
        else:
            sample, last_seen_s = result
            count = len(wifi.series.values)
            wifi.add_if_new(sample, last_seen_s or sample.t_s)
            if len(wifi.series.values) > count:
                scan_times.values.extend((sample.t_s, last_seen_s))
    skipped.report(file)
    offset_s = _clock_offset_s(series["ACCE"].rows())
    if offset_s is not None:
        app_s, seen_s = scan_times.rows().T
        age_s = app_s - (seen_s + offset_s)
        same_clock = (age_s > -_CLOCKS_AGREE_S) & (age_s < _OLDEST_SCAN_RESULT_S)
        wifi.series.rows()[:, 0] = np.where(same_clock, seen_s + offset_s, app_s)
    motion = {sensor: _on_app_clock(series[tag].rows(), offset_s) for tag, sensor in _SENSORS.items()}
    return SensorLog("getsensordata", motion, wifi, _created_unix_s(file), scans=True)


def _scan_result(row: Row) -> tuple[WifiSample, float] | None:
    if ":" in row.text("frequency_mhz"):
        row = Row(Layout(row.layout.file, _EARLY_WIFI, row.layout.decimal_mark), row.line, row.cells)
    app_s, rssi_dbm = row.optional_number("app_time_s"), row.optional_number("rssi_dbm")
    if app_s is None or rssi_dbm is None:
        return None
    sample = WifiSample(app_s, rssi_dbm, bssid_of(row), frequency_mhz_of(row))
    return sample, row.optional_number("sensor_time_s") or 0.0


def _clock_offset_s(rows: Rows) -> float | None:
    """App time minus sensor time, or None if the two do not keep step."""
    if not len(rows):
        return None
    low_s, middle_s, high_s = np.quantile(rows[:, 0] - rows[:, 1], (0.02, 0.5, 0.98), method="lower")
    return float(middle_s) if high_s - low_s < _CLOCKS_AGREE_S else None


def _on_app_clock(rows: Rows, accel_offset_s: float | None) -> Rows:
    offset_s = _clock_offset_s(rows)
    if offset_s is None:
        return rows[:, [0, 2, 3, 4]]
    if accel_offset_s is not None and abs(offset_s - accel_offset_s) < _CLOCKS_AGREE_S:
        offset_s = accel_offset_s
    return np.column_stack([rows[:, 1] + offset_s, rows[:, 2:]])


def _created_unix_s(file: TextFile) -> float | None:
    for _, line in file.head():
        if found := _CREATED.search(line):
            month, day_and_time, zone, year = found.groups()
            offset = _UNAMBIGUOUS_ZONES.get(zone, zone.removeprefix("GMT"))
            try:
                text = f"{year} {_MONTHS.index(month) + 1} {day_and_time} {offset}"
                return datetime.strptime(text, "%Y %m %d %H:%M:%S %z").timestamp()
            except ValueError:
                return None
    return None
