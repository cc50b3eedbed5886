"""The real recordings of antenna arrays, as scenes."""

import json
from dataclasses import dataclass
from pathlib import Path

from lodewave.formats.captures import read_capture
from lodewave.inputs import Area, Receiver, Scene
from lodewave_core.angles import bearing_deg

_MUTRACK_ROOM = Area(-2.675, -3.625, 2.675, 3.625)
LGTM_CARRIER_HZ = 5.32e9
LGTM_SPACING_M = 0.10


@dataclass(frozen=True)
class Spot:
    """A scene, and where its sender truly was."""

    scene: Scene
    x_m: float
    y_m: float

    def bearing_deg(self, receiver: Receiver) -> float:
        return bearing_deg(self.x_m - receiver.x_m, self.y_m - receiver.y_m)


def mutrack_spots(data_dir: Path) -> list[Spot]:
    """With the author's own phase offsets. The set counts angles counterclockwise from +x."""
    folder = data_dir / "mutrack-aoa-3ap"
    truth = json.loads((folder / "truth.json").read_text())
    spots = []
    for position in truth["positions"]:
        receivers = tuple(
            Receiver(
                name,
                truth["aps"][name]["xy_m"][0],
                truth["aps"][name]["xy_m"][1],
                read_capture(folder / heard["file"]),
                facing_deg=(90 - truth["aps"][name]["boresight_deg"]) % 360,
                antenna_spacing_m=truth["antenna_spacing_m"],
                antennas=tuple(truth["cores_in_array_order"]),
                phase_offsets_rad=tuple(truth["aps"][name]["phase_offset_rad"]),
            )
            for name, heard in position["aps"].items()
        )
        spots.append(Spot(Scene("angle", receivers, truth["carrier_hz"], _MUTRACK_ROOM), *position["xy_m"]))
    return spots


def lgtm_receivers(data_dir: Path) -> list[Receiver]:
    """Intel 5300 arrays that nobody calibrated, named by their files."""
    return [
        Receiver(file.name, 0, 0, read_capture(file), facing_deg=0, antenna_spacing_m=LGTM_SPACING_M)
        for file in sorted((data_dir / "lgtm-uncalibrated").glob("lgtm-monitor*"))
    ]
