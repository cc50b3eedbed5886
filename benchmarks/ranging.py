"""Range errors and their deviations, simulated and on real ultra-wideband links, and MUSIC's speed.

`python -m benchmarks.ranging FOLDER` also draws the errors and a delay profile there.
"""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.ranging_data import Link, as_capture, uwb_links
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.ranging import RangeMethod, capture_from_pilots, estimate_range
from lodewave.estimators.ranging.music import music_delays
from lodewave.estimators.subspace import comb_of
from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.ofdm import SUBCARRIER_HZ
from lodewave.simulation.channels import echoing_paths, multipath_csi, pilot_samples, ranging_capture

Floats = NDArray[np.float64]
Scenario = Callable[[float, np.random.Generator], Capture]

METHODS: tuple[RangeMethod, ...] = ("correlator", "paper", "default")
_NAMES = {"correlator": "correlator", "paper": "plain MUSIC", "default": "default"}
_SEED = 2014


@dataclass(frozen=True, eq=False)
class Score:
    """A capture that gave no range has an infinite error."""

    errors_m: Floats
    sds_m: Floats

    def error_m(self, quantile: float) -> float:
        return float(np.quantile(np.abs(self.errors_m), quantile, method="higher"))

    def within(self, deviations: float) -> float:
        return float(np.mean(np.abs(self.errors_m) <= deviations * self.sds_m))


def _echoes(late_ns: tuple[float, float], snr_db: float = 25) -> Scenario:
    return lambda range_m, rng: ranging_capture(range_m, rng, late_ns=late_ns, snr_db=snr_db)


def _capture(range_m: float, late_ns: Floats, amplitudes: Floats, rng: np.random.Generator) -> Capture:
    turned = amplitudes * np.exp(2j * np.pi * rng.random(len(amplitudes)))
    csi = multipath_csi(range_m / LIGHT_MPS + np.append(0, late_ns) * 1e-9, turned, rng)
    return Capture(csi, np.zeros(len(csi)), SUBCARRIER_HZ, time_reference=True)


def _of_strength(late_ns: tuple[float, float], *amplitudes: float) -> Scenario:
    return lambda range_m, rng: _capture(range_m, rng.uniform(*late_ns, 2), np.array(amplitudes), rng)


def _pilots(range_m: float, rng: np.random.Generator) -> Capture:
    samples = pilot_samples(*echoing_paths(range_m, rng, late_ns=(20, 150)), rng)
    return capture_from_pilots(samples, time_reference=True)


def _room(range_m: float, rng: np.random.Generator) -> Capture:
    late_ns = rng.uniform(2, 200, 30)
    return _capture(range_m, late_ns, np.append(1, rng.rayleigh(0.3, 30) * np.exp(-late_ns / 80)), rng)


def _filtered(scenario: Scenario) -> Scenario:
    """Through a Butterworth filter of order 5, 3 dB down at 8.5 MHz, its mean delay calibrated away."""
    poles = np.exp(1j * np.pi * (np.arange(5) + 3) / 5)
    response = 1 / (1j * SUBCARRIER_HZ[:, None] / 8.5e6 - poles).prod(axis=1)
    response *= np.exp(-1j * np.polyfit(SUBCARRIER_HZ, np.unwrap(np.angle(response)), 1)[0] * SUBCARRIER_HZ)

    def filtered(range_m: float, rng: np.random.Generator) -> Capture:
        capture = scenario(range_m, rng)
        return replace(capture, csi=capture.csi * response)

    return filtered


HEADLINE = {"echoes 1–10 ns late": _echoes((1, 10)), "echoes 20–150 ns late": _echoes((20, 150))}
HARDER = {
    "1–10 ns, echoes of 0.9 and 0.8": _of_strength((1, 10), 1, 0.9, 0.8),
    "20–150 ns, echoes of 0.9 and 0.8": _of_strength((20, 150), 1, 0.9, 0.8),
    "20–150 ns, direct path 10 dB down": _of_strength((20, 150), 0.316, 1, 0.7),
    "20–150 ns, from pilot samples": _pilots,
    "20–150 ns, at 10 dB": _echoes((20, 150), 10),
    "20–150 ns, unknown filter": _filtered(_echoes((20, 150))),
    "30 echoes": _room,
    "30 echoes, unknown filter": _filtered(_room),
}


def score(captures: Sequence[Capture], truths_m: Floats, method: RangeMethod) -> Score:
    results = [estimate_range(capture, method=method) for capture in captures]
    ranges_m = np.array([np.inf if result.range_m is None else result.range_m for result in results])
    return Score(ranges_m - truths_m, np.array([result.sd_m or 0 for result in results]))


def score_simulated(scenario: Scenario, trials: int) -> dict[RangeMethod, Score]:
    rng = np.random.default_rng(_SEED)
    truths_m = rng.uniform(5, 60, trials)
    captures = [scenario(float(range_m), rng) for range_m in truths_m]
    return {method: score(captures, truths_m, method) for method in METHODS}


def score_link(link: Link, method: RangeMethod, *, bandwidth_hz: float = 499.2e6) -> Score:
    captures = [as_capture([response], bandwidth_hz=bandwidth_hz) for response in link.responses]
    return score(captures, np.array(link.distance_m), method)


def _print_simulated(scores: dict[str, dict[RangeMethod, Score]]) -> None:
    print_table(
        "Range error, median / 90th percentile (simulated: 20 MHz, 25 dB, 10 packets, a direct path of 1 and "
        "fixed echoes of 0.6 and 0.4, unless stated)",
        ["channel", "trials", *_NAMES.values(), "within 1 sd", "within 1.645 sd"],
        (
            [
                name,
                str(len(by["default"].errors_m)),
                *(f"{by[method].error_m(0.5):.3f} / {by[method].error_m(0.9):.2f} m" for method in METHODS),
                *(f"{by['default'].within(deviations):.0%}" for deviations in (1, 1.645)),
            ]
            for name, by in scores.items()
        ),
    )


def _print_real() -> None:
    rows = []
    for link in uwb_links(DATA_DIR):
        chip_m = np.median([response.chip_m for response in link.responses]) - link.distance_m
        for bandwidth_hz in (499.2e6, 80e6):
            by = [score_link(link, method, bandwidth_hz=bandwidth_hz) for method in METHODS]
            rows.append(
                [
                    f"{link.label}, {link.distance_m:.2f} m",
                    str(len(link.responses)),
                    f"{bandwidth_hz / 1e6:.0f} MHz",
                    f"{chip_m:+.2f} m",
                    *(f"{np.median(one.errors_m):+.2f} m" for one in by),
                    f"{by[-1].within(1.645):.0%}",
                ]
            )
    print_table(
        "Median signed range error (real: uwb-cir-ranging; not WiFi, and timed by the chip's own range, so "
        "not independent of it)",
        ["link", "responses", "band used", "chip", *_NAMES.values(), "within 1.645 sd"],
        rows,
    )


def _print_speed() -> None:
    try:
        from doa_py.algorithm.music_based import music, smoothed_music
        from doa_py.arrays import UniformLinearArray
    except ImportError:
        print("MUSIC's speed is not compared: doa_py is not installed.")
        return
    rng = np.random.default_rng(_SEED)
    captures = [ranging_capture(20, rng, late_ns=(20, 150)) for _ in range(40)]
    comb = comb_of(SUBCARRIER_HZ)
    # Subcarriers stand as antennas half a wavelength apart, and the grid of delays as one of sines.
    array = UniformLinearArray(len(SUBCARRIER_HZ), 0.5)
    grid = np.arcsin(np.linspace(-1, 1, len(music_delays(captures[0].csi[:, 0], comb).nulls)))
    contenders: dict[str, Callable[[Capture], object]] = {
        "doa_py smoothed_music: the spectrum, told the path count": lambda capture: smoothed_music(
            capture.csi[:, 0].T, 3, array, 3e8, grid, unit="rad"
        ),
        "doa_py music: the same without smoothing": lambda capture: music(
            capture.csi[:, 0].T, 3, array, 3e8, grid, unit="rad"
        ),
        "our MUSIC: smoothing, path count, spectrum, delays": lambda capture: music_delays(
            capture.csi[:, 0], comb
        ),
        "estimate_range, paper: with checks, deviation, profile": lambda capture: estimate_range(
            capture, method="paper"
        ),
        "estimate_range, default": estimate_range,
    }
    seconds = np.median([[_seconds(run, captures) for run in contenders.values()] for _ in range(7)], axis=0)
    print_table(
        f"CPU time of one estimate (simulated: 10 packets, 52 subcarriers, {len(grid)} delays)",
        ["", "time", "speed against the first"],
        (
            [name, f"{taken * 1e3:.2f} ms", f"{seconds[0] / taken:.1f}×"]
            for name, taken in zip(contenders, seconds, strict=True)
        ),
    )


def _seconds(run: Callable[[Capture], object], captures: Sequence[Capture]) -> float:
    started = time.process_time()
    for capture in captures:
        run(capture)
    return (time.process_time() - started) / len(captures)


def _draw(folder: Path, scores: dict[str, dict[RangeMethod, Score]]) -> None:
    from matplotlib.figure import Figure

    from lodewave.plots.ranges import plot_range
    from lodewave.plots.style import ACCENT, DPI, QUIET, WARNING

    folder.mkdir(parents=True, exist_ok=True)
    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, name in zip(figure.subplots(1, 2, sharey=True), HEADLINE, strict=True):
        for method, colour in zip(METHODS, (QUIET, WARNING, ACCENT), strict=True):
            axes.ecdf(
                np.abs(scores[name][method].errors_m).clip(1e-3, 20), color=colour, label=_NAMES[method]
            )
        axes.set(title=f"{name} (simulated)", xscale="log", xlim=(0.003, 15), xlabel="range error (m)")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("share of trials")
    figure.axes[0].legend()
    figure.savefig(folder / "range-errors.png", dpi=DPI)
    example = ranging_capture(20, np.random.default_rng(_SEED), late_ns=(20, 150))
    plot_range(folder / "range-profile.png", "Simulated at 20 m", estimate_range(example))


def main(figures: Path | None = None) -> None:
    scores = {name: score_simulated(scenario, 800) for name, scenario in HEADLINE.items()}
    scores |= {name: score_simulated(scenario, 200) for name, scenario in HARDER.items()}
    _print_simulated(scores)
    _print_real()
    _print_speed()
    if figures:
        _draw(figures, scores)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
