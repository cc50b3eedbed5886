import pytest

from lodewave_core.errors import InputError
from lodewave_core.recording import RecordingWriter, read_recording
from lodewave_core.samples import MotionSample, WifiSample
from lodewave_core.text import TextFile

HEADER = "t_s,sensor,x,y,z,rssi_dbm,bssid,frequency_mhz\n"


def written(path, samples):
    with path.open("w", encoding="utf-8", newline="") as stream:
        RecordingWriter(stream).write(samples)
    return TextFile.at(path)


def typed(path, content):
    path.write_text(content)
    return TextFile.at(path)


def test_samples_round_trip_exactly(tmp_path):
    samples = [
        MotionSample(0.1 + 0.2, "accel", -1e-17, 1.234, 9.80665),
        MotionSample(1_700_000_000.123456, "gyro", 1 / 3, 0.0, -2e22),
        MotionSample(2.0, "mag", 20.0, -3.5, -40.0),
        WifiSample(2.5, -61.0, "AA:bb:cc:00:11:22", 2437.0),
        WifiSample(3.0, -127.0, None, -1.0),
    ]
    assert list(read_recording(written(tmp_path / "a", samples))) == samples


@pytest.mark.parametrize("bssid", ["=1+1", "+1", "-1", "@A1", "'quoted", '=a,"b"'])
def test_text_is_not_a_formula_in_a_spreadsheet(tmp_path, bssid):
    samples = [WifiSample(0.0, -50.0, bssid)]
    assert list(read_recording(written(tmp_path / "a", samples))) == samples
    assert "'" + bssid[:2] in (tmp_path / "a").read_text()


def test_unusable_rows_are_counted(tmp_path):
    file = typed(tmp_path / "a", HEADER + "0,Accel,0,0,9.8\n1,accel,NaN,0,9.8\n2,gyro,,,\n3,baro,1013\n")
    assert list(read_recording(file)) == [MotionSample(0, "accel", 0, 0, 9.8)]
    assert file.warnings == [
        "skipped 2 rows with an empty or NaN value, first at line 3",
        "skipped 1 row whose sensor is not accel, gyro, mag or wifi, first at line 5",
    ]


def test_samples_come_before_the_rest_is_parsed(tmp_path):
    samples = read_recording(typed(tmp_path / "a", HEADER + "0,accel,0,0,9.8\n1,accel,x,0,0\n"))
    assert next(samples).z == 9.8
    with pytest.raises(InputError, match="line 3, column x"):
        next(samples)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t_s,sensor,x,y\n0,accel,0,0\n", "accel rows need a column z"),
        (HEADER + "0,wifi,,,,-50," + "a" * 65 + ",\n", "column bssid"),
        (HEADER + "0,wifi,,,,-50,,2437000000\n", "in MHz"),
    ],
)
def test_bad_recordings(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        list(read_recording(typed(tmp_path / "a", content)))
