import numpy as np
import pytest

from lodewave_core import BeaconCurve, InputError, PathLoss, WifiSample, fit_path_loss
from lodewave_core.rssi import FreshnessGate


def admitted(*samples):
    gate = FreshnessGate()
    return [reading for sample in samples if (reading := gate.admit(WifiSample(*sample)))]


def test_a_cached_value_counts_once_per_refresh():
    polls = [(tick / 5, (-60, -60, -62, -61)[tick // 15]) for tick in range(60)]
    assert [reading.rssi_dbm for reading in admitted(*polls)] == [-60, -60, -62, -61]


def test_a_value_that_never_changes_goes_stale():
    readings = admitted(*((t_s, -60) for t_s in range(600)), (600, -61))
    assert [reading.t_s for reading in readings[-2:]] == [60, 600]


@pytest.mark.parametrize("filler", [-127, 0, -200, float("nan")])
def test_fillers_are_no_reading(filler):
    assert admitted((0, filler)) == []


def test_the_same_value_from_another_access_point_is_new():
    assert [reading.bssid for reading in admitted((0, -60, "AA"), (1, -60, "BB"))] == ["aa", "bb"]


def test_a_withheld_address_still_has_its_signal():
    (reading,) = admitted((0, -60, "02:00:00:00:00:00", -1))
    assert (reading.rssi_dbm, reading.bssid, reading.frequency_mhz) == (-60, None, None)


def test_log_distance_both_ways():
    model = PathLoss(reference_dbm=-40, exponent=2)
    assert (model.rssi_dbm(10), model.distance_m(-80)) == pytest.approx((-60, 100))


def test_the_beacon_curve():
    curve = BeaconCurve(reference_dbm=-50)
    assert curve.distance_m(-25) == pytest.approx(0.5**10)
    assert curve.distance_m(-75) == pytest.approx(0.42093 * 1.5**6.9476 + 0.54992)
    assert BeaconCurve(-50, 0.1862616782, 8.235367435, -0.45324519).distance_m(-50) > 0


def test_the_fit_and_its_errors_match_numpy():
    distances_m = np.linspace(1, 20, 400)
    gains_db = -10 * np.log10(distances_m)
    rssi_dbm = np.random.default_rng(0).normal(-38 + 2.7 * gains_db, 3)
    (exponent, reference_dbm), covariance = np.polyfit(gains_db, rssi_dbm, 1, cov=True)
    sds = np.sqrt(np.diag(covariance))
    fit = fit_path_loss(zip(distances_m, rssi_dbm, strict=True))
    assert (fit.exponent, fit.reference_dbm) == pytest.approx((exponent, reference_dbm))
    assert (fit.exponent_sd, fit.reference_sd_db) == pytest.approx(sds, rel=0.01)
    assert fit.correlation == pytest.approx(covariance[0, 1] / sds.prod())


def test_standing_longer_adds_no_certainty_to_a_fit():
    readings = [(1, -40), (3, -53), (9, -60)]
    assert fit_path_loss(readings * 50) == fit_path_loss(readings)


@pytest.mark.parametrize(
    ("readings", "cause"),
    [([], "two or more"), ([(2, -50), (2, -52)], "two or more"), ([(1, -60), (5, -50)], "does not fall")],
)
def test_a_fit_that_cannot_be_made_says_why(readings, cause):
    with pytest.raises(InputError, match=cause):
        fit_path_loss(readings)
