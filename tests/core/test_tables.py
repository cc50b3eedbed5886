import gzip

import pytest

from lodewave_core import text
from lodewave_core.errors import InputError
from lodewave_core.tables import read_table
from lodewave_core.text import TextFile

CLEAN = "t_s,rssi_dbm,note\n1.5,-40,café\n2.25,-51.5,\n"
VALUES = [(1.5, -40.0, "café"), (2.25, -51.5, "")]


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        file = TextFile.at(path)
        rows = read_table(file, "t_s", "rssi_dbm").rows("t_s", "rssi_dbm", "note")
        return [(r.number("t_s"), r.optional_number("rssi_dbm"), r.text("note")) for r in rows], file.warnings

    return read


UNTIDY = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "unicode minus": CLEAN.replace("-", "−"),
    "title": 'Walk 3, "hall\n# t_s, rssi_dbm\n\n' + CLEAN,
    "commented header": "# " + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n  \n# paused, then on\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "quoted": '"t_s","rssi_dbm","note"\n"1,5","-40","café"\n"2,25","-51,5",""\n',
    "reordered": 'Note, RSSI (dBm) ,extra,T_S\ncafé,-40,"a,\nb",1.5\n,-51.5,,2.25\n',
    "units": "t_s,rssi_dbm,note\ns,dBm,\n1.5 s,-40 dBm,café\n2.25,-51.5\n",
    "joined": CLEAN.replace("\n2.25", "\n\ufefft_s,rssi_dbm,note\n2.25"),
    "power cut": CLEAN + "\0" * 500,
}


@pytest.mark.parametrize("kind", UNTIDY)
def test_an_untidy_file_reads_like_a_clean_one(read, kind):
    assert read(UNTIDY[kind]) == (VALUES, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "table.csv: is empty"),
        (bytes(range(256)) * 4, "binary"),
        ("t_s,level\n1,2\n", "line 1: no column rssi_dbm"),
        ("t_s,rssi_dbm,T_S\n1,2,3\n", "two columns are named t_s"),
        (CLEAN + "\r\n3,weak,\n", r"table.csv, line 5, column rssi_dbm \('weak'\): not a number"),
        (CLEAN + "inf,-40,\n", "not a finite number"),
        (CLEAN + "1_0,-40,\n", "not a number"),
        (CLEAN + "30 ms,-40,\n", "not a number"),
        (CLEAN + ",-40,\n", r"column t_s \(empty\)"),
        (CLEAN + '"1,234",-40,\n', "decimals or thousands"),
        ("t_s;rssi_dbm\n0,5;-40\n1.234;-40\n", "decimals or thousands"),
        ("t_s,rssi_dbm\n1,5,-40\n", "line 2: 3 cells under a header of 2"),
        (CLEAN + '3,-40,"open\n4,-41,\n', "line 4: a quote is opened"),
        (b"\x1f\x8b" + b"junk" * 9, "cannot be read"),
    ],
)
def test_a_bad_file_is_refused_with_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(("cell", "value"), [("1,234", 1.234), ("1.234,5", 1234.5), ("1\xa0234,5", 1234.5)])
def test_grouping_is_told_from_decimals(read, cell, value):
    assert read(f"t_s;rssi_dbm\n0,5;-40\n{cell};-40\n")[0][1][0] == value


@pytest.mark.parametrize("cut", ["3", "3,-", "3,-6", "3,1.5E", '3,"-6'])
def test_a_cut_off_last_line_is_a_warning(read, cut):
    assert read("t_s,rssi_dbm\n1,-40\n" + cut) == (
        [(1, -40, "")],
        ["the last line (3) is cut off and was left out"],
    )


def test_a_truncated_gzip_keeps_its_whole_lines(read):
    packed = gzip.compress(("t_s,rssi_dbm\n" + "".join(f"{i},-67\n" for i in range(5000))).encode())
    rows, warnings = read(packed[: len(packed) // 2])
    assert len(rows) > 1000
    assert rows == [(i, -67, "") for i in range(len(rows))]
    assert "ends early" in warnings[0]


def test_line_numbers_hold_when_a_block_ends_inside_a_line_end(read, monkeypatch):
    monkeypatch.setattr(text, "_BLOCK_BYTES", 7)
    with pytest.raises(InputError, match="line 22,"):
        read("t_s,rssi_dbm\r\n" + "1,-40.25\r\n" * 20 + "2,x\r\n")


def test_a_gzip_bomb_is_refused(read):
    with pytest.raises(InputError, match="expands to over 100 times"):
        read(gzip.compress(b"t_s,rssi_dbm\n" + b"\n" * 9_000_000))


def test_an_endless_line_is_refused(read):
    with pytest.raises(InputError, match="line 2: longer than the limit"):
        read("t_s,rssi_dbm\n" + "9" * 200_000)


@pytest.mark.parametrize("limit", ["MAX_LINES", "MAX_BYTES"])
def test_size_limits(read, monkeypatch, limit):
    monkeypatch.setattr(text, limit, 50)
    with pytest.raises(InputError, match="limit"):
        read(CLEAN + "3,-40,\n" * 60)
