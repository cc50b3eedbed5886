"""Routes: `distance_m`, and `magnitude` or `power_db`."""

from pathlib import Path

import numpy as np

from lodewave.formats.captures.detection import detect
from lodewave.inputs.limits import FARTHEST_M
from lodewave.inputs.route import Route
from lodewave_core import InputError
from lodewave_core.tables import Row, read_table
from lodewave_core.text import TextFile

MAX_ROWS = 2_000_000

_LEVELS = ("magnitude", "power_db", "power_dbm")
_WIDEST_DB = 400


def read_route(path: str | Path) -> Route:
    """Rows may come in any order. Those with no reading are left out and counted."""
    file = TextFile.at(path)
    table = read_table(file, "distance_m")
    column = next((name for name in _LEVELS if name in table.columns), None)
    if column is None:
        raise InputError(f"{file.name}, line {table.header_line}: no column magnitude or power_db")
    table.require_at_most(MAX_ROWS)
    samples: list[tuple[float, float]] = []
    empty = 0
    for row in table.rows("distance_m", column):
        if (magnitude := _magnitude(row, column)) is None:
            empty += 1
            continue
        if abs(distance_m := row.number("distance_m")) > FARTHEST_M:
            raise row.error("distance_m", f"must be within {FARTHEST_M:g} m of zero")
        samples.append((distance_m, magnitude))
    if not samples:
        raise InputError(f"{file.name}: has a header but no readings")
    if empty:
        file.warn(f"rows with no {column}, left out: {empty:,}")
    distances_m, magnitudes = np.array(samples).T
    return Route(distances_m, magnitudes, warnings=tuple(file.warnings))


def is_capture(path: str | Path) -> bool:
    """Whether the content is a card's capture or our .npz, as opposed to a table."""
    file = TextFile.at(path)
    try:
        detect(file)
    except InputError:
        return False
    return True


def route_csv(route: Route) -> str:
    rows = zip(route.distance_m, route.magnitude, strict=True)
    return "distance_m,magnitude\n" + "".join(f"{place:.6f},{size:.6g}\n" for place, size in rows)


def _magnitude(row: Row, column: str) -> float | None:
    value = row.optional_number(column)
    if value is None:
        return None
    if column == "magnitude":
        if value < 0:
            raise row.error(column, "a magnitude is not negative; for decibels, name the column power_db")
        return value
    if abs(value) > _WIDEST_DB:
        raise row.error(column, "too large for decibels; for linear values, name the column magnitude")
    return float(10 ** (value / 20))
