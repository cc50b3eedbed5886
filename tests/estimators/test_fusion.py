import gc
import math
import weakref
from dataclasses import replace

import numpy as np
import pytest
import shapely

from benchmarks import fusion as bench
from benchmarks import plans
from benchmarks.fusion import ACCESS_POINTS_M, ARRAYS_M, HALL, gaits_of
from lodewave.estimators.fusion import (
    Footfall,
    FusedTracker,
    Gait,
    Setting,
    Source,
    Verdict,
    ZoneWatcher,
    agreement,
    cloud,
    fuse,
    fused_estimate,
    gait_of,
)
from lodewave.estimators.fusion.walls import Walls
from lodewave.estimators.tracking.result import Position
from lodewave.inputs import Start
from lodewave.inputs.plan import Plan, Zone
from lodewave.simulation.fused import heard, site_walk
from lodewave_core import Advice, Estimate, InputError, Period, Step, from_plain, to_plain

ROUND_THE_HALL_M = [(3, 3), (21, 3), (21, 13), (4, 13)]
CORRIDOR = Plan(shapely.box(0, 0, 2, 40))
AMBIGUOUS = Estimate(9, "ambiguous", "", 10, 90, 5, 1, 9, 0, 0, 4, advice=Advice(0, 4.9, 7, (180.0, 90.0)))


def straight(heading_deg, steps, start_s=0.0, **flags):
    footfalls = tuple(Footfall(start_s + 0.5 * at, 0.7, heading_deg) for at in range(1, steps + 1))
    return Gait(start_s, start_s + 0.5 * steps, footfalls, **flags)


def at(x_m, y_m, sd_m=0.3, t_s=0.0):
    return Position(t_s, x_m, y_m, sd_m, ((sd_m**2 / 2, 0.0), (0.0, sd_m**2 / 2)))


def median_error_m(walk, track):
    return np.median(bench.misses(walk, track), axis=0)[0]


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_the_grid_agrees_with_exact_geometry(rng):
    floor = shapely.Polygon([(0, 0), (30, 2), (28, 20), (0, 18)], [[(5, 5), (9, 5), (7, 9)]])
    plan = Plan(floor, (shapely.Point(20, 8).buffer(3), shapely.LineString([(12, 3), (16, 17)])))
    walls = Walls(plan)
    places_m, moves_m = rng.uniform(-5, 35, (2, 4000)), rng.normal(0, 1.5, (2, 4000))
    local_m = places_m - np.array(walls.origin_m)[:, None]
    open_floor = floor.difference(plan.obstacles[1].buffer(1e-6)).difference(plan.obstacles[0])
    lines = shapely.linestrings(np.stack([places_m.T, (places_m + moves_m).T], axis=1))
    met, clear = walls.met(local_m, moves_m), shapely.contains(open_floor.buffer(-0.2), lines)
    assert met[~shapely.contains(open_floor.buffer(0.05), lines)].all()
    assert met[shapely.intersects(lines, plan.obstacles[1])].all()
    assert clear.sum() > 500
    assert not met[clear].any()


def test_steps_alone_are_dead_reckoning_in_the_sites_frame():
    end = fuse([straight(120, 20, 1.8e9)], [], Setting(north_deg=30, start=Start(5e5, 5e6))).track[-1]
    assert (end.x_m - 5e5, end.y_m - 5e6) == pytest.approx((14, 0), abs=0.4)


@pytest.mark.parametrize("gait", [straight(12, 50), straight(200, 50, north_known=False)])
def test_a_corridor_corrects_the_heading(gait):
    result = fuse([gait], [], Setting(CORRIDOR, start=Start(1, 1)))
    assert result.status == "ok"
    assert all(0 < position.x_m < 2 for position in result.track)
    assert result.track[-1].y_m == pytest.approx(36, abs=3)


def test_walking_into_a_wall_is_reported():
    setting = Setting(CORRIDOR, start=Start(1, 20))
    assert fuse([straight(90, 30)], [], setting).status == "against_walls"
    tracker = FusedTracker(setting)
    tracker.advance([straight(90, 30)], [], 15)
    assert tracker.verdict().status == "against_walls"


def test_a_start_off_the_floor_is_moved_or_refused():
    assert "moved" in fuse([straight(0, 5)], [], Setting(CORRIDOR, start=Start(3, 5))).warnings[0]
    with pytest.raises(InputError, match="off the plan's floor"):
        FusedTracker(Setting(CORRIDOR, start=Start(30, 5)))


def test_a_gait_passed_twice_and_steps_at_one_time_each_count_once():
    gait = gait_of(Period(0, 0, 6, tuple(Step(t_s, 0.7, 0) for t_s in (0, 1, 1, 4, 5))), 1.8e9)
    tracker = FusedTracker(Setting(start=Start(0, 0)))
    tracker.advance([gait, gait], [], 1.8e9 + 3)
    assert tracker.advance([gait], [], 1.8e9 + 6)[-1].y_m == pytest.approx(3.5, abs=0.15)


def test_a_copy_goes_on_exactly_and_alone(rng):
    walk = site_walk(ROUND_THE_HALL_M, rng)
    gaits, rows = gaits_of(walk), heard(walk, ARRAYS_M, rng)
    tracker = FusedTracker(Setting(area=HALL))
    tracker.advance(gaits, rows, 10)
    first, second = tracker.copy(), tracker.copy()
    track = tracker.advance(gaits, rows, 30)
    first.advance([], rows[::2], 30)
    assert second.advance(gaits[::-1], rows[::-1], 30) == track
    assert from_plain(Verdict, to_plain(second.verdict())) == tracker.verdict()


def test_a_dropped_copy_is_freed_without_the_garbage_collector(rng):
    tracker = FusedTracker(Setting(area=HALL))
    tracker.advance([], heard(site_walk(ROUND_THE_HALL_M, rng), ARRAYS_M, rng), 5)
    gc.disable()
    try:
        states = [weakref.ref(one._cloud.filter.states) for one in (tracker, tracker.copy())]
        del tracker
        assert [one() for one in states] == [None, None]
    finally:
        gc.enable()


def test_trackers_in_step_take_turns_at_their_surveys(rng, monkeypatch):
    rows, surveyed, after_steps = heard(site_walk(ROUND_THE_HALL_M, rng), ARRAYS_M, rng), cloud.surveyed, []
    monkeypatch.setattr(
        cloud, "surveyed", lambda *given: after_steps.append(len(given[0])) or surveyed(*given)
    )
    for turn in range(4):
        FusedTracker(Setting(area=HALL), turn=turn).advance([], rows, 40)
    assert len(set(after_steps)) == len(after_steps) >= 8


def test_the_verdict_says_why_there_is_no_position(rng):
    tracker = FusedTracker(Setting())
    assert tracker.verdict().status == "no_data"
    tracker.advance([straight(0, 4)], [], 2)
    assert (tracker.verdict().position, tracker.verdict().status) == (None, "no_anchor")
    rows = heard(site_walk([(5, 5)], rng), {"ap": (0, 0)}, rng, kind="rssi", sd=3)
    tracker.advance([], rows, 6)
    assert tracker.verdict().status == "vague"
    assert tracker.advance([], [], 600) == []
    assert (tracker.verdict().position, tracker.verdict().status) == (None, "silent")
    later = [replace(row, t_s=row.t_s + 600) for row in heard(site_walk([(20, 9)], rng), ARRAYS_M, rng, sd=3)]
    end = tracker.advance([], later, 606)[-1]
    assert math.dist((end.x_m, end.y_m), (20, 9)) < 2


def test_two_ranges_leave_two_places(rng):
    tracker = FusedTracker(Setting())
    tracker.advance(
        [], heard(site_walk([(5, 7)], rng), {"a": (0, 0), "b": (10, 0)}, rng, kind="range", sd=0.3), 2
    )
    assert tracker.verdict().status == "ambiguous"


@pytest.mark.parametrize(("kind", "sd", "echo"), [("bearing", 8, 50), ("range", 0.4, 6)])
def test_a_blocked_receiver_is_outvoted(rng, kind, sd, echo):
    walk = site_walk(ROUND_THE_HALL_M, rng)
    rows = heard(walk, ARRAYS_M | {"hidden": (0, 16)}, rng, kind=kind, sd=sd, blocked=["hidden"])
    tracker = FusedTracker(Setting(area=HALL))
    assert median_error_m(walk, tracker.advance(gaits_of(walk), rows, 36)) < 1.3
    (rejected,) = (source for source in tracker.verdict().sources if source.rejected)
    assert (rejected.name, rejected.residual) == ("hidden", pytest.approx(echo, rel=0.5))
    result = fuse(gaits_of(walk), rows, Setting(area=HALL))
    assert result.status == "ok"
    assert "hidden" in result.warnings[0]


def test_signals_follow_a_phone_that_roams(rng):
    walk = site_walk([(0, 1), (60, 1), (60, 20)], rng)
    places_m = {"a": (5, 4), "b": (30, -2), "c": (56, 4), "d": (63, 18)}
    rows = [
        row
        for row in heard(walk, places_m, rng, kind="rssi", sd=4, rate_hz=1)
        if row.receiver == min(places_m, key=lambda name: math.dist(places_m[name], walk.place_m(row.t_s)))
    ]
    assert median_error_m(walk, fuse(gaits_of(walk), rows, Setting()).track) < 4


def test_steps_before_the_first_reading_are_placed_in_hindsight(rng):
    walk = site_walk(ROUND_THE_HALL_M, rng)
    rows = [row for row in heard(walk, ARRAYS_M, rng, sd=4) if row.t_s > 12]
    early = [
        position for position in fuse(gaits_of(walk), rows, Setting(area=HALL)).track if position.t_s < 12
    ]
    assert len(early) == 16
    assert median_error_m(walk, early) < 2


def test_the_fused_track_beats_each_source():
    medians_m = {
        (name, way): np.median(found, axis=0)[0]
        for name, ways in bench.source_misses(range(3), ("steps", "RSSI", "bearings", "all")).items()
        for way, found in ways.items()
    }
    for way in ("live", "smoothed"):
        assert medians_m["all", way] < min(medians_m[name, way] for name in ("steps", "RSSI", "bearings"))


def test_one_array_settles_a_straight_walk():
    alone, fused, _ = bench.resolved_shares(40, at_ap=True)
    assert alone < 0.1
    assert fused >= 0.95


def test_the_answer_is_magnetic_carried_on_and_says_what_settled_it():
    verdict = Verdict(at(10, 0), sources=(Source("door", "bearing"), Source("hidden", "bearing", True)))
    answer = fused_estimate(AMBIGUOUS, verdict, (0, 0), Setting(north_deg=20), [straight(20, 14, -3.5)])
    assert (answer.status, answer.settled_by) == ("resolved", ("door",))
    assert "door" in answer.message
    assert answer.bearing_deg == pytest.approx(math.degrees(math.atan2(10, 4.9)) + 20, abs=2)
    assert answer.range_m == pytest.approx(math.hypot(10, 4.9), abs=0.3)
    for useless in (Verdict(None, "silent"), replace(verdict, position=at(1, 0, 9))):
        assert fused_estimate(AMBIGUOUS, useless, (0, 0), Setting(), []) == AMBIGUOUS


@pytest.mark.parametrize(
    ("room", "north_deg", "advice"),
    [
        ((-1, -9, 1, 2), 0, Advice(180, 4.9, 7)),
        ((-9, -1, 2, 1), 90, Advice(0, 4.9, 7)),
        ((-0.4, -1, 0.4, 2.5), 0, Advice(0, 2.1, 3)),
        ((-0.5, -0.5, 0.5, 0.5), 0, None),
    ],
)
def test_advice_never_leads_through_a_wall(room, north_deg, advice):
    setting = Setting(Plan(shapely.box(*room)), north_deg)
    assert fused_estimate(AMBIGUOUS, Verdict(at(0, 0, 0.05)), (9, 9), setting, []).advice == advice


def test_agreement_tells_a_senders_phone_from_another(rng):
    own, wrong = np.transpose([bench.agreements(seed, 3) for seed in range(4)])
    assert own.min() > 5 > 0 > wrong.max()
    standing = site_walk([(5, 5)], rng)
    assert agreement(gaits_of(standing), heard(standing, ACCESS_POINTS_M, rng), Setting()) == 0


def test_a_zones_edge_is_quiet_and_a_crossing_prompt():
    assert bench.edge_events(0, phone=False) <= 2
    entry_s, exit_s = bench.crossing_delays_s(0)
    assert abs(entry_s) < 2
    assert exit_s < 4


def test_a_zone_is_left_by_lingering_outside_and_not_entered_by_a_vague_position():
    watcher = ZoneWatcher([Zone("room", shapely.box(0, 0, 4, 4))], inside=["room"])
    changes = [change for t_s in range(60) for change in watcher.update(at(5, 2, 0.5, t_s))]
    assert [(change.entered, change.t_s) for change in changes] == [(False, 30)]
    assert watcher.update(at(2, 2, 20)) == []
    assert watcher.inside == set()


def test_real_walks_on_their_plans(data_dir):
    walks = list(plans.mall_walks(data_dir, every=3))
    errors_m = np.concatenate(
        [plans.misses(walk, plans.track_of(walk, "plan, smoothed"))[:, 0] for walk in walks]
    )
    assert (np.percentile(errors_m, [50, 80]) < [2.0, 4.5]).all()
