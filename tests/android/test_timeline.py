import pytest

from lodewave_app.android.timeline import CAPACITY, SensorClock, Timeline
from lodewave_core.samples import MotionSample, WifiSample


def event(t_s, sensor="accel"):
    return MotionSample(t_s, sensor, 0, 0, 0)


def taken_after(timeline, samples, now_s):
    for sample in samples:
        timeline.add(sample)
    return [sample.t_s for sample in timeline.take_settled(now_s)]


def test_samples_wait_for_a_sensor_that_lags():
    timeline = Timeline()
    assert taken_after(timeline, [event(1.0, "mag"), event(1.1), WifiSample(1.15, -50)], 1.15) == [1.0]
    later = [event(1.05, "mag"), event(1.2, "mag"), event(1.2)]
    assert taken_after(timeline, later, 1.2) == [1.05, 1.1, 1.15, 1.2, 1.2]


def test_silent_sensors_hold_nothing_up_for_long():
    timeline = Timeline()
    assert taken_after(timeline, [event(1.0, "gyro"), event(1.5), event(2.0)], 2.0) == [1.0, 1.5]
    assert taken_after(timeline, [WifiSample(3.0, -50), WifiSample(5.0, -50)], 5.5) == [2.0, 3.0]


def test_a_sample_too_late_for_its_place_is_dropped():
    timeline = Timeline()
    assert taken_after(timeline, [event(2.0)], 2.0) == [2.0]
    assert taken_after(timeline, [WifiSample(1.9, -50), event(2.1)], 2.1) == [2.1]


def test_uncollected_samples_give_way_to_new_ones():
    assert taken_after(Timeline(), map(event, range(CAPACITY + 5)), 0) == list(range(5, CAPACITY + 5))


def test_a_held_up_delivery_does_not_move_the_system_clock_s_stamps():
    clock = SensorClock()
    assert [clock.system_time_s(*times) for times in [(10, 10.01), (11, 15), (12, 15)]] == [10, 11, 12]


def test_a_stale_first_event_does_not_make_the_clock_foreign():
    clock = SensorClock()
    assert [clock.system_time_s(*times) for times in [(3, 10), (10.01, 10.02)]] == [10, 10.01]


def test_a_foreign_clock_takes_the_quickest_delivery_and_may_jump():
    clock = SensorClock()
    times = [(900, 10.3), (901, 11.01), (902, 12.2), (500, 13.01), (501, 14.1)]
    assert [clock.system_time_s(*each) for each in times] == pytest.approx([10.3, 11.01, 12.01, 13.01, 14.01])
