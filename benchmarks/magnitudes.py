"""Tracking from magnitudes: the paper's room, and a real walking person."""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.scenes import track_magnitudes
from lodewave.estimators.tracking.result import TrackResult
from lodewave.formats.scene import read_scene
from lodewave.inputs import Scene
from lodewave.inputs.scene import Measure
from lodewave.simulation.rooms import ROUTES_M, Journey, Room, room_scene
from lodewave_core.settings import Method

WITRAJ = DATA_DIR / "witraj-passive-3rx"
_SPEED_MPS = 0.8
_SEEDS = 3


def places_m(result: TrackResult) -> Floats:
    return np.array([(position.x_m, position.y_m) for position in result.track])


def errors_m(result: TrackResult, journey: Journey) -> Floats:
    true_m = journey.at(np.array([position.t_s for position in result.track]))
    return np.asarray(np.hypot(*(places_m(result) - true_m).T))


def matched_distance_m(track_m: Floats, path_m: Floats) -> float:
    """The mean distance between two paths matched in order (dynamic time warping)."""
    apart_m = np.linalg.norm(track_m[:, None] - path_m, axis=2).tolist()
    above = [(0.0, 0)] + [(np.inf, 0)] * len(path_m)
    for distances_m in apart_m:
        row = [(np.inf, 0)]
        for column, distance_m in enumerate(distances_m):
            total_m, pairs = min(above[column], above[column + 1], row[-1])
            row.append((total_m + distance_m, pairs + 1))
        above = row
    return above[-1][0] / above[-1][1]


def real_walks(folder: Path) -> dict[str, tuple[Path, Floats]]:
    """Each walk's scene, written into `folder`, and its intended path."""
    truth = json.loads((WITRAJ / "truth.json").read_text())
    walks = {}
    for walk in truth["walks"]:
        lines = [
            'measure = "passive"',
            f"carrier_hz = {truth['carrier_hz']}",
            "transmitter = {{ x_m = {}, y_m = {} }}".format(*truth["tx_m"]),
            "start = {{ x_m = {}, y_m = {}, radius_m = 0.3 }}".format(*walk["start_m"]),
        ]
        for name, (x_m, y_m) in truth["rx_m"].items():
            capture = json.dumps(str(WITRAJ / walk["files"][name]))
            lines += [
                "[[receiver]]",
                f'name = "{name}"',
                f"x_m = {x_m}",
                f"y_m = {y_m}",
                f"capture = {capture}",
            ]
        scene = folder / f"{walk['name']}.toml"
        scene.write_text("\n".join(lines))
        walks[walk["name"]] = scene, _intended_path_m(walk)
    return walks


def _intended_path_m(walk: dict[str, Any]) -> Floats:
    path = walk["path"]
    if path["type"] == "polyline":
        journey = Journey.along(path["waypoints_m"], 1.0)
        return journey.at(np.linspace(0, journey.t_s[-1], 150))
    centre, start = complex(*path["centre_m"]), complex(*walk["start_m"])
    turned = np.linspace(0, -2 * np.pi if walk["direction"] == "clockwise" else 2 * np.pi, 150)
    circle = centre + (start - centre) * np.exp(1j * turned)
    return np.column_stack([circle.real, circle.imag])


def without_phase(scene: Scene) -> Scene:
    captures = [replace(one.capture, csi=np.abs(one.capture.csi)) for one in scene.receivers]
    pairs = zip(scene.receivers, captures, strict=True)
    return replace(scene, receivers=tuple(replace(one, capture=capture) for one, capture in pairs))


def _track(scene: Scene, method: Method = "default", *, live: bool = False) -> TrackResult:
    return track_magnitudes(scene, method=method, live=live, seed=0)


def _simulated_rows(measure: Measure) -> list[list[str]]:
    errors: dict[str, list[float]] = {}
    for number, route_m in enumerate(list(ROUTES_M.values()) * _SEEDS):
        journey = Journey.along(route_m, _SPEED_MPS)
        scene = room_scene(Room(measure), journey, number)
        results = {
            "paper, told the speed": _track(replace(scene, speed_mps=_SPEED_MPS), "paper"),
            "default": _track(scene),
            "default, live": _track(scene, live=True),
        }
        for name, result in results.items():
            errors.setdefault(name, []).append(float(errors_m(result, journey).mean()))
    summaries = (np.mean, np.median, np.max)
    return [[measure, name, *(f"{of(runs):.3f}" for of in summaries)] for name, runs in errors.items()]


def _real_tables(walks: dict[str, tuple[Path, Floats]]) -> None:
    errors: dict[str, list[float]] = {}
    command_s, walked_s = [], []
    for file, path_m in walks.values():
        scene = read_scene(file)
        results = {
            "paper, at the default's speed": _track(scene, "paper"),
            "default": _track(scene),
            "default, magnitudes only": _track(without_phase(scene)),
            "default, live": _track(scene, live=True),
        }
        for name, result in results.items():
            errors.setdefault(name, []).append(matched_distance_m(places_m(result), path_m))
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "lodewave", "track", file], check=True, capture_output=True)
        command_s.append(time.perf_counter() - began)
        walked_s.append(results["default"].track[-1].t_s)
    rows = [[name, f"{np.median(runs):.2f}", f"{max(runs):.2f}"] for name, runs in errors.items()]
    title = f"A walking person: mean distance to the path matched in order ({len(walks)} real walks)"
    print_table(title, ["method", "median walk (m)", "worst (m)"], rows)
    speed = [f"{np.mean(walked_s):.1f}", f"{np.mean(command_s):.2f}", f"{sum(walked_s) / sum(command_s):.1f}"]
    title = "`lodewave track` on those real walks, from starting Python to the track"
    print_table(title, ["recording (s)", "command (s)", "× real time"], [speed])


def main() -> None:
    print_table(
        f"The paper's 8 m room: mean error of {len(ROUTES_M) * _SEEDS} walks, start within 2 m (simulated)",
        ["target", "method", "mean (m)", "median (m)", "worst (m)"],
        _simulated_rows("passive") + _simulated_rows("active"),
    )
    with tempfile.TemporaryDirectory() as folder:
        _real_tables(real_walks(Path(folder)))


if __name__ == "__main__":
    main()
