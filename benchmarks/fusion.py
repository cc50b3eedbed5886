"""Fusion beside its single sources: `python -m benchmarks.fusion`."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from benchmarks import tracks_data
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators import resolve_walk
from lodewave.estimators.fusion import (
    FusedTracker,
    Gait,
    Setting,
    ZoneWatcher,
    agreement,
    fuse,
    fused_estimate,
    gait_of,
)
from lodewave.estimators.tracking.observations import track_observations
from lodewave.estimators.tracking.result import Position, TrackResult
from lodewave.inputs import Area, Observation, Start
from lodewave.inputs.plan import Plan, Zone
from lodewave.simulation.fused import SiteWalk, heard, site_walk
from lodewave_core import Reading
from lodewave_core.angles import bearing_deg, displacement_m, turn_deg

HALL = Area(0, 0, 24, 16)
ARRAYS_M = {"west": (0.0, 0.0), "east": (24.0, 0.0), "north": (12.0, 16.0)}
ACCESS_POINTS_M = {"ap1": (2.0, 14.0), "ap2": (22.0, 14.0), "ap3": (12.0, 1.0)}
_ELLIPSE_90_CHI_SQUARE = 4.605


def gaits_of(walk: SiteWalk) -> list[Gait]:
    return [gait_of(period, 0.0) for period in walk.periods]


def stroll(rng: np.random.Generator, corners: int = 7) -> SiteWalk:
    return site_walk([(x_m, y_m) for x_m, y_m in rng.uniform((2, 2), (22, 14), (corners, 2)).tolist()], rng)


def misses(walk: SiteWalk, track: Iterable[Position]) -> list[tuple[float, bool]]:
    """Each position's error in metres, and whether its 90% ellipse holds the truth."""
    found = []
    for position in track:
        miss_m = np.subtract(walk.place_m(position.t_s), (position.x_m, position.y_m))
        held = miss_m @ np.linalg.solve(position.covariance_m2, miss_m) <= _ELLIPSE_90_CHI_SQUARE
        found.append((math.hypot(*miss_m), bool(held)))
    return found


def straight_walk(seed: int, *, at_ap: bool) -> tuple[bool, bool] | None:
    """Whether the answer is resolved and nearer the truth than its mirror image, alone and fused.

    None when the two are within 30°. The receiver stands at the access point, or anywhere within 8 m of it.
    """
    rng = np.random.default_rng(seed)
    start_m = displacement_m(rng.uniform(0, 360), rng.uniform(3, 12))
    heading_deg = rng.uniform(0, 360)
    end_x_m, end_y_m = np.add(start_m, displacement_m(heading_deg, rng.uniform(5, 10))).tolist()
    true_deg = bearing_deg(end_x_m, end_y_m)
    mirror_deg = 2 * heading_deg - true_deg
    if abs(turn_deg(true_deg, mirror_deg)) <= 30:
        return None
    walk = site_walk([start_m, (end_x_m, end_y_m)], rng, stand_s=6.0)
    signals = heard(walk, {"ap": (0.0, 0.0)}, rng, kind="rssi", sd=4.0, rate_hz=1.0)
    receiver_m = (0.0, 0.0) if at_ap else displacement_m(rng.uniform(0, 360), rng.uniform(2, 8))
    readings = [Reading(row.t_s or 0.0, min(row.rssi_dbm or 0.0, -1.0), "ap") for row in signals]
    periods = [
        replace(period, readings=tuple(each for each in readings if period.start_s < each.t_s <= period.t_s))
        for period in walk.periods
    ]
    own = resolve_walk(periods).estimate
    assert own is not None
    tracker = FusedTracker(Setting())
    tracker.advance(gaits_of(walk), signals + heard(walk, {"csi": receiver_m}, rng), periods[-1].t_s)
    alone, fused = (
        each.status == "resolved"
        and abs(turn_deg(each.bearing_deg, true_deg)) < abs(turn_deg(each.bearing_deg, mirror_deg))
        for each in (own, fused_estimate(own, tracker.verdict(), (0.0, 0.0), Setting(), ()))
    )
    return alone, fused


def resolved_shares(count: int, *, at_ap: bool) -> tuple[float, float, int]:
    outcomes = [found for seed in range(count) if (found := straight_walk(seed, at_ap=at_ap))]
    alone, fused = np.mean(outcomes, axis=0).tolist()
    return alone, fused, len(outcomes)


def source_misses(
    seeds: Iterable[int], only: Sequence[str] = ()
) -> dict[str, dict[str, list[tuple[float, bool]]]]:
    """By source, then live or smoothed. Each is given the start, without which steps say nothing."""
    found: dict[str, dict[str, list[tuple[float, bool]]]] = {}
    for seed in seeds:
        rng = np.random.default_rng(seed)
        walk = stroll(rng, 12)
        gaits, bearings = gaits_of(walk), heard(walk, ARRAYS_M, rng)
        signals = heard(walk, ACCESS_POINTS_M, rng, kind="rssi", sd=5.0, rate_hz=0.5)
        echoes = heard(walk, {"blocked": (0.0, 16.0)}, rng, blocked=["blocked"])
        cases: dict[str, tuple[list[Gait], list[Observation]]] = {
            "steps": (gaits, []),
            "RSSI": ([], signals),
            "bearings": ([], bearings),
            "steps and RSSI": (gaits, signals),
            "all": (gaits, signals + bearings),
            "bearings, and a blocked array": ([], bearings + echoes),
            "all, and a blocked array": (gaits, signals + bearings + echoes),
        }
        for name in only or cases:
            walked, rows = cases[name]
            setting = Setting(area=HALL, start=Start(*walk.place_m(0)))
            live = FusedTracker(setting).advance(walked, rows, gaits[-1].t_s)
            for way, track in (("live", live), ("smoothed", fuse(walked, rows, setting).track)):
                found.setdefault(name, {}).setdefault(way, []).extend(misses(walk, track))
    return found


def edge_events(seed: int, *, phone: bool) -> int:
    """Ten minutes on a zone's edge, heard by three arrays."""
    rng = np.random.default_rng(seed)
    walk = site_walk([(12.0, rng.uniform(5, 11))], rng, stand_s=300.0)
    watcher = ZoneWatcher([Zone("east", shapely.box(12, 0, 24, 16))])
    track = FusedTracker(Setting(area=HALL)).advance(
        gaits_of(walk) if phone else [], heard(walk, ARRAYS_M, rng), 600
    )
    return sum(len(watcher.update(position)) for position in track)


def crossing_delays_s(seed: int) -> list[float]:
    """From entering and leaving a room 4 m wide to the events."""
    rng = np.random.default_rng(seed)
    walk = site_walk([(2.0, 8.0), (22.0, 8.0)], rng)
    watcher = ZoneWatcher([Zone("room", shapely.box(10, 5, 14, 11))])
    track = FusedTracker(Setting(area=HALL)).advance(
        gaits_of(walk), heard(walk, ARRAYS_M, rng), walk.periods[-1].t_s
    )
    changes = [change for position in track for change in watcher.update(position)]
    crossed_s = np.interp([10, 14], walk.truth[1:-1, 1], walk.truth[1:-1, 0]).tolist()
    return [change.t_s - t_s for change, t_s in zip(changes, crossed_s, strict=False)]


def agreements(seed: int, receivers: int) -> tuple[float, float]:
    """Of a sender's bearings with its own phone's steps, and with another walker's."""
    rng = np.random.default_rng(seed)
    walk, other = stroll(rng, 5), stroll(rng, 5)
    rows = heard(walk, dict(list(ARRAYS_M.items())[:receivers]), rng)
    own, wrong = (agreement(gaits_of(each), rows, Setting(area=HALL)) for each in (walk, other))
    return own, wrong


def core_share(targets: int = 30) -> float:
    """Of one core, with a copy and a verdict each second, and every second taken twice."""
    rng = np.random.default_rng(0)
    walk = stroll(rng, 12)
    gaits, rows = gaits_of(walk), heard(walk, ARRAYS_M, rng)
    tracker = FusedTracker(Setting(Plan(shapely.box(0, 0, 24, 16))))
    began_s, seconds = time.process_time(), int(gaits[-1].t_s)
    for until_s in range(1, seconds + 1):
        fresh = [row for row in rows if until_s - 1 < (row.t_s or 0) <= until_s]
        for walked in ([], gaits[(until_s - 1) // 3 :][:1]):
            replayed = tracker.copy()
            replayed.advance(walked, fresh, until_s)
        tracker = replayed
        tracker.verdict()
    return targets * (time.process_time() - began_s) / seconds


def _real_rows() -> Iterator[Sequence[str]]:
    for name, walks in (
        ("cnr-ble-bearings", tracks_data.bearing_walks(DATA_DIR)[:5]),
        ("ble-annotated-rssi", tracks_data.rssi_walks(DATA_DIR)[::3]),
        ("intel-ftm-ranges", tracks_data.ftm_walks(DATA_DIR)[:1]),
    ):
        errors_m = []
        for walk in walks:
            rows = walk.observations
            live = FusedTracker(Setting()).advance([], rows, max(row.t_s or 0.0 for row in rows))
            results = track_observations(rows, live=True), TrackResult(tuple(live))
            results += track_observations(rows), fuse([], rows, Setting())  # type: ignore[assignment]
            errors_m.append([walk.errors_m(tracks_data.rows_of(result)) for result in results])
        yield name, *(f"{np.median(np.concatenate(each)):.2f} m" for each in zip(*errors_m, strict=True))


def _target_rows() -> Iterator[Sequence[str]]:
    for at_ap, where in ((True, "at the access point"), (False, "2 to 8 m from it")):
        alone, fused, count = resolved_shares(200, at_ap=at_ap)
        yield (
            f"{count} straight walks resolved rightly, array {where}",
            f"{fused:.0%} (alone {alone:.0%})",
            "95%",
        )
    for phone, who in ((True, "a phone"), (False, "a tag")):
        events = max(edge_events(seed, phone=phone) for seed in range(4))
        yield f"most events in ten minutes on a zone's edge, {who}, 4 runs", str(events), "2"
    delays_s = [found for seed in range(20) if len(found := crossing_delays_s(seed)) == 2]
    entry_s, exit_s = np.median(delays_s, axis=0)
    yield (
        "crossings of a room seen of 20, delay in and out",
        f"{len(delays_s)}, {entry_s:.1f} s, {exit_s:.1f} s",
        "",
    )
    for receivers in (1, 3):
        own, wrong = np.transpose([agreements(seed, receivers) for seed in range(20)])
        figure = f"{np.mean(own > 5):.0%}, {np.mean(wrong > 5):.0%}"
        yield f"agreement above 5 with {receivers} arrays: right and wrong pairs", figure, ""
    yield "share of a core for 30 targets, each second taken twice", f"{core_share():.0%}", "100%"


def main() -> None:
    rows = [
        (
            name,
            *(
                f"{np.median(each, axis=0)[0]:.2f} m, {np.mean(each, axis=0)[1]:.0%}"
                for each in ways.values()
            ),
        )
        for name, ways in source_misses(range(6)).items()
    ]
    title = "Simulated walks in a hall: median error, and positions inside the 90% ellipse"
    print_table(title, ("sources", "live", "smoothed"), rows)
    print_table("Simulated", ("figure", "reached", "target"), _target_rows())
    columns = ("data", "live: track", "live: fusion", "smoothed: track", "smoothed: fusion")
    print_table("Real, with no steps: median error", columns, _real_rows())


if __name__ == "__main__":
    main()
