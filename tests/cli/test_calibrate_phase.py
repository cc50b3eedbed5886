import tomllib
from dataclasses import replace

import pytest

from lodewave.estimators.bearings import scene_bearings
from lodewave.estimators.locate import locate_scene
from lodewave.formats.captures import write_capture
from lodewave.formats.scene import scene_toml
from lodewave.plots.fixes import plot_array_fix
from lodewave.simulation.arrays import example_angle_scene, example_calibration_capture

SETUP = ("--bearing", 20, "--spacing", 0.028)


@pytest.fixture
def truth(tmp_path):
    capture, truth = example_calibration_capture(0)
    write_capture(tmp_path / "near.npz", capture)
    return truth


def test_a_capture_gives_offsets_and_a_bad_file_does_not_stop_it(lodewave, tmp_path, truth):
    (tmp_path / "notes.txt").write_text("hello")
    options = ("--json", "--out", "offsets.toml", "--plot", "phases.png")
    done = lodewave("calibrate", "notes.txt", "near.npz", *SETUP, *options, succeeds=False)
    (result,) = done.results
    assert "notes.txt" in done.stderr
    assert result["status"] == "ok"
    assert result["phase_offsets_rad"] == pytest.approx(truth["phase_offsets_rad"], abs=0.15)
    (saved,) = tomllib.loads((tmp_path / "offsets.toml").read_text())["receiver"]
    assert saved["phase_offsets_rad"] == pytest.approx(result["phase_offsets_rad"], abs=1e-3)
    assert (tmp_path / "phases-2.png").stat().st_size > 10_000


def test_a_scene_is_calibrated_from_the_senders_place(lodewave, tmp_path):
    scene, truth = example_angle_scene(0)
    for receiver in scene.receivers:
        write_capture(tmp_path / f"{receiver.name}.npz", receiver.capture)
    raw = replace(scene, receivers=tuple(replace(one, phase_offsets_rad=()) for one in scene.receivers))
    text = scene_toml(raw, [f"{one.name}.npz" for one in scene.receivers])
    (tmp_path / "room.toml").write_text(text)
    place = ("--at", f"{truth['x_m']},{truth['y_m']}")
    for result, receiver in zip(
        lodewave("calibrate", "room.toml", *place, "--json").results, scene.receivers, strict=True
    ):
        assert result["receiver"] == receiver.name
        assert result["phase_offsets_rad"] == pytest.approx(receiver.phase_offsets_rad, abs=0.05)
    assert "exists" in lodewave("calibrate", "room.toml", *place, "--out", "room.toml", succeeds=False).stderr
    assert (tmp_path / "room.toml").read_text() == text


def test_a_real_jump_between_two_captures_is_named(lodewave, data_dir):
    files = sorted((data_dir / "lgtm-uncalibrated").glob("*1m-0-degrees*"))
    done = lodewave("calibrate", *files, "--bearing", 0, "--spacing", 0.1, "--carrier-hz", 5.32e9)
    assert "antenna 1 differs by 180°: the card's phases jumped" in done.stderr
    assert "phase_offsets_rad = [0.0, " in done.stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "--bearing DEG"),
        (("--bearing", 20), "--spacing"),
        (("--bearing", 20, "--spacing", 28), "in metres"),
        (("--bearing", "nan", "--spacing", 0.028), "bearing"),
        ((*SETUP, "--antennas", "0,1,3"), "[0, 1, 2]"),
        ((*SETUP, "--carrier-hz", 2.4e9), "--carrier-hz"),
        ((*SETUP, "--bearing", 30), "once for each file"),
    ],
)
def test_a_wrong_set_up_is_explained(lodewave, truth, options, cause):
    assert cause in lodewave("calibrate", "near.npz", *options, succeeds=False).stderr


def test_bearings_are_drawn_with_or_without_an_answer(tmp_path):
    scene, _ = example_angle_scene(0)
    scene = replace(
        scene, receivers=(replace(scene.receivers[0], phase_offsets_rad=()), *scene.receivers[1:])
    )
    fix, bearings = locate_scene(scene), scene_bearings(scene)
    plot_array_fix(
        tmp_path / "arrays.svg", "room", fix.observations, fix, scene.area, scene.receivers, bearings
    )
    picture = (tmp_path / "arrays.svg").read_text(encoding="utf-8")
    assert "south: uncalibrated" in picture
    assert "direct path" in picture
