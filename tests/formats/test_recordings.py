import gzip
import random
from datetime import UTC, datetime

import pytest

from lodewave.formats import read_walk
from lodewave_core.errors import InputError
from lodewave_core.samples import WifiSample
from lodewave_core.settings import WalkSettings

HEADER = "t_s,sensor,x,y,z,rssi_dbm,bssid,frequency_mhz"
NEAR, FAR = "aa:00:00:00:00:01", "aa:00:00:00:00:02"


def accel(gait, start_s=0):
    return [f"{start_s + t},accel,0,0,{z},,," for t, z in gait]


def steady(gait, sensor, values, start_s=0):
    return [f"{start_s + t},{sensor},{values},,," for t, _ in gait]


def wifi(t_s, rssi_dbm, bssid=""):
    return f"{t_s},wifi,,,,{rssi_dbm},{bssid},2437"


def readings(walk):
    return [sample for sample in walk.samples() if isinstance(sample, WifiSample)]


def test_a_file_grouped_by_sensor_is_replayed_in_time_order_from_zero(save, gait):
    start_s = 1_700_000_000
    lines = [wifi(start_s + 2, -50, NEAR.upper()), *steady(gait, "mag", "-20,0,-40", start_s)]
    walk = read_walk(save([HEADER, *lines, *accel(gait, start_s)]))
    times_s = [sample.t_s for sample in walk.samples()]
    assert times_s == sorted(times_s)
    assert times_s[:3] == [0, 0, 0.02]
    assert (walk.format, walk.bssid, walk.warnings) == ("recording", NEAR, ())
    assert walk.started_at == datetime.fromtimestamp(start_s, UTC)
    periods = list(walk.periods(WalkSettings()))
    assert 9 <= sum(len(period.steps) for period in periods) <= 12
    assert periods[1].heading_deg == pytest.approx(90, abs=2)
    assert periods[0].readings[0].rssi_dbm == -50


def test_fillers_are_no_reading_and_a_withheld_address_is_none(save, gait):
    lines = [wifi(1, -127), wifi(2, 0), wifi(3, -60, "02:00:00:00:00:00")]
    walk = read_walk(save([HEADER, *accel(gait), *lines]))
    assert (readings(walk), walk.bssid) == ([WifiSample(3, -60, None, 2437)], None)


def test_rssi_needs_no_bssid_column(save, gait):
    lines = ["t_s,sensor,x,y,z,rssi_dbm", *accel(gait), "1,wifi,,,,-55"]
    assert readings(read_walk(save(lines))) == [WifiSample(1, -55)]


@pytest.fixture
def scans(save, gait):
    lines = [wifi(t / 2, rssi, bssid) for t in range(10) for rssi, bssid in ((-80, FAR), (-55, NEAR))]
    return save([HEADER, *accel(gait), *lines, wifi(1, -20, "aa:00:00:00:00:03")])


def test_the_best_heard_is_both_strong_and_often_heard(scans):
    walk = read_walk(scans)
    assert {reading.bssid for reading in readings(walk)} == {walk.bssid} == {NEAR}
    assert NEAR in walk.warnings[-1] and "--bssid" in walk.warnings[-1]


def test_an_access_point_can_be_asked_for(scans):
    walk = read_walk(scans, bssid="AA-00-00-00-00-02")
    assert {reading.bssid for reading in readings(walk)} == {walk.bssid} == {FAR}
    with pytest.raises(InputError, match=f"best heard are {NEAR} .*{FAR}"):
        read_walk(scans, bssid="bb")


def test_connected_follows_a_roaming_phone_but_not_scans(scans, save, gait):
    roaming = save([HEADER, *accel(gait), wifi(1, -70, FAR), wifi(4, -50, NEAR)], "roaming")
    assert [reading.bssid for reading in readings(read_walk(roaming, bssid="connected"))] == [FAR, NEAR]
    with pytest.raises(InputError, match="scans of 3 access points"):
        read_walk(scans, bssid="connected")


@pytest.mark.parametrize(
    ("lines_of", "reason"),
    [
        (lambda gait: accel([(t, z - 9.81) for t, z in gait]), "no gravity"),
        (lambda gait: accel([(t, z / 9.81) for t, z in gait]), "is in g"),
        (lambda gait: accel([(t, z * 102) for t, z in gait]), "must be in m/s²"),
        (lambda gait: accel([(t * 1000, z) for t, z in gait]), "not in seconds"),
        (lambda gait: accel([(round(t), z) for t, z in gait]), "share their time"),
        (lambda gait: accel(gait) * 2, "time goes back"),
        (lambda gait: [*accel(gait), "1e9,accel,0,0,9.8,,,"], "7 days"),
        (lambda gait: accel(gait) + steady(gait, "gyro", "5,20,30"), "rad/s"),
        (lambda gait: accel(gait) + steady(gait, "mag", "0.2,0,-0.4"), "µT"),
        (lambda gait: steady(gait, "gyro", "0,0,0"), "no accelerometer"),
        (lambda gait: [wifi(1, -50)], "WiFi readings only"),
        (lambda gait: [], "no sensor data"),
    ],
)
def test_an_unusable_recording_gets_the_reason(save, gait, lines_of, reason):
    with pytest.raises(InputError, match=reason):
        read_walk(save([HEADER, *lines_of(gait)]))


@pytest.mark.parametrize(
    ("lines_of", "warning"),
    [
        (accel, "step count but no track"),
        (lambda gait: accel(gait) + steady(gait, "gyro", "0,0,0"), "no magnetometer"),
        (lambda gait: accel(gait[::10]), "5 Hz is too low"),
        (lambda gait: accel(gait) + accel(gait, 60), "1 gap, the longest 54.0 s"),
        (lambda gait: [*accel(gait), "7,accel,NaN,0,0,,,"], "skipped 1 row"),
        (lambda gait: [*accel(gait), "6,accel,1e300,0,0,,,"], "beyond any sensor's range"),
        (lambda gait: [*accel(gait), wifi(1.7e9, -50)], "WiFi readings were left out"),
        (lambda gait: [*accel(gait), wifi(1, 60)], "outside -126 to -1 dBm"),
    ],
)
def test_a_doubtful_recording_gets_a_warning(save, gait, lines_of, warning):
    walk = read_walk(save([HEADER, *lines_of(gait)]))
    assert any(warning in text for text in walk.warnings)
    assert list(walk.periods(WalkSettings()))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b"\x89PNG\0\1\2\3" * 9, "binary"),
        (b"hello\n", "unknown format"),
        (b"t_s,x\n", "no column"),
    ],
)
def test_other_files_get_the_reason(tmp_path, content, reason):
    (tmp_path / "walk.csv").write_bytes(content)
    with pytest.raises(InputError, match=reason):
        read_walk(tmp_path / "walk.csv")


def test_a_missing_path(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_walk(tmp_path / "absent")


def test_damage_gives_a_walk_or_an_input_error(save, gait):
    path = save([HEADER, *accel(gait[:60]), wifi(1, -50, NEAR)])
    plain, rng, outcomes = path.read_bytes(), random.Random(1), set()
    for _ in range(150):
        content = bytearray(rng.choice([plain, gzip.compress(plain, mtime=0)]))
        at = rng.randrange(len(content))
        content[at : at + rng.choice([0, 1, 9999])] = rng.choice([b"", b'"', b"e308", b",", b"\0", b"\xff"])
        path.write_bytes(content)
        try:
            list(read_walk(path).periods(WalkSettings()))
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
