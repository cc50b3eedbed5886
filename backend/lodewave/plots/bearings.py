"""What antenna arrays saw, and their calibration."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lodewave.estimators.bearings import ArrayBearing, PhaseCalibration
from lodewave.estimators.subspace import spread_packets
from lodewave.inputs import Receiver
from lodewave.plots.style import ACCENT, DPI, INK, WARNING
from lodewave_core.angles import turn_deg

_MOST_RECEIVERS = 12
_MOST_DOTS = 3000
_LATEST_NS = 250


def draw_spectrum(axes: Axes, receiver: Receiver, result: ArrayBearing) -> None:
    headline = result.status.replace("_", " ")
    if result.bearing_deg is not None:
        headline = f"{result.bearing_deg:.0f}° ± {result.sd_deg:.0f}°, {headline}"
    axes.set_title(f"{_short(receiver.name)}: {headline}", parse_math=False)
    if not result.spectrum and not result.candidates:
        _explain(axes, result.message)
        return
    facing_deg = receiver.facing_deg or 0.0
    if spectrum := result.spectrum:
        axes.pcolormesh(
            spectrum.angles_deg, spectrum.delays_ns, spectrum.level_db, cmap="Greys", rasterized=True
        )
        axes.set(ylim=(max(spectrum.delays_ns[0], -60), min(spectrum.delays_ns[-1], _LATEST_NS)))
        axes.set_ylabel("delay after the first path (ns)")
        angles_deg = [turn_deg(facing_deg, path.bearing_deg) for path in result.arrivals]
        delays_ns = [path.delay_ns for path in result.arrivals]
        axes.plot(
            angles_deg, delays_ns, "o", color=WARNING, fillstyle="none", markersize=10, label="MUSIC's paths"
        )
    else:
        axes.set_yticks([])
    for rank, candidate in enumerate(result.candidates):
        angle_deg = turn_deg(facing_deg, candidate.bearing_deg)
        label = ("direct path", "alternatives", None)[min(rank, 2)]
        axes.axvline(angle_deg, color=ACCENT, linestyle="--" if rank else "-", label=label)
        if not rank:
            axes.axvspan(
                angle_deg - candidate.sd_deg, angle_deg + candidate.sd_deg, color=ACCENT, alpha=0.2, lw=0
            )
    ticks_deg = range(-90, 91, 30)
    axes.set_xticks(ticks_deg, [f"{round(facing_deg + tick) % 360}°" for tick in ticks_deg])
    axes.set(xlim=(-90, 90), xlabel="compass bearing")
    axes.legend(loc="upper right", fontsize="small")


def plot_phase_calibration(
    file: Path, title: str, receivers: Sequence[Receiver], results: Sequence[PhaseCalibration]
) -> None:
    """The raw phases between antennas: echoes bend them over the band, and jumps split them over time."""
    count = min(len(results), _MOST_RECEIVERS)
    figure = Figure(figsize=(11, 3.2 * count + 0.7), layout="constrained")
    figure.suptitle(_titled(title, len(results)), parse_math=False)
    rows = figure.subplots(count, 2, squeeze=False)
    for (by_tone, by_packet), receiver, result in zip(rows, receivers, results, strict=False):
        by_tone.set_title(f"{receiver.name}: {result.status.replace('_', ' ')}", loc="left", parse_math=False)
        if result.phase_offsets_rad:
            _draw_phases(by_tone, by_packet, receiver, result)
        else:
            _explain(by_tone, result.message)
            by_packet.set_axis_off()
    figure.savefig(file, dpi=DPI)


def _draw_phases(by_tone: Axes, by_packet: Axes, receiver: Receiver, result: PhaseCalibration) -> None:
    capture = receiver.capture
    csi = spread_packets(capture.csi)[
        :, [capture.antenna_numbers.index(number) for number in result.antennas]
    ]
    with np.errstate(all="ignore"):
        products = csi.astype(complex) * csi[:, :1].conj()
    few = products[:: products[:, 0].size // _MOST_DOTS + 1]
    megahertz = np.tile(capture.subcarrier_hz / 1e6, len(few))
    numbers = np.linspace(1, len(capture.csi), len(csi))
    for row, antenna in enumerate(result.antennas[1:], start=1):
        label = (
            f"antenna {antenna}: offset {result.phase_offsets_rad[row]:.2f} ± {result.sd_rad[row]:.2f} rad"
        )
        # About its own mean, or a phase near 180° would seem to jump from one edge to the other.
        back = np.nansum(products[:, row]).conj()
        by_tone.plot(megahertz, np.angle(few[:, row] * back, deg=True).ravel(), ".", markersize=2)
        by_packet.plot(
            numbers, np.angle(np.nansum(products[:, row], axis=1) * back, deg=True), ".", label=label
        )
    by_tone.set(
        xlabel="subcarrier (MHz): flat without echoes",
        ylabel=f"phase beside antenna {result.antennas[0]}, less its mean (°)",
    )
    by_packet.set(xlabel="packet: flat without jumps")
    by_packet.legend(fontsize="small")
    for axes in (by_tone, by_packet):
        axes.set(ylim=(-190, 190), yticks=range(-180, 181, 90))
        axes.grid(alpha=0.3)


def _explain(axes: Axes, message: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, textwrap.fill(message, 44), ha="center", va="center", color=INK, parse_math=False)


def _short(name: str) -> str:
    return name if len(name) <= 18 else f"{name[:8]}…{name[-9:]}"


def _titled(title: str, receivers: int) -> str:
    return title if receivers <= _MOST_RECEIVERS else f"{title} (the first {_MOST_RECEIVERS} of {receivers})"
