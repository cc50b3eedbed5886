import pytest

from lodewave.formats import measurements
from lodewave.formats.measurements import measurements_csv, read_measurements
from lodewave.inputs import Observation
from lodewave_core import InputError

CLEAN = "fix,receiver,x_m,y_m,bearing_deg,range_m\nb,Küche,1.5,2,90.5,\na,door,0,-4,,3.25\nb,door,0,-4,10,\n"
FIXES = {
    "b": (Observation("Küche", 1.5, 2, bearing_deg=90.5), Observation("door", 0, -4, bearing_deg=10)),
    "a": (Observation("door", 0, -4, range_m=3.25),),
}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return read_measurements(tmp_path / "table.csv")

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ("Survey of the hall\n\n" + CLEAN.replace("bearing_deg", " Bearing (deg)") + ",,,,,\n", "utf-8"),
        (CLEAN.replace(",\n", ",N/A\n"), "utf-8"),
    ],
)
def test_tables_as_people_save_them(read, text, encoding):
    table = read(text, encoding)
    assert list(table.fixes().items()) == list(FIXES.items())
    assert table.warnings == ()


def test_rows_are_grouped_by_time_when_they_name_no_fix(read):
    table = read("t_s,receiver,x_m,y_m,range_m\n1,a,0,0,1\n1.0,b,5,0,4\n1700000000.25,a,0,0,2\n")
    assert {label: len(rows) for label, rows in table.fixes().items()} == {"1": 2, "1700000000.25": 1}


def test_a_layout_is_one_group(read):
    assert read("y_m,x_m,receiver\n1,2,a\n").fixes() == {"": (Observation("a", 2, 1),)}


@pytest.mark.parametrize("fixes", [FIXES, {"": FIXES["b"]}])
def test_what_is_written_reads_back(read, fixes):
    assert read(measurements_csv(fixes)).fixes() == fixes


@pytest.mark.parametrize(
    ("column", "meant"),
    [("bearing_rad", "bearing_deg"), ("Azimuth", "bearing_deg"), ("sd_m", "range_sd_m"), ("time", "t_s")],
)
def test_a_misnamed_column_is_pointed_out(read, column, meant):
    (warning,) = read(f"receiver,x_m,y_m,{column},note\na,0,0,1,x\n").warnings
    assert warning.endswith(f"did you mean {meant}?")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("receiver,x_m,y_m\n", "no rows"),
        ("receiver,x_m\na,1\n", "no column y_m"),
        ("receiver,x_m,y_m\na,1,\nb,1,1\n", "line 2, column y_m"),
        ("receiver,x_m,y_m\n,1,2\n", "line 2, column receiver"),
        (f"receiver,x_m,y_m\n{'a' * 201},1,2\n", "line 2, column receiver"),
        ("receiver,x_m,y_m,bearing_deg\na,1,2,north\n", "line 2, column bearing_deg"),
        ("receiver,x_m,y_m,sd_deg\na,1,2,-1\n", "line 2: sd_deg"),
        ("fix,receiver,x_m,y_m\n1,a,1,2\n,b,1,2\n", "line 3, column fix"),
        ("fix,receiver,x_m,y_m\n,a,1,2\n1,b,1,2\n", "line 2, column fix"),
        ("t_s,receiver,x_m,y_m\n,a,1,2\n1,b,1,2\n", "line 2, column t_s"),
    ],
)
def test_bad_tables_name_the_place(read, text, cause):
    with pytest.raises(InputError, match=f"table.csv.*{cause}"):
        read(text)


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(measurements, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="limit of 2 rows"):
        read(CLEAN)
