import json
import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from lodewave_core.angles import turn_deg
from lodewave_core.heading import HeadingFilter, rotation_matrix_heading_deg
from lodewave_core.periods import PeriodRecorder
from lodewave_core.samples import MotionSample
from lodewave_core.state import from_plain, to_plain

EARTH_UT = np.array([0.0, 20.0, -42.0])


def steady(heading_deg):
    return lambda t_s: heading_deg + 0 * t_s


def corner(from_deg, to_deg, at_s):
    return lambda t_s: np.interp(t_s, [at_s, at_s + 1], [from_deg, to_deg])


def phone(
    heading,
    duration_s,
    *,
    pitch_deg=20,
    roll_deg=0,
    walking=True,
    iron=((0, 0, 0), 0, 0),
    offset_ut=(0, 0, 0),
    gyro=lambda rates: rates,
    rate_hz=50,
):
    """Noisy samples. `iron` is an extra field in east, north and up, and when it begins and ends."""
    rng = np.random.default_rng(0)
    t_s = np.arange(0, duration_s, 1 / rate_hz)
    angles_deg = np.column_stack(np.broadcast_arrays(-heading(t_s), pitch_deg, roll_deg))
    to_world = Rotation.from_euler("ZXY", angles_deg, degrees=True)
    phase, facing = 2 * np.pi * 1.8 * t_s, np.radians(heading(t_s))
    surge = np.cos(phase)
    motion = np.column_stack([surge * np.sin(facing), surge * np.cos(facing), 2 * np.sin(phase)])
    accel = to_world.inv().apply(motion * walking + [0, 0, 9.81]) + rng.normal(0, 0.03, motion.shape)
    field = EARTH_UT + np.outer((iron[1] <= t_s) & (t_s < iron[2]), iron[0])
    mag = to_world.inv().apply(field) + offset_ut + rng.normal(0, 0.4, motion.shape)
    rates = np.vstack([[0, 0, 0], (to_world[:-1].inv() * to_world[1:]).as_rotvec() * rate_hz])
    streams = {"gyro": gyro(rates + rng.normal(0, 0.002, motion.shape)), "accel": accel, "mag": mag}
    return [
        MotionSample(float(t), sensor, *values[n].tolist())
        for n, t in enumerate(t_s)
        for sensor, values in streams.items()
    ]


def without(samples, sensor, from_s=0.0, to_s=math.inf):
    return [sample for sample in samples if sample.sensor != sensor or not from_s <= sample.t_s < to_s]


def feed(samples, compass=None):
    compass = compass or HeadingFilter()
    for t_s, sensor, *values in samples:
        getattr(compass, f"add_{sensor}")(t_s, *values)
    return compass


def worst_error_deg(samples, heading, after_s):
    compass, errors_deg = HeadingFilter(), []
    for sample in samples:
        feed([sample], compass)
        if sample.t_s >= after_s and sample.sensor == "accel":
            errors_deg.append(abs(turn_deg(heading(sample.t_s), compass.heading_deg)))
    return max(errors_deg)


def test_rotation_matrix_matches_android():
    assert rotation_matrix_heading_deg((0, 0, 9.81), (0, 20, -40)) == pytest.approx(0)
    assert rotation_matrix_heading_deg((0, 0, 9.81), (-20, 0, -40)) == pytest.approx(90)
    assert rotation_matrix_heading_deg((0, 0, 0.5), (0, 20, -40)) is None


@pytest.mark.parametrize("heading_deg", [0, 100, 359])
@pytest.mark.parametrize(("pitch_deg", "roll_deg"), [(0, 0), (45, -20), (0, 180)])
@pytest.mark.parametrize("walking", [False, True])
def test_right_within_a_second(heading_deg, pitch_deg, roll_deg, walking):
    samples = phone(steady(heading_deg), 4, pitch_deg=pitch_deg, roll_deg=roll_deg, walking=walking)
    assert worst_error_deg(samples, steady(heading_deg), 1) < (4 if walking else 1.5)


@pytest.mark.parametrize("rate_hz", [20, 200])
def test_follows_a_turn_without_lag(rate_hz):
    heading = corner(300, 420, 5)
    assert worst_error_deg(phone(heading, 10, rate_hz=rate_hz), heading, 2) < 3


@pytest.mark.parametrize("iron_ut", [(15, 0, 0), (30, 10, 20), (200, 0, 0)])
@pytest.mark.parametrize("walking", [False, True])
def test_rides_out_a_disturbance_with_a_turn_in_it(iron_ut, walking):
    heading = corner(40, 130, 18)
    samples = phone(heading, 35, iron=(iron_ut, 15, 25), walking=walking)
    assert worst_error_deg(samples, heading, 2) < 4
    assert feed(sample for sample in samples if sample.t_s < 24).disturbed
    assert not feed(samples).disturbed


@pytest.mark.parametrize(("iron_ut", "right_by_s"), [((1000, 0, 0), 5), ((60, 0, -30), 6), ((25, 0, 10), 12)])
@pytest.mark.parametrize("walking", [False, True])
def test_recovers_from_a_disturbed_start(iron_ut, right_by_s, walking):
    samples = phone(steady(70), 20, iron=(iron_ut, 0, 4), walking=walking)
    assert worst_error_deg(samples, steady(70), right_by_s) < 4


def test_an_absurd_field_gives_no_heading():
    compass = feed(phone(steady(70), 4, iron=((1000, 0, 0), 0, 9)))
    assert compass.heading_deg is None
    assert compass.disturbed


@pytest.mark.parametrize("bias_radps", [0.005, 0.02])
def test_learns_the_gyro_bias_while_walking(bias_radps):
    samples = phone(steady(200), 70, gyro=lambda rates: rates + bias_radps, iron=((40, 0, 0), 55, 65))
    assert worst_error_deg(samples, steady(200), 45) < 7  # Unlearnt, the larger is worth 15° in the iron.


def test_learns_the_gyro_bias_at_rest_without_a_magnetometer():
    samples = without(phone(steady(0), 60, walking=False, gyro=lambda rates: rates + 0.01), "mag")
    assert worst_error_deg(samples, steady(0), 2) < 3


def test_turning_reveals_a_magnetometer_offset():
    samples = phone(lambda t_s: 20 * np.minimum(t_s, 36), 90, offset_ut=(5, 0, 0))
    assert worst_error_deg(samples, steady(0), 40) < 4  # The offset alone is worth 14°.


@pytest.mark.parametrize("silent_from_s", [0, 3])
def test_is_a_compass_when_the_gyro_is_absent_or_falls_silent(silent_from_s):
    heading = corner(10, 100, 5)
    assert worst_error_deg(without(phone(heading, 12), "gyro", silent_from_s), heading, 7) < 4


@pytest.mark.parametrize("turn_by_deg", [30, 90, 180])
@pytest.mark.parametrize("gyro", [lambda rates: 0 * rates, lambda rates: 0 * rates + 1e-4, np.negative])
def test_a_clean_field_overrules_a_broken_gyro(gyro, turn_by_deg):
    heading = corner(10, 10 + turn_by_deg, 10)
    assert worst_error_deg(phone(heading, 20, pitch_deg=0, gyro=gyro), heading, 14.5) < 6


def test_without_a_magnetometer_headings_count_from_the_first_direction():
    samples = without(phone(corner(200, 290, 4), 8), "mag")
    assert feed(sample for sample in samples if sample.t_s < 1).heading_deg is None
    compass = feed(samples)
    assert compass.heading_deg == pytest.approx(90, abs=2)
    assert not compass.north_known


def test_no_heading_from_the_accelerometer_alone_or_once_the_others_stop():
    for from_s in (0, 3):
        samples = without(without(phone(steady(0), 8), "mag", from_s), "gyro", from_s)
        assert feed(samples).heading_deg is None


@pytest.mark.parametrize(("pitch_deg", "upright"), [(50, False), (80, True), (100, True)])
def test_an_upright_phone_heads_where_its_back_faces(pitch_deg, upright):
    compass = feed(phone(steady(130), 3, pitch_deg=pitch_deg))
    assert compass.upright is upright
    assert compass.heading_deg == pytest.approx(130, abs=3)


def test_starts_afresh_after_a_pause():
    later = [sample._replace(t_s=sample.t_s + 60) for sample in phone(steady(250), 3, pitch_deg=-30)]
    assert worst_error_deg(phone(steady(20), 10) + later, steady(250), 61) < 4


def test_faulty_samples_change_nothing():
    faults = [(0, 0, 0), (math.nan, 0, 0), (1e200, math.inf, 0)]
    samples = []
    for n, sample in enumerate(phone(steady(45), 8)):
        if n % 100 == 1:
            samples += [MotionSample(sample.t_s, sample.sensor, *fault) for fault in faults]
        samples += [sample, sample._replace(t_s=sample.t_s - 0.2 * (n % 2))]
    assert worst_error_deg(samples, steady(45), 2) < 4


def test_resumes_exactly_from_saved_state():
    samples = phone(corner(0, 90, 1), 4, iron=((40, 0, 0), 2, 3), rate_hz=25)
    compass = HeadingFilter()
    for sample in samples:
        plain = json.loads(json.dumps(to_plain(feed([sample], compass)), allow_nan=False))
        compass = from_plain(HeadingFilter, plain)
    assert compass == feed(samples)


@pytest.mark.parametrize(
    ("mag_from_s", "north_known", "heading_deg"),
    [(1.4, [True] * 3, [120] * 3), (4, [False, True, True], [0, 120, 120])],
)
def test_the_steps_of_a_period_share_one_frame_when_north_comes_late(mag_from_s, north_known, heading_deg):
    recorder = PeriodRecorder()
    samples = without(phone(steady(120), 9), "mag", 0, mag_from_s)
    periods = [period for sample in samples for period in recorder.add(sample)] + recorder.finish()
    assert [period.north_known for period in periods] == north_known
    for period, expected_deg in zip(periods, heading_deg, strict=True):
        assert max(abs(turn_deg(expected_deg, step.heading_deg)) for step in period.steps) < 5
