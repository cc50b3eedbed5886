"""Cooperative localisation: accuracy on a simulated ring and on real bearings, and speed."""

import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from benchmarks import locate_figures
from benchmarks.locate_data import (
    Fixes,
    cnr_fixes,
    errors_m,
    inlier_bounds_m,
    places_m,
    rms,
    share_in_ellipse,
    wsr_fixes,
)
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.locate import Fix, locate_fixes
from lodewave.estimators.locate.fixes import LocateMethod
from lodewave.inputs import Area, Observation
from lodewave.simulation.fixes import simulate_fixes

_RING_FIXES = 10_000
_PEER_FIXES = 300
_RING_METHODS: tuple[tuple[LocateMethod, Area | None], ...] = (
    ("default", None),
    ("paper", Area(-10, -10, 10, 10)),
)


def main(figures: Path | None = None) -> None:
    """The paper's figures 3 to 9 are redrawn into the folder `figures`."""
    _ring()
    _real()
    _speed()
    if figures:
        figures.mkdir(parents=True, exist_ok=True)
        locate_figures.draw(figures / "locate-paper.png")


def cauchy_fix_m(rows: Sequence[Observation], scale_deg: float) -> Floats:
    """The peer: SciPy's least squares with a Cauchy loss, from the least-squares crossing of the lines."""
    strongest = {row.receiver: row for row in reversed(rows)}.values()
    x_m, y_m, bearings_deg = np.array([(row.x_m, row.y_m, row.bearing_deg) for row in strongest], float).T
    bearings = np.radians(bearings_deg)
    normals = np.column_stack([np.cos(bearings), -np.sin(bearings)])
    start_m = np.linalg.lstsq(normals, normals[:, 0] * x_m + normals[:, 1] * y_m)[0]

    def misfits(place_m: Floats) -> Floats:
        predicted = np.arctan2(place_m[0] - x_m, place_m[1] - y_m)
        return np.asarray((bearings - predicted + np.pi) % (2 * np.pi) - np.pi)

    return np.asarray(least_squares(misfits, start_m, loss="cauchy", f_scale=np.radians(scale_deg)).x)


def _ring() -> None:
    rows = []
    for outliers, echoes in ((0, 0), (2, 0), (4, 0), (2, 2)):
        count = _RING_FIXES // 5 if echoes else _RING_FIXES
        fixes, truths = simulate_fixes(
            np.random.default_rng(outliers), count, outliers=outliers, echoes=echoes
        )
        truths_m, bounds_m = places_m(truths), inlier_bounds_m(fixes, truths)
        # The paper drops estimates outside its field. The default is given no such help.
        for method, area in _RING_METHODS:
            results = locate_fixes(fixes, method=method, area=area)
            missed_m = errors_m(results, truths_m)
            beyond, ok = missed_m > 3 * bounds_m, np.array([fix.status == "ok" for fix in results])
            rows.append(
                (
                    *(str(outliers), str(echoes), str(count), method, f"{rms(missed_m) / rms(bounds_m):.3f}"),
                    *(f"{share:.2%}" for share in (beyond.mean(), ok.mean(), beyond[ok].mean())),
                    f"{share_in_ellipse(results, truths_m):.1%}",
                )
            )
    print_table(
        "Simulated: a ring of 8, σ = 2°, against the bound of the direct bearings",
        (
            "outliers",
            "echoes",
            "fixes",
            "method",
            "RMS/bound",
            "beyond 3×",
            "ok",
            "beyond 3× if ok",
            "in ellipse",
        ),
        rows,
    )


def _real() -> None:
    walked, walked_truths_m, flags = cnr_fixes(DATA_DIR)
    sets = {
        "WiFi, 7 blocked anchors": wsr_fixes(DATA_DIR, "NLOS", 7),
        "WiFi, 6 clear anchors": wsr_fixes(DATA_DIR, "LOS", 6),
        "WiFi, all 13": wsr_fixes(DATA_DIR, "", 13),
    }
    for name, stood in (("Bluetooth, walking", [False]), ("Bluetooth, standing", [True])):
        chosen = np.flatnonzero(np.isin(flags, stood))
        sets[name] = [walked[at] for at in chosen], walked_truths_m[chosen]
    sets["Bluetooth, all"] = walked, walked_truths_m
    rows = []
    for name, (fixes, truths_m) in sets.items():
        for method in ("default", "paper"):
            rows.append(
                (name, str(len(fixes)), method, *_scores(locate_fixes(fixes, method=method), truths_m))
            )
        missed_m = np.hypot(*(np.array([cauchy_fix_m(fix, 10) for fix in fixes]) - truths_m).T)
        rows.append((name, str(len(fixes)), "SciPy, Cauchy", *_levels(missed_m), "", ""))
    print_table(
        "Real: wsr-wifi-bearings and cnr-ble-bearings, with no deviations, area or prior given",
        ("set", "fixes", "method", "median (m)", "p90 (m)", "in ellipse", "ok"),
        rows,
    )


def _scores(results: Sequence[Fix], truths_m: Floats) -> tuple[str, ...]:
    shares = share_in_ellipse(results, truths_m), np.mean([fix.status == "ok" for fix in results])
    return *_levels(errors_m(results, truths_m)), *(f"{share:.0%}" for share in shares)


def _levels(missed_m: Floats) -> list[str]:
    return [f"{level_m:.2f}" for level_m in np.percentile(np.minimum(missed_m, 1e6), [50, 90])]


def _speed() -> None:
    fixes = simulate_fixes(np.random.default_rng(0), _RING_FIXES, outliers=2)[0]
    peer_s = _seconds_each(lambda some: [cauchy_fix_m(fix, 2) for fix in some], fixes[:_PEER_FIXES])
    rows = [("SciPy, Cauchy", f"{1e6 * peer_s:.0f}", "1.0")]
    for method in ("default", "paper"):
        own_s = _seconds_each(partial(locate_fixes, method=method), fixes)
        rows.append((method, f"{1e6 * own_s:.0f}", f"{peer_s / own_s:.1f}"))
    print_table(
        f"Simulated: 8 bearings, 2 wrong, {_RING_FIXES:,} fixes in a batch (SciPy: the first {_PEER_FIXES})",
        ("method", "µs a fix", "times faster"),
        rows,
    )

    growth = []
    for receivers in (25, 50, 100, 200):
        fixes = simulate_fixes(np.random.default_rng(0), 20, receivers=receivers, outliers=receivers // 4)[0]
        times_s = (_seconds_each(partial(locate_fixes, method=name), fixes) for name in ("default", "paper"))
        growth.append((str(receivers), *(f"{1e3 * time_s:.1f}" for time_s in times_s)))
    print_table(
        "Simulated: ms a fix, a quarter of the bearings wrong. Quadratic growth would be 4× a row",
        ("receivers", "default", "paper"),
        growth,
    )


def _seconds_each(solve: Callable[[Fixes], object], fixes: Fixes) -> float:
    """Processor time, the best of three."""
    times_s = []
    for _ in range(3):
        started_s = time.process_time()
        solve(fixes)
        times_s.append(time.process_time() - started_s)
    return min(times_s) / len(fixes)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
