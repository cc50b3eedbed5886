import json

import pytest

from benchmarks.recordings import mall_paths
from lodewave_core.angles import turn_deg

TABLE = "t_s,steps,heading_deg,rssi_dbm\n3,0,0,-60\n6,5,90,\n9,0,90,-62\n"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    return "table.csv"


def test_a_real_mall_walk_comes_back_from_the_history(lodewave, server, data_dir):
    (result,) = lodewave("walk", mall_paths(data_dir)[0], "--upload", server.url, "--json").results
    (listed,) = server.get(f"/sessions?bssid={result['bssid']}")["items"]
    stored = server.get(f"/sessions/{listed['id']}")
    assert len(stored["track"]) == result["steps"] > 50
    assert stored["estimate"]["status"] == "resolved"
    assert stored["started_at"].startswith("2019-")
    for name in ("track", "legs", "estimate"):
        assert stored[name] == result[name]


def test_the_simulated_example_finds_its_truth(lodewave, tmp_path):
    lodewave("simulate")
    lodewave("calibrate", "examples/calibration.csv", "--out", "fit.json", "--plot", "fit.svg")
    done = lodewave("walk", "examples/walk.csv", "--calibration", "fit.json", "--plot", "walk.png", "--json")
    estimate, truth = (
        done.results[0]["estimate"],
        json.loads((tmp_path / "examples/walk-truth.json").read_text()),
    )
    assert abs(turn_deg(estimate["bearing_deg"], truth["bearing_deg"])) < estimate["within_deg"] < 30
    assert estimate["range_m"] == pytest.approx(truth["range_m"], rel=0.3)
    assert (tmp_path / "walk.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "fit.svg").read_text()


def test_options_shape_the_track(lodewave, table):
    (result,) = lodewave(
        "walk", table, "--step-length", 0.8, "--start", "10,-2", "--method", "paper", "--json"
    ).results
    assert result["track"][-1] == pytest.approx({"t_s": 5.7, "x_m": 14, "y_m": -2, "heading_deg": 90})
    assert len(result["legs"][0]["candidates_deg"]) == 2


def test_a_bad_file_gets_one_message_and_the_rest_are_processed(lodewave, table, tmp_path):
    (tmp_path / "bad.csv").write_text(TABLE.replace("6,5", "6,five"))
    (tmp_path / "silent.csv").write_text("t_s,steps\n3,4\n")
    done = lodewave("walk", table, "bad.csv", "silent.csv", "--json", "--plot", "p.png", succeeds=False)
    assert [(result["steps"], result["estimate"] is None) for result in done.results] == [
        (5, False),
        (4, True),
    ]
    (message,) = [line for line in done.stderr.splitlines() if line.startswith("error")]
    assert all(part in message for part in ("bad.csv", "line 3", "five"))
    assert sorted(file.name for file in tmp_path.glob("*.png")) == ["p-1.png", "p-3.png"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--period", "nan"], "observation period"),
        (["--step-length", "70"], "step length"),
        (["--start", "here"], "--start"),
        (["--plot", "walk.doc"], "--plot"),
        (["--plot", "absent/walk.png"], "absent/walk.png"),
        (["--calibration", "table.csv"], "not a calibration"),
        (["--upload", "http://lab.example"], "needs a token"),
    ],
)
def test_bad_options_name_their_cause(lodewave, table, options, cause):
    assert cause in lodewave("walk", table, *options, succeeds=False).stderr


def test_a_failed_upload_still_prints_the_result(lodewave, server, table):
    server.kill()
    done = lodewave("walk", table, "--upload", server.url, succeeds=False)
    assert "5 steps" in done.stdout
    assert "not uploaded: cannot reach" in done.stderr


def test_uploading_twice_makes_one_session_unless_it_was_deleted(lodewave, server, table):
    def upload():
        return lodewave("walk", table, "--upload", server.url, "--json").results[0]["session_id"]

    first = upload()
    assert upload() == first
    assert lodewave("admin", "export", first, "--format", "csv", "--url", server.url).stdout.count("\n") == 4
    lodewave("admin", "delete", first, "--yes", "--url", server.url)
    second = upload()
    assert [walk["id"] for walk in lodewave("admin", "sessions", "--url", server.url, "--json").results] == [
        second
    ]


def test_a_converted_export_gives_the_same_walk(lodewave, data_dir):
    lodewave("convert", mall_paths(data_dir)[0], "walk.csv")
    original, converted = lodewave("walk", mall_paths(data_dir)[0], "walk.csv", "--json").results
    assert (converted["track"], converted["estimate"]) == (original["track"], original["estimate"])
    assert "exists" in lodewave("convert", "walk.csv", "walk.csv", succeeds=False).stderr


def test_a_sensor_that_stops_early_is_named(lodewave, tmp_path):
    rows = [f"{tick / 20},accel,0,0,9.8" for tick in range(400)] + [f"{t_s},mag,0,20,-40" for t_s in range(8)]
    (tmp_path / "cut.csv").write_text("\n".join(["t_s,sensor,x,y,z", *rows, ""]))
    assert "the magnetometer stops at t = 7 s of 20" in lodewave("walk", "cut.csv").stderr
