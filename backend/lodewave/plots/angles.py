"""Routes' magnitudes and spectra, and the sources that were found in them."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lodewave.estimators.angles import AnglesResult
from lodewave.estimators.angles.aperture import FASTEST_BEAT
from lodewave.estimators.angles.estimate import wavelength_m
from lodewave.estimators.angles.spectrum import beat_spectrum
from lodewave.inputs import Route
from lodewave.plots.style import ACCENT, DPI, INK, QUIET, WARNING

_MOST_POINTS = 5000
_DEEPEST_DB = 40


def plot_angles(
    file: Path,
    names: Sequence[str],
    routes: Sequence[Route],
    tilts_deg: Sequence[float],
    carrier_hz: float | None,
    result: AnglesResult,
) -> None:
    figure = Figure(figsize=(13, max(4.6, 1 + 2.3 * len(routes))), layout="constrained")
    grid = figure.add_gridspec(len(routes), 3, width_ratios=(1, 1, 1.25))
    for row, (name, route, tilt_deg) in enumerate(zip(names, routes, [0.0, *tilts_deg], strict=True)):
        every = len(route.distance_m) // _MOST_POINTS + 1
        fading = figure.add_subplot(grid[row, 0], xlabel="distance (m)", ylabel="magnitude")
        fading.plot(route.distance_m[::every], route.magnitude[::every], color=INK, linewidth=0.7)
        fading.set_title(name + (f", tilted {tilt_deg:g}°" if row else ""), parse_math=False, fontsize=10)
        spectrum = figure.add_subplot(grid[row, 1], xlabel="difference of cosines", ylabel="spectrum")
        _draw_spectrum(spectrum, route, wavelength_m(route, carrier_hz), tilt_deg, result)
    _draw_sources(figure.add_subplot(grid[:, 2], projection="polar"), result)
    figure.suptitle(fill(f"{result.status.replace('_', ' ')}: {result.message}", 130), fontsize=11)
    figure.savefig(file, dpi=DPI)


def _draw_spectrum(axes: Axes, route: Route, length_m: float, tilt_deg: float, result: AnglesResult) -> None:
    axes.set(xlim=(0, FASTEST_BEAT), ylim=(0, 1.05))
    if route.length_m > length_m:
        axes.plot(*beat_spectrum(route, length_m), color=INK, linewidth=1)
    if result.angles_deg:
        cosines = np.cos(np.radians(np.r_[0, result.angles_deg] + tilt_deg))
        beats = np.abs(cosines[:, None] - cosines)
        between = beats[1:, 1:][np.triu_indices(len(cosines) - 1, 1)]
        axes.vlines(beats[0, 1:], 0, 1.05, ACCENT, "dashed", linewidth=1, label="with the reference")
        axes.vlines(between, 0, 1.05, QUIET, "dotted", linewidth=1, label="between sources")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, fontsize=8)


def _draw_sources(axes: Axes, result: AnglesResult) -> None:
    """The length of a ray is the path's power."""
    levels_db = result.power_db or (0.0,) * len(result.angles_deg)
    top_db = max((0.0, *levels_db)) + 3
    axes.set(thetamin=0, thetamax=180, ylim=(-_DEEPEST_DB, top_db), yticks=range(-30, 1, 10))
    axes.set(xticks=np.radians([0, 45, 90, 135, 180]), xticklabels=["0°", "", "", "", "180°"])
    axes.set_title("angle from the first route's axis; dB against the reference", fontsize=10)

    def rays(angles_deg: Sequence[float], ends_db: Sequence[float], label: str, color: str) -> None:
        if angles_deg:
            lines = axes.vlines(
                np.radians(angles_deg), -_DEEPEST_DB, ends_db, color, label=label, clip_on=False
            )
            lines.set_linestyle("dashed" if color == WARNING else "solid")

    rays([0.0], [0.0], "reference", INK)
    rays(result.angles_deg, levels_db, "source", ACCENT)
    echoes = [echo for echo in result.echoes if echo.power_db > -_DEEPEST_DB]
    rays([echo.angle_deg for echo in echoes], [echo.power_db for echo in echoes], "echo", QUIET)
    rivals = [angle for solution in result.solutions_deg[1:] for angle in solution]
    rays(rivals, [top_db] * len(rivals), "other solution", WARNING)
    for angle_deg in result.angles_deg:
        axes.text(np.radians(angle_deg), top_db + 5, f"{angle_deg:.1f}°", color=ACCENT, ha="center")
    axes.legend(loc="lower center", ncols=4, frameon=False, fontsize=8)
