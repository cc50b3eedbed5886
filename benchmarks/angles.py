"""Angles of fixed sources on simulated routes, beside the paper's method: `python -m benchmarks.angles`."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.report import print_table
from lodewave.estimators.angles import estimate_angles
from lodewave.estimators.angles.results import AnglesMethod
from lodewave.simulation.routes import RouteScene, simulate_routes

TWO_ROUTES = ((66.42, 120.0), (66.42, 120.0, 143.13), (90.0, 120.0))
DOMINANT = ((66.42, 120.0), (66.42, 120.0, 143.13))
PASSIVE = ((90.0, 120.0), (90.0, 110.0), (45.0, 90.0), (45.0, 69.0, 90.0))

_TILT_DEG = 25.0
_GROSS_DEG = 5.0

Change = Callable[[RouteScene, np.random.Generator], RouteScene]


@dataclass(frozen=True)
class Score:
    """Shares of the runs. `error_deg` and `within_two_sd` are over the runs with the right count."""

    right_count: float
    error_deg: float
    ok: float
    wrong_but_ok: float
    within_two_sd: float
    seconds: float


def paper_scenes(
    runs: int,
    rng: np.random.Generator,
    sets: Sequence[tuple[float, ...]] = TWO_ROUTES,
    dominant: bool = False,
) -> Iterator[RouteScene]:
    """Sources about as strong as the reference on two routes, or about 12 dB below it on one."""
    for run in range(runs):
        angles = sets[run % len(sets)]
        amplitudes = rng.uniform(0.6, 1.2, len(angles)) * (0.28 if dominant else 1)
        yield RouteScene(angles, tuple(amplitudes.tolist()), () if dominant else (_TILT_DEG,))


def all_paper_scenes(runs: int, rng: np.random.Generator) -> list[RouteScene]:
    return [*paper_scenes(runs // 2, rng), *paper_scenes(runs // 2, rng, DOMINANT + PASSIVE, dominant=True)]


def score(scenes: Sequence[RouteScene], method: AnglesMethod, seed: int, slip_deg: float = 0.0) -> Score:
    """`slip_deg` is added to the tilts that the estimator is told."""
    rng = np.random.default_rng(seed)
    errors: list[float] = []
    sds: list[float] = []
    right = trusted = misled = 0
    seconds = 0.0
    for scene in scenes:
        routes = simulate_routes(scene, rng)
        started = time.process_time()
        result = estimate_angles(
            routes,
            carrier_hz=scene.carrier_hz,
            tilts_deg=[tilt + slip_deg for tilt in scene.tilts_deg],
            dominant=not scene.tilts_deg,
            method=method,
        )
        seconds += time.process_time() - started
        off = np.array([np.inf])
        if len(result.angles_deg) == len(scene.angles_deg):
            off = np.abs(np.subtract(result.angles_deg, scene.angles_deg))
            right += 1
            errors += off.tolist()
            sds += result.sd_deg
        trusted += result.status == "ok"
        misled += result.status == "ok" and off.max() > _GROSS_DEG
    runs = len(scenes)
    within = float(np.mean(np.less(errors, 2 * np.array(sds)))) if errors else np.nan
    return Score(
        right / runs, float(np.mean(errors or np.nan)), trusted / runs, misled / runs, within, seconds / runs
    )


def random_sources(fewest: int, most: int) -> Change:
    def change(scene: RouteScene, rng: np.random.Generator) -> RouteScene:
        count = int(rng.integers(fewest, most + 1))
        angles = 25 + np.sort(rng.uniform(0, 125 - 12 * (count - 1), count)) + 12 * np.arange(count)
        amplitudes = rng.uniform(0.6, 1.2, count) * (1 if scene.tilts_deg else 0.28)
        return replace(scene, angles_deg=tuple(angles.tolist()), amplitudes=tuple(amplitudes.tolist()))

    return change


def _unequal(scene: RouteScene, rng: np.random.Generator) -> RouteScene:
    levels_db = rng.permutation(np.linspace(0, -10, len(scene.angles_deg)))
    return replace(scene, amplitudes=tuple((max(scene.amplitudes) * 10 ** (levels_db / 20)).tolist()))


CHANGES: dict[str, Change] = {
    "1 to 4 sources at random angles": random_sources(1, 4),
    "5 to 7 sources at random angles": random_sources(5, 7),
    "sources spread over 10 dB": _unequal,
    "2.437 GHz": lambda scene, _: replace(scene, carrier_hz=2.437e9),
    "0.5 m routes": lambda scene, _: replace(scene, length_m=0.5, samples=500),
    "3 m routes": lambda scene, _: replace(scene, length_m=3.0, samples=3000),
    "150 samples at random places": lambda scene, _: replace(scene, samples=150, uneven=True),
    "10 dB SNR": lambda scene, _: replace(scene, snr_db=10.0),
    "echoes 5 dB stronger": lambda scene, _: replace(scene, echo_db=scene.echo_db + 5),
    "sources 4 m away": lambda scene, _: replace(scene, range_m=4.0),
}


def _row(name: str, scenes: Sequence[RouteScene], seed: int, slip_deg: float = 0.0) -> list[str]:
    ours, paper = (score(scenes, method, seed, slip_deg) for method in ("default", "paper"))
    return [
        name,
        str(len(scenes)),
        f"{ours.right_count:.1%} ({paper.right_count:.1%})",
        f"{ours.error_deg:.2f}° ({paper.error_deg:.2f}°)",
        f"{ours.ok:.0%}",
        f"{ours.wrong_but_ok:.1%} ({paper.wrong_but_ok:.1%})",
        f"{ours.within_two_sd:.0%}",
        f"{1000 * ours.seconds:.0f} ({1000 * paper.seconds:.1f})",
    ]


def main() -> None:
    rng = np.random.default_rng(2020)
    score(all_paper_scenes(2, rng), "paper", 0)  # Its imports are no part of a solve.
    rows = [
        _row("table 1, two routes", list(paper_scenes(150, rng)), 101),
        _row("table 1, dominant reference", list(paper_scenes(100, rng, DOMINANT, dominant=True)), 102),
        _row("table 2, passive objects", list(paper_scenes(150, rng, PASSIVE, dominant=True)), 103),
    ]
    for seed, (name, change) in enumerate(CHANGES.items(), start=104):
        rows.append(_row(name, [change(scene, rng) for scene in all_paper_scenes(60, rng)], seed))
    rows.append(_row("tilt misstated by 2°", list(paper_scenes(30, rng)), 100, slip_deg=2.0))
    print_table(
        "Angles of fixed sources (simulated; 1 m routes, 5.24 GHz, 20 dB, six echoes at −22 dB, unless the "
        "row says otherwise). The paper's method is in brackets.",
        [
            "case",
            "runs",
            "right count",
            "mean error",
            "`ok`",
            "wrong, yet `ok`",
            "within 2 sd",
            "CPU ms a solve",
        ],
        rows,
    )


if __name__ == "__main__":
    main()
