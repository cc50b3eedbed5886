"""From a capture's packets to one clean channel across the array."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.bearings.geometry import LinearArray
from lodewave.estimators.bearings.jumps import Jumps, undo_jumps
from lodewave.estimators.bearings.results import Unusable
from lodewave.estimators.subspace import (
    FEWEST_SUBCARRIERS,
    Comb,
    align_packets,
    comb_of,
    power,
    principal_rows,
    spread_packets,
    usable_packets,
)
from lodewave.inputs import Capture
from lodewave_core import InputError

MOST_ANTENNAS = 16

_MOST_PACKETS = 256
_MOST_TONES = 128
_WIDEST_BIN_HZ = 1.6e6
"""Wider ones would fold late echoes to before the first path, so a very wide band is cropped instead."""
_MOSTLY_NOISE = 0.6
_DEAD_SHARE = 1e-4


class UnusableError(Exception):
    """The capture is well formed, but holds no bearing."""

    def __init__(self, status: Unusable, message: str) -> None:
        super().__init__(message)
        self.status: Unusable = status


@dataclass(frozen=True, eq=False)
class Channel:
    """`values[antenna, tone]` at unit mean power, of which `noise[antenna]` is noise.

    The strongest delay is zero. `packets` are what it was made from, on all their subcarriers.
    """

    values: Complexes
    offsets_hz: Floats
    noise: Floats
    jumps: Jumps
    packets: Complexes
    warnings: tuple[str, ...]

    @property
    def comb(self) -> Comb:
        return comb_of(self.offsets_hz)

    @property
    def delays_s(self) -> Floats:
        """Where the first path is looked for: up to about 45 m before the strongest."""
        comb = self.comb
        cell_s = 1 / comb.span_hz
        before_s = min(max(150e-9, 2.5 * cell_s), 0.3 / comb.step_hz)
        step_s = max(min(3e-9, cell_s / 6), cell_s / 20)
        return np.arange(-round(before_s / step_s), round(cell_s / 2 / step_s) + 1, dtype=float) * step_s


def channel_of(capture: Capture, array: LinearArray, offsets_rad: tuple[float, ...] = ()) -> Channel:
    packets, subcarrier_hz, warnings = _packets(capture, array)
    if offsets_rad:
        packets = packets * np.exp(-1j * np.array(offsets_rad))[:, None]
    packets, jumps = undo_jumps(packets)
    comb = comb_of(subcarrier_hz)
    aligned, _ = align_packets(packets, comb)
    rows, energies = principal_rows(aligned.reshape(len(aligned), -1), 1)
    values = rows[0].reshape(packets.shape[1:])

    delays = comb.grid(8)
    strongest = delays[power(comb.correlate(values, len(delays))).sum(axis=0).argmax()]
    values, offsets_hz = _binned(
        values * np.exp(2j * np.pi * comb.positions * strongest), subcarrier_hz, comb
    )
    values /= np.sqrt(power(values).mean())
    noise, levels = _noise(values, comb_of(offsets_hz)), power(values).mean(axis=1)
    if noise.mean() > _MOSTLY_NOISE:
        raise UnusableError("no_signal", "The capture is mostly noise. Move closer, or record more packets.")
    _require_alive(array, levels > np.maximum(_DEAD_SHARE, np.minimum(noise / _MOSTLY_NOISE, 0.3)))
    if len(energies) > 2 and energies[1] > 0.3 * energies[0] and noise.mean() < 0.05:
        warnings.append("the channel changes during the capture: something moved, or there are two senders")
    return Channel(values, offsets_hz, noise, jumps, packets, tuple(warnings))


def _packets(capture: Capture, array: LinearArray) -> tuple[Complexes, Floats, list[str]]:
    if len(array.antennas) > MOST_ANTENNAS:
        raise InputError(f"an array may have {MOST_ANTENNAS} antennas, not {len(array.antennas)}")
    if not capture.has_phase:
        raise UnusableError("no_phase", "The capture holds magnitudes only. A bearing needs complex CSI.")
    if len(array.antennas) < 2:
        raise UnusableError("one_antenna", "A bearing needs at least two antennas on one card.")
    comb_of(capture.subcarrier_hz)
    chosen = spread_packets(capture.csi[:: -(-len(capture.csi) // _MOST_PACKETS)][:, array.rows])
    heard = (np.isfinite(chosen) & (chosen != 0)).any(axis=(0, 2))
    if heard.any():
        _require_alive(array, heard)
    packets, filled, left_out = usable_packets(chosen)
    if not len(packets) or filled.sum() < FEWEST_SUBCARRIERS:
        raise UnusableError("no_signal", "The capture's values are zero or not numbers. Record it again.")
    if not packets.imag.any():
        raise UnusableError(
            "no_phase", "The capture holds magnitudes only. A bearing needs their phases too."
        )
    warnings = [f"empty or damaged packets were left out: {left_out} of {len(chosen)}"] if left_out else []
    return packets, capture.subcarrier_hz[filled], warnings


def _require_alive(array: LinearArray, alive: NDArray[np.bool_]) -> None:
    if not alive.all():
        raise UnusableError(
            "dead_antenna",
            f"Antenna {array.antennas[int(alive.argmin())]} hears nothing but noise. Check its cable, "
            "or list only neighbouring antennas that work.",
        )


def _binned(values: Complexes, subcarrier_hz: Floats, comb: Comb) -> tuple[Complexes, Floats]:
    """Neighbours averaged in a wide capture: indoor delays are short, so they hold the same."""
    if len(subcarrier_hz) <= _MOST_TONES:
        return values, subcarrier_hz
    width = min(-(-(comb.slots[-1] + 1) // _MOST_TONES), max(int(_WIDEST_BIN_HZ / comb.step_hz), 1))
    bins, starts, counts = np.unique(comb.slots // width, return_index=True, return_counts=True)
    means = np.asarray(np.add.reduceat(values, starts, axis=1) / counts, dtype=complex)
    centres = np.add.reduceat(comb.slots, starts) / counts - bins * width
    # A bin with a hole has its centre elsewhere, off the lattice of the others.
    kinds, tally = np.unique(centres.round(6), return_counts=True)
    whole = centres.round(6) == kinds[tally.argmax()]
    whole &= np.abs(bins - np.median(bins)) <= _MOST_TONES / 2
    return means[:, whole], subcarrier_hz[0] + (bins * width + centres)[whole] * comb.step_hz


def _noise(values: Complexes, comb: Comb) -> Floats:
    """What is left of each antenna's power once all likely delays are projected out."""
    longest = min(max(500e-9 * comb.span_hz, 2), 0.4 * len(comb.slots))
    likely = comb.steering(np.arange(-longest / 2, longest, 0.5))
    shapes, sizes, _ = np.linalg.svd(likely)
    rank = min(int((sizes > 1e-3 * sizes[0]).sum()), len(shapes) - 2)
    return np.asarray(power(values @ shapes[:, rank:].conj()).mean(axis=1))
