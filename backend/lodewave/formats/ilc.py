"""Traces of the Indoor Location Competition 2.0. Waypoints are ground truth, and are not read."""

from lodewave.formats.sensor_log import SensorLog, Series, WifiLog
from lodewave.formats.tagged_records import TaggedRecords
from lodewave_core.recording import SkippedRows, bssid_of, frequency_mhz_of
from lodewave_core.samples import Sensor, WifiSample
from lodewave_core.text import TextFile

_SENSORS: dict[str, Sensor] = {
    "TYPE_ACCELEROMETER": "accel",
    "TYPE_GYROSCOPE": "gyro",
    "TYPE_MAGNETIC_FIELD": "mag",
}
_MOTION = {"time_ms": 0, "x": 2, "y": 3, "z": 4}
# Counted from the end, because a network's name may hold a separator.
_WIFI = {"ssid": 2, "bssid": -4, "rssi_dbm": -3, "frequency_mhz": -2, "last_seen_ms": -1}
_RECORDS = TaggedRecords(1, {**dict.fromkeys(_SENSORS, _MOTION), "TYPE_WIFI": _WIFI})


def recognises(file: TextFile) -> bool:
    return _RECORDS.separator_in(file, ("TYPE_",)) is not None


def read(file: TextFile) -> SensorLog:
    series = {tag: Series(4) for tag in _SENSORS}
    wifi, skipped, columns = WifiLog(), SkippedRows(), tuple(_MOTION)
    for tag, row in _RECORDS.rows(file, "\t"):
        if tag in series:
            series[tag].add_row(row, columns, skipped)
            continue
        seen_ms, rssi_dbm = row.optional_number("last_seen_ms"), row.optional_number("rssi_dbm")
        if seen_ms is None or rssi_dbm is None:
            skipped.add(row)
        else:
            seen_s = seen_ms / 1000
            wifi.add_if_new(WifiSample(seen_s, rssi_dbm, bssid_of(row), frequency_mhz_of(row)), seen_s)
    skipped.report(file)
    motion = {sensor: series[tag].rows() / (1000, 1, 1, 1) for tag, sensor in _SENSORS.items()}
    return SensorLog("ilc", motion, wifi, scans=True)
