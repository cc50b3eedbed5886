import json

import pytest

CORRIDOR = {
    "type": "Feature",
    "properties": {"kind": "floor"},
    "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 40], [0, 40], [0, 0]]]},
}


@pytest.fixture(autouse=True)
def files(tmp_path):
    """Forty steps along a corridor whose axis is 90° from north, with the compass 10° off."""
    (tmp_path / "plan.json").write_text(json.dumps({"type": "FeatureCollection", "features": [CORRIDOR]}))
    rows = [f"{3 * period},5,100,2,{-50 - period}" for period in range(1, 9)]
    (tmp_path / "walk.csv").write_text(
        "\n".join(["t_s,steps,heading_deg,heading_sd_deg,rssi_dbm", *rows, ""])
    )


def test_the_plan_keeps_the_shape_of_the_result_and_the_track_inside(lodewave, tmp_path):
    common = "walk", "walk.csv", "--start", "1,1", "--north", "90", "--json"
    (free,) = lodewave(*common).results
    (placed,) = lodewave(*common, "--plan", "plan.json", "--plot", "walk.png").results
    assert placed.keys() == free.keys() | {"plan"}
    assert [point["t_s"] for point in placed["track"]] == [point["t_s"] for point in free["track"]]
    assert free["track"][-1]["x_m"] > 5
    assert all(0 < point["x_m"] < 2 for point in placed["track"])
    assert placed["track"][-1]["y_m"] == pytest.approx(29, abs=2)
    assert placed["estimate"]["y_m"] == pytest.approx(placed["track"][-1]["y_m"], abs=0.2)
    assert placed["plan"]["status"] == "ok"
    assert (tmp_path / "walk.png").stat().st_size > 10_000


def test_a_wrong_north_is_warned_of(lodewave):
    assert (
        "running into walls" in lodewave("walk", "walk.csv", "--plan", "plan.json", "--start", "1,20").stderr
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--plan", "plan.json"), "needs --start"),
        (("--plan", "plan.json", "--start", "50,50"), "off the plan's floor"),
        (("--plan", "walk.csv", "--start", "1,1"), "walk.csv, line 1, column 1: not GeoJSON"),
        (("--north", "nan"), "--north"),
    ],
)
def test_bad_options_are_refused(lodewave, options, cause):
    assert cause in lodewave("walk", "walk.csv", *options, succeeds=False).stderr
