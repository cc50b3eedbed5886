"""The Cramér-Rao bound of a layout of receivers, at a place or over an area."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.locate.batch import MAX_RECEIVERS, TYPICAL_RANGE_SD_M, TYPICAL_SD_DEG
from lodewave.estimators.locate.planar import Symmetric
from lodewave.inputs import Area, Observation
from lodewave_core import InputError
from lodewave_core.errors import require_between

MAX_CELLS = 400
_MAX_RECEIVER_CELLS = 50_000_000
_NEAREST_SQUARED_M2 = 1e-12


@dataclass(frozen=True, slots=True)
class Station:
    """A receiver as the bound sees it. It gives no bearings, or no ranges, where that deviation is None."""

    receiver: str
    x_m: float
    y_m: float
    z_m: float
    sd_deg: float | None
    range_sd_m: float | None


@dataclass(frozen=True, eq=False)
class Coverage:
    """`bound_m[row, column]` is the least RMS error at (`x_m[column]`, `y_m[row]`): infinite with no fix.

    A summary figure is None where it is infinite. `worst_x_m` and `worst_y_m` are the worst cell's centre.
    """

    status: Literal["ok", "gaps", "too_few"]
    message: str
    stations: tuple[Station, ...]
    area: Area
    x_m: Floats
    y_m: Floats
    bound_m: Floats
    best_m: float | None
    median_m: float | None
    p90_m: float | None
    worst_m: float | None
    worst_x_m: float
    worst_y_m: float

    def share_within(self, error_m: float) -> float:
        return float(np.mean(self.bound_m <= error_m))


def cramer_rao_bound_m(layout: Sequence[Observation], x_m: Floats | float, y_m: Floats | float) -> Floats:
    """The least RMS error of an unbiased fix at each place, with every path direct: the root of (19).

    A receiver gives ranges if it has a `range_m` or `range_sd_m`. It gives bearings if it has a
    `bearing_deg` or `sd_deg`, or nothing about ranges. Infinite where the layout gives no fix.
    """
    return _bound_m(_stations(layout, None, None), np.asarray(x_m, float), np.asarray(y_m, float))


def map_coverage(
    layout: Sequence[Observation],
    *,
    area: Area | None = None,
    sd_deg: float | None = None,
    range_sd_m: float | None = None,
    cells: int = 100,
) -> Coverage:
    """The bound over `area`, by default the receivers' own rectangle, with `cells` along its longer side.

    `sd_deg` and `range_sd_m` go to every receiver that states none of its own.
    """
    require_between("cells", cells, 2, MAX_CELLS)
    stations = _stations(layout, sd_deg, range_sd_m)
    area = area or _area_around(stations)
    width_m, height_m = area.x_high_m - area.x_low_m, area.y_high_m - area.y_low_m
    columns, rows = (max(round(cells * side_m / max(width_m, height_m)), 2) for side_m in (width_m, height_m))
    if columns * rows * len(stations) > _MAX_RECEIVER_CELLS:
        raise InputError(
            f"{len(stations):,} receivers are too many for {columns * rows:,} cells; use fewer cells"
        )
    x_m = area.x_low_m + (np.arange(columns) + 0.5) * width_m / columns
    y_m = area.y_low_m + (np.arange(rows) + 0.5) * height_m / rows
    bound_m = _bound_m(stations, x_m[None, :], y_m[:, None])

    levels_m = np.quantile(bound_m, [0, 0.5, 0.9, 1], method="higher").tolist()
    best_m, median_m, p90_m, worst_m = (level_m if math.isfinite(level_m) else None for level_m in levels_m)
    worst_row, worst_column = np.unravel_index(bound_m.argmax(), bound_m.shape)
    status: Literal["ok", "gaps", "too_few"] = "ok"
    message = "The layout gives a fix everywhere in the area."
    if best_m is None:
        status, message = "too_few", "The layout gives no fix. It needs two places, or a bearing and a range."
    elif gaps := np.count_nonzero(bound_m > math.hypot(width_m, height_m)):
        status = "gaps"
        message = (
            f"In {gaps / bound_m.size:.1%} of the area the error exceeds the area's own size. "
            "Add a receiver off the line of the others, or nearer."
        )
    return Coverage(
        status, message, stations, area, x_m, y_m, bound_m, best_m, median_m, p90_m, worst_m,
        float(x_m[worst_column]), float(y_m[worst_row]),
    )  # fmt: skip


def _stations(
    layout: Sequence[Observation], sd_deg: float | None, range_sd_m: float | None
) -> tuple[Station, ...]:
    """One for each receiver and place, so that a table of many fixes serves as a layout too."""
    if sd_deg is not None:
        require_between("sd_deg", sd_deg, 1e-6, 180)
    if range_sd_m is not None:
        require_between("range_sd_m", range_sd_m, 1e-6, 1e5)
    groups: dict[tuple[str, float, float], list[Observation]] = {}
    for row in layout:
        groups.setdefault((row.receiver, row.x_m, row.y_m), []).append(row)
    require_between("the number of receivers", len(groups), 1, MAX_RECEIVERS)
    stations = []
    for (name, x_m, y_m), rows in groups.items():
        own_range_m = next((row.range_sd_m for row in rows if row.range_sd_m), range_sd_m)
        if own_range_m is None and any(row.range_m is not None for row in rows):
            own_range_m = TYPICAL_RANGE_SD_M
        own_deg = next((row.sd_deg for row in rows if row.sd_deg), sd_deg)
        if own_deg is None and (own_range_m is None or any(row.bearing_deg is not None for row in rows)):
            own_deg = TYPICAL_SD_DEG
        stations.append(Station(name, x_m, y_m, rows[0].z_m, own_deg, own_range_m))
    return tuple(stations)


def _area_around(stations: Sequence[Station]) -> Area:
    """Receivers along one wall are given room on both sides of it."""
    places_m = np.array([(station.x_m, station.y_m) for station in stations])
    low_m, high_m = places_m.min(axis=0), places_m.max(axis=0)
    longest_m = (high_m - low_m).max() or 10.0
    margin_m = np.where(high_m - low_m < longest_m / 10, longest_m / 2, 0)
    return Area(*(low_m - margin_m).tolist(), *(high_m + margin_m).tolist())


def _bound_m(stations: Sequence[Station], x_m: Floats, y_m: Floats) -> Floats:
    zero = np.zeros(np.broadcast_shapes(x_m.shape, y_m.shape))
    information = Symmetric(zero, zero, zero)
    for station in stations:
        east_m, north_m = x_m - station.x_m, y_m - station.y_m
        squared_m2 = east_m**2 + north_m**2 + _NEAREST_SQUARED_M2
        if station.sd_deg:  # (18)
            across = Symmetric(north_m**2, -east_m * north_m, east_m**2)
            information = information.plus(
                across.scaled(1 / (math.radians(station.sd_deg) * squared_m2) ** 2)
            )
        if station.range_sd_m:
            along = Symmetric(east_m**2, east_m * north_m, north_m**2)
            information = information.plus(
                along.scaled(1 / (station.range_sd_m**2 * (squared_m2 + station.z_m**2)))
            )
    trace, determinant = information.xx + information.yy, information.determinant
    fixed = determinant > 1e-13 * trace**2
    return np.sqrt(np.divide(trace, determinant, out=np.full_like(zero, np.inf), where=fixed))
