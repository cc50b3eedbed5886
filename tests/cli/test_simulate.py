import json
import math

import numpy as np
import pytest


def track_error_m(result, truth):
    t_s, x_m, y_m = np.transpose([list(place.values()) for place in truth["track"]])
    found = [(one["t_s"], one["x_m"], one["y_m"]) for one in result["track"]]
    return np.median(
        [math.hypot(x - np.interp(t, t_s, x_m), y - np.interp(t, t_s, y_m)) for t, x, y in found]
    )


def test_every_example_runs_as_suggested_and_finds_its_truth(lodewave, tmp_path):
    results = {}
    for example in lodewave("simulate", "my examples", "--json").results:
        if example["command"]:
            done = lodewave(example["command"].split()[1], *example["arguments"], "--json")
            results[(tmp_path / example["file"]).stem] = done.results[0]

    def truth(stem):
        return json.loads((tmp_path / f"my examples/{stem}-truth.json").read_text())

    for stem, within_m in [("passive", 0.15), ("active", 0.1), ("toa", 0.6), ("measurements", 0.6)]:
        assert results[stem]["status"] == "ok"
        assert track_error_m(results[stem], truth(stem)) < within_m
    for stem in ("route-active", "route-dominant"):
        assert results[stem]["angles_deg"] == pytest.approx(truth(stem)["angles_deg"], abs=1.5)
    assert results["range"]["range_m"] == pytest.approx(truth("range")["range_m"], abs=0.3)
    assert results["array"]["phase_offsets_rad"] == pytest.approx(
        truth("array")["phase_offsets_rad"], abs=0.2
    )
    for found, true in [(results["angle"], truth("angle")), (results["fixes"], truth("fixes")["1"])]:
        assert math.dist((found["x_m"], found["y_m"]), (true["x_m"], true["y_m"])) < 0.6


def test_other_files_are_never_overwritten(lodewave, tmp_path):
    lodewave("simulate")
    lodewave("simulate")
    (tmp_path / "examples/fixes.csv").write_text("mine")
    assert "choose another folder" in lodewave("simulate", succeeds=False).stderr
    assert (tmp_path / "examples/fixes.csv").read_text() == "mine"


def test_track_draws_and_carries_on_past_a_bad_file(lodewave, tmp_path):
    lodewave("simulate", ".")
    (tmp_path / "empty.csv").write_text("receiver,x_m,y_m,range_m\na,0,0,3\n")
    files = "empty.csv", "active.toml", "measurements.csv", "angle.toml"
    done = lodewave("track", *files, "--live", "--plot", "track.png", "--json", succeeds=False)
    assert "empty.csv" in done.stderr
    assert [result["file"] for result in done.results] == list(files[1:])
    assert all({"t_s", "x_m", "y_m", "sd_m"} <= result["track"][0].keys() for result in done.results)
    assert len(list(tmp_path.glob("track-*.png"))) == 3


def test_a_file_for_another_command_is_sent_there(lodewave, tmp_path):
    (tmp_path / "fixes.csv").write_text("receiver,x_m,y_m,bearing_deg\na,0,0,45\n")
    assert "`lodewave locate`" in lodewave("walk", "fixes.csv", succeeds=False).stderr
    assert "looks like" not in lodewave("track", "fixes.csv", succeeds=False).stderr
