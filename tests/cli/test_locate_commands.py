import math

import numpy as np
import pytest

from lodewave.formats.measurements import measurements_csv
from lodewave.formats.scene import scene_toml
from lodewave.inputs import Receiver, Scene
from lodewave.simulation.arrays import example_angle_scene
from lodewave.simulation.channels import ranging_capture
from lodewave.simulation.fixes import example_fixes


@pytest.fixture
def truths(tmp_path):
    fixes, truths = example_fixes(0)
    (tmp_path / "fixes.csv").write_text(measurements_csv(fixes))
    return truths


def save(scene, file):
    names = [f"{file.stem}-{receiver.name}.npz" for receiver in scene.receivers]
    for receiver, name in zip(scene.receivers, names, strict=True):
        keys = ("csi", "t_s", "subcarrier_hz", "carrier_hz", "time_reference")
        np.savez(file.with_name(name), **{key: getattr(receiver.capture, key) for key in keys})
    file.write_text(scene_toml(scene, names))


def place(result):
    return result["x_m"], result["y_m"]


@pytest.mark.parametrize("method", ["default", "paper"])
def test_a_table_gives_one_result_for_each_fix(lodewave, truths, method):
    results = lodewave("locate", "fixes.csv", "--json", "--method", method).results
    assert [result["fix"] for result in results] == list(truths)
    for result, truth in zip(results, truths.values(), strict=True):
        assert result["status"] == "ok"
        assert math.dist(place(result), (truth.x_m, truth.y_m)) < 1
        assert np.shape(result["covariance_m2"]) == (2, 2)
    assert results[0]["rejected"] == list(truths["1"].blocked)


def test_bad_files_do_not_stop_the_others(lodewave, truths, tmp_path):
    (tmp_path / "radians.csv").write_text("receiver,x_m,y_m,bearing_rad\na,0,0,1\n")
    (tmp_path / "one.csv").write_text("receiver,x_m,y_m,bearing_deg\na,0,0,45\n")
    files = ("missing.csv", "radians.csv", "one.csv", "fixes.csv")
    done = lodewave("locate", *files, "--plot", "map.png", succeeds=False)
    assert done.stderr.count("error:") == 2
    assert "did you mean bearing_deg?" in done.stderr
    assert "too few" in done.stdout
    assert ", ".join(truths["1"].blocked) in done.stdout
    assert sorted(file.name for file in tmp_path.glob("*.png")) == ["map-3.png", "map-4.png"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("locate", "--area", "0,0,5"), "--area 0,0,5"),
        (("locate", "--prior", "1,1,nan"), "prior: sd_m"),
        (("coverage", "--cells", "100000"), "cells"),
    ],
)
def test_bad_options_are_named(lodewave, truths, arguments, cause):
    assert cause in lodewave(*arguments, "fixes.csv", succeeds=False).stderr


def test_scenes_of_angles_and_of_ranges(lodewave, tmp_path):
    scene, truth = example_angle_scene(0)
    save(scene, tmp_path / "angle.toml")
    rng = np.random.default_rng(0)
    receivers = tuple(
        Receiver(
            name, *at, ranging_capture(math.dist(at, (6, 9)) + 2, rng, late_ns=(40, 150)), range_offset_m=2
        )
        for name, at in {"a": (0, 0), "b": (20, 0), "c": (20, 20), "d": (0, 20)}.items()
    )
    save(Scene("toa", receivers), tmp_path / "toa.toml")

    angle, toa = lodewave("locate", "angle.toml", "toa.toml", "--json").results
    assert (angle["status"], toa["status"]) == ("ok", "ok")
    assert math.dist(place(angle), place(truth)) < 0.3
    for bearing, receiver in zip(angle["bearings"], scene.receivers, strict=True):
        true_deg = math.degrees(math.atan2(truth["x_m"] - receiver.x_m, truth["y_m"] - receiver.y_m)) % 360
        assert bearing["receiver"] == receiver.name
        assert bearing["bearing_deg"] == pytest.approx(true_deg, abs=3 * bearing["sd_deg"])
    assert math.dist(place(toa), (6, 9)) < 0.3
    summary = lodewave("locate", "angle.toml", "toa.toml").stdout
    assert (summary.count("Bearing"), summary.count("Range")) == (3, 4)


def test_captures_with_no_time_reference_give_no_position(lodewave, tmp_path):
    save(Scene("toa", example_angle_scene(0)[0].receivers), tmp_path / "toa.toml")
    (result,) = lodewave("locate", "toa.toml", "--json").results
    assert (result["status"], result["x_m"]) == ("too_few", None)
    assert {measured["status"] for measured in result["ranges"]} == {"no_time_reference"}


def test_coverage_of_a_table_and_of_a_planned_scene(lodewave, truths, tmp_path):
    (tmp_path / "plan.toml").write_text("area = [0, 0, 8, 4]\n[[receiver]]\nx_m = 0\ny_m = 0\n")
    ring, lone = lodewave("coverage", "fixes.csv", "plan.toml", "--json", "--grid", "--cells", 5).results
    assert (ring["status"], ring["share_within"], len(ring["stations"])) == ("ok", 1, 8)
    assert ring["grid"]["bound_m"][2][2] == pytest.approx(2 * 10 * math.radians(2) / math.sqrt(8), rel=1e-3)
    assert (lone["status"], lone["median_m"], lone["area"]["x_high_m"]) == ("too_few", None, 8)
    summary = lodewave("coverage", "fixes.csv", "plan.toml", "--within", 0.25, "--plot", "map.png").stdout
    assert "within 0.25 m RMS in 79% of the area" in summary
    assert len(list(tmp_path.glob("map-?.png"))) == 2
