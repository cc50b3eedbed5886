"""Guards on real recordings, with a margin over what `benchmarks.motion` prints."""

import math

import numpy as np
import pytest

from benchmarks import motion, recordings


@pytest.fixture(scope="module")
def oxford(data_dir):
    return list(recordings.oxford_walks(data_dir))


@pytest.mark.parametrize("rate_hz", [None, 20, 200])
def test_step_count_in_six_carry_positions(oxford, rate_hz):
    errors_percent = motion.count_errors_percent(oxford, "default", rate_hz)
    assert errors_percent.mean() < 1.5
    assert errors_percent.max() < 4


@pytest.mark.parametrize("steps", [3, 4])
def test_short_legs_of_real_steps_are_counted_in_full(oxford, steps):
    in_hand = next(walk.accel for walk in oxford if "hand" in walk.name)
    assert motion.short_legs_counted_percent(in_hand, steps, "default") > 90


def test_a_phone_being_turned_takes_no_steps(data_dir):
    assert motion.step_count(recordings.turned_iphone(data_dir), "default") == 0


@pytest.mark.parametrize(("disturbed", "limit_deg"), [(False, 4), (True, 5)])
def test_heading_against_motion_capture(data_dir, disturbed, limit_deg):
    walks = recordings.tyrex_walks(data_dir, disturbed=disturbed)
    errors_deg = np.concatenate([motion.heading_errors_deg(walk, "default") for walk in walks])
    assert np.median(errors_deg) < limit_deg


def test_dead_reckoning_in_malls(data_dir):
    walks = map(recordings.mall_walk, recordings.mall_paths(data_dir)[::2])
    median_m, p80_m = np.percentile(motion.waypoint_errors_m(walks, "default"), [50, 80])
    assert median_m < 3.2
    assert p80_m < 6


def test_dead_reckoning_in_a_museum_after_the_phone_was_waved_about(data_dir):
    walks = list(recordings.museum_walks(data_dir))
    assert np.median(motion.waypoint_errors_m(walks, "default")) < 4
    assert motion.steps_while_waved(walks, "default") < 15


def test_a_corridor_loop_has_its_length_and_nearly_closes(data_dir):
    loop = motion.corridor_loop(data_dir, "default")
    assert loop.steps == pytest.approx(168, abs=3)
    assert loop.distance_m == pytest.approx(116, rel=0.07)
    assert math.hypot(loop.x_m, loop.y_m) < 13
