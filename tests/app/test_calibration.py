import pytest

from lodewave_app.walking.calibration import SignalCalibration, StepCalibration
from lodewave_core import InputError
from tests.app.phone import roamed


@pytest.fixture
def signal(phone):
    calibration = SignalCalibration()
    phone.app.calibrate(calibration)
    phone.wait(1)
    return calibration


def measure(phone, calibration, distance_m, true_m=None):
    space = phone.walker.space
    phone.walker.x_m = space.ap_x_m
    phone.walker.y_m = space.ap_y_m - ((true_m or distance_m) ** 2 - space.ap_height_m**2) ** 0.5
    calibration.measure(distance_m)
    phone.until(lambda: calibration.measuring is None)


def test_the_fit_finds_the_simulated_path_loss_and_skips_readings_from_the_last_place(phone, signal):
    for distance_m in (2, 16, 4, 8):
        measure(phone, signal, distance_m)
    fit, space = signal.fit(), phone.walker.space
    assert abs(fit.exponent - space.exponent) < 2 * fit.exponent_sd
    assert abs(fit.reference_dbm - space.reference_dbm) < 2 * fit.reference_sd_db
    assert all(max(place.rssi_dbm) - min(place.rssi_dbm) <= 4 for place in signal.places)
    assert phone.host.calls == ["buzz"] * 4


def test_too_few_places_or_wrong_distances_give_no_fit(phone, signal):
    measure(phone, signal, 2, true_m=16)
    measure(phone, signal, 16, true_m=2)
    measure(phone, signal, 16, true_m=2)
    with pytest.raises(InputError, match="3 or more distances"):
        signal.fit()
    measure(phone, signal, 6)
    with pytest.raises(InputError, match="check the distances"):
        signal.fit()


def test_walking_restarts_a_place_and_roaming_restarts_all(phone, signal):
    measure(phone, signal, 2)
    signal.measure(4)
    phone.until(lambda: signal.measuring.rssi_dbm)
    phone.walk(6)
    assert (len(signal.places), signal.measuring.rssi_dbm) == (1, [])
    phone.sensors.alter = roamed
    phone.wait(3)
    assert (signal.places, signal.measuring, signal.roamed) == ([], None, True)


def count(phone, distance_m, steps, pause_s=0):
    calibration = StepCalibration(distance_m)
    phone.app.calibrate(calibration)
    phone.wait(2)
    phone.app.pause()
    phone.wait(pause_s)
    phone.app.resume()
    phone.walk(steps)
    phone.app.calibrate(None)
    return calibration.finish()


def test_step_length_is_distance_over_steps(phone):
    assert count(phone, 12, 16) == 0.75 and not phone.sensors.running


@pytest.mark.parametrize(
    ("walk", "cause"), [((5, 5), "8 steps or more"), ((50, 10), "5.00 m each"), ((12, 16, 5), "interrupted")]
)
def test_a_doubtful_step_length_is_refused(phone, walk, cause):
    with pytest.raises(InputError, match=cause):
        count(phone, *walk)
