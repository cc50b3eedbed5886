"""A simulated file of each kind that the commands read, with its truth."""

import io
import json
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.formats.captures import write_capture
from lodewave.formats.measurements import measurements_csv
from lodewave.formats.route import route_csv
from lodewave.formats.scene import scene_toml
from lodewave.inputs import Capture, Scene
from lodewave.simulation import arrays, channels, fixes, rooms, routes, stations
from lodewave.simulation.walks import scripted_walk
from lodewave_core import to_plain
from lodewave_core.recording import RecordingWriter
from lodewave_core.synthetic import SimulatedWalker, Space

_LEGS = ((0, 8), (60, 8), (90, 8), (150, 8), (60, 8), (340, 8), (290, 8), (320, 8))
_CALIBRATION_DISTANCES_M = (1, 1.5, 2, 3, 4, 6, 8, 12)


@dataclass(frozen=True)
class Example:
    """`command` is the one to try it with, followed by `with_files` and `options`."""

    name: str
    content: bytes
    command: str | None = None
    options: tuple[str, ...] = ()
    with_files: tuple[str, ...] = ()


def example_files(seed: int) -> list[Example]:
    unsigned = seed % 2**64
    return [*_walks(seed), *_magnitudes(unsigned), *_routes(unsigned), *_phases(unsigned), *_tables(unsigned)]


def _truth(stem: str, truth: object) -> Example:
    return Example(f"{stem}-truth.json", (json.dumps(truth, indent=2) + "\n").encode())


def _true_track(stem: str, rows: Floats) -> Example:
    track = [dict(zip(("t_s", "x_m", "y_m"), row, strict=True)) for row in rows.round(3).tolist()]
    return _truth(stem, {"track": track})


def _npz(capture: Capture) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write_capture(file := Path(folder) / "capture.npz", capture)
        return file.read_bytes()


def _scene(stem: str, scene: Scene, command: str) -> Iterator[Example]:
    names = [f"captures/{stem}-{receiver.name}.npz" for receiver in scene.receivers]
    yield Example(f"{stem}.toml", scene_toml(scene, names).encode(), command)
    for name, receiver in zip(names, scene.receivers, strict=True):
        yield Example(name, _npz(receiver.capture))


def _walks(seed: int) -> Iterator[Example]:
    space, recording = Space(), io.StringIO()
    samples, truth = scripted_walk(space, _LEGS, seed)
    RecordingWriter(recording).write(samples)
    yield Example("walk.csv", recording.getvalue().encode(), "walk")
    yield _truth("walk", to_plain(truth) | to_plain(space))

    walker = SimulatedWalker(Space(ap_x_m=0.0, ap_y_m=0.0, ap_height_m=0.0), seed)
    table = "distance_m,rssi_dbm\n"
    for distance_m in _CALIBRATION_DISTANCES_M:
        walker.x_m = distance_m
        table += "".join(f"{distance_m},{walker.measure_dbm():.0f}\n" for _ in range(3))
    yield Example("calibration.csv", table.encode(), "calibrate")


def _magnitudes(seed: int) -> Iterator[Example]:
    for room, letter in ((rooms.Room("passive"), "P"), (rooms.Room("active"), "U")):
        journey = rooms.Journey.along(rooms.ROUTES_M[letter], speed_mps=0.8)
        t_s = np.arange(0, journey.t_s[-1], 0.1)
        yield from _scene(room.measure, rooms.room_scene(room, journey, seed), "track")
        yield _true_track(room.measure, np.column_stack([t_s, journey.at(t_s)]))


def _routes(seed: int) -> Iterator[Example]:
    for kind, (walked, truth) in routes.example_routes(seed).items():
        first, *further = [f"route-{kind}{f'-{n + 1}' * bool(n)}.csv" for n in range(len(walked))]
        options = ["--carrier-hz", f"{truth.carrier_hz / 1e9:g}e9", *["--dominant"] * (kind == "dominant")]
        options += [word for tilt_deg in truth.tilts_deg for word in ("--tilt", f"{tilt_deg:g}")]
        yield Example(first, route_csv(walked[0]).encode(), "angles", tuple(options), tuple(further))
        for name, route in zip(further, walked[1:], strict=True):
            yield Example(name, route_csv(route).encode())
        yield _truth(f"route-{kind}", to_plain(truth))


def _phases(seed: int) -> Iterator[Example]:
    capture, true_range = channels.example_range_capture(seed)
    yield Example("range.npz", _npz(capture), "range")
    yield _truth("range", true_range)

    capture, set_up = arrays.example_calibration_capture(seed)
    options = "--bearing", str(set_up["bearing_deg"]), "--spacing", str(set_up["antenna_spacing_m"])
    yield Example("array.npz", _npz(capture), "calibrate", options)
    yield _truth("array", set_up)

    scene, place = arrays.example_angle_scene(seed)
    yield from _scene("angle", scene, "locate")
    yield _truth("angle", place)

    scene, track = stations.example_toa_scene(seed)
    yield from _scene("toa", scene, "track")
    yield _true_track("toa", track)


def _tables(seed: int) -> Iterator[Example]:
    rows, truths = fixes.example_fixes(seed)
    yield Example("fixes.csv", measurements_csv(rows).encode(), "locate")
    yield _truth("fixes", {label: to_plain(truth) for label, truth in truths.items()})

    timed, track = stations.example_timed_measurements(seed)
    yield Example("measurements.csv", measurements_csv({"": timed}).encode(), "track")
    yield _true_track("measurements", track)
