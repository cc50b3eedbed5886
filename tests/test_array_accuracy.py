import numpy as np
import pytest

from benchmarks import arrays
from benchmarks.array_data import lgtm_receivers, mutrack_spots
from lodewave.simulation.arrays import few_echoes, reverberation


@pytest.fixture(scope="module")
def spots(data_dir):
    return mutrack_spots(data_dir)


def test_real_bearings_beat_plain_music_and_know_their_errors(spots):
    default, paper = (arrays.real_bearings(spots, method) for method in ("default", "paper"))
    assert np.median(default.errors_deg) < 6.5 < np.median(paper.errors_deg) < 9
    assert 0.55 < default.within(1) < 0.8
    assert default.within(2) > 0.88


def test_real_positions(spots):
    errors_m, held = arrays.real_positions(spots, "default")
    assert np.median(errors_m) < 0.75
    assert held >= 0.8


def test_real_calibration_agrees_with_the_authors(spots):
    found = arrays.calibrations(spots)
    errors, sds = arrays.offset_errors(found, spots[0])
    assert np.median(errors) < 0.6
    assert np.mean(errors < 2 * sds) > 0.8
    assert np.median(arrays.real_bearings(arrays.recalibrated(spots, found), "default").errors_deg) < 8


def test_an_uncalibrated_wide_array_gives_no_confident_bearing(data_dir):
    statuses = arrays.lgtm_statuses(lgtm_receivers(data_dir))
    assert statuses["none"] == statuses["zeros"] == {"uncalibrated": 4}
    forced = statuses["from the first capture"]
    assert forced["aliased"] + forced["phase_jumps"] + forced["bad_calibration"] == 4


@pytest.mark.parametrize(("room", "median_deg"), [(few_echoes, 0.2), (reverberation, 3.2)])
def test_simulated_rooms(room, median_deg):
    score = arrays.simulated_bearings(room, "default", 40)
    assert np.median(score.errors_deg) < median_deg
    assert score.within(2) >= 0.92
