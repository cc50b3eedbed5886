"""The sensor source through real pyjnius. See conftest.py for how `phone` tests run."""

import gc
import threading
import weakref
from dataclasses import replace

import pytest

from lodewave_app.sensors.source import Conditions
from lodewave_core.angles import turn_deg
from lodewave_core.periods import PeriodRecorder
from lodewave_core.samples import MotionSample, WifiSample
from lodewave_core.synthetic import SimulatedWalker, Space
from tests.android.phone import SENSOR_TYPES, wait_until

AT_50_HZ = [(1, 20_000), (2, 20_000), (4, 20_000)]


def motion(samples):
    return [sample for sample in samples if isinstance(sample, MotionSample)]


def in_order(samples):
    times_s = [sample.t_s for sample in samples]
    return times_s == sorted(times_s)


def same_events(got, sent, within_s):
    sent_s = {sample[1:]: sample.t_s for sample in sent}
    return len(got) == len(sent) and all(abs(each.t_s - sent_s[each[1:]]) <= within_s for each in got)


def test_a_walk_becomes_steps_and_readings(phone):
    walker, zero_s, drained, levels_dbm = SimulatedWalker(Space(), seed=1), phone.now_s, [], []
    walker.heading_deg = walker.target_heading_deg = 90.0
    phone.state.rssi = -127
    phone.source.start()
    for walking in (False, True, True, False):
        walker.walking = walking
        phone.play(walker.advance(4), zero_s)
        levels_dbm.append(walker.measure_dbm())
        phone.state.rssi = int(levels_dbm[-1])
        phone.wait_for_wifi_poll()
        drained += phone.source.drain()
        phone.state.rssi = -127
    drained += phone.stop_and_drain()

    recorder = PeriodRecorder()
    periods = [period for sample in drained for period in recorder.add(sample)] + recorder.finish()
    steps = [step for period in periods for step in period.steps]
    readings = [reading for period in periods for reading in period.readings]
    assert in_order(drained)
    assert walker.steps == 15 and abs(len(steps) - 15) <= 1
    assert all(abs(turn_deg(step.heading_deg, 90)) < 5 for step in steps)
    assert [reading.rssi_dbm for reading in readings] == levels_dbm
    assert [round(reading.t_s) for reading in readings] == [4, 8, 12, 16]
    assert {(reading.bssid, reading.frequency_mhz) for reading in readings} == {("a4:2b:b0:11:22:33", 5180)}
    assert phone.conditions() == Conditions() and not phone.source.exhausted


def test_events_keep_their_own_values_and_times_through_a_pause(phone):
    phone.source.start()
    phone.source.start()
    assert phone.registered == AT_50_HZ
    sent = phone.lie_still(0.2)
    assert same_events(motion(phone.stop_and_drain()), sent, within_s=1e-6)

    phone.source.stop()
    wait_until(lambda: threading.active_count() == 1)
    phone.lie_still(0.2)
    assert phone.registered == [] and motion(phone.source.drain()) == []

    phone.let_pass(600)
    phone.source.start()
    sent = phone.lie_still(0.2)
    assert same_events(motion(phone.source.drain()), sent, within_s=1e-6)


def test_the_listener_outlives_its_owner(phone):
    phone.source.start()
    listener = weakref.ref(phone.source._motion._listener)
    phone.fail("unregisterListener")
    phone.source.stop()
    wait_until(lambda: threading.active_count() == 1)
    assert "stop listening" in phone.take_failures()[0]
    phone.lie_still(0.1)
    assert motion(phone.source.drain()) == []
    del phone.host
    gc.collect()
    assert listener() is not None and phone.registered == AT_50_HZ
    phone.lie_still(0.1)


def test_sensors_on_another_clock_are_moved_to_the_system_s(phone):
    before_sleep_s, after_sleep_s, date_s = 0, -3600, 1_700_000_000
    for offset_s in (before_sleep_s, after_sleep_s, date_s):
        phone.state.sensorClockOffsetNs = offset_s * 10**9
        phone.source.start()
        sent = phone.lie_still(0.2)
        assert same_events(motion(phone.stop_and_drain()), sent, within_s=0.005)


def test_wifi_values_pass_on_raw(phone):
    def look():
        phone.wait_for_wifi_poll()
        phone.let_pass(5)
        return [sample for sample in phone.source.drain() if isinstance(sample, WifiSample)][-1][1:]

    phone.source.start()
    phone.state.bssid, phone.state.frequency, phone.state.rssi = "a4:2b:b0:44:55:66", 2437, -71
    assert look() == (-71, "a4:2b:b0:44:55:66", 2437)
    phone.state.locationAllowed = False
    assert look() == (-71, "02:00:00:00:00:00", 2437)
    phone.state.wifiOn = False
    assert look() == (-127, None, -1)


@pytest.mark.parametrize("api", [24, 34])
def test_conditions_follow_the_system(phone, api):
    offline = Conditions(wifi_connected=False, wifi_has_internet=False)
    phone.state.vpn = True
    for switch, expected in {
        "wifiOn": replace(offline, wifi_on=False),
        "wifiConnected": offline,
        "wifiValidated": Conditions(wifi_has_internet=False),
        "locationAllowed": Conditions(location_allowed=False),
        "locationOn": Conditions(location_on=False),
    }.items():
        setattr(phone.state, switch, False)
        assert phone.conditions() == expected
        setattr(phone.state, switch, True)
        assert phone.source.conditions() == expected, "asked again at once, the system is left alone"
        assert phone.conditions() == Conditions()


def test_a_compass_that_is_unreliable_from_the_start_needs_calibration(phone):
    phone.source.start()
    for accuracy, needed in [(0, True), (3, False), (1, True), (2, False)]:
        phone.state.compassAccuracy = accuracy
        phone.lie_still(0.04)
        assert phone.conditions() == Conditions(compass_needs_calibration=needed)


def test_missing_and_refusing_sensors_are_reported(phone):
    integer = phone.java("java.lang.Integer")
    phone.state.missingSensors.add(integer(SENSOR_TYPES["mag"]))
    phone.state.refusingSensors.add(integer(SENSOR_TYPES["gyro"]))
    assert phone.conditions() == Conditions(has_magnetometer=False)
    phone.source.start()
    phone.lie_still(0.1)
    assert phone.conditions() == Conditions(has_magnetometer=False, has_gyroscope=False)
    assert [sample.sensor for sample in motion(phone.stop_and_drain())] == ["accel"] * 5


@pytest.mark.parametrize("trouble", ["refused", "throws", "unreadable"])
def test_plyer_takes_over_from_a_listener_that_fails(phone, trouble):
    if trouble == "refused":
        phone.state.shortestPeriodUs = 100_000
    elif trouble == "throws":
        phone.fail("registerListener")
    else:
        phone.state.valuesPerEvent = 2
    phone.source.start()
    if trouble == "unreadable":
        phone.lie_still(1)
        phone.state.valuesPerEvent = 3
        phone.source.drain()
    assert len(phone.take_failures()) == (trouble != "refused")
    assert phone.conditions() == Conditions(slow_sensors=True)
    assert {period_us for _, period_us in phone.registered} == {200_000}

    sent = phone.lie_still(0.02)
    drained = []
    wait_until(lambda: drained.extend(motion(phone.source.drain())) or len(drained) >= 3)
    phone.wait_for_wifi_poll()
    assert same_events(drained + motion(phone.stop_and_drain()), sent, within_s=0.03)
    assert phone.registered == []


def test_failing_services_are_logged_once_and_the_rest_carries_on(phone):
    phone.fail("getConnectionInfo", "isWifiEnabled", "getAllNetworks", "isLocationEnabled")
    phone.source.start()
    phone.wait_for_wifi_poll()
    sent = phone.lie_still(0.1)
    assert same_events(phone.source.drain(), sent, within_s=1e-6)
    assert phone.conditions() == phone.conditions() == Conditions()
    assert len(phone.take_failures()) == 4

    phone.state.failing.clear()
    phone.wait_for_wifi_poll()
    assert phone.stop_and_drain()[-1].rssi_dbm == -55


def test_a_phone_with_no_services_has_no_sensors(phone):
    phone.fail("getSystemService")
    phone.source.start()
    phone.host.buzz()
    assert phone.conditions() == Conditions(
        has_accelerometer=False, has_gyroscope=False, has_magnetometer=False
    )
    assert phone.stop_and_drain() == []
    wait_until(lambda: threading.active_count() == 1)
    assert "list the sensors" in phone.take_failures()[0]
