import pytest

from lodewave.formats import read_calibration_readings, read_walk
from lodewave_core.errors import InputError
from lodewave_core.measurements import Reading, Step
from lodewave_core.settings import WalkSettings

HEADER = "t_s,steps,heading_deg,heading_sd_deg,rssi_dbm"


def periods(path, **options):
    return list(read_walk(path, **options).periods(WalkSettings(step_length_m=0.8)))


@pytest.mark.parametrize("start_s", [0, -3, 1_700_000_000.1])
def test_rows_become_periods_from_zero(save, start_s):
    rows = [(3, "0,0,1,-50"), (6, "2,-90,4,-50"), (9, "0,360,,"), (12, "0,0,1,-127")]
    still, moving, *silent = periods(save([HEADER, *(f"{start_s + t},{rest}" for t, rest in rows)]))
    assert (still.start_s, still.t_s, still.readings) == (0, 3, (Reading(3, -50),))
    assert moving.steps == (Step(3.75, 0.8, 270), Step(5.25, 0.8, 270))
    assert (moving.index, moving.heading_sd_deg, moving.readings) == (1, 4, (Reading(4.5, -50),))
    assert [(period.heading_deg, period.readings) for period in silent] == [(0, ()), (0, ())]


def test_only_time_and_steps_are_needed(save):
    path = save(["steps,t_s", "1,2"])
    assert periods(path)[0].steps == (Step(1, 0.8),)
    assert "no heading_deg" in read_walk(path).warnings[0]
    with pytest.raises(InputError, match="no sensor samples"):
        read_walk(path).samples()


def test_a_table_follows_the_connection_unless_one_access_point_is_asked_for(save):
    path = save(["t_s,steps,rssi_dbm,bssid,frequency_mhz", "3,0,-50,AA:01,2437", "6,0,-60,aa:02,5200"])
    first, second = (Reading(3, -50, "aa:01", 2437),), (Reading(6, -60, "aa:02", 5200),)
    assert [period.readings for period in periods(path)] == [first, second]
    assert [period.readings for period in periods(path, bssid="AA02")] == [(), second]


def test_a_pause_longer_than_any_period_is_a_gap(save):
    path = save(["t_s,steps", "3,0", "6,0", "3000,0"])
    assert [(period.start_s, period.t_s) for period in periods(path)] == [(0, 3), (3, 6), (2997, 3000)]
    assert "gap" in read_walk(path).warnings[0]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("3,0", "line 3, column t_s.*must increase"),
        ("6,-1", "line 3, column steps"),
        ("6,1.5", "line 3, column steps"),
        ("6,2001", "line 3, column steps"),
        ("6,1,0,-2", "line 3, column heading_sd_deg"),
        ("3003,0", "must be in seconds"),
        ("1e9,0", "7 days"),
    ],
)
def test_bad_rows(save, row, message):
    with pytest.raises(InputError, match=message):
        read_walk(save([HEADER, "3,0", row]))


def test_calibration_skips_rows_with_no_reading(save):
    path = save(["RSSI (dBm);Distance (m)", "-40;1", ";2", "-127;3", "-55,5;4,5"])
    assert read_calibration_readings(path) == [(1, -40), (4.5, -55.5)]


@pytest.mark.parametrize(
    ("row", "message"),
    [("0,-40", "line 2, column distance_m"), ("1,40", "line 2.*negative"), ("1,", "no readings")],
)
def test_bad_calibration(save, row, message):
    with pytest.raises(InputError, match=message):
        read_calibration_readings(save(["distance_m,rssi_dbm", row]))
