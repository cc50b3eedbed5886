"""A capture: its magnitudes over time and frequency, antenna by antenna."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from lodewave.formats.captures import CaptureFile
from lodewave.formats.captures.blocks import Floats
from lodewave.formats.captures.overview import Overview, overview_of
from lodewave.plots.style import ACCENT, DPI, QUIET

_DEEPEST_DB = 60


def plot_capture(file: Path, title: str, source: CaptureFile) -> None:
    overview = overview_of(source)
    packets, antennas, subcarriers = source.shape
    shown = overview.power.shape[1]
    level_db = 10 * np.log10(
        np.maximum(overview.power, max(overview.power.max() / 10 ** (_DEEPEST_DB / 10), 1e-300))
    )
    low_db, high_db = np.percentile(level_db, [0.5, 99.9])
    mhz = overview.subcarrier_hz / 1e6
    mhz_edges, rows = _edges_with_gaps(mhz, mhz, widest=2.5)
    timed = source.duration_s > 0
    numbers = np.arange(0, packets, overview.packets_per_slice, dtype=np.float64)
    time_edges, columns = _time_edges(overview) if timed else _edges_with_gaps(numbers, numbers, widest=2)

    figure = Figure(figsize=(11.5, 1.9 + 2 * shown), layout="constrained")
    axes = figure.subplots(shown, 2, sharex="col", sharey=True, squeeze=False, width_ratios=(5, 1))
    for antenna, (heat, profile) in enumerate(axes):
        cells = np.pad(level_db[:, antenna], (0, 1), constant_values=np.nan)[np.ix_(columns, rows)]
        mesh = heat.pcolormesh(
            time_edges, mhz_edges, cells.T, vmin=low_db, vmax=max(high_db, low_db + 1), rasterized=True
        )
        heat.set(ylabel=f"antenna {source.layout.antennas[antenna]}\noffset (MHz)")
        lower_db, median_db, upper_db = np.percentile(level_db[:, antenna], [10, 50, 90], axis=0)
        profile.fill_betweenx(mhz, lower_db, upper_db, color=QUIET, alpha=0.4, linewidth=0)
        profile.plot(median_db, mhz, color=ACCENT, linewidth=1, marker="." if len(mhz) < 4 else "")
    axes[-1, 0].set(xlabel="time (s)" if timed else "packet")
    if not timed:
        axes[-1, 0].locator_params(axis="x", integer=True, min_n_ticks=1)
    axes[-1, 1].set(xlabel="magnitude (dB)")
    axes[0, 1].set_title("median, 10% to 90%", fontsize="small")
    figure.colorbar(mesh, ax=axes[:, 1].tolist(), label="magnitude (dB)", aspect=15 + 8 * shown)
    facts = [
        source.format,
        f"{packets:,} × {antennas} × {subcarriers:,} (packets × antennas × subcarriers)",
        f"{source.layout.carrier_hz / 1e6:g} MHz" if source.layout.carrier_hz else "",
        f"from {source.sender}" if source.sender else "",
        f"first {shown} antennas" if shown < antennas else "",
    ]
    figure.suptitle(f"{title}\n{', '.join(filter(None, facts))}", parse_math=False)
    figure.savefig(file, dpi=DPI)


def _time_edges(overview: Overview) -> tuple[Floats, list[int]]:
    return _edges_with_gaps(overview.start_s, overview.end_s, widest=5)


def _edges_with_gaps(starts: Floats, ends: Floats, *, widest: float) -> tuple[Floats, list[int]]:
    """The edges of a mesh, and what each of its cells shows. A gap is left blank: its cell shows -1."""
    steps = np.diff(starts)
    usual = max(float(np.median(steps[steps > 0])), (ends[-1] - starts[0]) / 2000) if steps.any() else 1.0
    edges, cells = [starts[0] - usual / 2], []
    for cell, (end, following) in enumerate(zip(ends[:-1], starts[1:], strict=True)):
        if following - end > widest * usual:
            edges += [end + usual / 2, following - usual / 2]
            cells += [cell, -1]
        else:
            edges.append((end + following) / 2)
            cells.append(cell)
    return np.array([*edges, ends[-1] + usual / 2]), [*cells, len(starts) - 1]
