from dataclasses import replace

import numpy as np
import pytest

from lodewave.estimators.bearings import (
    calibrate_phase,
    combine_calibrations,
    disagreement,
    estimate_bearing,
    scene_bearings,
)
from lodewave.estimators.locate.scenes import locate_scene
from lodewave.formats.captures.cards import INTEL_5300_TONES
from lodewave.inputs import Area, Capture, Receiver
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.simulation.arrays import (
    CARRIER_HZ,
    SPACING_M,
    Waves,
    array_capture,
    example_angle_scene,
    few_echoes,
    reverberation,
)
from lodewave_core import InputError
from lodewave_core.angles import turn_deg

OFFSETS_RAD = (0.0, 2.1, -0.8)
INTEL_HZ = np.array(INTEL_5300_TONES[20]) * 312_500.0
WAVELENGTH_M = LIGHT_MPS / CARRIER_HZ


def heard(waves=25.0, seed=0, **options):
    """A calibrated receiver facing north. A number is the angle of a lone wave."""
    waves = waves if isinstance(waves, Waves) else Waves([waves], [0], [1])
    options = {"offsets_rad": OFFSETS_RAD, "spacing_m": SPACING_M} | options
    capture = array_capture(waves, np.random.default_rng(seed), **options)
    return Receiver(
        "door", 0, 0, capture, 0, 0, options["spacing_m"], phase_offsets_rad=options["offsets_rad"]
    )


def bearing(receiver, csi=None, **options):
    capture = receiver.capture if csi is None else replace(receiver.capture, csi=csi)
    return estimate_bearing(capture, receiver, **options)


@pytest.mark.parametrize("method", ["default", "paper"])
def test_a_sender_on_the_right_is_nearer_the_right_antenna(method):
    """From distances alone, so that the simulator's signs are not taken on trust. The array faces east."""
    tones_hz, sender_m = np.arange(-28, 29) * 312_500.0, np.array([400.0, -300.0])
    antennas_m = {7: (0, SPACING_M), 2: (0, 0), 4: (0, -SPACING_M)}
    delays_s = np.array([np.hypot(*(sender_m - antennas_m[number])) for number in (2, 4, 7)]) / LIGHT_MPS
    csi = np.exp(-2j * np.pi * delays_s[:, None] * (CARRIER_HZ + tones_hz))
    capture = Capture(csi[None], [0.0], tones_hz, CARRIER_HZ, antenna_numbers=(2, 4, 7))
    result = bearing(Receiver("door", 0, 0, capture, 0, 90, SPACING_M, (7, 2, 4), (0, 0, 0)), method=method)
    assert result.status == "ok"
    assert result.bearing_deg == pytest.approx(126.87, abs=0.1)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"packets": 1},
        {"offsets_rad": (0, 1)},
        {"offsets_rad": (0, 1, 2, -1, 0.5, 3)},
        {"subcarrier_hz": INTEL_HZ},
        {"subcarrier_hz": np.r_[-500:-2, 3:501] * 78_125.0, "packets": 3},
    ],
)
def test_the_first_path_wins_over_a_stronger_echo(options):
    result = bearing(heard(Waves([-20, 40], [0, 60e-9], [0.5, 1j]), **options))
    assert result.status == "ok"
    assert result.bearing_deg == pytest.approx(340, abs=1)
    first, echo = result.arrivals
    assert (echo.bearing_deg, echo.delay_ns, first.power_db) == pytest.approx((40, 60, -6), abs=1.5)


def test_a_faint_early_trace_is_not_the_direct_path():
    result = bearing(heard(Waves([-40, 25], [0, 100e-9], [0.008, 1]), snr_db=40))
    assert result.bearing_deg == pytest.approx(25, abs=0.5)


def test_noise_costs_little_more_than_the_bound():
    packets, snr = 4, 100.0
    errors_deg = [
        turn_deg(0, bearing(heard(0.0, seed, packets=packets, snr_db=20)).bearing_deg) for seed in range(40)
    ]
    bound_rad = np.sqrt(6 / (3 * 8 * 52 * packets * snr)) / (2 * np.pi * SPACING_M / WAVELENGTH_M)
    assert 0.7 < np.sqrt(np.mean(np.square(errors_deg))) / np.degrees(bound_rad) < 1.4


def test_unequal_chains_and_a_slightly_wrong_calibration_only_widen_the_deviation():
    receiver = heard(few_echoes(10, np.random.default_rng(3)))
    result = bearing(receiver, receiver.capture.csi * np.array([1, 1.6 * np.exp(0.2j), 0.7])[:, None])
    assert result.status == "ok"
    assert result.bearing_deg == pytest.approx(10, abs=1)
    assert result.sd_deg > 2 * bearing(receiver).sd_deg


@pytest.mark.parametrize("method", ["default", "paper"])
def test_every_alias_of_a_wide_array_is_given(method):
    result = bearing(heard(50.0, spacing_m=1.8 * WAVELENGTH_M), method=method)
    expected_deg = np.degrees(np.arcsin(np.sin(np.radians(50)) - np.arange(4) / 1.8))
    assert result.status == "aliased"
    assert sorted(turn_deg(0, row.bearing_deg) for row in result.observations) == pytest.approx(
        sorted(expected_deg), abs=0.7
    )
    assert result.sd_deg > 30
    assert "1.80 wavelengths" in result.warnings[0]


def test_a_wide_array_is_sure_near_its_broadside_and_still_warns():
    result = bearing(heard(5.0, spacing_m=0.6 * WAVELENGTH_M))
    assert (result.status, result.alternatives_deg) == ("ok", ())
    assert "over 42°" in result.warnings[0]


def test_other_receivers_settle_the_aliases():
    scene, truth = example_angle_scene(1)
    south = scene.receivers[0]
    angle_deg = np.degrees(np.arctan2(truth["x_m"] - south.x_m, truth["y_m"] - south.y_m))
    wide = replace(heard(angle_deg, spacing_m=0.1), x_m=south.x_m, y_m=south.y_m)
    fix = locate_scene(replace(scene, receivers=(wide, *scene.receivers[1:])))
    assert (fix.x_m, fix.y_m) == pytest.approx((truth["x_m"], truth["y_m"]), abs=0.2)


def test_the_mirror_image_counts_where_the_area_reaches_behind():
    assert bearing(heard(), area=Area(-5, -0.2, 5, 5)).alternatives_deg == ()
    result = bearing(heard(), area=Area(-5, -5, 5, 5))
    assert result.status == "ambiguous"
    assert result.alternatives_deg == pytest.approx((155,), abs=0.3)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"phase_offsets_rad": ()}, "uncalibrated"),
        ({"phase_offsets_rad": (0, 0.5, -0.8)}, "bad_calibration"),
        ({"antennas": (1, 0, 2), "phase_offsets_rad": (2.1, 0, -0.8)}, "bad_calibration"),
        ({"antenna_spacing_m": 0.005}, "bad_calibration"),
        ({"antennas": (1,), "phase_offsets_rad": (0,)}, "one_antenna"),
    ],
)
def test_a_wrongly_described_array_gives_no_bearing(change, status):
    result = bearing(replace(heard(), **change))
    assert (result.status, result.bearing_deg, result.observations) == (status, None, ())


@pytest.mark.parametrize(
    ("spoil", "status"),
    [
        (np.abs, "no_phase"),
        (lambda csi: np.abs(csi) + 0j, "no_phase"),
        (np.zeros_like, "no_signal"),
        (lambda csi: csi * np.nan, "no_signal"),
        (lambda csi: np.exp(7j * np.random.default_rng(0).normal(size=csi.shape)), "no_signal"),
        (lambda csi: csi * np.array([1, 0, 1])[:, None], "dead_antenna"),
        (lambda csi: csi * np.array([1, 1, 1e-3])[:, None], "dead_antenna"),
    ],
)
def test_a_useless_capture_says_why(spoil, status):
    receiver = heard()
    capture = replace(receiver.capture, csi=spoil(receiver.capture.csi))
    assert estimate_bearing(capture, receiver).status == status
    assert calibrate_phase(capture, receiver, 0).status == status


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_damaged_packets_and_units_change_nothing(scale):
    receiver = heard()
    csi = receiver.capture.csi * scale
    csi[3], csi[5, 1, 7], csi[:, :, 20] = 0, np.inf, 0
    csi[0] = scale * np.exp(7j * np.random.default_rng(0).normal(size=csi[0].shape))
    result = bearing(receiver, csi)
    assert result.bearing_deg == pytest.approx(25, abs=0.3)
    assert "2 of 30" in result.warnings[0]


def test_rare_jumps_are_undone_and_named():
    receiver = heard(few_echoes(25, np.random.default_rng(0)))
    csi = receiver.capture.csi.copy()
    csi[:3, 1] *= -1
    csi[3:6, 2] *= 1j
    result = bearing(receiver, csi)
    assert result.status == "ok"
    assert result.bearing_deg == pytest.approx(25, abs=0.5)
    assert "90° and 180° in 20%" in result.warnings[0]


def test_constant_jumping_gives_no_confident_bearing_but_keeps_the_truth():
    receiver = heard(packets=200, subcarrier_hz=INTEL_HZ, carrier_hz=2.437e9, spacing_m=0.06)
    quarters = np.random.default_rng(0).integers(0, 4, (200, 3, 1))
    result = bearing(receiver, receiver.capture.csi * 1j**quarters)
    assert result.status == "phase_jumps"
    assert len(result.observations) == 4
    assert min(abs(row.bearing_deg - 25) for row in result.observations) < 0.5


def test_a_moving_sender_is_not_taken_for_jumps():
    receiver = heard(packets=100)
    turning = np.exp(1j * np.linspace(0, 2.5, 100)[:, None, None] * np.arange(3)[:, None])
    warnings = bearing(receiver, receiver.capture.csi * turning).warnings
    assert [text.split(":")[0] for text in warnings] == ["the channel changes during the capture"]


def test_an_intel_5300_may_have_jumped_since_its_calibration():
    receiver = heard(subcarrier_hz=INTEL_HZ)
    # Half a turn of the middle antenna looks like another direction; of an outer one, like no direction.
    unseen = bearing(receiver, receiver.capture.csi * np.array([1, -1, 1])[:, None])
    assert "180°" in unseen.warnings[0]
    assert (unseen.candidates[1].kind, round(unseen.candidates[1].bearing_deg)) == ("jump", 25)
    assert bearing(receiver, receiver.capture.csi * np.array([1, 1, -1])[:, None]).status == "phase_jumps"


def test_what_an_array_lacks_is_named_with_its_receiver():
    scene, _ = example_angle_scene(0)
    for change, cause in (({"facing_deg": None}, "facing_deg"), ({"antenna_spacing_m": 1.9}, "units")):
        with pytest.raises(InputError, match=f"receiver south.*{cause}"):
            scene_bearings(replace(scene, receivers=(replace(scene.receivers[0], **change),)))


def test_calibration_finds_the_offsets_through_echoes():
    receiver = replace(heard(few_echoes(-30, np.random.default_rng(0))), facing_deg=10, phase_offsets_rad=())
    result = calibrate_phase(receiver.capture, receiver, 340)
    assert result.status == "ok"
    assert result.phase_offsets_rad == pytest.approx(OFFSETS_RAD, abs=0.03)


def test_calibrations_from_several_places_average_the_echoes_out():
    rng, found = np.random.default_rng(0), []
    for angle_deg in np.linspace(-50, 50, 12):
        receiver = heard(reverberation(angle_deg, rng))
        found.append(calibrate_phase(receiver.capture, receiver, angle_deg))
    stray = replace(found[0], phase_offsets_rad=(0, -1, 1))
    combined = combine_calibrations([*found, stray])
    assert max(combined.sd_rad) < min(max(one.sd_rad) for one in found)
    assert combined.phase_offsets_rad == pytest.approx(OFFSETS_RAD, abs=0.25)
    assert disagreement(combined, stray)
    assert not disagreement(combined, found[0])
