"""A capture of any length, reduced to what a person can look at."""

from dataclasses import dataclass

import numpy as np

from lodewave.formats.captures.blocks import Floats
from lodewave.formats.captures.capture_file import CaptureFile

MOST_ANTENNAS = 8
_MOST_SLICES = 1000
_MOST_SUBCARRIERS = 2048


@dataclass(frozen=True, slots=True)
class Overview:
    """Consecutive packets are averaged into slices: `power[slice, antenna, subcarrier]`.

    A slice runs from its `start_s` to its `end_s`, both counted from the first packet.
    """

    start_s: Floats
    end_s: Floats
    power: Floats
    subcarrier_hz: Floats
    packets_per_slice: int


def overview_of(source: CaptureFile) -> Overview:
    packets, antennas, subcarriers = source.shape
    per_slice, step = -(-packets // _MOST_SLICES), -(-subcarriers // _MOST_SUBCARRIERS)
    subcarrier_hz = np.array(source.layout.subcarrier_hz[::step])
    counts = np.diff(np.append(np.arange(0, packets, per_slice), packets))
    power = np.zeros((len(counts), min(antennas, MOST_ANTENNAS), len(subcarrier_hz)))
    start_s, end_s, done = np.full(len(counts), np.inf), np.full(len(counts), -np.inf), 0
    for piece in source.pieces():
        slices = np.arange(done, done := done + len(piece.t_s)) // per_slice
        firsts = np.flatnonzero(np.diff(slices, prepend=-1))
        magnitudes = np.abs(piece.levelled()[:, :MOST_ANTENNAS, ::step]).astype(np.float64)
        power[slices[firsts]] += np.add.reduceat(magnitudes**2, firsts)
        np.minimum.at(start_s, slices, piece.t_s)
        np.maximum.at(end_s, slices, piece.t_s)
    return Overview(
        start_s - start_s[0], end_s - start_s[0], power / counts[:, None, None], subcarrier_hz, per_slice
    )
