"""Sensor Logger exports: one table per sensor. The headers are all alike, so names tell the sensors apart."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby, islice

import numpy as np

from lodewave.formats.bundle import stem_of
from lodewave.formats.plausibility import has_gravity
from lodewave.formats.sensor_log import Rows, SensorLog, WifiLog, read_columns, with_gravity_added
from lodewave_core.errors import InputError
from lodewave_core.recording import bssid_of
from lodewave_core.samples import Sensor, WifiSample
from lodewave_core.tables import Table, find_table, read_table
from lodewave_core.text import TextFile

_STANDARD_GRAVITY_MPS2 = 9.80665
# A name comes before any that it contains.
_KINDS = (
    "totalacceleration",
    "accelerometeruncalibrated",
    "gyroscopeuncalibrated",
    "magnetometeruncalibrated",
    "accelerometer",
    "gyroscope",
    "magnetometer",
    "gravity",
)
_MOTION_COLUMNS = ("seconds_elapsed", "x", "y", "z")
_OTHER_DEVICES = ("watch", "wrist", "headphone")
_TURNING_SENSORS: dict[Sensor, str] = {"gyro": "gyroscope", "mag": "magnetometer"}


def recognises(file: TextFile) -> bool:
    return find_table(file, _is_header) is not None


def read(name: str, files: list[TextFile]) -> SensorLog:
    tables = [table for file in files if (table := find_table(file, _is_header))]
    by_kind = _motion_tables(name, tables)
    log = SensorLog("sensor-logger", {}, clock_zero_unix_s=None, scans=True)
    if (accel := _total_acceleration(by_kind, _has_apple_signs(files), log.warnings)) is not None:
        log.motion["accel"] = accel
    for sensor, kind in _TURNING_SENSORS.items():
        if (rows := _rows(by_kind, kind)) is not None:
            log.motion[sensor] = rows
    if "gyro" not in log.motion and (rows := _rows(by_kind, "gyroscopeuncalibrated")) is not None:
        log.motion["gyro"] = rows
    for table in tables:
        if {"bssid", "level"} <= {*table.columns}:
            _read_scans(table, log.wifi)
    log.clock_zero_unix_s = next(map(_clock_zero_unix_s, by_kind.values()), None)
    return log


def _is_header(columns: Sequence[str]) -> bool:
    return "seconds_elapsed" in columns


def _motion_tables(name: str, tables: list[Table]) -> dict[str, Table]:
    by_kind: dict[str, Table] = {}
    for table in tables:
        stem = stem_of(table.file).replace("_", "")
        if not {"x", "y", "z"} & {*table.columns} or stem.startswith(_OTHER_DEVICES):
            continue
        # A renamed file on its own can only be of use as the accelerometer, and is checked as one.
        kind = next((kind for kind in _KINDS if kind in stem), "accelerometer" if len(tables) == 1 else None)
        if kind in by_kind:
            raise InputError(f"{name}: both {by_kind[kind].file.name} and {table.file.name} hold the {kind}")
        if kind:
            by_kind[kind] = table
    return by_kind


def _rows(by_kind: dict[str, Table], kind: str) -> Rows | None:
    if kind not in by_kind:
        return None
    rows = read_columns(read_table(by_kind[kind].file, *_MOTION_COLUMNS), *_MOTION_COLUMNS)
    return rows if len(rows) else None


def _total_acceleration(by_kind: dict[str, Table], apple: bool | None, warnings: list[str]) -> Rows | None:
    if (total := _rows(by_kind, "totalacceleration")) is not None:
        return total
    linear, gravity = _rows(by_kind, "accelerometer"), _rows(by_kind, "gravity")
    if linear is not None and has_gravity(linear):
        total = linear
    elif linear is not None and gravity is not None:
        total = with_gravity_added(linear, gravity)
    elif (total := _rows(by_kind, "accelerometeruncalibrated")) is None:
        return linear
    elif has_gravity(in_mps2 := total * (1, *[_STANDARD_GRAVITY_MPS2] * 3)):
        # Only iOS logs this in g, and only with its own signs.
        total, apple = in_mps2, True
    if apple is None:
        apple = bool(np.median(total[:, 3]) < 0)
        warnings.append(
            f"no Metadata.csv names the platform; {'iOS' if apple else 'Android'} signs were assumed, "
            "which is right if the screen faced up"
        )
    return total * (1, -1, -1, -1) if apple else total


def _has_apple_signs(files: list[TextFile]) -> bool | None:
    """iOS gives acceleration and gravity the opposite sign, unless the app was set to standardise them."""
    for file in files:
        if table := find_table(file, lambda columns: "platform" in columns):
            for row in table.rows("platform", "standardisation"):
                return row.text("platform").lower() == "ios" and row.text("standardisation").lower() != "true"
    return None


def _clock_zero_unix_s(table: Table) -> float | None:
    for row in islice(table.rows("time", "seconds_elapsed"), 100):
        with suppress(InputError):
            return row.number("time") / 1e9 - row.number("seconds_elapsed")
    return None


def _read_scans(table: Table, wifi: WifiLog) -> None:
    """There is no last-seen time, but a scan equal to the one before it is the cached copy."""
    previous: set[tuple[str | None, float | None, float | None]] = set()
    rows = table.rows("seconds_elapsed", "bssid", "level", "frequency")
    for t_s, scan in groupby(rows, key=lambda row: row.optional_number("seconds_elapsed")):
        results = [(bssid_of(r), r.optional_number("level"), r.optional_number("frequency")) for r in scan]
        if t_s is not None and set(results) != previous:
            for bssid, rssi_dbm, frequency_mhz in results:
                if rssi_dbm is not None:
                    in_mhz = frequency_mhz is not None and 100 <= frequency_mhz <= 100_000
                    wifi.add(WifiSample(t_s, rssi_dbm, bssid, frequency_mhz if in_mhz else None))
        previous = set(results)
