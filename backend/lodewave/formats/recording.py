"""Lodewave's own recordings, gathered into arrays."""

from collections import defaultdict

from lodewave.formats.sensor_log import SensorLog, Series, WifiLog
from lodewave_core.recording import read_recording
from lodewave_core.samples import Sensor, WifiSample
from lodewave_core.tables import find_table
from lodewave_core.text import TextFile


def recognises(file: TextFile) -> bool:
    return find_table(file, lambda columns: "sensor" in columns and "t_s" in columns) is not None


def read(file: TextFile) -> SensorLog:
    motion: defaultdict[Sensor, Series] = defaultdict(lambda: Series(4))
    wifi = WifiLog()
    for sample in read_recording(file):
        if isinstance(sample, WifiSample):
            wifi.add(sample)
        else:
            t_s, sensor, x, y, z = sample
            motion[sensor].values.extend((t_s, x, y, z))
    return SensorLog("recording", {sensor: series.rows() for sensor, series in motion.items()}, wifi)
