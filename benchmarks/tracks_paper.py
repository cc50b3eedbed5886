"""The five-station walk of Salman et al., simulated. Given a folder, it draws their figures 1 to 3."""

import sys
from pathlib import Path

import numpy as np

from benchmarks.report import print_table
from benchmarks.tracks_data import Walk, rows_of
from lodewave.estimators.arrays import Floats
from lodewave.estimators.ranging import RangeMethod
from lodewave.estimators.tracking.observations import ObservationTracker, TrackMethod
from lodewave.estimators.tracking.observations.scenes import measure_ranges
from lodewave.inputs import Start
from lodewave.simulation.stations import PAPER_CORNERS_M, PAPER_STATIONS_M, example_toa_scene

_RUNS = 5
_SETTLED_STEPS = 10
_PARTICLES = (100, 500, 2000, 10_000)
_START = Start(*PAPER_CORNERS_M[0], radius_m=20)


def ranged_walk(seed: int, method: RangeMethod) -> Walk:
    scene, truth = example_toa_scene(seed)
    return Walk(method, measure_ranges(scene, method)[0], truth)


def followed(
    walk: Walk, method: TrackMethod = "paper", *, live: bool = True, particles: int = 2000, seed: int = 0
) -> Floats:
    tracker = ObservationTracker(
        method=method, start=_START, calibrated_ranges=True, particles=particles, seed=seed
    )
    for observation in walk.observations:
        tracker.add(observation)
    return rows_of(tracker.result(live=live))


def rmse_m(errors_m: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(errors_m))))


def main(figures: Path | None = None) -> None:
    methods: tuple[RangeMethod, ...] = "correlator", "paper", "default"
    coarse, music, refined = ([ranged_walk(seed, method) for seed in range(_RUNS)] for method in methods)
    tracks = {
        "CC-PF": [followed(walk, seed=seed) for seed, walk in enumerate(coarse)],
        "MUSIC-PF": [followed(walk, seed=seed) for seed, walk in enumerate(music)],
        "default, live": [followed(walk, "default") for walk in refined],
        "default, smoothed": [followed(walk, "default", live=False) for walk in refined],
    }
    for count in _PARTICLES:
        tracks[f"MUSIC-PF, {count:,} particles"] = [
            followed(walk, particles=count, seed=seed) for seed, walk in enumerate(music)
        ]
    errors_m = {name: np.array([music[0].errors_m(run) for run in runs]) for name, runs in tracks.items()}
    print_table(
        f"The paper's five-station walk (simulated, {_RUNS} runs, start known to 20 m)",
        ("method", "RMSE", "times below CC-PF", f"RMSE after {_SETTLED_STEPS} s"),
        (
            (
                name,
                f"{rmse_m(each):.2f} m",
                f"{rmse_m(errors_m['CC-PF']) / rmse_m(each):.1f}",
                f"{rmse_m(each[:, _SETTLED_STEPS:]):.2f} m",
            )
            for name, each in errors_m.items()
        ),
    )
    if figures:
        _draw(figures, music[0].truth, tracks, errors_m)


def _draw(figures: Path, truth: Floats, tracks: dict[str, list[Floats]], errors_m: dict[str, Floats]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(14, 5), layout="constrained")
    plan, methods, counts = figure.subplots(1, 3, width_ratios=(2, 3, 3))
    for name in ("CC-PF", "MUSIC-PF"):
        plan.plot(*tracks[name][0][:, 1:].T, label=name)
    plan.plot(*truth[:, 1:].T, "k--", linewidth=1, label="truth")
    plan.plot(*np.transpose(PAPER_STATIONS_M), "k^", label="stations")
    plan.set(title="1. One run", xlabel="x (m)", ylabel="y (m)", aspect="equal")
    plan.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2)
    for name, each in errors_m.items():
        axes = counts if "particles" in name else methods
        axes.semilogy(truth[:, 0], np.sqrt(np.mean(each**2, axis=0)), label=name)
    for axes, title in ((methods, "2. Error by method"), (counts, "3. Error by number of particles")):
        axes.set_yticks([0.2, 0.5, 1, 2, 5], ["0.2", "0.5", "1", "2", "5"])
        axes.minorticks_off()
        axes.set(title=title, xlabel="time (s)", ylabel=f"RMSE over {_RUNS} runs (m)")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2)
    figures.mkdir(parents=True, exist_ok=True)
    figure.savefig(figures / "salman-figures-1-to-3.png", dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
