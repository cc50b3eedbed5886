"""Tracks from ranges, bearings and signal strengths on real walks, beside fixes made one at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import median

import numpy as np
from scipy.optimize import least_squares

from benchmarks.report import DATA_DIR, print_table
from benchmarks.tracks_data import Walk, bearing_walks, ftm_walks, rows_of, rssi_walks, rtt_walks
from lodewave.estimators.arrays import Floats
from lodewave.estimators.locate import locate_fixes
from lodewave.estimators.tracking.observations import ObservationTracker, TrackMethod
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Observation


def windowed_robust_fit(walk: Walk) -> Floats:
    """A 1 m Cauchy loss on each 2 s of ranges, from the best place on a grid.

    Only the four nearest responders count, which on real ranges is far better than all of them.
    """
    estimates, grid_m = [], _grid_m(walk, 1.0, 5.0)
    for t_s, rows in _windows(walk, 2.0):
        nearest = list(dict.fromkeys(row.receiver for row in sorted(rows, key=lambda row: row.range_m or 0)))[
            :4
        ]
        table = np.array(
            [(row.x_m, row.y_m, row.z_m, row.range_m) for row in rows if row.receiver in nearest]
        )
        guess = grid_m[np.log1p((_distances_m(grid_m, table) - table[:, 3]) ** 2).sum(axis=1).argmin()]
        estimates.append((t_s, *least_squares(_range_errors_m, guess, loss="cauchy", args=(table,)).x))
    return np.array(estimates)


def signal_fits_each_second(walk: Walk) -> Floats:
    """The best place among the receivers, with an exponent of 2 and whatever power fits each second best."""
    estimates, grid_m = [], _grid_m(walk, 0.25, 0.0)
    for t_s, rows in _windows(walk, 1.0):
        table = np.array([(row.x_m, row.y_m, row.z_m, row.rssi_dbm) for row in rows])
        powers_db = table[:, 3] + 20 * np.log10(_distances_m(grid_m, table) + 0.1)
        estimates.append((t_s, *grid_m[powers_db.var(axis=1).argmin()]))
    return np.array(estimates)


def fixes_each_second(walk: Walk) -> Floats:
    """`lodewave locate` on each receiver's median bearing. Seconds with no fix are left out."""
    times_s, fixes = [], []
    for t_s, rows in _windows(walk, 1.0):
        heard = defaultdict(list)
        for row in rows:
            heard[row.receiver].append(row)
        times_s.append(t_s)
        fixes.append([_middle(repeats) for repeats in heard.values()])
    located = zip(times_s, locate_fixes(fixes), strict=True)
    return np.array([(t_s, fix.x_m, fix.y_m) for t_s, fix in located if fix.x_m is not None])


def tracked(walk: Walk, method: TrackMethod = "default") -> tuple[TrackResult, TrackResult]:
    """Live and smoothed."""
    tracker = ObservationTracker(method=method)
    for observation in walk.observations:
        tracker.add(observation)
    return tracker.result(live=True), tracker.result()


def scores(walks: Sequence[Walk], results: Sequence[TrackResult]) -> tuple[float, float, float]:
    """The median and 90th percentile of the error, and the share of 90% ellipses that hold the truth."""
    pairs = list(zip(walks, results, strict=True))
    errors_m = np.concatenate([walk.errors_m(rows_of(result)) for walk, result in pairs])
    held = np.concatenate([walk.in_ellipse(result) for walk, result in pairs])
    return float(np.median(errors_m)), float(np.percentile(errors_m, 90)), float(held.mean())


def main() -> None:
    rows = [
        *_compared("intel-ftm-ranges", ftm_walks(DATA_DIR), "windowed robust fit", windowed_robust_fit),
        *_compared("wifi-rss-rtt-rooms", rtt_walks(DATA_DIR), "windowed robust fit", windowed_robust_fit),
        *_compared("ble-annotated-rssi", rssi_walks(DATA_DIR), "a fix each second", signal_fits_each_second),
        *_compared("cnr-ble-bearings", bearing_walks(DATA_DIR), "a fix each second", fixes_each_second),
    ]
    columns = "recordings", "method", "median", "90th percentile", "truth in the 90% ellipse"
    print_table("Tracks from measurement tables (real)", columns, rows)


def _compared(
    name: str, walks: list[Walk], label: str, baseline: Callable[[Walk], Floats]
) -> Iterator[list[str]]:
    errors_m = np.concatenate([walk.errors_m(baseline(walk)) for walk in walks])
    yield [name, label, *(f"{value:.2f} m" for value in np.percentile(errors_m, [50, 90])), ""]
    methods: tuple[TrackMethod, ...] = "paper", "default"
    for method in methods:
        both = [tracked(walk, method) for walk in walks]
        for at, mode in enumerate(("live", "smoothed")):
            median_m, p90_m, held = scores(walks, [results[at] for results in both])
            yield ["", f"{method}, {mode}", f"{median_m:.2f} m", f"{p90_m:.2f} m", f"{held:.0%}"]


def _windows(walk: Walk, length_s: float) -> list[tuple[float, list[Observation]]]:
    first_s, groups = walk.truth[0, 0], defaultdict(list)
    for row in walk.observations:
        groups[((row.t_s or 0) - first_s) // length_s].append(row)
    return [(first_s + (number + 0.5) * length_s, rows) for number, rows in groups.items() if len(rows) > 2]


def _middle(rows: list[Observation]) -> Observation:
    first_deg = rows[0].bearing_deg or 0
    turn_deg = median(((row.bearing_deg or 0) - first_deg + 180) % 360 - 180 for row in rows)
    return replace(rows[0], bearing_deg=first_deg + turn_deg)


def _grid_m(walk: Walk, spacing_m: float, margin_m: float) -> Floats:
    receivers_m = np.array([(row.x_m, row.y_m) for row in walk.observations])
    axes = (np.arange(axis.min() - margin_m, axis.max() + margin_m, spacing_m) for axis in receivers_m.T)
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)


def _distances_m(places_m: Floats, table: Floats) -> Floats:
    return np.asarray(np.sqrt(((places_m[..., None, :] - table[:, :2]) ** 2).sum(axis=-1) + table[:, 2] ** 2))


def _range_errors_m(place_m: Floats, table: Floats) -> Floats:
    return _distances_m(place_m, table) - table[:, 3]


if __name__ == "__main__":
    main()
