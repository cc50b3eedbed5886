import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.ranging import HARDER, HEADLINE, score_link, score_simulated
from benchmarks.ranging_data import uwb_links
from lodewave.estimators.ranging import capture_from_pilots, estimate_range
from lodewave.formats.captures import read_capture
from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.ofdm import SUBCARRIER_HZ
from lodewave.simulation.channels import multipath_csi, pilot_samples
from lodewave_core import InputError, to_plain

METHODS = ("default", "paper", "correlator")
LATE_S = np.array([0, 70e-9, 160e-9])
AMPLITUDES = np.array([0.5, 1j, -0.4])
INTEL_HZ = np.r_[-28:-1:2, -1:28:2, 28] * 312_500.0
WIDE_HZ = np.r_[-122:-1, 2:123] * 312_500.0


def as_capture(csi, subcarrier_hz=SUBCARRIER_HZ, time_reference=True):
    return Capture(csi, np.zeros(len(csi)), subcarrier_hz, time_reference=time_reference)


def capture_at(range_m, *, time_reference=True, subcarrier_hz=SUBCARRIER_HZ, **options):
    """`range_m` may hold a range for each packet."""
    delays_s = np.asarray(range_m)[..., None] / LIGHT_MPS + LATE_S
    csi = multipath_csi(
        delays_s, AMPLITUDES, np.random.default_rng(1), subcarrier_hz=subcarrier_hz, **options
    )
    return as_capture(csi, subcarrier_hz, time_reference)


def jitter_m():
    return np.random.default_rng(2).uniform(30, 60, 10)


@pytest.mark.parametrize("subcarrier_hz", [SUBCARRIER_HZ, INTEL_HZ, WIDE_HZ], ids=["a", "intel", "80"])
def test_exact_paths_are_recovered_though_the_first_is_not_the_strongest(subcarrier_hz):
    result = estimate_range(capture_at(12.3, snr_db=200, subcarrier_hz=subcarrier_hz))
    assert result.range_m == pytest.approx(12.3, abs=0.005)
    assert [path.delay_ns for path in result.paths] == pytest.approx(LATE_S * 1e9, abs=0.05)
    assert [path.power_db for path in result.paths] == pytest.approx([-6.02, 0, -7.96], abs=0.05)


def test_music_finds_the_first_path_where_the_correlator_takes_the_strongest():
    capture = capture_at(12.3, snr_db=40)
    assert estimate_range(capture, method="paper").range_m == pytest.approx(12.3, abs=0.15)
    assert estimate_range(capture, method="correlator").range_m == pytest.approx(2 * LIGHT_MPS / 20e6)


def test_a_single_path_comes_near_the_cramer_rao_bound():
    rng = np.random.default_rng(3)
    captures = [as_capture(multipath_csi([20 / LIGHT_MPS], [1], rng)) for _ in range(100)]
    errors_m = np.array([estimate_range(capture).range_m for capture in captures]) - 20
    bound_m = LIGHT_MPS / np.sqrt(2 * 10 * 10**2.5 * ((2 * np.pi * SUBCARRIER_HZ) ** 2).sum())
    assert 0.7 < np.median(np.abs(errors_m)) / 0.6745 / bound_m < 1.4


@pytest.mark.parametrize(("name", "target_m"), list(zip(HEADLINE, (0.35, 0.05), strict=True)))
def test_the_default_beats_music_with_a_deviation_that_fits(name, target_m):
    scores = score_simulated(HEADLINE[name], 200)
    assert scores["default"].error_m(0.5) < min(target_m, scores["paper"].error_m(0.5))
    assert scores["paper"].error_m(0.5) < scores["correlator"].error_m(0.5) / 5
    assert 0.6 < scores["default"].within(1) < 0.88
    assert 0.8 < scores["default"].within(1.645) < 0.98


def test_a_filter_is_not_taken_for_early_paths():
    score = score_simulated(HARDER["20–150 ns, unknown filter"], 40)["default"]
    assert score.error_m(0.5) < 0.6
    assert score.within(1.645) > 0.8


def test_fading_echoes_and_packets_of_any_phase_and_gain_still_give_a_range():
    rng = np.random.default_rng(4)
    fading = rng.normal(size=(20, 3)) + 1j * rng.normal(size=(20, 3))
    csi = multipath_csi(15 / LIGHT_MPS + LATE_S, fading, rng, packets=20)
    assert estimate_range(as_capture(csi * rng.uniform(1, 99, (20, 1, 1)))).range_m == pytest.approx(
        15, abs=0.3
    )


@pytest.mark.parametrize("prefix", [10, 16])
def test_pilots_give_the_channel_and_the_range(prefix):
    delays_s, rng = 12.3 / LIGHT_MPS + LATE_S, np.random.default_rng(5)
    samples = pilot_samples(delays_s, AMPLITUDES, rng, snr_db=200, prefix=prefix)
    capture = capture_from_pilots(samples, time_reference=True)
    assert capture.csi == pytest.approx(capture_at(12.3, snr_db=200).csi, abs=1e-6)
    assert estimate_range(capture).range_m == pytest.approx(12.3, abs=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_no_time_reference_gives_the_profile_and_no_range(method):
    result = estimate_range(capture_at(jitter_m(), time_reference=False), method=method)
    assert (result.status, result.range_m, result.sd_m) == ("no_time_reference", None, None)
    assert [path.delay_ns for path in result.paths] == pytest.approx(LATE_S * 1e9, abs=3)
    assert len(result.profile.delay_ns) == len(result.profile.power_db) > 50


def test_a_round_trip_range_is_moved_to_the_first_path():
    delays_s = np.linspace(0, 200e-9, 2001)
    clean = capture_at(0.0, snr_db=200).csi[0, 0]
    peak_m = (
        delays_s[np.abs(np.exp(2j * np.pi * np.outer(delays_s, SUBCARRIER_HZ)) @ clean).argmax()] * LIGHT_MPS
    )
    result = estimate_range(capture_at(jitter_m(), time_reference=False), round_trip_m=9 + peak_m)
    assert peak_m > 15
    assert result.range_m == pytest.approx(9, abs=0.3)
    assert result.sd_m >= 1


def test_a_known_distance_calibrates_a_steady_delay_only():
    reference = capture_at(2 + 700, time_reference=False)
    result = estimate_range(capture_at(17 + 700, time_reference=False), reference=reference, reference_m=2)
    assert result.range_m == pytest.approx(17, abs=0.3)
    assert "share a clock" in result.warnings[0]
    jittery = capture_at(jitter_m(), time_reference=False)
    assert estimate_range(jittery, reference=reference, reference_m=2).status == "no_time_reference"
    with pytest.raises(InputError, match="scatter"):
        estimate_range(reference, reference=jittery, reference_m=2)


def test_a_false_claim_of_a_time_reference_is_caught():
    assert estimate_range(capture_at(jitter_m())).status == "unsteady"


def test_a_range_below_zero_does_not_wrap_around():
    assert estimate_range(capture_at(-0.5)).range_m == 0
    assert estimate_range(capture_at(5.0), offset_m=30).status == "negative_range"


@pytest.mark.parametrize("method", METHODS)
def test_captures_without_a_delay_in_them_say_so(method):
    rng = np.random.default_rng(6)
    good = capture_at(10.0).csi
    noise = rng.normal(size=good.shape) + 1j * rng.normal(size=good.shape)
    cases = [np.abs(good), np.abs(good) + 0j, noise, noise[:1], good * 0, good * np.nan, good * 0 + 1]
    statuses = [estimate_range(as_capture(csi), method=method).status for csi in cases]
    assert statuses == ["no_phase"] * 2 + ["no_signal"] * 5


def test_broken_packets_and_empty_subcarriers_are_left_out():
    csi = capture_at(10.0).csi * 1e200
    csi[3], csi[4, 0, 7], csi[:, :, 20] = 0, np.inf, 0
    result = estimate_range(as_capture(csi))
    assert (result.range_m, result.packets) == (pytest.approx(10, abs=0.3), 8)
    assert "2 packets" in result.warnings[0]


def test_any_layout_gives_plain_numbers():
    rng = np.random.default_rng(7)
    for trial in range(90):
        slots = np.sort(rng.choice(70, rng.integers(8, 60), replace=False))
        options = {"packets": rng.integers(1, 6), "snr_db": rng.choice([-10, 10, 300])}
        capture = capture_at(rng.uniform(0, 900), subcarrier_hz=slots * 312_500.0, **options)
        result = estimate_range(replace(capture, time_reference=trial % 2 == 0), method=METHODS[trial % 3])
        json.dumps(to_plain(result), allow_nan=False)
        assert (result.range_m is not None) == (result.status == "ok")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"method": "esprit"}, "method"),
        ({"offset_m": float("nan")}, "offset"),
        ({"reference_m": 2}, "go together"),
        ({"round_trip_m": 3, "round_trip_sd_m": -1}, "deviation"),
    ],
)
def test_bad_options_are_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        estimate_range(capture_at(10.0), **options)


def test_real_links_stay_near_the_chips_own_range(data_dir):
    for link in uwb_links(data_dir):
        some = replace(link, responses=link.responses[::8])
        chip_m = np.median([response.chip_m for response in some.responses]) - link.distance_m
        assert abs(np.median(score_link(some, "default").errors_m) - chip_m) < 0.3


@pytest.mark.parametrize(
    "name",
    ["intel5300/example.dat", "atheros/ath_csi_1.dat", "feitcsi/HT40_2452.csi", "feitcsi/HESU40_5500.csi"],
)
def test_real_cards_give_no_range_and_no_path_made_of_leakage(data_dir, name):
    capture = read_capture(data_dir / "csi-formats" / name)
    result = estimate_range(capture, offset_m=0)
    assert (result.status, result.range_m) == ("no_time_reference", None)
    assert abs(result.excess_m) < 15
    assert estimate_range(replace(capture, time_reference=True)).status == "unsteady"
