"""Real signal surveys with known transmitters, and stop-and-go walks over them."""

import csv
import gzip
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lodewave.estimators.arrays import Floats, bearings_deg, offsets_m
from lodewave.simulation.walks import Truth
from lodewave_core import Advice, Period, Reading, Step
from lodewave_core.angles import wrap_deg

_CELL_M = 0.6
_SCANS_PER_STOP = 3
_STEP_M = 0.7
_AIM_WITHIN_DEG = 25.0


@dataclass(frozen=True)
class Survey:
    """`scans_dbm` has a series of readings for each of `places_m`."""

    transmitter_m: Floats
    places_m: Floats
    scans_dbm: list[Floats]


def wifi_surveys(data_dir: Path) -> Iterator[Survey]:
    folder = data_dir / "wifi-rss-rtt-rooms"
    for block in (folder / "AP_position.txt").read_text().strip().split("\n\n"):
        room, *axes = block.splitlines()
        transmitters_m = (
            _CELL_M * np.array([line.partition(":")[2].split(",") for line in axes], dtype=float).T
        )
        with gzip.open(folder / f"database_{room.strip().replace(' ', '_')}_train.csv.gz", "rt") as file:
            rows = list(csv.DictReader(file))
        # Where a room has four access points, they are the last four columns.
        for number, transmitter_m in enumerate(transmitters_m, start=6 - len(transmitters_m)):
            scans = defaultdict(list)
            for row in rows:
                if (rssi_dbm := float(row[f"AP{number} RSS(dBm)"])) > -127:
                    scans[float(row["X"]), float(row["Y"])].append(rssi_dbm)
            heard = {cell: np.array(series) for cell, series in scans.items() if len(series) >= 10}
            yield Survey(transmitter_m, _CELL_M * np.array(list(heard)), list(heard.values()))


def bluetooth_surveys(data_dir: Path) -> Iterator[Survey]:
    """The set holds histograms, from which the scans are drawn. Its receivers stand in for transmitters."""
    folder, rng = data_dir / "ble-annotated-rssi", np.random.default_rng(0)
    survey = _named_json(
        gzip.decompress((folder / "hst/set_1/tetam_multi_rssi.hst.gz").read_bytes()).decode()
    )
    for address, place_m in _bluetooth_receivers_m(folder).items():
        places_m, scans_dbm = [], []
        for place, heard in json.loads(survey["Fingerprints"]).items():
            for shares in map(np.array, heard.get(address, {}).values()):
                places_m.append(place.strip("()").split(",")[:2])
                scans_dbm.append(rng.choice(json.loads(survey["Bins"])[:-1], 60, p=shares / shares.sum()))
        yield Survey(place_m, np.array(places_m, dtype=float), scans_dbm)


def bluetooth_tracks(data_dir: Path) -> Iterator[tuple[list[Period], Truth]]:
    """Each real track as each receiver heard it, once in 3 s and on the move. Steps follow the true path."""
    folder, rng = data_dir / "ble-annotated-rssi", np.random.default_rng(0)
    for file in sorted((folder / "trk").glob("*.mbd.gz")):
        addresses = np.loadtxt(file, delimiter=",", usecols=1, dtype=str)
        t_s, rssi_dbm, x_m, y_m = np.loadtxt(file, delimiter=",", usecols=(0, 3, 4, 5)).T
        t_s -= t_s[0]
        edges_s = np.arange(0, t_s[-1], 3.0)
        path_m = np.column_stack([np.interp(edges_s, t_s, x_m), np.interp(edges_s, t_s, y_m)])
        for address, receiver_m in _bluetooth_receivers_m(folder).items():
            bias_deg, stride, periods = rng.normal(0, 5), rng.normal(1, 0.05), []
            for index, move_m in enumerate(np.diff(path_m, axis=0)):
                start_s, end_s = edges_s[index : index + 2].tolist()
                heading_deg = wrap_deg(rng.normal(float(bearings_deg(move_m)) + bias_deg, 8))
                steps = (Step(end_s, float(stride * np.linalg.norm(move_m)) / 3, heading_deg),) * 3
                heard = rssi_dbm[(addresses == address) & (start_s < t_s) & (t_s <= end_s) & (rssi_dbm < 0)]
                readings = tuple(Reading(end_s, last_dbm) for last_dbm in heard[-1:].tolist())
                periods.append(Period(index, start_s, end_s, steps, heading_deg, 4.0, readings))
            yield periods, _truth(path_m[-1] - receiver_m)


def _truth(away_m: Floats) -> Truth:
    return Truth(float(bearings_deg(away_m)), float(np.linalg.norm(away_m)))


def _bluetooth_receivers_m(folder: Path) -> dict[str, Floats]:
    receivers = json.loads(_named_json((folder / "cnf" / "tetam.dev").read_text())["Dongles"])
    return {address: np.array(place_m[:2]) for address, (place_m, *_) in receivers.items()}


def _named_json(text: str) -> dict[str, str]:
    return dict(line.split(":", 1) for line in text.splitlines() if ":" in line)


class SurveyWalker:
    """Stops 2 to 6 m apart, with the errors of `stop-and-go-walks`: 5° of bias, 5% of stride, 8° a leg."""

    def __init__(self, survey: Survey, seed: int) -> None:
        self._survey, self._rng = survey, np.random.default_rng(seed)
        self._at = int(self._rng.integers(len(survey.places_m)))
        self._bias_deg, self._true_step_m = self._rng.normal(0, 5), _STEP_M * self._rng.normal(1, 0.05)
        self._periods = 0

    @property
    def truth(self) -> Truth:
        return _truth(self._survey.places_m[self._at] - self._survey.transmitter_m)

    def stand(self) -> Period:
        scans_dbm, start_s = self._survey.scans_dbm[self._at], 10.0 * self._periods
        first = self._rng.integers(len(scans_dbm) - _SCANS_PER_STOP)
        readings = (
            Reading(start_s + 3 * (scan + 1), float(scans_dbm[first + scan]))
            for scan in range(_SCANS_PER_STOP)
        )
        self._periods += 1
        return Period(self._periods - 1, start_s, start_s + 10, readings=tuple(readings))

    def walk(self, advice: Advice | None) -> Period:
        """To a random place or, given advice, along the first advised heading that the room allows."""
        moves_m = self._survey.places_m - self._survey.places_m[self._at]
        distances_m, compass_deg = np.linalg.norm(moves_m, axis=1), bearings_deg(moves_m) + self._bias_deg
        reachable = np.flatnonzero((distances_m >= 2) & (distances_m <= 6))
        self._at = int(self._rng.choice(reachable))
        for heading_deg in (advice.heading_deg, *advice.alternatives_deg) if advice else ():
            that_way = reachable[
                abs((compass_deg[reachable] - heading_deg + 180) % 360 - 180) <= _AIM_WITHIN_DEG
            ]
            if advice and len(that_way):
                goal_m = offsets_m(np.array(heading_deg - self._bias_deg), advice.distance_m)
                self._at = int(that_way[np.linalg.norm(moves_m[that_way] - goal_m, axis=1).argmin()])
                break
        start_s, heading_deg = 10.0 * self._periods, wrap_deg(self._rng.normal(compass_deg[self._at], 8))
        steps = (Step(start_s + 10, _STEP_M, heading_deg),) * round(distances_m[self._at] / self._true_step_m)
        self._periods += 1
        return Period(self._periods - 1, start_s, start_s + 10, steps, heading_deg, 4.0)
