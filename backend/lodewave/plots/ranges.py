"""A range: the delay profile, with the paths found in it."""

import textwrap
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lodewave.estimators.ranging import DelayProfile, RangeResult
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.plots.style import ACCENT, DPI, INK, QUIET, WARNING

_DEEPEST_DB = -50
_M_PER_NS = LIGHT_MPS * 1e-9


def plot_range(file: Path, title: str, result: RangeResult) -> None:
    figure = Figure(figsize=(9, 5.8), layout="constrained")
    axes = figure.subplots()
    if result.profile is None:
        axes.set_axis_off()
    else:
        _draw_profile(axes, result, result.profile)
        figure.legend(loc="outside lower center", ncols=4, frameon=False)
    found = "no range" if result.range_m is None else f"{result.range_m:.2f} m ± {result.sd_m:.2f} m"
    figure.suptitle(f"{title}: {found}", parse_math=False)
    axes.set_title(textwrap.fill(result.message, 115), fontsize="small", pad=14)
    figure.savefig(file, dpi=DPI)


def _draw_profile(axes: Axes, result: RangeResult, profile: DelayProfile) -> None:
    axes.fill_between(
        profile.delay_ns, _DEEPEST_DB, profile.power_db, color=QUIET, alpha=0.35, label="correlator"
    )
    axes.plot(profile.delay_ns, profile.music_db, color=ACCENT, label="MUSIC pseudospectrum")
    delays_ns, powers_db = np.array([(path.delay_ns, path.power_db) for path in result.paths]).T
    axes.vlines(delays_ns, _DEEPEST_DB, powers_db, color=INK, linewidth=0.8)
    axes.plot(delays_ns, powers_db, "o", color=INK, label="paths")
    axes.axvline(0, color=WARNING, linestyle="--", label="first path")
    axes.set(
        xlim=(profile.delay_ns[0], profile.delay_ns[-1]),
        ylim=(_DEEPEST_DB, 3),
        xlabel="delay after the first path (ns)",
        ylabel="power against the peak (dB)",
    )
    first_m = result.range_m or 0.0
    top = axes.secondary_xaxis(
        "top",
        functions=(
            lambda ns: first_m + np.asarray(ns) * _M_PER_NS,
            lambda m: (np.asarray(m) - first_m) / _M_PER_NS,
        ),
    )
    top.set_xlabel("path length beyond the first (m)" if result.range_m is None else "path length (m)")
