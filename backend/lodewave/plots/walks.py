"""A walk, and a path-loss calibration."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from lodewave.estimators import WalkResult
from lodewave.plots.style import ACCENT, DPI, INK, QUIET
from lodewave_core import PathLoss, Period
from lodewave_core.sectors import Point, access_point_regions

if TYPE_CHECKING:
    from lodewave.inputs.plan import Plan

_SURROUNDINGS_M = 8.0


def plot_walk(
    file: Path,
    title: str,
    periods: Sequence[Period],
    result: WalkResult,
    start_m: Point,
    plan: "Plan | None" = None,
) -> None:
    figure = Figure(figsize=(11.5, 6), layout="constrained")
    axes = figure.subplot_mosaic(
        [["map", "signal"], ["map", "steps"], ["map", "heading"]], width_ratios=(5, 4)
    )
    headline = f"{result.steps} steps, no WiFi reading"
    if estimate := result.estimate:
        headline = (
            f"{estimate.status.replace('_', ' ')}: {estimate.bearing_deg:.0f}° ± {estimate.within_deg:.0f}° "
            f"and about {estimate.range_m:.0f} m from {estimate.bssid or 'the access point'}"
        )
    figure.suptitle(f"{title}\n{headline}", parse_math=False)
    _draw_map(axes["map"], result, start_m)
    if plan and result.track:
        _draw_plan(axes["map"], plan)

    readings = [reading for period in periods for reading in period.readings]
    axes["signal"].plot([r.t_s for r in readings], [r.rssi_dbm for r in readings], ".", color=ACCENT)
    axes["signal"].set(ylabel="RSSI (dBm)", **({} if readings else {"yticks": []}))
    edges_s = [edge for period in periods for edge in (period.start_s, period.t_s)]
    if periods:
        counts = [count for period in periods for count in (len(period.steps), 0)]
        axes["steps"].stairs(counts[:-1], edges_s, fill=True, color=QUIET)
    most_steps = max((len(period.steps) for period in periods), default=0)
    axes["steps"].set(ylabel="steps per period", ylim=(0, most_steps + 1))
    axes["heading"].plot(
        [p.t_s for p in result.track], [p.heading_deg for p in result.track], ".", color=INK, ms=3
    )
    axes["heading"].set(ylabel="heading (°)", xlabel="time (s)", ylim=(-15, 375), yticks=range(0, 361, 90))
    for name in ("signal", "heading"):
        axes[name].sharex(axes["steps"])
    _save(figure, file)


def _draw_map(axes: Axes, result: WalkResult, start_m: Point) -> None:
    if not result.track:
        reason = "no step has a heading" if result.steps else "no steps were taken"
        axes.text(0.5, 0.5, f"No track: {reason}", ha="center", transform=axes.transAxes)
        axes.set_axis_off()
        return
    track_m = np.array([start_m, *((point.x_m, point.y_m) for point in result.track)])
    axes.plot(*track_m.T, color=INK, label="track")
    axes.plot(*track_m[0], "o", color=INK, markerfacecolor="white", label="start")
    axes.plot(*track_m[-1], "o", color=INK, markersize=8, label="end")
    if estimate := result.estimate:
        for position, region in enumerate(access_point_regions(estimate)):
            hidden = "_" if position else ""
            axes.fill(
                *np.transpose(region.outline), color=ACCENT, alpha=0.2, lw=0, label=f"{hidden}80% sector"
            )
            axes.plot(*np.transpose([(estimate.x_m, estimate.y_m), region.centre]), "--", color=ACCENT, lw=1)
            axes.plot(*region.centre, "*", color=ACCENT, markersize=14, label=f"{hidden}access point")
    axes.set(xlabel="east (m)", ylabel="north (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncols=5, frameon=False, columnspacing=1)


def _draw_plan(axes: Axes, plan: "Plan") -> None:
    """Only the part round what is already drawn, since a walk is small beside a building."""
    import shapely
    from shapely.plotting import patch_from_polygon

    view = axes.dataLim.padded(_SURROUNDINGS_M)
    half_m, (x_m, y_m) = max(view.size) / 2, view.get_points().mean(axis=0)
    window = shapely.box(x_m - half_m, y_m - half_m, x_m + half_m, y_m + half_m)
    for part in shapely.get_parts(
        [wall for wall in plan.walls if wall.intersects(window)] or shapely.Point()
    ):
        if part.area:
            axes.add_patch(patch_from_polygon(part, facecolor="0.88", edgecolor="0.55", lw=0.7, zorder=0))
        else:
            axes.plot(*shapely.get_coordinates(part).T, color="0.4", lw=1.5, zorder=0.5)
    for zone in plan.zones:
        if not (seen := zone.shape.intersection(window)).is_empty:
            label_m = seen.representative_point()
            axes.text(label_m.x, label_m.y, zone.name, color="0.4", ha="center", size=8, parse_math=False)
    axes.set_aspect("equal", adjustable="box")
    axes.set(xlim=window.bounds[::2], ylim=window.bounds[1::2], xlabel="x (m)", ylabel="y (m)")


def plot_calibration(file: Path, title: str, readings: Sequence[tuple[float, float]], fit: PathLoss) -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    distances_m, rssi_dbm = np.transpose(readings)
    ends_m = [distances_m.min(), distances_m.max()]
    line_dbm = np.array([fit.rssi_dbm(end_m) for end_m in ends_m])
    band_dbm = line_dbm - fit.shadowing_db, line_dbm + fit.shadowing_db
    axes.fill_between(ends_m, *band_dbm, color=ACCENT, alpha=0.15, lw=0, label=f"± {fit.shadowing_db:.1f} dB")
    axes.plot(
        ends_m,
        line_dbm,
        color=ACCENT,
        label=f"{fit.reference_dbm:.1f} dBm at 1 m, exponent {fit.exponent:.2f}",
    )
    axes.plot(distances_m, rssi_dbm, ".", color=INK, label="readings")
    axes.set(xscale="log", xlabel="distance (m)", ylabel="RSSI (dBm)")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_title(title, parse_math=False)
    axes.legend(frameon=False)
    _save(figure, file)


def _save(figure: Figure, file: Path) -> None:
    for axes in figure.axes:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(file, dpi=DPI)
