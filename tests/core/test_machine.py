from dataclasses import replace

import pytest

from lodewave_core import BeaconCurve, LegMachine, Reading, WalkSettings, leg_candidates_deg
from lodewave_core.angles import CircularMean, turn_deg, wrap_deg
from tests.support.walks import Walk, through_json


def run(walk, settings=None):
    machine, states, legs = LegMachine(settings or WalkSettings()), [], {}
    for period in walk.periods:
        if leg := machine.update(period):
            legs[leg.index] = leg
        states.append(machine.state)
    return states, list(legs.values())


def test_states_follow_the_steps():
    states, legs = run(Walk().stand().go(0).go(0).stand().go(90).stand(1))
    assert states == ["STAT-1", "STAT-1", "MOV", "MOV", "STAT-2", "STAT-2", "MOV", "STAT-2"]
    assert [(round(leg.heading_deg), round(leg.distance_m, 6)) for leg in legs] == [(0, 7.0), (90, 3.5)]
    assert legs[1].r1_m == legs[0].r2_m


@pytest.mark.parametrize(("ap_m", "position"), [((-6, 2), 0), ((6, 2), 1)], ids=["left", "right"])
def test_one_candidate_is_the_bearing_at_the_legs_end(ap_m, position):
    walk = Walk(ap_m).stand().go(350).go(350).stand()
    (leg,) = run(walk)[1]
    assert leg.candidates_deg[position] == pytest.approx(walk.bearing_deg)
    assert turn_deg(350, leg.candidates_deg[0]) == pytest.approx(-turn_deg(350, leg.candidates_deg[1]))


def test_a_walk_straight_away_is_a_flat_triangle():
    assert leg_candidates_deg(0.1, 0.1 + 0.2, 0.2, 40) == pytest.approx((40, 40), abs=1e-3)


def test_distances_that_form_no_triangle_give_no_candidate():
    (leg,) = run(Walk().stand(rssi_dbm=-45).go(0).stand(rssi_dbm=-80))[1]
    assert (leg.status, leg.candidates_deg) == ("no_triangle", ())


def test_readings_are_averaged_at_both_stops():
    (leg,) = run(Walk().stand(1, -65).stand(1, -69).go(0).stand(1, -64).stand(1, -70))[1]
    assert (leg.r1_m, leg.r2_m) == pytest.approx((10, 10))


def test_a_reading_within_three_seconds_of_stopping_is_left_out():
    walk = Walk().stand().go(0).stand(2, -67)
    walk.periods[3] = replace(walk.periods[3], readings=(Reading(10.0, -30),))
    assert run(walk)[1][0].r2_m == pytest.approx(10)


@pytest.mark.parametrize("turn", [{"heading_deg": 10, "heading_sd_deg": 35}, {"heading_deg": 90}])
def test_a_turn_resets_the_machine(turn):
    states, legs = run(Walk().stand().go(0).go(**turn).stand().go(180).stand())
    assert states[2:6] == ["MOV", "STAT-1", "STAT-1", "STAT-1"]
    assert [leg.heading_deg for leg in legs] == pytest.approx([180])


def test_crossing_north_is_no_turn():
    (leg,) = run(Walk().stand().go(355).go(5).stand())[1]
    assert turn_deg(0, leg.heading_deg) == pytest.approx(0, abs=1e-6)


def test_a_long_move_times_out_and_carries_on():
    walk = Walk().stand()
    for _ in range(12):
        walk.go(0, heard=True)
    states, legs = run(walk.stand())
    assert states[10:13] == ["MOV", "STAT-2", "MOV"]
    assert [leg.distance_m for leg in legs] == pytest.approx([35, 7])


@pytest.mark.parametrize(
    ("change", "legs"),
    [
        ({"bssid": "other"}, 0),
        ({"frequency_mhz": 2437}, 0),
        ({"frequency_mhz": 5200}, 1),
        ({"bssid": None}, 1),
    ],
)
def test_another_access_point_or_band_starts_afresh(change, legs):
    walk = Walk().stand().go(0)
    vars(walk).update(change)
    assert len(run(walk.stand())[1]) == legs


def test_no_leg_spans_an_unrecorded_time():
    walk = Walk().stand().go(0)
    walk.t_s += 20
    assert run(walk.stand())[1] == []


def test_the_papers_method_takes_the_beacon_curve():
    (leg,) = run(Walk().stand(rssi_dbm=-60).go(0).stand(), WalkSettings(method="paper"))[1]
    assert leg.r1_m == pytest.approx(BeaconCurve(-43).distance_m(-60))


def test_saved_and_resumed_at_every_period():
    unbroken, resumed = LegMachine(), LegMachine()
    for period in Walk().legs([(0, 5), (90, 6)]).periods:
        resumed = through_json(resumed)
        assert resumed.update(period) == unbroken.update(period)
    assert resumed.leg.index == 1


def test_angles_across_north():
    mean = CircularMean()
    for heading_deg in (350, 10):
        mean.add(heading_deg)
    assert (turn_deg(0, mean.mean_deg), mean.sd_deg) == pytest.approx((0, 10), abs=0.05)
    assert wrap_deg(-1e-20) == 0
