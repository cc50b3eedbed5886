"""A track on the floor, with its uncertainty and what the receivers heard."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

from lodewave.estimators.tracking.magnitudes.listening import Spectrogram
from lodewave.estimators.tracking.result import Position, TrackResult
from lodewave.plots.style import ACCENT, DPI, INK, QUIET, WARNING

_MOST_ELLIPSES = 14
_MOST_SPECTROGRAMS = 4
_NINETY_PERCENT = 4.605
"""Of a chi-square with two degrees of freedom."""


def plot_track(
    file: Path,
    title: str,
    result: TrackResult,
    receivers_m: Mapping[str, tuple[float, float]],
    transmitter_m: tuple[float, float] | None = None,
    spectrograms: Sequence[Spectrogram] = (),
) -> None:
    spectrograms = spectrograms[:_MOST_SPECTROGRAMS]
    figure = Figure(figsize=(12, 6.5), layout="constrained")
    left, right = figure.subfigures(1, 2, squeeze=False)[0]
    figure.suptitle(f"{title}\n{result.status.replace('_', ' ')}", parse_math=False)
    _draw_floor(left.subplots(), result.track, receivers_m, transmitter_m)
    rows = right.subplots(len(spectrograms) + 1, sharex=True, squeeze=False)[:, 0]
    for axes, heard in zip(rows, spectrograms, strict=False):
        _draw_spectrogram(axes, heard, result.speed_mps)
    rows[-1].plot([one.t_s for one in result.track], [one.sd_m for one in result.track], color=ACCENT)
    rows[-1].set(xlabel="time (s)", ylabel="uncertainty (m)", ylim=(0, None))
    rows[-1].grid(alpha=0.25)
    figure.savefig(file, dpi=DPI)


def _draw_floor(
    axes: Axes,
    track: Sequence[Position],
    receivers_m: Mapping[str, tuple[float, float]],
    transmitter_m: tuple[float, float] | None,
) -> None:
    axes.plot(*np.transpose(list(receivers_m.values())), "^", color=QUIET, markersize=9, label="receiver")
    for name, place_m in receivers_m.items():
        axes.annotate(name, place_m, xytext=(6, 6), textcoords="offset points", parse_math=False)
    if transmitter_m:
        axes.plot(*transmitter_m, "*", color=WARNING, markersize=12, label="transmitter")
    if track:
        places_m = np.array([(one.x_m, one.y_m) for one in track])
        axes.plot(*places_m.T, color=INK, label="track")
        axes.plot(*places_m[0], "o", color=INK, markerfacecolor="white", label="start")
        axes.plot(*places_m[-1], "o", color=INK, label="end")
    for number, position in enumerate(track[:: len(track) // _MOST_ELLIPSES + 1]):
        variances_m2, directions = np.linalg.eigh(position.covariance_m2)
        width_m, height_m = 2 * np.sqrt(_NINETY_PERCENT * variances_m2.clip(0))
        angle_deg = np.degrees(np.arctan2(directions[1, 0], directions[0, 0]))
        ellipse = Ellipse((position.x_m, position.y_m), width_m, height_m, angle=angle_deg)
        ellipse.set(color=ACCENT, alpha=0.2, linewidth=0, label="_" if number else "90% region")
        axes.add_patch(ellipse)
    axes.set(xlabel="east (m)", ylabel="north (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    axes.grid(alpha=0.25)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncols=3, frameon=False)


def _draw_spectrogram(axes: Axes, heard: Spectrogram, speed_mps: float | None) -> None:
    brightest_db = max(float(np.nan_to_num(heard.over_noise_db).max()), 15.0)
    axes.pcolormesh(
        heard.t_s, heard.rate_mps, heard.over_noise_db.T, cmap="bone_r", vmin=0, vmax=brightest_db
    )
    fastest_mps = min(heard.rate_mps[-1], 3.2 * (speed_mps or np.inf))
    axes.set(ylabel="path rate (m/s)", ylim=(0, fastest_mps))
    axes.set_title(heard.receiver, loc="left", fontsize="medium", parse_math=False)
