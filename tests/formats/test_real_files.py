import pytest

from lodewave.formats import read_walk
from lodewave_core.errors import InputError
from lodewave_core.samples import MotionSample
from lodewave_core.settings import WalkSettings


@pytest.mark.parametrize(
    ("path", "format", "duration_s", "has_wifi"),
    [
        ("ilc2020-mall-walks/site1/F1/path_data_files/5dd9e7c59191710006b57063.txt.gz", "ilc", 24, True),
        (
            "ipin2023-getsensordata/IPIN2023_T3_TrainingTrial23_repetition03.txt.gz",
            "getsensordata",
            143,
            True,
        ),
        ("app-exports/phyphox-corridor-loop", "phyphox", 105, False),
        ("app-exports/sensorlogger-android", "sensor-logger", 702, False),
    ],
)
def test_real_walks(data_dir, path, format, duration_s, has_wifi):
    walk = read_walk(data_dir / path)
    samples = list(walk.samples())
    times_s = [sample.t_s for sample in samples]
    assert (walk.format, times_s[0], times_s[-1]) == (format, 0, pytest.approx(duration_s, abs=2))
    assert times_s == sorted(times_s)
    assert {s.sensor for s in samples if isinstance(s, MotionSample)} == {"accel", "gyro", "mag"}
    assert (walk.bssid is not None) == has_wifi == len(walk.warnings)


def test_a_real_export_without_gravity(data_dir):
    with pytest.raises(InputError, match="no gravity"):
        read_walk(data_dir / "app-exports/sensorlogger-iphone")


def test_a_real_gnsslogger_file(data_dir):
    walk = read_walk(data_dir / "app-exports/gnsslogger/all_sensors.txt")
    assert (walk.format, len(list(walk.samples()))) == ("gnsslogger", 3)


def test_a_survey_walk(data_dir):
    walk = read_walk(data_dir / "stop-and-go-walks/20-stops/office-03.csv")
    assert sum(len(period.readings) for period in walk.periods(WalkSettings())) == 60
