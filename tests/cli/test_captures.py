import numpy as np

from tests.support.captures import ALICE, BOB, records_of


def write(path, format_name):
    header, records = records_of(format_name, range(0, 12_000, 1000), [ALICE, ALICE, BOB] * 4)
    path.write_bytes(b"".join([header, *records])[:-20])


def test_inspect_reports_each_file_and_goes_on_after_a_bad_one(lodewave, tmp_path):
    write(tmp_path / "a", "intel5300")
    write(tmp_path / "c", "esp32")
    (tmp_path / "b").write_text("shopping list")
    done = lodewave("inspect", "a", "b", "missing", "c", "--json", "--plot", "heat.png", succeeds=False)
    facts = [[one[key] for key in ("format", "packets", "antennas", "subcarriers")] for one in done.results]
    assert facts == [["intel5300", 8, 3, 30], ["esp32", 8, 1, 51]]
    assert "middle of a record" in done.results[0]["warnings"][0]
    assert done.stderr.count("error:") == 2
    assert sorted(path.name for path in tmp_path.glob("*.png")) == ["heat-1.png", "heat-4.png"]


def test_convert_writes_one_senders_packets(lodewave, tmp_path):
    write(tmp_path / "a", "nexmon")
    assert "middle of a record" in lodewave("convert", "a", "a.npz", "--sender", BOB).stderr
    arrays = np.load(tmp_path / "a.npz")
    assert (arrays["csi"].shape, arrays["t_s"].shape, arrays["carrier_hz"]) == ((3, 1, 56), (3,), 5.18e9)
    assert "3 in 0.01 s" in lodewave("inspect", "a.npz").stdout
    assert "exists" in lodewave("convert", "a", "a.npz", succeeds=False).stderr


def test_a_failed_conversion_says_what_to_do_and_leaves_nothing(lodewave, tmp_path):
    write(tmp_path / "a", "atheros")
    assert "MAC address" in lodewave("convert", "a", "a.npz", "--sender", "bob", succeeds=False).stderr
    assert "cannot be written" in lodewave("convert", "a", "nowhere/a.npz", succeeds=False).stderr
    assert "end in .npz" in lodewave("convert", "a", "a.csv", succeeds=False).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a"]
