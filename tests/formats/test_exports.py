import gzip
import zipfile

import pytest

from lodewave.formats import read_walk
from lodewave_core.errors import InputError
from lodewave_core.samples import MotionSample, WifiSample


def phyphox(rows, label="Acceleration {} (m/s^2)", time="Time (s)"):
    header = ",".join(f'"{cell}"' for cell in [time, *map(label.format, "xyz")])
    return [header, *(",".join(f"{value:.6E}" for value in row) for row in rows)]


def sensor_logger(rows):
    lines = (f"{(1_700_000_000 + t) * 1e9:.0f},{t},{z},{y},{x}" for t, x, y, z in rows)
    return ["time,seconds_elapsed,z,y,x", *lines]


def first(walk):
    return next(walk.samples())


@pytest.fixture
def total(gait):
    return [(t, 1, 2, z) for t, z in gait]


@pytest.fixture
def export(save, total):
    save(phyphox([(t, x, y, z - 9.81) for t, x, y, z in total], "{} (m/s^2)"), "export/a.csv")
    save(phyphox(total, "{} (m/s^2)"), "export/b.csv")
    save(phyphox([(0, 0, 0, 0.5)], "Gyroscope {} (rad/s)"), "export/c.csv")
    events = ["START,0,1700000000", "PAUSE,3,1700000003", "START,3,1700000013"]
    save(["event,experiment time,system time", *events], "export/meta/time.csv")
    return save(phyphox([(0, 0, 20, -40)], "Magnetic field {} (µT)"), "export/d.csv").parent


def test_phyphox_sensors_are_told_by_content_and_a_pause_is_a_gap(export):
    walk = read_walk(export)
    samples = list(walk.samples())
    assert samples[:3] == [(0, "accel", 1, 2, 9.81), (0, "gyro", 0, 0, 0.5), (0, "mag", 0, 20, -40)]
    assert (walk.format, walk.started_at.timestamp(), samples[-1].t_s) == ("phyphox", 1_700_000_000, 15.98)


@pytest.mark.parametrize(
    ("time", "label"),
    [("Zeit (s)", "Beschleunigung {} (m/s²)"), ("t (s)", "a{} (m/s^2)"), ("时间 (s)", "加速度 {} (m/s^2)")],
)
@pytest.mark.parametrize(("separator", "mark"), [(",", "."), ("\t", "."), (";", ","), ("\t", ",")])
def test_phyphox_languages_and_dialects(save, total, time, label, separator, mark):
    lines = [line.replace(",", separator).replace(".", mark) for line in phyphox(total, label, time)]
    assert first(read_walk(save(lines))) == MotionSample(0, "accel", 1, 2, 9.81)


def test_a_zip_reads_like_its_folder(export, tmp_path):
    with zipfile.ZipFile(tmp_path / "shared", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in export.rglob("*.csv"):
            archive.writestr(f"My walk/{path.relative_to(export)}.gz", gzip.compress(path.read_bytes()))
        archive.writestr("__MACOSX/My walk/b.csv", (export / "b.csv").read_bytes())
        archive.writestr("My walk/photo.jpg", bytes(range(256)))
    (tmp_path / "packed").write_bytes(gzip.compress((tmp_path / "shared").read_bytes()))
    for name in ("shared", "packed"):
        assert list(read_walk(tmp_path / name).samples()) == list(read_walk(export).samples())


def test_unusable_archives_get_the_reason(tmp_path):
    path = tmp_path / "a.zip"
    for member, content, reason in [
        ("[Content_Types].xml", b"", "spreadsheet"),
        ("notes.txt", b"hello", "unknown format"),
        ("a.csv", b"t_s,sensor\n" + b"\n" * 9_000_000, "expands to over"),
    ]:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, content)
        with pytest.raises(InputError, match=reason):
            read_walk(path)
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(InputError, match="damaged or incomplete"):
        read_walk(path)


def test_a_folder_of_several_walks_is_refused(save, total, tmp_path):
    save(phyphox(total), "monday/a.csv")
    save(phyphox(total), "tuesday/a.csv")
    with pytest.raises(InputError, match="holds 2 walks"):
        read_walk(tmp_path)


@pytest.mark.parametrize(
    ("metadata", "sign"), [("android,false", 1), ("ios,false", -1), ("ios,true", 1), (None, -1), (None, 1)]
)
def test_sensor_logger_adds_gravity_with_android_signs(save, total, tmp_path, metadata, sign):
    save(sensor_logger([(t, sign, 2 * sign, sign * (z - 9.81)) for t, _, _, z in total]), "Accelerometer.csv")
    save(sensor_logger([(t, 0, 0, sign * 9.81) for t, *_ in total[::2]]), "Gravity.csv")
    save(sensor_logger([(t, 0, 20, -40) for t, *_ in total]), "Magnetometer.csv")
    if metadata:
        save(["version,platform,standardisation", f"3,{metadata}"], "Metadata.csv")
    walk = read_walk(tmp_path)
    assert list(walk.samples())[:2] == [(0, "accel", 1, 2, 9.81), (0, "mag", 0, 20, -40)]
    assert (walk.format, walk.started_at.timestamp()) == ("sensor-logger", 1_700_000_000)
    assert len(walk.warnings) == (metadata is None)


def test_sensor_logger_scans_that_repeat_are_dropped(save, total, tmp_path):
    save(sensor_logger(total), "TotalAcceleration.csv")
    scans = ["1,aa:01,2437,-50", "3,aa:01,2437,-50", "5,aa:01,2437,-52"]
    save(["seconds_elapsed,bssid,frequency,level", *scans], "WiFi.csv")
    assert [s.t_s for s in read_walk(tmp_path).samples() if isinstance(s, WifiSample)] == [1, 5]


def test_one_sensor_logger_file_on_its_own(save, total):
    assert first(read_walk(save(sensor_logger(total), "TotalAcceleration.csv"))) == (0, "accel", 1, 2, 9.81)
    with pytest.raises(InputError, match="no accelerometer"):
        read_walk(save(sensor_logger(total), "Gyroscope.csv"))
