"""Fixes on a map, with the measurements that made them."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib import patches
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.patheffects import withStroke

from lodewave.estimators.bearings import ArrayBearing
from lodewave.estimators.locate import Fix
from lodewave.inputs import Area, Observation, Receiver
from lodewave.plots.bearings import draw_spectrum
from lodewave.plots.style import ACCENT, DPI, INK, QUIET, WARNING

_MOST_PANELS, _MOST_NAMES, _MOST_ELLIPSES = 6, 30, 100
_MOST_SPECTRA = 9
_LOOKS = {"counted": (ACCENT, "-", 1.1), "rejected": (WARNING, "--", 1.1), "not used": (QUIET, ":", 0.8)}


def plot_fixes(
    file: Path,
    title: str,
    rows: Mapping[str, Sequence[Observation]],
    results: Mapping[str, Fix],
    area: Area | None,
) -> None:
    """A panel for each of a few fixes; many share one map, without their measurements."""
    panels = len(results) if len(results) <= _MOST_PANELS else 1
    down = 1 if panels <= 3 else 2
    across = math.ceil(panels / down)
    side = 7.5 if panels == 1 else 4.6
    figure = Figure(figsize=(side * across, side * down + 0.8), layout="constrained")
    _draw_maps(figure, down, across, panels, rows, results, area)
    figure.suptitle(title, parse_math=False)
    figure.savefig(file, dpi=DPI)


def plot_array_fix(
    file: Path,
    title: str,
    rows: Sequence[Observation],
    fix: Fix,
    area: Area | None,
    receivers: Sequence[Receiver],
    bearings: Sequence[ArrayBearing],
) -> None:
    """The map, beside the spectra that its bearings came from."""
    count = min(len(bearings), _MOST_SPECTRA)
    down = min(count, 3) if count != 4 else 2
    across = math.ceil(count / down)
    figure = Figure(figsize=(7.5 + 4.4 * across, 8.6), layout="constrained")
    left, right = figure.subfigures(1, 2, width_ratios=(7.5, 4.4 * across), squeeze=False)[0]
    _draw_maps(left, 1, 1, 1, {"": rows}, {"": fix}, area)
    for place, (receiver, bearing) in enumerate(zip(receivers[:count], bearings, strict=False), start=1):
        draw_spectrum(right.add_subplot(down, across, place), receiver, bearing)
    shown = f" (spectra of the first {count} of {len(bearings)})" if count < len(bearings) else ""
    figure.suptitle(title + shown, parse_math=False)
    figure.savefig(file, dpi=DPI)


def _draw_maps(
    figure: Figure | SubFigure,
    down: int,
    across: int,
    panels: int,
    rows: Mapping[str, Sequence[Observation]],
    results: Mapping[str, Fix],
    area: Area | None,
) -> None:
    maps = [figure.add_subplot(down, across, number + 1) for number in range(panels)]
    if len(results) > _MOST_PANELS:
        _draw_many(maps[0], rows, list(results.values()))
    else:
        for axes, (label, fix) in zip(maps, results.items(), strict=True):
            _draw_one(axes, rows[label], fix)
            place = f" at ({fix.x_m:z.2f}, {fix.y_m:z.2f})" if fix.ellipse else ""
            name = f"fix {label[:24]}: " if label else ""
            axes.set_title(f"{name}{fix.status.replace('_', ' ')}{place}", parse_math=False)
    legend: dict[str, Artist] = {}
    for axes in maps:
        if area:
            size_m = area.x_high_m - area.x_low_m, area.y_high_m - area.y_low_m
            corner_m = area.x_low_m, area.y_low_m
            axes.add_patch(patches.Rectangle(corner_m, *size_m, fill=False, color=QUIET, label="area"))
        axes.margins(0.1)
        axes.set(xlabel="east (m)", ylabel="north (m)")
        axes.set_aspect("equal", adjustable="datalim")
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
        handles, labels = axes.get_legend_handles_labels()
        legend |= dict(zip(labels, handles, strict=True))
    figure.legend(
        list(legend.values()),
        list(legend),
        loc="outside lower center",
        ncols=4 if across < 3 else 8,
        frameon=False,
    )


def draw_receivers(axes: Axes, receivers: Collection[tuple[str, float, float]]) -> None:
    """Each is a name, x and y."""
    named = len(receivers) <= _MOST_NAMES
    x_m, y_m = ([receiver[axis] for receiver in receivers] for axis in (1, 2))
    axes.plot(x_m, y_m, "^", color=INK, mec="white", ms=10 if named else 5, zorder=4, label="receiver")
    for name, *place_m in sorted(receivers) if named else ():
        axes.annotate(
            name[:24],
            (place_m[0], place_m[1]),
            (0, 7),
            textcoords="offset points",
            ha="center",
            fontsize=8,
            parse_math=False,
            path_effects=[withStroke(linewidth=2, foreground="white")],
        )


def _draw_one(axes: Axes, rows: Sequence[Observation], fix: Fix) -> None:
    draw_receivers(axes, {(row.receiver, row.x_m, row.y_m) for row in rows})
    if fix.ellipse:
        axes.plot(np.array([fix.x_m]), np.array([fix.y_m]), "o", color=INK, ms=4, zorder=5, label="position")
        _draw_ellipse(axes, fix, alpha=0.35)
    if rival := fix.rival:
        axes.plot(rival.x_m, rival.y_m, "o", color=WARNING, mfc="none", ms=10, zorder=5, label="rival")
    if not rows:
        return
    reach_m = 3 * max(math.hypot(*axes.dataLim.size), 1)
    for row in rows:
        # Added as bare artists, which leave the map's extent to the receivers and the answer.
        if row.bearing_deg is not None:
            angle = math.radians(row.bearing_deg)
            end_m = row.x_m + reach_m * math.sin(angle), row.y_m + reach_m * math.cos(angle)
            ray = patches.Polygon([(row.x_m, row.y_m), end_m], closed=False)
            _add_measurement(axes, ray, _role(fix, row, "bearing_deg"))
        if row.range_m is not None:
            level_m = math.sqrt(max(max(row.range_m, 0) ** 2 - row.z_m**2, 0))
            _add_measurement(axes, patches.Circle((row.x_m, row.y_m), level_m), _role(fix, row, "range_m"))


def _role(fix: Fix, row: Observation, measure: str) -> str:
    if row.receiver in fix.rejected:
        return "rejected"
    chosen = {getattr(path, measure) for path in fix.direct_paths if path.receiver == row.receiver} - {None}
    return "not used" if not fix.ellipse or (chosen and getattr(row, measure) not in chosen) else "counted"


def _add_measurement(axes: Axes, shape: patches.Patch, role: str) -> None:
    colour, dashes, width = _LOOKS[role]
    shape.set(fill=False, color=colour, linestyle=dashes, linewidth=width, in_layout=False)
    axes.add_artist(shape)
    if role not in {line.get_label() for line in axes.lines}:
        axes.plot([], [], color=colour, linestyle=dashes, label=role)


def _draw_many(axes: Axes, rows: Mapping[str, Sequence[Observation]], fixes: Sequence[Fix]) -> None:
    draw_receivers(axes, {(row.receiver, row.x_m, row.y_m) for fix in rows.values() for row in fix})
    placed = [fix for fix in fixes if fix.ellipse]
    for label, colour, ok in (("ok", ACCENT, True), ("doubtful", WARNING, False)):
        if places_m := [(fix.x_m, fix.y_m) for fix in placed if (fix.status == "ok") == ok]:
            axes.plot(
                *np.array(places_m).T, ".", color=colour, ms=5 if len(placed) < 1000 else 2, label=label
            )
    for fix in placed if len(placed) <= _MOST_ELLIPSES else ():
        _draw_ellipse(axes, fix, alpha=min(0.2, 0.8 / len(placed)))
    ok_count = sum(fix.status == "ok" for fix in fixes)
    axes.set_title(f"{len(fixes):,} fixes: {ok_count:,} ok, {len(fixes) - len(placed):,} with no position")


def _draw_ellipse(axes: Axes, fix: Fix, *, alpha: float) -> None:
    if (ellipse := fix.ellipse) and fix.x_m is not None and fix.y_m is not None:
        shape = patches.Ellipse(
            (fix.x_m, fix.y_m), 2 * ellipse.major_m, 2 * ellipse.minor_m, angle=90 - ellipse.major_deg
        )
        shape.set(color=ACCENT, alpha=alpha, linewidth=0, label="90% ellipse", in_layout=False)
        axes.add_artist(shape)
