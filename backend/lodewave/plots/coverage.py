"""The least error that a layout allows, over an area."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from lodewave.estimators.locate import Coverage
from lodewave.plots.fixes import draw_receivers
from lodewave.plots.style import DPI, QUIET, WARNING


def plot_coverage(file: Path, title: str, result: Coverage, within_m: float) -> None:
    figure = Figure(figsize=(8.5, 7.5), layout="compressed")
    axes = figure.subplots()
    headline = result.message
    if result.best_m is not None:
        headline = f"within {within_m:g} m in {result.share_within(within_m):.0%} of the area, at best"
        # A few cells beside a receiver, or on a line between two, would take up the whole scale.
        low_m, high_m = np.percentile(result.bound_m[np.isfinite(result.bound_m)], [1, 98])
        high_m = float(np.clip(high_m, 1.1 * low_m, 100 * low_m))
        cells = axes.pcolormesh(
            result.x_m,
            result.y_m,
            np.ma.masked_invalid(result.bound_m),
            cmap=colormaps["viridis_r"].with_extremes(bad=QUIET),
            norm=LogNorm(low_m, high_m),
            rasterized=True,
        )
        ticks = LogLocator(subs=(1, 2, 5)) if high_m > 6 * low_m else MaxNLocator(6)
        bar = figure.colorbar(cells, label="least RMS error (m)", extend="both", ticks=ticks, format="{x:g}")
        bar.ax.yaxis.set_minor_formatter(NullFormatter())
        if 0 < result.share_within(within_m) < 1:
            capped_m = np.minimum(result.bound_m, 10 * within_m)
            outline = axes.contour(result.x_m, result.y_m, capped_m, [within_m], colors="white")
            axes.clabel(outline, fmt="%g m")
        axes.plot(
            result.worst_x_m, result.worst_y_m, "X", color=WARNING, mec="white", ms=11, label="worst place"
        )
    draw_receivers(axes, {(station.receiver, station.x_m, station.y_m) for station in result.stations})
    axes.use_sticky_edges = False
    axes.margins(0.06)
    axes.set(xlabel="east (m)", ylabel="north (m)", aspect="equal")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.spines[["top", "right"]].set_visible(False)
    figure.suptitle(f"{title}\n{headline}", parse_math=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(file, dpi=DPI)
