"""Fixes of one shape, side by side in arrays.

Arrays are (paths, 1, fixes), so that they broadcast against (points, fixes). Lengths are in units of each
fix's `size_m` from its receivers' centre, which keeps map coordinates and tiny layouts accurate alike.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.planar import Indices, Reals
from lodewave.estimators.locate.results import GaussianPrior
from lodewave.inputs import Area, Observation
from lodewave_core import InputError, PathLoss

MAX_RECEIVERS = 2000
MAX_ALTERNATIVES = 16
TYPICAL_SD_DEG, TYPICAL_RANGE_SD_M = 8.0, 1.0
"""Indoors, for a measurement that states no deviation."""

_PATHS_PER_BATCH = 4096
_SMALLEST_SIZE_M = 1e-3


class Sorted(NamedTuple):
    """One fix's rows by what they measure, in the order of `Paths`, and whether any states a deviation."""

    bearings: list[Observation]
    ranges: list[Observation]
    signals: list[Observation]
    bearing_layers: tuple[int, ...]
    range_layers: tuple[int, ...]
    truncated: bool
    stated: bool


@dataclass(frozen=True)
class Paths:
    """One kind of measurement: every receiver's first path, then the second of those with one, and so on.

    `layers` counts the paths of each rank. Receivers with more paths come first, so a layer's paths belong
    to the first receivers. `value` and `sd` are in radians, sizes or dBm; `sd` is NaN where none was stated.
    """

    layers: tuple[int, ...]
    x: Reals
    y: Reals
    z: Reals
    value: Reals
    sd: Reals

    def __len__(self) -> int:
        return len(self.x)

    @property
    def receivers(self) -> int:
        return self.layers[0] if self.layers else 0

    @property
    def owners(self) -> Indices:
        return np.array([owner for count in self.layers for owner in range(count)], dtype=np.intp)

    @property
    def ranks(self) -> Indices:
        return np.repeat(np.arange(len(self.layers)), self.layers)

    def by_receiver(self, values: Reals) -> Reals:
        """Sums over each receiver's paths."""
        if len(self.layers) <= 1:
            return values
        start = self.receivers
        sums = values[:start].copy()
        for count in self.layers[1:]:
            sums[:count] += values[start : start + count]
            start += count
        return sums


class Batch:
    """`bounds` is the area as (x low, y low, x high, y high), and `near` the Gaussian prior as (x, y, sd)."""

    def __init__(
        self,
        fixes: Sequence[Sorted],
        area: Area | None,
        prior: GaussianPrior | None,
        path_loss: PathLoss | None,
    ) -> None:
        self.fixes = fixes
        self.stated = fixes[0].stated
        self.calibrated = path_loss is not None
        self.path_loss = path_loss or PathLoss()
        bearings = _columns([fix.bearings for fix in fixes], "bearing_deg", "sd_deg")
        ranges = _columns([fix.ranges for fix in fixes], "range_m", "range_sd_m")
        signals = _columns([fix.signals for fix in fixes], "rssi_dbm", "rssi_dbm")

        places_m = np.concatenate([bearings[:2], ranges[:2], signals[:2]], axis=1)[:, :, 0]
        low_m, high_m = places_m.min(axis=1), places_m.max(axis=1)
        self.centre_m: Reals = (low_m + high_m) / 2
        self.radius_m: Reals = np.hypot(*(places_m - self.centre_m[:, None])).max(axis=0)
        reach_m = [self.radius_m, np.full(len(fixes), _SMALLEST_SIZE_M)]
        if ranges.size:
            reach_m.append(np.median(np.abs(ranges[3, :, 0]), axis=0))
        if signals.size and not ranges.size:
            reach_m.append(
                np.where(self.radius_m < 1, self.signal_distance_m(signals[3, :, 0].max(axis=0)), 0)
            )
        if prior:
            away_m = np.hypot(prior.x_m - self.centre_m[0], prior.y_m - self.centre_m[1])
            reach_m.append(np.where(self.radius_m < _SMALLEST_SIZE_M, away_m, 0))
        self.size_m: Reals = np.max(reach_m, axis=0)

        self.bearings = self._paths(fixes[0].bearing_layers, bearings, np.pi / 180)
        self.ranges = self._paths(fixes[0].range_layers, ranges, 1 / self.size_m)
        self.signals = self._paths((signals.shape[1],), signals, 1.0)
        self.near = (*self._local(prior.x_m, prior.y_m), prior.sd_m / self.size_m) if prior else None
        self.bounds = (
            (*self._local(area.x_low_m, area.y_low_m), *self._local(area.x_high_m, area.y_high_m))
            if area
            else None
        )

    def __len__(self) -> int:
        return len(self.fixes)

    @property
    def has_alternatives(self) -> bool:
        return len(self.bearings.layers) > 1 or len(self.ranges.layers) > 1

    def signal_distance_m(self, rssi_dbm: Reals) -> Reals:
        decades = (self.path_loss.reference_dbm - rssi_dbm) / (10 * self.path_loss.exponent)
        return np.asarray(10 ** np.clip(decades, -1, 4))

    def _local(self, x_m: Reals | float, y_m: Reals | float) -> tuple[Reals, Reals]:
        return (x_m - self.centre_m[0]) / self.size_m, (y_m - self.centre_m[1]) / self.size_m

    def _paths(self, layers: tuple[int, ...], columns: Reals, unit: Reals | float) -> Paths:
        x_m, y_m, z_m, value, sd = columns
        return Paths(layers, *self._local(x_m, y_m), z_m / self.size_m, value * unit, sd * unit)


def sort_rows(rows: Sequence[Observation]) -> Sorted:
    bearings, bearing_layers, cut_bearings = _in_layers([row for row in rows if row.bearing_deg is not None])
    ranges, range_layers, cut_ranges = _in_layers([row for row in rows if row.range_m is not None])
    signals, signal_layers, _ = _in_layers([row for row in rows if row.rssi_dbm is not None])
    # The path-loss curve describes a receiver's whole signal, for which its strongest path stands.
    strongest = signals[: signal_layers[0]] if signals else signals
    stated = any(row.sd_deg for row in bearings) or any(row.range_sd_m for row in ranges)
    return Sorted(
        bearings, ranges, strongest, bearing_layers, range_layers, cut_bearings or cut_ranges, stated
    )


def alike(fixes: Sequence[Sorted]) -> Iterator[list[int]]:
    """The positions of fixes that can share a batch. Nothing is padded, so company changes no result."""
    by_shape = defaultdict(list)
    for position, fix in enumerate(fixes):
        by_shape[fix.bearing_layers, fix.range_layers, len(fix.signals), fix.stated].append(position)
    for (bearing_layers, range_layers, signals, _), positions in by_shape.items():
        if paths := sum(bearing_layers) + sum(range_layers) + signals:
            count = max(_PATHS_PER_BATCH // max(paths, 8), 1)
            yield from (positions[start : start + count] for start in range(0, len(positions), count))


def _in_layers(rows: list[Observation]) -> tuple[list[Observation], tuple[int, ...], bool]:
    if not rows:
        return rows, (), False
    if len({row.receiver for row in rows}) == len(rows) <= MAX_RECEIVERS:
        return rows, (len(rows),), False
    by_receiver = defaultdict(list)
    for row in rows:
        # A receiver that has moved sees the target anew, and is no alternative to itself.
        by_receiver[row.receiver, row.x_m, row.y_m].append(row)
    if len(by_receiver) > MAX_RECEIVERS:
        raise InputError(
            f"a fix has {len(by_receiver):,} receivers, over the limit of {MAX_RECEIVERS:,}; "
            "if these are several fixes, tell them apart with a `fix` column"
        )
    groups = sorted(by_receiver.values(), key=len, reverse=True)
    depth = min(len(groups[0]), MAX_ALTERNATIVES)
    layers = [[group[rank] for group in groups if rank < len(group)] for rank in range(depth)]
    return [row for layer in layers for row in layer], tuple(map(len, layers)), len(groups[0]) > depth


def _columns(fixes: list[list[Observation]], value: str, sd: str) -> Reals:
    """(x, y, z, value, sd) by (paths, 1, fixes)."""
    rows = [row for fix in fixes for row in fix]
    table = np.array([list(map(attrgetter(name), rows)) for name in ("x_m", "y_m", "z_m", value, sd)], float)
    return np.ascontiguousarray(table.reshape(5, len(fixes), len(fixes[0])).transpose(0, 2, 1))[:, :, None]
