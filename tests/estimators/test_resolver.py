import json
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from benchmarks.updates import endless_walk
from lodewave.estimators import WalkResolver, resolve_walk
from lodewave.estimators.walk import signal
from lodewave.estimators.walk.evidence import Evidence
from lodewave_core import InputError, PathLoss, WalkSettings, to_plain
from lodewave_core.angles import turn_deg
from tests.support.walks import ZIGZAG, Walk, through_json

STRAIGHT = [(0, 6)] * 5


def error_deg(answer, walk):
    return abs(turn_deg(answer.bearing_deg, walk.bearing_deg))


def resolver_after(walk):
    resolver = WalkResolver()
    for period in walk.periods:
        resolver.add_period(period)
    return resolver


@pytest.mark.parametrize("offset_db", [-10, 0, 12])
@pytest.mark.parametrize("ap_m", [(-3, 4), (12, 2), (3, 16)])
def test_a_walk_with_turns_is_resolved_whatever_the_reference_power(ap_m, offset_db):
    walk = Walk(ap_m, offset_db=offset_db).legs(ZIGZAG)
    estimate = resolve_walk(walk.periods).estimate
    assert (estimate.status, estimate.candidates) == ("resolved", ())
    assert error_deg(estimate, walk) < 10


def test_readings_taken_on_the_move_are_enough():
    walk = Walk((12, 2))
    for heading_deg, steps in ZIGZAG:
        walk.go(heading_deg, steps, heard=True)
    result = resolve_walk(walk.periods)
    assert result.legs == []
    assert error_deg(result.estimate, walk) < 12


def test_a_straight_walk_shows_both_mirror_images():
    walk = Walk((5, 8)).legs(STRAIGHT)
    estimate = resolve_walk(walk.periods).estimate
    assert estimate.status == "ambiguous"
    east, west = sorted(rival.bearing_deg for rival in estimate.candidates)
    assert (east, west) == pytest.approx((360 - walk.bearing_deg, walk.bearing_deg), abs=10)
    assert estimate.leg_probabilities == pytest.approx((0.5, 0.5), abs=0.05)
    assert error_deg(estimate, walk) <= estimate.within_deg


def test_the_advice_after_a_straight_walk_is_to_leave_the_line():
    advice = resolve_walk(Walk((5, 8)).legs(STRAIGHT).periods).estimate.advice
    assert abs(np.sin(np.radians(advice.heading_deg))) > 0.35


def test_the_first_advice_is_straight_ahead():
    period = replace(Walk().stand().periods[0], heading_deg=248.0)
    assert resolve_walk([period]).estimate.advice.heading_deg == 247.5


def test_hindsight_favours_each_legs_true_candidate():
    result = resolve_walk(Walk((5, 8)).legs([*STRAIGHT, (120, 8), (120, 8), (120, 8)]).periods)
    assert all(leg.probabilities[1] > 0.8 for leg in result.legs[:5])


@pytest.mark.parametrize("ap_m", [(5, 8), (-5, 8)])
def test_an_outside_bearing_settles_a_straight_walk_even_an_earlier_one(ap_m):
    walk = Walk(ap_m).legs(STRAIGHT[:3])
    resolver, seen = resolver_after(walk), len(walk.periods)
    resolver.add_bearing(walk.bearing_deg + 6, sd_deg=8)
    for period in walk.go(0, 6).stand().periods[seen:]:
        resolver.add_period(period)
    assert resolver.estimate().status == "resolved"
    assert error_deg(resolver.estimate(), walk) < 12


def test_a_bad_outside_bearing_is_refused():
    with pytest.raises(InputError, match="bearing_deg"):
        WalkResolver().add_bearing(float("nan"), 5)


def test_standing_still_gives_no_direction_however_long():
    estimate = resolve_walk(Walk().stand(200).periods).estimate
    assert estimate.status == "no_movement"
    assert estimate.within_deg == pytest.approx(144, abs=4)


def test_standing_on_with_a_jittering_compass_does_not_narrow_the_sector():
    walk = Walk((12, 2)).legs(ZIGZAG)
    before, walked = resolve_walk(walk.periods).estimate, len(walk.periods)
    standing = [replace(period, north_shift_deg=0.1) for period in walk.stand(200).periods[walked:]]
    after = resolve_walk(walk.periods[:walked] + standing).estimate
    assert after.within_deg == pytest.approx(before.within_deg, rel=0.05)


def test_steps_without_a_heading_give_no_track_and_no_direction():
    result = resolve_walk(Walk().legs([(None, 6)] * 3).periods)
    assert (result.steps, result.track, result.estimate.status) == (18, [], "no_heading")
    assert result.estimate.within_deg > 135


def test_no_reading_gives_no_estimate():
    assert resolve_walk(Walk().go(0).periods).estimate is None


def test_roaming_forgets_the_old_access_point():
    walk = Walk().legs(ZIGZAG)
    walk.bssid = "other"
    estimate = resolve_walk(walk.stand().periods).estimate
    assert (estimate.status, estimate.bssid, estimate.readings) == ("no_movement", "other", 2)
    assert estimate.leg_index is None


@pytest.mark.parametrize("lost_by", ["a gap", "no heading", "a doubtful heading", "a compass jump"])
def test_ground_covered_unseen_is_not_resolved(lost_by):
    walk = Walk((12, 2)).legs(ZIGZAG)
    assert resolve_walk(walk.periods).estimate.status == "resolved"
    if lost_by == "a gap":
        walk.t_s += 12
    elif lost_by == "a compass jump":
        walk.periods[-1] = replace(walk.periods[-1], north_shift_deg=70)
    else:
        walk.go(None if lost_by == "no heading" else 0, 15, heading_sd_deg=70)
    estimate = resolve_walk(walk.go(0, 1).stand().periods).estimate
    assert estimate.status != "resolved"
    assert estimate.within_deg > 35


def test_turning_the_scene_turns_the_answer():
    turned = Walk((2, -12)).legs([((heading + 90) % 360, steps) for heading, steps in ZIGZAG])
    first, second = (resolve_walk(walk.periods).estimate for walk in (Walk((12, 2)).legs(ZIGZAG), turned))
    assert turn_deg(first.bearing_deg, second.bearing_deg) == pytest.approx(90, abs=2)


def test_a_calibration_narrows_the_range():
    walk = Walk((15, 15), offset_db=10).legs(ZIGZAG[:3])
    calibrated = WalkSettings(path_loss=PathLoss(-33, 2.4, 2, reference_sd_db=0.5, exponent_sd=0.05))
    loose, tight = (resolve_walk(walk.periods, settings).estimate for settings in (None, calibrated))
    assert tight.range_m == pytest.approx(walk.range_m, rel=0.1)
    assert tight.range_high_m / tight.range_low_m < 0.6 * loose.range_high_m / loose.range_low_m


def test_the_likelihood_is_the_gaussian_that_it_claims_to_be():
    path_loss, evidence = PathLoss(correlation=0.6), Evidence()
    for period in Walk().legs(ZIGZAG).periods:
        evidence.add_period(period, path_loss)
    model = signal.SignalModel(evidence, path_loss)
    guesses = signal.Guesses(np.array([[3.0, -9.0, 20.0], [-4.0, 1.0, 20.0]]), np.full(3, 4.0))
    shadowing = np.linalg.inv(model._whitener.T @ model._whitener)
    prior = np.array([[7**2, 0.6 * 7 * 0.6], [0.6 * 7 * 0.6, 0.6**2]])
    expected = []
    for offset_m in guesses.offsets_m.T:
        gains_db = -5 * np.log10(((model.places_m - offset_m) ** 2).sum(axis=1) + 4.0)
        design = np.column_stack([np.ones_like(gains_db), gains_db])
        expected.append(
            [
                multivariate_normal(
                    design @ (-43, 2.4), design @ prior @ design.T + (4 * factor) ** 2 * shadowing
                ).logpdf([place.rssi_dbm for place in evidence.places])
                for factor in signal._SHADOWING_FACTORS
            ]
        )
    found = model.log_likelihoods(guesses.log_distances(model.places_m))
    difference = found.T - signal._SHADOWING_LOG_PRIOR - expected
    assert np.ptp(difference) < 1e-3  # The gains are in single precision.


def test_a_long_walk_stays_small_right_and_resumable():
    periods = list(islice(endless_walk(), 1500))
    resolver = WalkResolver()
    for period in periods:
        resolver = through_json(resolver) if period.index % 100 == 0 else resolver
        resolver.add_period(period)
    estimate = resolver.estimate()
    assert len(json.dumps(to_plain(resolver))) < 15_000
    assert estimate == resolve_walk(periods).estimate
    assert (
        abs(turn_deg(estimate.bearing_deg, np.degrees(np.arctan2(estimate.x_m + 5, estimate.y_m + 5)))) < 15
    )


@pytest.mark.parametrize("rssi_dbm", [-126, -1])
@pytest.mark.parametrize("method", ["default", "paper"])
def test_extreme_walks_give_finite_answers(rssi_dbm, method):
    walk = Walk().stand(1, rssi_dbm)
    for turn in range(70):
        walk.go(180 * (turn % 2), 1 if turn < 40 else 1500).stand(1, rssi_dbm if turn % 7 else -60)
    estimate = resolve_walk(walk.periods, WalkSettings(method=method)).estimate
    assert through_json(estimate) == estimate


def test_the_papers_method_leaves_the_choice_open():
    result = resolve_walk(Walk((8, 2)).legs([(0, 8)]).periods, WalkSettings(method="paper"))
    assert result.estimate.status == "ambiguous"
    assert tuple(rival.bearing_deg for rival in result.estimate.candidates) == result.legs[-1].candidates_deg


def test_a_start_moves_everything_alike():
    result = resolve_walk(Walk().legs(ZIGZAG).periods)
    moved = result.starting_at(100, -50)
    assert moved.track[0] == replace(result.track[0], x_m=100, y_m=-49.3)
    assert (moved.estimate.x_m, moved.legs[-1].y_m) == (moved.track[-1].x_m, moved.track[-1].y_m)
