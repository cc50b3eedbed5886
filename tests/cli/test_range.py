from dataclasses import replace

import numpy as np
import pytest

from lodewave.formats.captures import write_capture
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.simulation.channels import example_range_capture, pilot_samples


@pytest.fixture
def truth_m(tmp_path):
    capture, truth = example_range_capture(0)
    write_capture(tmp_path / "timed.npz", capture)
    write_capture(tmp_path / "card.npz", replace(capture, time_reference=False))
    write_capture(tmp_path / "magnitudes.npz", replace(capture, csi=np.abs(capture.csi)))
    return truth["range_m"]


def test_each_file_gets_its_result_and_plot(lodewave, tmp_path, truth_m):
    files = ("timed.npz", "card.npz", "magnitudes.npz")
    timed, card, magnitudes = lodewave("range", *files, "--json", "--plot", "p.png").results
    assert timed["range_m"] == pytest.approx(truth_m, abs=min(4 * timed["sd_m"], 0.3))
    assert (card["status"], card["range_m"], len(card["paths"])) == ("no_time_reference", None, 3)
    assert magnitudes["status"] == "no_phase"
    assert len(list(tmp_path.glob("p-?.png"))) == 3


@pytest.mark.usefixtures("truth_m")
def test_a_capture_without_a_time_reference_is_explained_and_can_be_corrected(lodewave):
    assert "--round-trip" in lodewave("range", "card.npz").stdout
    (corrected,) = lodewave("range", "card.npz", "--round-trip", 30, "--json").results
    assert corrected["range_m"] == pytest.approx(30 - corrected["excess_m"])
    calibrated = lodewave("range", "card.npz", "--reference", "card.npz", "--reference-distance", 4)
    assert "4.00 m ±" in calibrated.stdout
    assert "share a clock" in calibrated.stderr


def test_pilot_samples_are_ranged(lodewave, tmp_path):
    np.save(tmp_path / "pilots.npy", pilot_samples([21 / LIGHT_MPS], [1], np.random.default_rng(0)))
    (result,) = lodewave("range", "pilots.npy", "--time-reference", "--method", "paper", "--json").results
    assert result["range_m"] == pytest.approx(21, abs=0.2)


@pytest.mark.usefixtures("truth_m")
def test_bad_files_are_named_and_the_rest_still_ranged(lodewave, tmp_path):
    np.save(tmp_path / "real.npy", np.ones((3, 80)))
    np.save(tmp_path / "short.npy", np.ones((3, 52), complex))
    (tmp_path / "cut.npy").write_bytes((tmp_path / "short.npy").read_bytes()[:200])
    (tmp_path / "notes.txt").write_text("hello")
    bad = ("real.npy", "short.npy", "cut.npy", "notes.txt", "absent.npz")
    done = lodewave("range", *bad, "timed.npz", "--json", succeeds=False)
    assert [result["status"] for result in done.results] == ["ok"]
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == list(bad)


@pytest.mark.parametrize("options", [("--reference", "a.npz"), ("b.npz", "--round-trip", 3)])
def test_options_that_do_not_fit_are_refused(lodewave, options):
    assert options[-2] in lodewave("range", "a.npz", *options, succeeds=False).stderr
