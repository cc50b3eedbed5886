"""What the readers of raw sensor formats gather, before it is checked and put in order."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lodewave_core.recording import SkippedRows
from lodewave_core.rssi import clean_bssid, is_reading
from lodewave_core.samples import Sensor, WifiSample
from lodewave_core.tables import Row, Table

Rows = NDArray[np.float64]

# Loggers convert a scan's last-seen time to their own clock anew each time, with a little jitter.
_SAME_SIGHTING_S = 0.1
_USUAL_FILLERS_DBM = (0, -127, -128, -200, 127)


@dataclass(slots=True)
class Series:
    """Rows of numbers, at eight bytes each."""

    width: int
    values: "array[float]" = field(default_factory=lambda: array("d"))

    def add_row(self, row: Row, columns: Sequence[str], skipped: SkippedRows) -> None:
        numbers = [number for column in columns if (number := row.optional_number(column)) is not None]
        if len(numbers) == self.width:
            self.values.extend(numbers)
        else:
            skipped.add(row)

    def rows(self) -> Rows:
        return np.frombuffer(self.values, dtype=np.float64).reshape(-1, self.width)


@dataclass(slots=True)
class WifiLog:
    """Readings as rows of t_s, rssi_dbm, frequency_mhz (0 if unknown) and the access point's number."""

    series: Series = field(default_factory=lambda: Series(4))
    number_of: dict[str | None, int] = field(default_factory=dict)
    _last_seen_s: dict[str | None, float] = field(default_factory=dict)
    _impossible: int = 0

    def add(self, sample: WifiSample) -> None:
        if not is_reading(sample.rssi_dbm):
            self._impossible += sample.rssi_dbm not in _USUAL_FILLERS_DBM
            return
        number = self.number_of.setdefault(clean_bssid(sample.bssid), len(self.number_of))
        self.series.values.extend((sample.t_s, sample.rssi_dbm, max(sample.frequency_mhz or 0, 0), number))

    def add_if_new(self, sample: WifiSample, last_seen_s: float) -> None:
        """Add a scan result, unless it is the cached copy of an earlier one."""
        earlier_s = self._last_seen_s.get(sample.bssid)
        if earlier_s is None or last_seen_s > earlier_s + _SAME_SIGHTING_S:
            self._last_seen_s[sample.bssid] = last_seen_s
            self.add(sample)

    @property
    def warnings(self) -> list[str]:
        if not self._impossible:
            return []
        return [f"RSSI values outside -126 to -1 dBm were taken as no reading: {self._impossible} of them"]


@dataclass(slots=True)
class SensorLog:
    """`motion` has rows of t_s, x, y, z, on the same clock as `wifi`.

    `clock_zero_unix_s` is the Unix time at which that clock read 0, if known. `scans` says that the WiFi rows
    come from scans of every access point in range, not from the phone's own connection.
    """

    format: str
    motion: dict[Sensor, Rows]
    wifi: WifiLog = field(default_factory=WifiLog)
    clock_zero_unix_s: float | None = 0.0
    scans: bool = False
    warnings: list[str] = field(default_factory=list)


def read_columns(table: Table, *columns: str) -> Rows:
    """The rows that have a number in each of the columns."""
    series, skipped = Series(len(columns)), SkippedRows()
    for row in table.rows(*columns):
        series.add_row(row, columns, skipped)
    skipped.report(table.file)
    return series.rows()


def with_gravity_added(linear: Rows, gravity: Rows) -> Rows:
    """Total acceleration, at the times of `linear`."""
    gravity = gravity[np.argsort(gravity[:, 0], kind="stable")]
    total = linear.copy()
    for axis in (1, 2, 3):
        total[:, axis] += np.interp(linear[:, 0], gravity[:, 0], gravity[:, axis])
    return total
