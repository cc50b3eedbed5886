"""Signal strength read at known distances."""

from pathlib import Path

from lodewave_core.errors import InputError
from lodewave_core.pathloss import FARTHEST_M, NEAREST_M
from lodewave_core.rssi import is_reading
from lodewave_core.tables import read_table
from lodewave_core.text import TextFile

MAX_ROWS = 2_000_000


def read_calibration_readings(path: str | Path) -> list[tuple[float, float]]:
    """(distance_m, rssi_dbm) pairs. Rows with no reading are skipped."""
    return readings_in(TextFile.at(path))


def readings_in(file: TextFile) -> list[tuple[float, float]]:
    table, readings = read_table(file, "distance_m", "rssi_dbm"), []
    table.require_at_most(MAX_ROWS)
    for row in table.rows("distance_m", "rssi_dbm"):
        rssi_dbm = row.optional_number("rssi_dbm")
        if rssi_dbm is not None and 0 < rssi_dbm < 127:
            raise row.error("rssi_dbm", "a signal strength in dBm is negative")
        if rssi_dbm is None or not is_reading(rssi_dbm):
            continue
        distance_m = row.number("distance_m")
        if not NEAREST_M <= distance_m <= FARTHEST_M:
            raise row.error("distance_m", f"must be between {NEAREST_M:g} and {FARTHEST_M:g} m")
        readings.append((distance_m, rssi_dbm))
    if not readings:
        raise InputError(f"{file.name}: holds no readings")
    return readings
