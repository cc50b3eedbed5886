"""Lodewave's own recording format: one CSV row per sample."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TextIO

from lodewave_core.errors import InputError
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.samples import MotionSample, Sample, Sensor, WifiSample
from lodewave_core.tables import Row, read_table
from lodewave_core.text import TextFile

COLUMNS = ("t_s", "sensor", "x", "y", "z", "rssi_dbm", "bssid", "frequency_mhz")

_SENSORS: dict[str, Sensor] = {
    "accel": "accel",
    "accelerometer": "accel",
    "gyro": "gyro",
    "gyroscope": "gyro",
    "mag": "mag",
    "magnetometer": "mag",
}
# Where the list separator is a semicolon, a spreadsheet starts a new cell at one, whatever the quotes say.
_BEFORE_A_FORMULA = re.compile(
    r"""^(?= *[\t\r'])|(?:^|(?<=[;\t\r\n]))(?=[ "]*[-=+@\uff1d\uff0b\uff0d\uff20])"""
)


@dataclass(slots=True)
class SkippedRows:
    """Counts the rows left out for one reason, so that they make one warning."""

    reason: str = "with an empty or NaN value"
    count: int = 0
    first_line: int = 0

    def add(self, row: Row) -> None:
        self.count += 1
        self.first_line = self.first_line or row.line

    def report(self, file: TextFile) -> None:
        if self.count:
            rows = "1 row" if self.count == 1 else f"{self.count} rows"
            file.warn(f"skipped {rows} {self.reason}, first at line {self.first_line}")


def read_recording(file: TextFile) -> Iterator[Sample]:
    """The samples as written and in the file's order. `file.warnings` is complete once they end."""
    table = read_table(file, "t_s", "sensor")
    incomplete, unknown = SkippedRows(), SkippedRows("whose sensor is not accel, gyro, mag or wifi")
    for row in table.rows(*COLUMNS):
        name = row.text("sensor").lower()
        if name not in _SENSORS and name not in ("wifi", "wi-fi"):
            unknown.add(row)
            continue
        t_s = row.optional_number("t_s")
        if name in _SENSORS:
            x, y, z = row.optional_number("x"), row.optional_number("y"), row.optional_number("z")
            if t_s is not None and x is not None and y is not None and z is not None:
                yield MotionSample(t_s, _SENSORS[name], x, y, z)
                continue
        elif t_s is not None and (rssi_dbm := row.optional_number("rssi_dbm")) is not None:
            yield WifiSample(t_s, rssi_dbm, bssid_of(row), frequency_mhz_of(row))
            continue
        for column in ("x", "y", "z") if name in _SENSORS else ("rssi_dbm",):
            if column not in table.columns:
                raise InputError(f"{file.name}, line {row.line}: {name} rows need a column {column}")
        incomplete.add(row)
    incomplete.report(file)
    unknown.report(file)


def bssid_of(row: Row) -> str | None:
    """The row's `bssid`, without the apostrophe that keeps a spreadsheet from running it."""
    bssid = row.text("bssid").removeprefix("'")
    if len(bssid.lower()) > MAX_BSSID_LENGTH or not bssid.isprintable():
        raise row.error("bssid", f"must be at most {MAX_BSSID_LENGTH} printable characters")
    return bssid or None


def frequency_mhz_of(row: Row) -> float | None:
    """The row's `frequency_mhz`. Android's 0 and −1 for "unknown" pass."""
    frequency_mhz = row.optional_number("frequency_mhz")
    if frequency_mhz is not None and frequency_mhz > 0 and not 100 <= frequency_mhz <= 100_000:
        raise row.error("frequency_mhz", "not a WiFi frequency in MHz, such as 2437")
    return frequency_mhz


class RecordingWriter:
    """Writes the header at once and samples as they come. Numbers keep every digit."""

    def __init__(self, stream: TextIO) -> None:
        self._writer = csv.writer(stream, lineterminator="\n")
        self._writer.writerow(COLUMNS)

    def write(self, samples: Iterable[Sample]) -> None:
        self._writer.writerows(map(_cells, samples))


def spreadsheet_safe(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return _BEFORE_A_FORMULA.sub("'", text)


def _cells(sample: Sample) -> tuple[float | str | None, ...]:
    if isinstance(sample, MotionSample):
        return (*sample, None, None, None)
    bssid = spreadsheet_safe(sample.bssid or "")
    return sample.t_s, "wifi", None, None, None, sample.rssi_dbm, bssid, sample.frequency_mhz
