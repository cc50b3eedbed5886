"""The real bearing sets as fixes, and how fixes are scored."""

import csv
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.locate import Fix, cramer_rao_bound_m
from lodewave.estimators.locate.results import ELLIPSE_CHI_SQUARE
from lodewave.inputs import Observation
from lodewave.simulation.fixes import FixTruth

Fixes = list[tuple[Observation, ...]]


def wsr_fixes(
    data_dir: Path, layouts: str, anchors: int, sd_deg: float | None = None
) -> tuple[Fixes, Floats]:
    """The complete groups of the layouts whose names start so, with every peak, for both motion sources."""
    groups = defaultdict(list)
    for row in _rows(data_dir / "wsr-wifi-bearings" / "bearings.csv"):
        if row["layout"].startswith(layouts):
            groups[row["motion"], row["location"], row["repeat"]].append(row)
    complete = [rows for rows in groups.values() if len(rows) == anchors]
    fixes = [
        tuple(
            Observation(
                f"{row['layout']}/{row['anchor']}",
                float(row["anchor_x_m"]),
                float(row["anchor_y_m"]),
                bearing_deg=(270 - float(azimuth)) % 360,
                sd_deg=sd_deg,
            )
            for row in rows
            for peak in range(1, 6)
            if (azimuth := row[f"az{peak}_deg"])
        )
        for rows in complete
    ]
    truths_m = [[(float(row["true_x_m"]), float(row["true_y_m"])) for row in rows] for rows in complete]
    return fixes, np.mean(truths_m, axis=1)


def cnr_fixes(data_dir: Path) -> tuple[Fixes, Floats, list[bool]]:
    """One fix a second from the anchors' median azimuths, when all are heard. Also whether the tag stood."""
    folder = data_dir / "cnr-ble-bearings"
    anchors = {row["AnchorID"]: row for row in _rows(folder / "anchors.csv")}
    fixes, truths_m, standing = [], [], []
    for file in sorted(folder.glob("beacons_*.csv")):
        waypoints = np.genfromtxt(
            file.with_name(file.name.replace("beacons", "gt")), delimiter=",", skip_header=1
        )
        times_ms = np.column_stack([waypoints[:, 0], np.fmax(waypoints[:, 0], waypoints[:, 1])]).ravel()
        seconds: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for row in _rows(file):
            if times_ms[0] <= (t_ms := float(row["Timestamp"])) <= times_ms[-1]:
                seconds[int((t_ms - times_ms[0]) // 1000)][row["AnchorID"]].append(float(row["Azimuth"]))
        for second, heard in seconds.items():
            if heard.keys() == anchors.keys():
                t_ms = times_ms[0] + 1000 * second + 500
                fixes.append(tuple(_cnr_bearing(anchors[name], azimuths) for name, azimuths in heard.items()))
                truths_m.append(
                    [np.interp(t_ms, times_ms, waypoints[:, at].repeat(2)) / 100 for at in (2, 3)]
                )
                standing.append(bool(((waypoints[:, 0] <= t_ms) & (t_ms <= waypoints[:, 1])).any()))
    return fixes, np.array(truths_m), standing


def places_m(located: Sequence[Fix] | Sequence[FixTruth]) -> Floats:
    """NaN where a fix has no position."""
    return np.array([(each.x_m, each.y_m) for each in located], float)


def errors_m(results: Sequence[Fix], truths_m: Floats) -> Floats:
    """Infinite where a fix has no position."""
    return np.asarray(np.nan_to_num(np.hypot(*(places_m(results) - truths_m).T), nan=np.inf))


def share_in_ellipse(results: Sequence[Fix], truths_m: Floats) -> float:
    """A fix with no position counts as a miss."""
    return float(
        np.mean(
            [
                fix.covariance_m2 is not None
                and miss @ np.linalg.solve(fix.covariance_m2, miss) <= ELLIPSE_CHI_SQUARE
                for fix, miss in zip(results, places_m(results) - truths_m, strict=True)
            ]
        )
    )


def inlier_bounds_m(fixes: Fixes, truths: Sequence[FixTruth]) -> Floats:
    """The bound for someone who is told which receivers are blocked."""
    bounds_m: dict[FixTruth, float] = {}
    for fix, truth in zip(fixes, truths, strict=True):
        if truth not in bounds_m:
            direct = [row for row in fix if row.receiver not in truth.blocked]
            bounds_m[truth] = float(cramer_rao_bound_m(direct, truth.x_m, truth.y_m))
    return np.array([bounds_m[truth] for truth in truths])


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _cnr_bearing(anchor: dict[str, str], azimuths_deg: list[float]) -> Observation:
    bearing_deg = 90 - float(anchor["boresight_deg_ccw_from_x"]) + float(np.median(azimuths_deg))
    return Observation(
        anchor["AnchorID"], float(anchor["x_m"]), float(anchor["y_m"]), bearing_deg=bearing_deg % 360
    )


def _rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
