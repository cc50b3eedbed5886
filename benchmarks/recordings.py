"""Real phone recordings, with their truth kept apart from their samples."""

import gzip
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat

from lodewave.formats import WalkFile, read_walk
from lodewave_core.samples import MotionSample, Sensor

Rows = NDArray[np.float64]

_METRES_PER_DEGREE = 111_320.0
_TYREX_FILES: dict[Sensor, str] = {
    "accel": "accelerometer",
    "gyro": "gyroscope-calibrated",
    "mag": "magnetometer-calibrated",
}


@dataclass(frozen=True)
class CountedWalk:
    """`accel` has rows of t_s, x, y, z."""

    name: str
    accel: Rows
    true_steps: int


@dataclass(frozen=True)
class CapturedWalk:
    """`truth` has rows of t_s and heading_deg, on the samples' clock."""

    samples: list[MotionSample]
    truth: Rows


@dataclass(frozen=True)
class SurveyedWalk:
    """`waypoints` has rows of t_s, x_m, y_m, on the walk's clock."""

    walk: WalkFile
    waypoints: Rows


def motion_samples(sensor: Sensor, rows: Rows) -> list[MotionSample]:
    return [MotionSample(t_s, sensor, x, y, z) for t_s, x, y, z in rows.tolist()]


def oxford_walks(data_dir: Path) -> Iterator[CountedWalk]:
    for path in sorted((data_dir / "oxford-steps").glob("*.csv.gz")):
        rows = np.loadtxt(path, delimiter=",")
        rows[:, 0] = (rows[:, 0] - rows[0, 0]) / 1e9
        yield CountedWalk(path.name.rpartition("_")[0], rows[:, :4], round(rows[-1, 5] - rows[0, 5]))


def tyrex_walks(data_dir: Path, *, disturbed: bool) -> Iterator[CapturedWalk]:
    for folder in sorted((data_dir / "tyrex-attitude").glob("*_Dist_*" if disturbed else "*_NoDist_*")):
        samples = [
            sample
            for sensor, name in _TYREX_FILES.items()
            for sample in motion_samples(sensor, np.loadtxt(folder / f"{name}.txt.gz"))
        ]
        with gzip.open(folder / f"{folder.name}.mat.gz") as file:
            capture = loadmat(file, simplify_cells=True)[folder.name]
        rotations = capture["RigidBodies"]["Rotations"]
        phone_to_capture_s = float((folder / "timeAlignment.txt").read_text())
        t_s = np.arange(rotations.shape[1]) / capture["FrameRate"] - phone_to_capture_s
        truth = np.column_stack([t_s, np.degrees(np.arctan2(rotations[3], rotations[4]))])
        yield CapturedWalk(sorted(samples), truth[np.isfinite(truth[:, 1])])


def mall_paths(data_dir: Path) -> list[Path]:
    return sorted((data_dir / "ilc2020-mall-walks").glob("*/*/path_data_files/*.txt.gz"))


def mall_walk(path: Path) -> SurveyedWalk:
    walk = read_walk(path)
    if walk.started_at is None:
        raise ValueError(f"{path} does not tell when it began")
    records = [line.split("\t") for line in _lines(path) if "\tTYPE_WAYPOINT\t" in line]
    waypoints = np.array([(float(ms) / 1000, float(x), float(y)) for ms, _, x, y in records])
    waypoints[:, 0] -= walk.started_at.timestamp()
    return SurveyedWalk(walk, waypoints)


def museum_walks(data_dir: Path) -> Iterator[SurveyedWalk]:
    for path in sorted((data_dir / "ipin2023-getsensordata").glob("*.txt.gz")):
        records = [line.split(";") for line in _lines(path) if line.startswith(("ACCE", "POSI"))]
        start_s = next(float(record[1]) for record in records if record[0] == "ACCE")
        places = np.array([record[1:5] for record in records if record[0] == "POSI"], dtype=float)
        t_s, _, latitude, longitude = places.T
        east_m = (longitude - longitude[0]) * _METRES_PER_DEGREE * math.cos(math.radians(latitude[0]))
        north_m = (latitude - latitude[0]) * _METRES_PER_DEGREE
        yield SurveyedWalk(read_walk(path), np.column_stack([t_s - start_s, east_m, north_m]))


def turned_iphone(data_dir: Path) -> Rows:
    """Rows of t_s, x, y, z. The export lacks gravity, so that of a phone lying flat is added."""
    path = data_dir / "app-exports" / "sensorlogger-iphone" / "Accelerometer.csv.gz"
    rows = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 4, 3, 2))
    rows[:, 3] += 9.81
    return rows


def _lines(path: Path) -> list[str]:
    return gzip.decompress(path.read_bytes()).decode(errors="replace").splitlines()
