import pytest

from lodewave_app.sensors.source import Conditions
from lodewave_app.storage.preferences import Preferences
from lodewave_app.walking.notices import NOTICES, NoticeBoard
from lodewave_core import Reading
from tests.app.phone import upright, without


def beyond_pairing(phone):
    return [title for title in phone.notices if title != "No server paired"]


@pytest.mark.parametrize(
    ("conditions", "title"),
    [
        (Conditions(wifi_on=False, wifi_connected=False, wifi_has_internet=False), "WiFi is off"),
        (Conditions(wifi_connected=False, wifi_has_internet=False), "Not connected to WiFi"),
        (Conditions(wifi_has_internet=False), "This WiFi has no internet"),
        (Conditions(location_allowed=False, location_on=False), "Location is not allowed"),
        (Conditions(location_on=False), "Location is off"),
        (Conditions(has_accelerometer=False), "No motion sensor"),
        (Conditions(has_gyroscope=False), "No gyroscope"),
        (Conditions(has_magnetometer=False), "No compass"),
        (Conditions(has_gyroscope=False, has_magnetometer=False), "No compass or gyroscope"),
        (Conditions(compass_needs_calibration=True), "The compass needs calibrating"),
        (Conditions(slow_sensors=True), "Slow sensors: 5 readings a second"),
    ],
)
def test_each_circumstance_gives_one_notice_while_it_lasts(phone, conditions, title):
    phone.sensors.circumstances = conditions
    phone.app.start_walk()
    phone.wait(2)
    assert beyond_pairing(phone) == [title]
    phone.sensors.circumstances = Conditions()
    phone.wait(2)
    assert beyond_pairing(phone) == []


@pytest.mark.parametrize(
    ("alter", "title"),
    [
        (upright, "Hold the phone flat"),
        (without("accel", "gyro", "mag"), "The sensors have gone quiet"),
        (without("wifi"), "No signal reading"),
    ],
)
def test_what_only_the_samples_show(phone, alter, title):
    phone.sensors.alter = alter
    phone.app.start_walk()
    phone.wait(10)
    assert beyond_pairing(phone) == [title]


def test_a_calibration_of_another_access_point_is_pointed_out(phone):
    phone.app.change_preferences(Preferences(calibrated_on=Reading(0, -50, "aa:bb:cc:00:00:01", 2412)))
    phone.app.start_walk()
    phone.wait(2)
    assert beyond_pairing(phone) == ["Calibrated for another access point"]


def test_location_is_asked_for_once_and_not_before_a_walk(phone):
    phone.sensors.circumstances = Conditions(location_allowed=False)
    phone.wait(2)
    assert not phone.notices and not phone.host.calls
    for _ in range(2):
        phone.app.start_walk()
        phone.app.finish_walk()
    assert phone.host.calls == ["ask"]


def test_notices_do_not_flicker_and_the_gravest_comes_first():
    board, shown = NoticeBoard(), []
    for tenth in range(60):
        board.update({"slow": True, "wifi_off": tenth % 4 < 2, "upright": 20 <= tenth < 25}, tenth / 10)
        shown.append(board.showing)
    assert shown[5] == [] and shown[15:] == [[NOTICES["wifi_off"], NOTICES["slow"]]] * 45
    board.dismiss(NOTICES["slow"])
    board.update({"slow": True}, 6.0)
    assert board.showing == [NOTICES["wifi_off"]]
