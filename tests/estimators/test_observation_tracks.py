"""Tracks from ranges, bearings and signal strengths, on simulated walks."""

import json
import math
from dataclasses import asdict, replace

import numpy as np
import pytest

from benchmarks.tracks import scores, tracked
from benchmarks.tracks_data import Walk, rows_of
from benchmarks.tracks_paper import followed, ranged_walk, rmse_m
from lodewave.estimators.tracking.observations import (
    ObservationTracker,
    smoothing,
    track_observations,
    track_ranges,
)
from lodewave.estimators.tracking.observations.chain import Chain, motion_blocks, times
from lodewave.estimators.tracking.observations.readings import Step, pooled
from lodewave.estimators.tracking.observations.sensors import Sensors, kinds_of
from lodewave.estimators.tracking.particles import ParticleFilter
from lodewave.inputs import Area, Observation, Start
from lodewave.simulation.stations import (
    OFFICE_CORNERS_M,
    OFFICE_STATIONS_M,
    PAPER_STATIONS_M,
    example_timed_measurements,
    measured,
    toa_scene,
    walked,
)
from lodewave_core import InputError
from lodewave_core.pathloss import PathLoss


def office(*kinds, stations_m=OFFICE_STATIONS_M, truth=None, **errors):
    truth = walked(OFFICE_CORNERS_M, interval_s=0.1) if truth is None else truth
    return Walk("", measured(truth, stations_m, np.random.default_rng(0), kinds=kinds, **errors), truth)


def median_error_m(walk, **options):
    return np.median(walk.errors_m(rows_of(track_observations(walk.observations, **options))))


def changed(walk, change):
    return replace(walk, observations=[change(row) for row in walk.observations])


@pytest.mark.parametrize(
    ("kinds", "live_m", "smoothed_m"),
    [
        (["range"], 0.7, 0.35),
        (["bearing"], 0.8, 0.4),
        (["rssi"], 4.5, 3),
        (["range", "bearing", "rssi"], 0.5, 0.3),
    ],
)
def test_any_mix_is_tracked_with_honest_ellipses(kinds, live_m, smoothed_m):
    walk = office(*kinds)
    for result, most_m in zip(tracked(walk), (live_m, smoothed_m), strict=True):
        median_m, _, held = scores([walk], [result])
        assert (result.status, result.warnings) == ("ok", ())
        assert median_m < most_m
        assert held > 0.75


def test_exact_ranges_from_a_height_on_a_map_grid_give_the_exact_track():
    truth = walked(OFFICE_CORNERS_M[:2], interval_s=0.5) + np.array([1.7e9, 500_000, 5_000_000])
    stations_m = np.add(OFFICE_STATIONS_M, [500_000, 5_000_000]).tolist()
    rows = [
        Observation(str(at), *at, 3.0, t_s, range_m=math.hypot(math.dist(at, place), 3), range_sd_m=0.05)
        for t_s, *place in truth.tolist()
        for at in stations_m
    ]
    assert median_error_m(Walk("", rows, truth)) < 0.03


def test_offsets_of_metres_are_learnt():
    walk = changed(office("range", offset_sd_m=1.5), lambda row: replace(row, range_m=row.range_m - 2))
    assert median_error_m(walk) < 0.4 < 0.8 < median_error_m(walk, method="paper")


def test_the_direct_path_need_not_be_the_strongest():
    walk, rng = office("bearing", blocked=0), np.random.default_rng(1)
    rows = [
        each for row in walk.observations for each in (replace(row, bearing_deg=rng.uniform(0, 360)), row)
    ]
    assert median_error_m(replace(walk, observations=rows)) < 0.5


def test_repeats_across_north_are_pooled_to_north():
    rows = [Observation("a", 0, 0, t_s=at / 100, bearing_deg=deg) for at, deg in enumerate((358, 2, 359, 1))]
    (reading,) = pooled(rows, (0, 0))
    assert reading.values == pytest.approx((0,), abs=1e-9)


def test_a_known_path_loss_is_used():
    walk, known = office("rssi"), PathLoss(-40, 2.6, 4, 0.5, 0.02)
    assert (
        median_error_m(walk, path_loss=known) < 2 < median_error_m(walk, path_loss=replace(known, exponent=5))
    )


def test_live_positions_rest_on_the_past_alone_and_match_the_incremental_tracker():
    rows = example_timed_measurements(0)[0][:500]
    whole = track_observations(reversed(rows), live=True).track
    tracker = ObservationTracker(remember=False)
    one_by_one = [position for row in rows if (position := tracker.add(row))]
    assert (*one_by_one, tracker.flush()) == whole
    assert tracker.flush() is None
    assert track_observations(rows[:40], live=True, seed=1).track != whole[:20]


def test_a_target_that_jumps_is_found_again():
    truth = walked(OFFICE_CORNERS_M, interval_s=0.1)
    truth[170:, 1:] = truth[170:, 1:][::-1].copy()
    walk = office("range", truth=truth)
    live, smooth = tracked(walk)
    assert "lost" in live.warnings[0]
    assert walk.errors_m(rows_of(live))[110:].max() < 2.5
    assert scores([walk], [smooth])[1] < 1


@pytest.mark.parametrize("gap_s", [60, 1e9])
def test_a_gap_is_named_and_survived(gap_s):
    truth = walked(OFFICE_CORNERS_M, interval_s=0.1)
    truth[250:, 0] += gap_s
    walk = office("range", truth=truth)
    result = track_observations(walk.observations)
    assert "nothing was measured" in result.warnings[-1]
    assert scores([walk], [result])[1] < 1


def test_the_track_keeps_to_its_area_and_start():
    for live in (True, False):
        result = track_observations(
            office("rssi").observations, live=live, area=Area(2, 2, 21, 12), start=Start(3, 3, 0)
        )
        places_m = rows_of(result)[:, 1:]
        assert (places_m >= 2).all() and (places_m <= [21, 12]).all()
        assert math.dist(places_m[0], (3, 3)) < 0.1


def test_receivers_in_a_line_are_ambiguous_until_an_area_picks_a_side():
    walk = office("range", stations_m=[(0, 0), (12, 0), (24, 0)], offset_sd_m=0)
    assert track_observations(walk.observations).status == "ambiguous"
    result = track_observations(walk.observations, area=Area(0, 0, 24, 14))
    assert result.status == "ok"
    assert scores([walk], [result])[0] < 1.5


@pytest.mark.parametrize(
    ("kinds", "status"), [(["range"], "too_few_receivers"), (["range", "bearing"], "ok")]
)
def test_one_receiver_needs_a_range_and_a_bearing(kinds, status):
    assert track_observations(office(*kinds, stations_m=[(0, 0)]).observations[:99]).status == status


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("range", lambda row: replace(row, range_m=row.range_m * 100)),
        ("range", lambda row: replace(row, range_m=row.range_m * 3.28)),
        ("bearing", lambda row: replace(row, bearing_deg=90 - row.bearing_deg)),
        ("bearing", lambda row: replace(row, bearing_deg=math.radians(row.bearing_deg))),
    ],
    ids=["centimetres", "feet", "anticlockwise from east", "radians"],
)
def test_wrong_units_and_conventions_are_not_ok(kind, change):
    assert track_observations(changed(office(kind), change).observations).status == "inconsistent"


def test_a_misplaced_receiver_is_named_and_outvoted():
    walk = changed(office("range"), lambda row: replace(row, x_m=70) if row.receiver == "station2" else row)
    result = track_observations(walk.observations)
    assert any("station2" in warning for warning in result.warnings)
    assert scores([walk], [result])[0] < 0.5


@pytest.mark.parametrize("method", ["default", "paper"])
def test_odd_tables_give_finite_results(method):
    rng = np.random.default_rng(0)
    for count, size_m, interval_s in ((1, 1, 1), (2, 0, 1), (40, 1e4, 1e6), (40, 1e-3, 0.21), (70, 10, 0.3)):
        rows = [
            Observation(
                str(at % 50),
                *rng.uniform(0, size_m, 2).tolist(),
                0,
                at * interval_s,
                rng.uniform(0, 360),
                1e-6,
                rng.uniform(-1, size_m),
                1e-6 if at % 2 else None,
                rng.uniform(-150, 50),
            )
            for at in range(count)
        ]
        result = track_observations(rows, method=method)
        json.dumps(asdict(result), allow_nan=False)
        assert len(result.track) == count
        assert all(position.sd_m > 0 for position in result.track)


def test_unusable_input_is_refused_with_its_cause():
    row = Observation("a", 0, 0, t_s=5, range_m=3)
    for rows, cause in (
        ([replace(row, t_s=None)], "t_s"),
        ([replace(row, range_m=None)], "nothing to track"),
    ):
        with pytest.raises(InputError, match=cause):
            track_observations(rows)
    with pytest.raises(InputError, match="method"):
        track_observations([row], method="best")
    tracker = ObservationTracker()
    tracker.add(row)
    with pytest.raises(InputError, match="time order"):
        tracker.add(replace(row, t_s=4))


def test_a_long_track_is_smoothed_in_windows_without_seams(monkeypatch):
    rows = office("range", offset_sd_m=0).observations
    whole = rows_of(track_observations(rows))
    monkeypatch.setattr(smoothing, "_WINDOW", 100)
    monkeypatch.setattr(smoothing, "_OVERLAP", 50)
    assert rows_of(track_observations(rows)) == pytest.approx(whole, abs=0.5)


def test_the_measurement_models_go_with_another_motion_model():
    class Eastward:
        def start(self, noise):
            return 3 + np.array([noise.normal(), noise.normal()])

        def move(self, states, dt_s, noise):
            states[0] += dt_s
            states += 0.03 * np.array([noise.normal(), noise.normal()])

    walk = office("range", "bearing", truth=walked(OFFICE_CORNERS_M[:2], interval_s=0.1))
    cloud, sensors = ParticleFilter(Eastward(), count=1000), Sensors(kinds_of())
    beliefs = [sensors.step(cloud, Step(row.t_s, pooled([row], (0, 0)))) for row in walk.observations]
    assert math.dist((beliefs[-1].x_m, beliefs[-1].y_m), walk.truth[-1, 1:]) < 0.6
    assert beliefs[-1].xx_m2 < 0.3


@pytest.mark.parametrize("name", ["range", "bearing", "rssi"])
def test_slopes_are_the_numerical_ones(name):
    kind, value, place = kinds_of()[name], np.array(1.0), np.array([6.0, -4.0])
    rises = [
        kind.errors(value, *(place - move), 2) - kind.errors(value, *(place + move), 2)
        for move in 1e-5 * np.eye(2)
    ]
    assert kind.slopes(*place, 2) == pytest.approx(np.array(rises) / 2e-5, rel=1e-3)


def test_the_chain_agrees_with_dense_algebra():
    rng = np.random.default_rng(0)
    diagonal, below = motion_blocks(rng.uniform(0.2, 2, 5))
    diagonal += np.eye(4)
    across, right = 0.1 * rng.normal(size=(24, 2)), rng.normal(size=26)
    links = np.array([times(diagonal, below, unit.reshape(6, 4)).ravel() for unit in np.eye(24)])
    dense = np.block([[links, across], [across.T, np.eye(2)]])
    chain = Chain(diagonal, below, across, np.eye(2))
    solution = np.append(*chain.solve(right[:24], right[24:], np.ones(2, bool)))
    assert solution == pytest.approx(np.linalg.solve(dense, right))
    assert chain.log_determinant == pytest.approx(np.linalg.slogdet(dense)[1])
    assert chain.covariances()[1][2] == pytest.approx(np.linalg.inv(dense)[8:10, 8:10])


def test_music_pf_is_three_times_closer_than_the_correlators():
    coarse, music = (ranged_walk(0, method) for method in ("correlator", "paper"))
    assert 3 * rmse_m(music.errors_m(followed(music))) < rmse_m(coarse.errors_m(followed(coarse)))


@pytest.fixture(scope="module")
def short_scene():
    truth = walked(((10, 10), (25, 25)))
    return toa_scene(truth, PAPER_STATIONS_M, np.random.default_rng(0)), Walk("", [], truth)


@pytest.mark.parametrize(("method", "most_m"), [("default", 0.5), ("paper", 0.8)])
def test_a_scene_is_tracked_from_its_captures(short_scene, method, most_m):
    scene, walk = short_scene
    result = track_ranges(scene, method=method)
    assert result.status == "ok"
    assert len(result.track) == len(walk.truth)
    assert scores([walk], [result])[0] < most_m


def test_captures_without_a_time_reference_or_a_shared_clock_give_no_track(short_scene):
    def altered(**changes):
        scene = short_scene[0]
        receivers = [
            replace(
                each, capture=replace(each.capture, **{name: of(at, each) for name, of in changes.items()})
            )
            for at, each in enumerate(scene.receivers)
        ]
        return replace(scene, receivers=tuple(receivers))

    result = track_ranges(altered(time_reference=lambda *_: False))
    assert (result.status, result.track) == ("no_time_reference", ())
    with pytest.raises(InputError, match="one clock"):
        track_ranges(altered(t_s=lambda at, each: each.capture.t_s + 1000 * at))
    with pytest.raises(InputError, match="toa"):
        track_ranges(replace(short_scene[0], measure="angle"))


def test_the_papers_method_says_when_its_model_does_not_fit():
    walk = changed(office("range"), lambda row: replace(row, range_sd_m=0.05))
    assert track_observations(walk.observations, method="paper").status == "inconsistent"
    assert track_observations(office("rssi").observations, method="paper").status == "unknown_path_loss"


def test_more_receivers_than_are_calibrated():
    stations_m = np.random.default_rng(2).uniform(0, (24, 14), (80, 2)).tolist()
    assert median_error_m(office("range", stations_m=stations_m)) < 0.4


def test_a_track_far_outside_the_receivers_is_warned_of():
    walk = office("bearing", truth=walked(((60, 0), (60, 15)), interval_s=0.1), sd_deg=1, blocked=0)
    assert "far outside" in track_observations(walk.observations).warnings[-1]
