"""Figures 3 to 9 of Ananthasubramaniam and Madhow, redrawn from simulated fixes in a ring of unit radius."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.locate_data import Fixes, errors_m, inlier_bounds_m, places_m, rms
from lodewave.estimators.arrays import Floats
from lodewave.estimators.locate import locate_fixes
from lodewave.estimators.locate.paper import bootstrap_failure
from lodewave.inputs import Area, Observation
from lodewave.plots.style import DPI
from lodewave.simulation.fixes import ErrorShape, FixTruth, simulate_fixes

_FIXES = 500
_SPREADS_DEG = (1, 2, 4, 7, 10)
_FIELD = Area(-1, -1, 1, 1)
_RANGE_LOG_SD = 1 / (3 * 10**1.2)
"""Section V-A: a path-loss exponent of 3, at 12 dB."""
_DASHES = {"paper": "-", "ml": "-.", "default": ":"}


def draw(file: Path) -> None:
    figure = Figure(figsize=(20, 11), layout="constrained")
    panels = (_line_of_sight, _with_ranges, _known_share, _known_outliers, _unknown_share, _failures, _tails)
    for number, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(2, 4, number)
        axes.set(xlabel="bearing spread (°)", ylabel="RMS error / radius", yscale="log")
        panel(axes)
        axes.grid(alpha=0.25, which="both")
        axes.legend(fontsize=8, ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.14), frameon=False)
    figure.suptitle(f"Simulated: a ring of 8 receivers, {_FIXES} fixes a point or more")
    figure.savefig(file, dpi=DPI)


@cache
def _simulated(
    sd_deg: float, outliers: int = 0, errors: ErrorShape = "gaussian", receivers: int = 8, count: int = _FIXES
) -> tuple[Fixes, list[FixTruth]]:
    rng = np.random.default_rng(outliers)
    return simulate_fixes(
        rng, count, receivers=receivers, radius_m=1, sd_deg=sd_deg, outliers=outliers, errors=errors
    )


def _errors(fixes: Fixes, truths: list[FixTruth], **options: Any) -> Floats:
    """A fix with no position counts as off by the radius."""
    return np.nan_to_num(errors_m(locate_fixes(fixes, area=_FIELD, **options), places_m(truths)), posinf=1)


@cache
def _by_spread(outliers: int, errors: ErrorShape = "gaussian", **options: Any) -> list[float]:
    return [rms(_errors(*_simulated(sd_deg, outliers, errors), **options)) for sd_deg in _SPREADS_DEG]


def _line_of_sight(axes: Axes) -> None:
    axes.set_title("Figure 3: line of sight")
    for bootstraps in (1, 2, 3):
        levels = _by_spread(0, method="paper", outlier_fraction=0, bootstraps=bootstraps)
        axes.plot(_SPREADS_DEG, levels, "o-", label=f"paper, M = {bootstraps}")
    axes.plot(_SPREADS_DEG, _by_spread(0, method="ml", outlier_fraction=0), "-.", label="ml")
    axes.plot(_SPREADS_DEG, _by_spread(0, method="default"), ":", label="default")
    bounds = [rms(inlier_bounds_m(*_simulated(sd_deg))) for sd_deg in _SPREADS_DEG]
    axes.plot(_SPREADS_DEG, bounds, "k", lw=0.8, label="Cramér-Rao bound")


def _with_ranges(axes: Axes) -> None:
    axes.set(title="Figure 4: adding ranges from RSS", xlabel="receivers")
    counts, rng = (4, 6, 8, 12, 16), np.random.default_rng(0)

    def ranged(row: Observation, truth: FixTruth) -> Observation:
        true_m = math.hypot(truth.x_m - row.x_m, truth.y_m - row.y_m)
        range_m = true_m * math.exp(_RANGE_LOG_SD * rng.standard_normal())
        return replace(row, range_m=range_m, range_sd_m=_RANGE_LOG_SD * range_m)

    for colour, sd_deg in enumerate((0.5, 1.2, 4)):
        alone: list[float] = []
        both: list[float] = []
        for receivers in counts:
            fixes, truths = _simulated(sd_deg, receivers=receivers)
            hybrid = [
                tuple(ranged(row, truth) for row in fix) for fix, truth in zip(fixes, truths, strict=True)
            ]
            for levels, rows in ((alone, fixes), (both, hybrid)):
                levels.append(rms(_errors(rows, truths, method="paper", outlier_fraction=0, bootstraps=3)))
        axes.plot(counts, alone, f"C{colour}o-", label=f"{sd_deg}°, bearings")
        axes.plot(counts, both, f"C{colour}s--", label=f"{sd_deg}°, with ranges")


def _known_share(axes: Axes) -> None:
    axes.set_title("Figure 5: the share of outliers is known")
    for outliers, bootstraps in ((1, 4), (2, 7), (3, 11), (4, 15)):
        for method, options in (("paper", {"bootstraps": bootstraps}), ("ml", {})):
            levels = _by_spread(outliers, "gaussian", method=method, outlier_fraction=outliers / 8, **options)
            axes.plot(
                _SPREADS_DEG, levels, f"C{outliers}{_DASHES[method]}", label=f"{outliers} wrong, {method}"
            )


def _known_outliers(axes: Axes) -> None:
    axes.set_title("Figure 6: the cost of finding the outliers (ml)")
    for outliers in (1, 2, 3, 4):
        told = []
        for sd_deg in _SPREADS_DEG:
            fixes, truths = _simulated(sd_deg, outliers, "gaussian")
            direct = [
                tuple(row for row in fix if row.receiver not in truth.blocked)
                for fix, truth in zip(fixes, truths, strict=True)
            ]
            told.append(rms(_errors(direct, truths, method="ml", outlier_fraction=0)))
        untold = _by_spread(outliers, "gaussian", method="ml", outlier_fraction=outliers / 8)
        axes.plot(_SPREADS_DEG, untold, f"C{outliers}-", label=f"{outliers} wrong, unknown")
        axes.plot(_SPREADS_DEG, told, f"C{outliers}-.", label=f"{outliers} wrong, known")


def _unknown_share(axes: Axes) -> None:
    axes.set_title("Figure 7: half are assumed wrong")
    for outliers in range(5):
        for method, dashes in _DASHES.items():
            levels = _by_spread(outliers, method=method)
            axes.plot(_SPREADS_DEG, levels, f"C{outliers}{dashes}", label=f"{outliers} wrong, {method}")


def _failures(axes: Axes) -> None:
    axes.set(title="Figure 8: failures at 2°", xlabel="bootstraps M", ylabel="share beyond 3× ml's RMS error")
    counts = (1, 2, 3, 5, 7, 11, 15)
    for outliers in (1, 2, 4):
        simulated, share = _simulated(2, outliers, count=6 * _FIXES), outliers / 8
        limit = 3 * rms(_errors(*simulated, method="ml", outlier_fraction=share))
        observed = [
            np.mean(_errors(*simulated, method="paper", outlier_fraction=share, bootstraps=count) > limit)
            for count in counts
        ]
        expected = [bootstrap_failure(8, 8 - outliers, count) for count in counts]
        axes.plot(counts, observed, f"C{outliers}o-", label=f"{outliers} wrong, observed")
        axes.plot(counts, expected, f"C{outliers}--", label=f"{outliers} wrong, by (27)")
    axes.set_ylim(1e-4, 1)


def _tails(axes: Axes) -> None:
    axes.set_title("Figure 9: heavy-tailed errors")
    shapes: tuple[ErrorShape, ...] = ("gaussian", "laplacian", "cauchy")
    for colour, errors in enumerate(shapes):
        for method in ("paper", "default"):
            levels = _by_spread(0, errors, method=method)
            axes.plot(_SPREADS_DEG, levels, f"C{colour}{_DASHES[method]}", label=f"{errors}, {method}")
    axes.plot(_SPREADS_DEG, _by_spread(3, method="paper"), "C3-", label="gaussian with 3 wrong, paper")
