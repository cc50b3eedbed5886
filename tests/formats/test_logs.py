from datetime import UTC, datetime

import pytest

from lodewave.formats import read_walk
from lodewave_core.errors import InputError
from lodewave_core.samples import MotionSample, WifiSample

START_MS = 1_600_000_000_000


def readings(walk):
    return [sample for sample in walk.samples() if isinstance(sample, WifiSample)]


@pytest.fixture
def ilc(gait):
    def scan(at_ms, ssid, rssi_dbm, seen_ms):
        return f"{START_MS + at_ms}\tTYPE_WIFI\t{ssid}\taa:01\t{rssi_dbm}\t2412\t{START_MS + seen_ms}"

    return [
        f"#\tstartTime:{START_MS - 900}",
        f"{START_MS - 800}\tTYPE_WAYPOINT\t1\t2",
        *(f"{START_MS + round(t * 1000)}\tTYPE_ACCELEROMETER\t0\t0\t{z}\t3" for t, z in gait),
        scan(1000, "shop", -40, -5000),
        scan(3000, "", -50, 2500),
        scan(4000, '"odd', -50, 2501),
        scan(5000, "a\tb", -60, 4800),
    ]


def test_ilc_readings_are_fresh_and_stamped_when_seen(save, ilc):
    walk = read_walk(save(ilc))
    assert (walk.format, walk.started_at) == ("ilc", datetime.fromtimestamp(START_MS / 1000, UTC))
    assert readings(walk) == [WifiSample(2.5, -50, "aa:01", 2412), WifiSample(4.8, -60, "aa:01", 2412)]


def test_a_log_cut_off_is_a_warning_but_a_short_line_inside_is_an_error(save, ilc):
    path = save(ilc)
    path.write_text(path.read_text() + f"{START_MS}\tTYPE_ACCELEROMETER\t0.1")
    assert "cut off" in read_walk(path).warnings[0]
    path.write_text(path.read_text() + "\n")
    with pytest.raises(InputError, match="line 307: too few values"):
        read_walk(path)


def test_getsensordata_uses_sensor_time_and_drops_cached_results(save, gait):
    lines = [
        "% Date of creation: Mon Jan 02 13:00:00 GMT+01:00 2023",
        "POSI;0.0;1;49.0;11.0;0;0",
        *(f"ACCE;{1 + t + 0.015 * (i % 3 - 1):.3f};{500 + t};0;0;{z};3" for i, (t, z) in enumerate(gait)),
        "WIFI;1.5;490.0;net;aa:01;2437;-40",
        "WIFI;3.5;502.0;a;b;aa:01;2437;-50",
        "WIFI;5.5;502.0;net;aa:01;2437;-50",
        "WIFI;6.5;505.0;net;aa:01;-60",
    ]
    walk = read_walk(save(lines))
    assert (walk.format, walk.started_at) == ("getsensordata", datetime(2023, 1, 2, 12, 0, 1, tzinfo=UTC))
    assert [sample.t_s for sample in walk.samples()][:3] == [0, 0.02, 0.04]
    assert readings(walk) == [WifiSample(2, -50, "aa:01", 2437), WifiSample(5, -60, "aa:01")]


def test_gnsslogger_subtracts_the_bias_of_uncalibrated_sensors(save, gait):
    lines = [f"Accel,{START_MS + t * 1000:.0f},{(7 + t) * 1e9:.0f},0,0,{z}" for t, z in gait]
    walk = read_walk(save([*lines, f"UncalMag,{START_MS},7000000000,100,120,60,100,100,100"]))
    assert (walk.format, walk.started_at.year) == ("gnsslogger", 2020)
    assert list(walk.samples())[1] == MotionSample(0, "mag", 0, 20, -40)
