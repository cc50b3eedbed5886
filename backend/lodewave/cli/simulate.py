"""`lodewave simulate`."""

import io
import json
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.output import JsonFlag, SeedOption, print_json, print_text
from lodewave_core import InputError, to_plain
from lodewave_core.recording import RecordingWriter
from lodewave_core.synthetic import SimulatedWalker, Space

_LEGS = ((0, 8), (60, 8), (90, 8), (150, 8), (60, 8), (340, 8), (290, 8), (320, 8))
_CALIBRATION_DISTANCES_M = (1, 1.5, 2, 3, 4, 6, 8, 12)


def simulate(
    folder: Annotated[Path, typer.Argument(help="Where to write them.")] = Path("examples"),
    seed: SeedOption = 0,
    as_json: JsonFlag = False,
) -> None:
    """Write simulated example files with their truth, to try the other commands on."""
    from lodewave.simulation.walks import scripted_walk

    space = Space()
    samples, truth = scripted_walk(space, _LEGS, seed)
    recording = io.StringIO()
    RecordingWriter(recording).write(samples)
    examples = [
        (folder / "walk.csv", recording.getvalue(), "lodewave walk"),
        (folder / "walk-truth.json", json.dumps(to_plain(truth) | to_plain(space), indent=2) + "\n", None),
        (folder / "calibration.csv", _calibration_table(seed), "lodewave calibrate"),
    ]
    for file, content, _ in examples:
        if file.exists() and file.read_bytes() != content.encode():
            raise InputError(f"{file} exists and holds something else; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for file, content, command in examples:
        file.write_bytes(content.encode())
        if as_json:
            print_json({"file": str(file), "command": command})
        else:
            print_text(f"Wrote {file}" + (f"; try: {command} {file}" if command else ""))


def _calibration_table(seed: int) -> str:
    walker = SimulatedWalker(Space(ap_x_m=0.0, ap_y_m=0.0, ap_height_m=0.0), seed)
    lines = ["distance_m,rssi_dbm"]
    for distance_m in _CALIBRATION_DISTANCES_M:
        walker.x_m = distance_m
        lines += [f"{distance_m},{walker.measure_dbm():.0f}" for _ in range(3)]
    return "\n".join(lines) + "\n"
