"""Logs of Google's GnssLogger. Only the motion sensors are read."""

import numpy as np

from lodewave.formats.sensor_log import SensorLog, Series
from lodewave.formats.tagged_records import TaggedRecords
from lodewave_core.recording import SkippedRows
from lodewave_core.samples import Sensor
from lodewave_core.tables import Layout, Row
from lodewave_core.text import TextFile

_SENSORS: dict[str, Sensor] = {"Accel": "accel", "Gyro": "gyro", "Mag": "mag"}
_COLUMNS = {"utc_ms": 1, "elapsed_ns": 2, "x": 3, "y": 4, "z": 5}
_BIASES = {"bias_x": 6, "bias_y": 7, "bias_z": 8}
_TAGS = (*_SENSORS, *(f"Uncal{tag}" for tag in _SENSORS))
_RECORDS = TaggedRecords(0, dict.fromkeys(_TAGS, _COLUMNS))


def recognises(file: TextFile) -> bool:
    described = any(line.startswith("#") and ",utcTimeMillis," in line for _, line in file.head())
    return described or _RECORDS.separator_in(file) is not None


def read(file: TextFile) -> SensorLog:
    series = {tag: Series(5) for tag in _TAGS}
    skipped, columns = SkippedRows(), tuple(_COLUMNS)
    for tag, row in _RECORDS.rows(file, ","):
        skipped_before = skipped.count
        series[tag].add_row(row, columns, skipped)
        if tag not in _SENSORS and skipped.count == skipped_before:
            biases = Row(Layout(file, _BIASES, row.layout.decimal_mark), row.line, row.cells)
            for axis, column in enumerate(_BIASES):
                series[tag].values[axis - 3] -= biases.optional_number(column) or 0.0
    skipped.report(file)
    rows = {
        sensor: (series[tag] if series[tag].values else series[f"Uncal{tag}"]).rows()
        for tag, sensor in _SENSORS.items()
    }
    accel = rows["accel"]
    zero_unix_s = float(np.median(accel[:, 0] / 1e3 - accel[:, 1] / 1e9)) if len(accel) else None
    motion = {sensor: values[:, 1:] / (1e9, 1, 1, 1) for sensor, values in rows.items()}
    return SensorLog("gnsslogger", motion, clock_zero_unix_s=zero_unix_s)
