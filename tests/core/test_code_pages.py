import pytest

from lodewave.formats import read_measurements, read_scene
from lodewave.formats.plan import read_plan
from lodewave_core import InputError


def read(tmp_path, name, encoding):
    (path := tmp_path / "table.csv").write_bytes(f"receiver,x_m,y_m\n{name},1,2\n".encode(encoding))
    table = read_measurements(path)
    return table.observations[0].receiver, table.warnings


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[(name, "cp1251") for name in ("Коридор", "Юг 2")],
        *[(name, "gbk") for name in ("会议室", "门")],
        *[(name, "cp932") for name in ("会議室", "ドア", "いま")],
        *[(name, "cp949") for name in ("회의실", "문")],
        ("Łazienka", "cp1250"),
        ("Είσοδος", "cp1253"),
    ],
)
def test_another_code_page_gets_a_warning_and_utf_8_does_not(tmp_path, name, encoding):
    (warning,) = read(tmp_path, name, encoding)[1]
    assert "save it as UTF-8" in warning
    assert read(tmp_path, name, "utf-8") == (name, ())


@pytest.mark.parametrize(
    "name",
    ["Größe", "Estação", "créée à", "« Été »", "Hissi pää", "¿Baño nº 2?", "20 m² – 5 °C ±½", "£5 “Œuf”"],
)
def test_western_text_gets_none(tmp_path, name):
    assert read(tmp_path, name, "cp1252") == (name, ())


@pytest.mark.parametrize(("reader", "text"), [(read_plan, '{"name": "表示"}'), (read_scene, 'name = "表示"')])
def test_a_letter_that_ends_in_a_backslash_gets_the_cause(tmp_path, reader, text):
    (path := tmp_path / "file").write_bytes(text.encode("cp932"))
    with pytest.raises(InputError, match="save it as UTF-8"):
        reader(path)
