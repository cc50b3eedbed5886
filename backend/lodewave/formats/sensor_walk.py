"""A walk of raw samples: checked, narrowed to one access point, and replayed in time order."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from lodewave.formats.access_points import all_heard, choose_readings
from lodewave.formats.plausibility import checked_motion
from lodewave.formats.sensor_log import Rows, SensorLog
from lodewave.formats.walk_file import WalkFile, utc_time
from lodewave_core.errors import InputError
from lodewave_core.measurements import MAX_PERIOD_S, MAX_WALK_S, Period
from lodewave_core.periods import SILENCE_S, PeriodRecorder
from lodewave_core.samples import MotionSample, Sample, Sensor, WifiSample
from lodewave_core.settings import WalkSettings

_ROWS_AT_A_TIME = 4096
_ORDER_AT_EQUAL_TIMES: tuple[Sensor, ...] = ("accel", "gyro", "mag")


@dataclass(frozen=True, eq=False)
class _SensorWalk(WalkFile):
    motion: dict[Sensor, Rows] = field(repr=False)
    wifi: Rows = field(repr=False)
    bssids: list[str | None] = field(repr=False)

    def samples(self) -> Iterator[Sample]:
        streams = [self._motion_samples(sensor) for sensor in _ORDER_AT_EQUAL_TIMES if sensor in self.motion]
        return iter(heapq.merge(*streams, self._wifi_samples(), key=itemgetter(0)))

    def periods(self, settings: WalkSettings) -> Iterator[Period]:
        recorder = PeriodRecorder(settings)
        try:
            for sample in self.samples():
                yield from recorder.add(sample)
            yield from recorder.finish()
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def _motion_samples(self, sensor: Sensor) -> Iterator[Sample]:
        for t_s, x, y, z in _as_lists(self.motion[sensor]):
            yield MotionSample(t_s, sensor, x, y, z)

    def _wifi_samples(self) -> Iterator[Sample]:
        for t_s, rssi_dbm, frequency_mhz, number in _as_lists(self.wifi):
            yield WifiSample(t_s, rssi_dbm, self.bssids[int(number)], frequency_mhz or None)


def walk_from_log(name: str, log: SensorLog, bssid: str | None, warnings: list[str]) -> WalkFile:
    """`warnings` are those that reading the files gave."""
    wifi = log.wifi.series.rows()
    motion = {sensor: rows for sensor, rows in log.motion.items() if len(rows)}
    if "accel" not in motion:
        raise InputError("; ".join([f"{name}: {_why_no_steps(motion, len(wifi))}", *warnings]))
    motion, motion_warnings = checked_motion(name, motion)
    warnings = [*warnings, *log.warnings, *motion_warnings, *log.wifi.warnings]

    first_s = min(rows[0, 0] for rows in motion.values())
    last_s = max(rows[-1, 0] for rows in motion.values())
    wifi = wifi[np.argsort(wifi[:, 0], kind="stable")]
    if len(wifi) and (wifi[-1, 0] < first_s - SILENCE_S or wifi[0, 0] > last_s + SILENCE_S):
        warnings.append("the WiFi readings were left out: none was made while the motion sensors ran")
        wifi = wifi[:0]
    if log.scans:
        # Older results were measured somewhere else, before the walk began.
        wifi = wifi[(wifi[:, 0] >= first_s) & (wifi[:, 0] <= last_s + SILENCE_S)]
    heard = all_heard(log.wifi, wifi)
    wifi, chosen, choice_warnings = choose_readings(name, log.wifi, wifi, bssid, scans=log.scans)
    if len(wifi):
        first_s, last_s = min(first_s, wifi[0, 0]), max(last_s, wifi[-1, 0])
    if not last_s - first_s <= MAX_WALK_S - MAX_PERIOD_S:
        raise InputError(
            f"{name}: its times run from {first_s:.13g} to {last_s:.13g}, over the limit of "
            f"{MAX_WALK_S / 86_400:g} days; they must be in seconds, on one clock"
        )
    if first_s:
        for rows in (*motion.values(), wifi):
            # Subtracting a Unix time leaves noise below a microsecond.
            rows[:, 0] = np.round(rows[:, 0] - first_s, 6)
    return _SensorWalk(
        name=name,
        format=log.format,
        started_at=None if log.clock_zero_unix_s is None else utc_time(log.clock_zero_unix_s + first_s),
        bssid=chosen,
        warnings=(*warnings, *choice_warnings),
        heard=heard,
        motion=motion,
        wifi=wifi,
        bssids=list(log.wifi.number_of),
    )


def _why_no_steps(motion: dict[Sensor, Rows], reading_count: int) -> str:
    if motion:
        return f"has no accelerometer data (only {' and '.join(motion)}), so steps cannot be counted"
    if reading_count:
        return "has WiFi readings only; without the accelerometer there are no steps to place them by"
    return "has no sensor data"


def _as_lists(rows: Rows) -> Iterator[list[float]]:
    for start in range(0, len(rows), _ROWS_AT_A_TIME):
        yield from rows[start : start + _ROWS_AT_A_TIME].tolist()
