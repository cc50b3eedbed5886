"""The real walks as timed measurements, and how tracks are scored."""

import csv
import gzip
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Observation

_ELLIPSE_90_CHI_SQUARE = 4.605
_GRID_M, _NOT_HEARD_MM = 0.6, 100_000


@dataclass(frozen=True)
class Walk:
    """`truth` is [time, (t_s, x_m, y_m)], straight between its rows."""

    name: str
    observations: list[Observation]
    truth: Floats

    def places_m(self, times_s: Floats) -> Floats:
        return np.column_stack([np.interp(times_s, self.truth[:, 0], self.truth[:, at]) for at in (1, 2)])

    def errors_m(self, estimates: Floats) -> Floats:
        """Of rows of (t_s, x_m, y_m)."""
        return np.asarray(np.hypot(*(estimates[:, 1:] - self.places_m(estimates[:, 0])).T))

    def in_ellipse(self, result: TrackResult) -> Floats:
        """1 for each position whose 90% ellipse holds the truth, else 0."""
        estimates = rows_of(result)
        misses = estimates[:, 1:] - self.places_m(estimates[:, 0])
        precisions = np.linalg.inv([position.covariance_m2 for position in result.track])
        return np.asarray(
            np.einsum("ni,nij,nj->n", misses, precisions, misses) <= _ELLIPSE_90_CHI_SQUARE, float
        )


def rows_of(result: TrackResult) -> Floats:
    return np.array([(position.t_s, position.x_m, position.y_m) for position in result.track])


def ftm_walks(data_dir: Path) -> list[Walk]:
    walks = []
    for file in sorted((data_dir / "intel-ftm-ranges").glob("*MHz.csv")):
        rows = np.loadtxt(file, delimiter=",")
        client_z_m = float(np.median(rows[:, 3]))
        observations = [
            Observation(f"{number:g}", x_m, y_m, z_m - client_z_m, t_s, range_m=range_m)
            for t_s, _, _, _, range_m, x_m, y_m, z_m, number in rows.tolist()
        ]
        walks.append(Walk(file.stem, observations, rows[:, :3]))
    return walks


def rtt_walks(data_dir: Path) -> list[Walk]:
    """A phone's real scans at grid points, strung into a made-up walk to and fro along the rows.

    It takes two scans at each point, and a second to move on by one cell.
    """
    folder, walks = data_dir / "wifi-rss-rtt-rooms", []
    lines = (folder / "AP_position.txt").read_text(encoding="utf-8").splitlines()
    for room in ("lecture theatre", "office"):
        at = [line.strip() for line in lines].index(room)
        stations_m = (
            _GRID_M * np.array([lines[at + axis].split(":")[1].split(",") for axis in (1, 2)], float).T
        )
        file = folder / f"database_{room.replace(' ', '_')}_train.csv.gz"
        scans = np.loadtxt(file, delimiter=",", skiprows=1, usecols=range(7))
        rows = np.unique(scans[:, 1]).tolist()
        points = sorted(
            {(x, y) for x, y in scans[:, :2].tolist()}, key=lambda p: (p[1], p[0] * (-1) ** rows.index(p[1]))
        )
        times_s = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum()).tolist()
        observations = [
            Observation(
                f"AP{number}",
                stations_m[number, 0],
                stations_m[number, 1],
                t_s=t_s + late_s,
                range_m=range_mm / 1000,
            )
            for t_s, point in zip(times_s, points, strict=True)
            for late_s, scan in zip((0, 0.5), scans[(scans[:, :2] == point).all(axis=1)], strict=False)
            for number, range_mm in enumerate(scan[2:].tolist())
            if range_mm != _NOT_HEARD_MM
        ]
        truth = np.array(
            [
                (t_s + late_s, _GRID_M * x, _GRID_M * y)
                for t_s, (x, y) in zip(times_s, points, strict=True)
                for late_s in (0, 0.5)
            ]
        )
        walks.append(Walk(room, observations, truth))
    return walks


def rssi_walks(data_dir: Path) -> list[Walk]:
    folder = data_dir / "ble-annotated-rssi"
    text = (folder / "cnf" / "tetam.dev").read_text(encoding="utf-8")
    dongles, _ = json.JSONDecoder().raw_decode(text[text.index("{") :])
    walks = []
    for file in sorted((folder / "trk").glob("*.mbd.gz")):
        with gzip.open(file, "rt", encoding="utf-8") as stream:
            rows = sorted(csv.reader(stream), key=lambda row: float(row[0]))
        truth = np.array([(row[0], *row[4:7]) for row in rows], float)
        beacon_z_m = float(np.median(truth[:, 3]))
        observations = []
        for t_s, name, _, rssi_dbm, *_ in rows:
            x_m, y_m, z_m = dongles[name][0]
            observations.append(
                Observation(name, x_m, y_m, z_m - beacon_z_m, float(t_s), rssi_dbm=float(rssi_dbm))
            )
        walks.append(Walk(file.name.removesuffix("_all_sensors.mbd.gz"), observations, truth[:, :3]))
    return walks


def bearing_walks(data_dir: Path, *, with_rssi: bool = False) -> list[Walk]:
    folder = data_dir / "cnr-ble-bearings"
    anchors = {row["AnchorID"]: row for row in _rows(folder / "anchors.csv")}
    walks = []
    for file in sorted(folder.glob("beacons_*.csv")):
        stops = np.genfromtxt(
            file.with_name(file.name.replace("beacons", "gt")), delimiter=",", skip_header=1
        )
        times_s = np.column_stack([stops[:, 0], np.fmax(stops[:, 0], stops[:, 1])]).ravel() / 1000
        observations = []
        for row in _rows(file):
            anchor, t_s = anchors[row["AnchorID"]], float(row["Timestamp"]) / 1000
            if times_s[0] <= t_s <= times_s[-1]:
                bearing_deg = 90 - float(anchor["boresight_deg_ccw_from_x"]) + float(row["Azimuth"])
                observations.append(
                    Observation(
                        row["AnchorID"],
                        float(anchor["x_m"]),
                        float(anchor["y_m"]),
                        t_s=t_s,
                        bearing_deg=bearing_deg % 360,
                        rssi_dbm=float(row["1stP"]) if with_rssi else None,
                    )
                )
        truth = np.column_stack([times_s, stops[:, 2:4].repeat(2, axis=0) / 100])
        walks.append(Walk(file.stem.removeprefix("beacons_mobility_"), observations, truth))
    return walks


def _rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
