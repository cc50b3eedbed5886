import pytest

from lodewave.formats import route as route_format
from lodewave.formats.route import read_route
from lodewave_core import InputError


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("distance_m,magnitude\n0,1\n0.5,10\n", "utf-8"),
        ("power_db,note,distance_m\n20,end,0.5\n0,start,0\n", "utf-8-sig"),
        ("Corridor\r\n\r\nDistance (m);Power (dB)\r\n0,0;0,0\r\n;\r\n0,5;20,0\r\n", "utf-16"),
    ],
)
def test_a_route_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "route.csv").write_bytes(text.encode(encoding))
    route = read_route(tmp_path / "route.csv")
    assert (route.distance_m.tolist(), route.magnitude.tolist()) == ([0, 0.5], [1, 10])


def test_rows_with_no_reading_are_counted(tmp_path):
    (tmp_path / "route.csv").write_text("distance_m,magnitude\n0,1\n0.1,\n0.2,NaN\n0.3,2\n")
    assert read_route(tmp_path / "route.csv").warnings == ("rows with no magnitude, left out: 2",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("distance_m,magnitude\n", "no readings"),
        ("distance_m,level\n0,1\n", "line 1: no column magnitude or power_db"),
        ("distance_m,magnitude\n0,-40\n", "line 2.*name the column power_db"),
        ("distance_m,power_db\n0,9000\n", "line 2.*name the column magnitude"),
        ("distance_m,magnitude\n0,1\n,1\n", "line 3, column distance_m"),
        ("distance_m,magnitude\n1e99,1\n", "line 2, column distance_m"),
        ("distance_m,magnitude\n" + "0,1\n" * 4, "limit of 3 rows"),
    ],
)
def test_a_bad_route_is_refused_with_the_cause(tmp_path, monkeypatch, text, cause):
    monkeypatch.setattr(route_format, "MAX_ROWS", 3)
    (tmp_path / "route.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_route(tmp_path / "route.csv")
