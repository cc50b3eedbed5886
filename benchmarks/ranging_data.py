"""Kolakowski's ultra-wideband impulse responses, as captures."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS

_SAMPLE_RATE_HZ = 998.4e6
_BANDWIDTH_HZ = 499.2e6
_CARRIER_HZ = 3993.6e6
_RANGED_RESPONSE = re.compile(
    r"HLP\(([\d.]+)\).*\nAccum Len 1016\n((?:.+\n){1016})\s*Anchor ToF:.*? Dist: ([\d.]+) m"
)


@dataclass(frozen=True, eq=False)
class Response:
    """The chip found the first path at `first_index` of `taps`, and its two-way ranging gave `chip_m`."""

    taps: NDArray[np.complex128]
    first_index: float
    chip_m: float


@dataclass(frozen=True, eq=False)
class Link:
    label: str
    distance_m: float
    responses: list[Response]


def uwb_links(data_dir: Path) -> Iterator[Link]:
    folder = data_dir / "uwb-cir-ranging"
    for row in csv.DictReader((folder / "truth.csv").read_text().splitlines()):
        responses = [
            Response(_taps(taps), float(index), float(chip_m))
            for index, taps, chip_m in _RANGED_RESPONSE.findall((folder / row["file"]).read_text())
        ]
        yield Link(row["label"], float(row["distance_m"]), responses)


def _taps(lines: str) -> NDArray[np.complex128]:
    return np.loadtxt(lines.splitlines(), delimiter=",").view(np.complex128)[:, 0]


def as_capture(
    responses: Sequence[Response], *, taps: int = 256, bandwidth_hz: float = _BANDWIDTH_HZ
) -> Capture:
    """A packet for each response, timed so that the chip's first path lies at the chip's range.

    The pulse's own spectrum is left in, as a card's filters are in its CSI.
    """
    offsets_hz = np.fft.fftshift(np.fft.fftfreq(taps, 1 / _SAMPLE_RATE_HZ))
    packets = []
    for response in responses:
        start = int(response.first_index) - taps // 4
        start_s = response.chip_m / LIGHT_MPS + (start - response.first_index) / _SAMPLE_RATE_HZ
        spectrum = np.fft.fftshift(np.fft.fft(response.taps[start : start + taps]))
        packets.append(spectrum * np.exp(-2j * np.pi * offsets_hz * start_s))
    kept = np.abs(offsets_hz) <= bandwidth_hz / 2
    times_s = np.arange(len(packets), dtype=float)
    return Capture(np.array(packets)[:, None, kept], times_s, offsets_hz[kept], _CARRIER_HZ, True)
