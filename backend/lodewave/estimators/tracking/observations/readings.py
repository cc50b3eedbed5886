"""From rows to filter steps: one reading for each receiver and kind of measurement."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean, median

from lodewave.inputs import Observation

MOST_ALTERNATIVES = 8


@dataclass(frozen=True, slots=True)
class Reading:
    """`values` are alternatives, strongest first, in metres, radians or dBm as `kind` says. The place is
    the receiver's, from the filter's origin."""

    kind: str
    receiver: str
    t_s: float
    x_m: float
    y_m: float
    z_m: float
    values: tuple[float, ...]
    sd: float | None


@dataclass(frozen=True, slots=True)
class Step:
    t_s: float
    readings: tuple[Reading, ...]


def pooled(observations: Iterable[Observation], origin_m: tuple[float, float]) -> tuple[Reading, ...]:
    """Of rows in time order, so close together that the target has hardly moved.

    Repeats share their errors, so they count once, by their median. Where there are alternatives, it is not
    known which of them repeat, and the last set stands for all.
    """
    heard: dict[tuple[str, str, float, float, float], dict[float, list[tuple[float, float | None]]]] = {}
    for row in observations:
        for kind, value, sd in _measured(row):
            times = heard.setdefault((kind, row.receiver, row.x_m, row.y_m, row.z_m), {})
            times.setdefault(row.t_s or 0.0, []).append((value, sd))
    readings = []
    for (kind, receiver, x_m, y_m, z_m), times in heard.items():
        t_s, last = next(reversed(times.items()))
        values = tuple(value for value, _ in last[:MOST_ALTERNATIVES])
        if kind == "rssi" or all(len(paths) == 1 for paths in times.values()):
            t_s, values = fmean(times), (_middle(kind, [paths[0][0] for paths in times.values()]),)
        place_m = float(x_m - origin_m[0]), float(y_m - origin_m[1]), float(z_m)
        readings.append(Reading(kind, receiver, t_s, *place_m, values, last[0][1]))
    return tuple(readings)


def preferences(count: int) -> list[float]:
    """The stronger a path, the likelier it is the direct one, but not by much."""
    total = sum(1 / rank for rank in range(1, count + 1))
    return [1 / rank / total for rank in range(1, count + 1)]


def _measured(row: Observation) -> Iterable[tuple[str, float, float | None]]:
    if row.range_m is not None:
        yield "range", row.range_m, row.range_sd_m
    if row.bearing_deg is not None:
        yield "bearing", math.radians(row.bearing_deg), row.sd_deg and math.radians(row.sd_deg)
    if row.rssi_dbm is not None:
        yield "rssi", row.rssi_dbm, None


def _middle(kind: str, values: list[float]) -> float:
    if kind != "bearing":
        return median(values)
    mean = math.atan2(sum(map(math.sin, values)), sum(map(math.cos, values)))
    return mean + median(math.remainder(value - mean, math.tau) for value in values)
