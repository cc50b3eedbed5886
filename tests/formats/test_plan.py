import json

import pytest

from lodewave.formats.plan import plan_from_geojson, read_plan
from lodewave.inputs import Area
from lodewave_core import InputError


def feature(kind, form, coordinates, **properties):
    geometry = {"type": form, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"kind": kind, **properties}, "geometry": geometry}


def box(low_x, low_y, high_x, high_y):
    return [[[low_x, low_y], [high_x, low_y], [high_x, high_y], [low_x, high_y], [low_x, low_y]]]


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


FLAT = collection(
    feature("floor", "Polygon", box(0, 0, 10, 6)),
    feature("obstacle", "LineString", [[5, 0], [5, 4]]),
    feature("zone", "Polygon", box(0, 0, 5, 6), name="Küche"),
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_gives_the_same_plan(tmp_path, encoding):
    file = tmp_path / "flat.geojson"
    file.write_bytes(json.dumps(FLAT, ensure_ascii=False, indent=1).encode(encoding))
    plan = read_plan(file)
    assert plan.area == Area(0, 0, 10, 6)
    assert [obstacle.length for obstacle in plan.obstacles] == [4]
    assert [(zone.name, zone.shape.area) for zone in plan.zones] == [("Küche", 30)]


def test_letter_case_does_not_matter():
    shouted = json.loads(json.dumps(FLAT, ensure_ascii=False).upper().replace("KÜCHE", "Küche"))
    assert plan_from_geojson(shouted) == plan_from_geojson(FLAT)


def test_a_large_plan_on_one_line_is_read(tmp_path):
    pillars = [
        feature("obstacle", "Polygon", box(x, y, x + 0.5, y + 0.5)) for x in range(40) for y in range(40)
    ]
    (tmp_path / "hall.json").write_text(json.dumps(collection(*pillars)))
    assert len(read_plan(tmp_path / "hall.json").obstacles) == 1600


def test_a_bow_tie_is_mended_and_zones_of_one_name_are_joined():
    plan = plan_from_geojson(
        collection(
            feature("floor", "Polygon", [[[0, 0], [4, 4], [4, 0], [0, 4]]]),
            feature("zone", "Polygon", box(0, 0, 1, 1), name="store"),
            feature("zone", "Polygon", box(3, 3, 4, 4), name="store"),
        )
    )
    assert plan.floor.is_valid
    assert plan.floor.area == 8
    assert [zone.shape.area for zone in plan.zones] == [2]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (feature("wall", "LineString", [[0, 0], [1, 1]]), "feature 1: .*floor, obstacle or zone, not 'wall'"),
        (feature("zone", "Polygon", box(0, 0, 1, 1)), "needs a name"),
        (feature("zone", "LineString", [[0, 0], [1, 1]], name="hall"), r"feature 1 \(hall\): .*polygon"),
        (feature("obstacle", "Point", [0, 0]), "Polygon or a LineString"),
        (feature("floor", "Polygon", box(0, 0, 1, 1)[0]), "nested"),
        (feature("floor", "Polygon", box(0, 0, float("nan"), 1)), "nan"),
        (feature("floor", "Polygon", box(0, 0, "1,5", 1)), "two numbers"),
        (feature("floor", "Polygon", box(120.076, 30.293, 120.079, 30.295)), "longitude and latitude"),
        (feature("floor", "Polygon", box(0, 0, 12000, 8000)), "millimetres"),
        (feature("obstacle", "LineString", [[0, 0]] * 500_001), "500,000 vertices"),
        (7, "must be a GeoJSON object"),
    ],
)
def test_a_bad_feature_is_named_with_its_cause(bad, cause):
    with pytest.raises(InputError, match=cause):
        plan_from_geojson(collection(bad))


@pytest.mark.parametrize(("text", "cause"), [('{\n"features": [,]}', "line 2"), ("[" * 100_000, "nested")])
def test_what_is_not_json_is_refused(tmp_path, text, cause):
    (tmp_path / "plan.json").write_text(text)
    with pytest.raises(InputError, match=f"plan.json.*{cause}"):
        read_plan(tmp_path / "plan.json")
