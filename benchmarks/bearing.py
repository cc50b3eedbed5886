"""The resolver's accuracy, each figure beside the paper's method: `python -m benchmarks.bearing`."""

import csv
import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.report import DATA_DIR, print_table
from benchmarks.surveys import Survey, SurveyWalker, bluetooth_surveys, bluetooth_tracks, wifi_surveys
from lodewave.estimators import WalkResolver, resolve_walk
from lodewave.formats import read_walk
from lodewave.simulation.walks import Truth, guided_walk
from lodewave_core import Estimate, Period, WalkSettings
from lodewave_core.angles import displacement_m, turn_deg
from lodewave_core.synthetic import Space

PAPER, DEFAULT = WalkSettings(method="paper"), WalkSettings()

_Outcome = tuple[Estimate | None, Truth]


@dataclass(frozen=True)
class Score:
    """`helped_*` let someone who knows the answer pick the better candidate, as the paper did."""

    median_deg: float
    p80_deg: float
    sector_percent: float
    helped_median_deg: float
    helped_p80_deg: float
    range_percent: float
    place_median_m: float
    final_range_m: float


def score(outcomes: Sequence[_Outcome]) -> Score:
    rows = []
    for estimate, truth in outcomes:
        if estimate is None:
            raise ValueError("a benchmark walk has no reading")
        error_deg = abs(turn_deg(estimate.bearing_deg, truth.bearing_deg))
        rivals_deg = [abs(turn_deg(rival.bearing_deg, truth.bearing_deg)) for rival in estimate.candidates]
        place_m = math.dist(
            displacement_m(estimate.bearing_deg, estimate.range_m),
            displacement_m(truth.bearing_deg, truth.range_m),
        )
        in_range = estimate.range_low_m <= truth.range_m <= estimate.range_high_m
        helped_deg = min(rivals_deg, default=error_deg)
        rows.append(
            (error_deg, error_deg <= estimate.within_deg, helped_deg, in_range, place_m, truth.range_m)
        )
    errors_deg, in_sector, helped, in_ranges, places_m, ranges_m = np.array(rows).T
    return Score(
        median_deg=float(np.median(errors_deg)),
        p80_deg=float(np.percentile(errors_deg, 80)),
        sector_percent=100 * in_sector.mean(),
        helped_median_deg=float(np.median(helped)),
        helped_p80_deg=float(np.percentile(helped, 80)),
        range_percent=100 * in_ranges.mean(),
        place_median_m=float(np.median(places_m)),
        final_range_m=float(np.median(ranges_m)),
    )


def stop_and_go(data_dir: Path, stops: int, settings: WalkSettings, room: str = "") -> Score:
    folder = data_dir / "stop-and-go-walks"
    with (folder / "truth.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith(f"{stops}-stops/{room}")]
    return score(
        [
            (
                resolve_walk(read_walk(folder / row["file"]).periods(settings), settings).estimate,
                Truth(float(row["bearing_deg"]), float(row["range_m"])),
            )
            for row in rows
        ]
    )


def on_the_move(data_dir: Path, settings: WalkSettings) -> Score:
    return score(
        [(resolve_walk(periods, settings).estimate, truth) for periods, truth in bluetooth_tracks(data_dir)]
    )


def survey_walks(
    surveys: Sequence[Survey],
    walks: int,
    stops: Sequence[int],
    settings: WalkSettings,
    *,
    guided: bool = False,
) -> dict[int, Score]:
    """The score after each number of `stops`."""
    outcomes: dict[int, list[_Outcome]] = {count: [] for count in stops}
    for seed in range(walks):
        walker, resolver = SurveyWalker(surveys[seed % len(surveys)], seed), WalkResolver(settings)
        for count in range(1, max(stops) + 1):
            resolver.add_period(walker.stand())
            estimate = resolver.estimate() if guided or count in stops else None
            if count in stops:
                outcomes[count].append((estimate, walker.truth))
            resolver.add_period(walker.walk(estimate.advice if guided and estimate else None))
    return {count: score(found) for count, found in outcomes.items()}


def open_space(walks: int, settings: WalkSettings) -> Score:
    """Raw samples through the whole core. The paper gives no advice, so there each leg turns right."""
    return score([_open_space_walk(seed, settings) for seed in range(walks)])


def _open_space_walk(seed: int, settings: WalkSettings) -> _Outcome:
    chance, resolver = random.Random(f"space {seed}"), WalkResolver(settings)
    space = Space(
        *displacement_m(chance.uniform(0, 360), chance.uniform(5, 15)),
        ap_height_m=chance.uniform(0, 2),
        reference_dbm=chance.uniform(-50, -33),
        exponent=chance.uniform(1.8, 2.6),
        shadowing_db=2.0,
        compass_bias_deg=chance.gauss(0, 5),
        step_length_m=chance.gauss(0.7, 0.035),
    )

    def resolve(periods: list[Period]) -> Estimate | None:
        for period in periods:
            resolver.add_period(period)
        # The coach reads advice only while standing.
        return None if not periods or periods[-1].steps else resolver.estimate()

    truth = guided_walk(space, resolve, 90.0, settings, seed)
    return resolver.estimate(), truth


def _row(what: str, data: str, paper: Score, ours: Score, target: str) -> tuple[str, ...]:
    return (
        *(what, data),
        f"{paper.median_deg:.0f}°, {paper.p80_deg:.0f}°",
        f"{paper.helped_median_deg:.0f}°, {paper.helped_p80_deg:.0f}°",
        f"{ours.median_deg:.1f}°, {ours.p80_deg:.1f}°",
        f"{ours.sector_percent:.0f}%",
        f"{ours.range_percent:.0f}%",
        target,
    )


def _accuracy_rows(data_dir: Path) -> Iterator[tuple[str, ...]]:
    for stops, target in ((10, "sector 72 to 88%"), (20, "22°, 50°; sector 72 to 88%")):
        paper, ours = (stop_and_go(data_dir, stops, settings) for settings in (PAPER, DEFAULT))
        yield _row(f"stop-and-go-walks, {stops} stops", "real RSSI", paper, ours, target)
    paper, ours = (stop_and_go(data_dir, 20, settings, "corridor") for settings in (PAPER, DEFAULT))
    yield _row("the same, corridor only", "real RSSI", paper, ours, "")
    hall = list(bluetooth_surveys(data_dir))
    paper, ours = (survey_walks(hall, 240, [20], settings)[20] for settings in (PAPER, DEFAULT))
    yield _row("ble-annotated-rssi, 20 stops", "real RSSI", paper, ours, "")
    paper, ours = (on_the_move(data_dir, settings) for settings in (PAPER, DEFAULT))
    yield _row("ble-annotated-rssi, tracks", "real RSSI", paper, ours, "")
    yield _row(
        "open space, 90 s guided", "simulated", open_space(200, PAPER), open_space(200, DEFAULT), "p80 15°"
    )


def _advice_rows(data_dir: Path) -> Iterator[tuple[str, ...]]:
    rooms, stops = list(wifi_surveys(data_dir)), (4, 6, 8, 10, 13, 20)
    runs = [survey_walks(rooms, 280, stops, PAPER)]
    runs += [survey_walks(rooms, 280, stops, DEFAULT, guided=guided) for guided in (False, True)]
    for count in stops:
        paper, *ours = (run[count] for run in runs)
        yield (
            str(count),
            f"{paper.median_deg:.0f}°, {paper.p80_deg:.0f}°",
            *(f"{each.median_deg:.1f}°, {each.p80_deg:.1f}°" for each in ours),
            " / ".join(f"{each.sector_percent:.0f}%" for each in ours),
            " / ".join(f"{each.place_median_m:.1f} m" for each in ours),
            " / ".join(f"{each.final_range_m:.1f} m" for each in ours),
        )


def main() -> None:
    print_table(
        "Bearing error, median and p80. Steps and headings are simulated throughout",
        ("walks", "signal", "paper", "paper, helped", "default", "in sector", "in range", "target"),
        _accuracy_rows(DATA_DIR),
    )
    print_table(
        "Advice on wifi-rss-rtt-rooms (real RSSI, simulated steps). Target: a third fewer stops",
        ("stops", "paper", "random", "guided", "in sector", "error in place", "ends from the AP"),
        _advice_rows(DATA_DIR),
    )


if __name__ == "__main__":
    main()
