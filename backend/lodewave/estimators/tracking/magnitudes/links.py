"""A receiver's packets, reduced to the channels in which motion shows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.inputs import Capture

_MOST_SUBCARRIERS = 64
_MOST_PACKETS_PER_S = 800
_WIDEST_GAIN = 1e4
"""Gain control moves a packet's strength by far less, so beyond this it is garbled."""
_JUMP_RAD = np.pi / 4
_STEADY_PHASE = 0.7


@dataclass(frozen=True, eq=False)
class Link:
    """`power` and `csi` are [packet, subcarrier, antenna]; `csi` is None unless its phase is usable."""

    name: str
    t_s: Floats
    wavelength_m: float
    power: NDArray[np.float32]
    csi: NDArray[np.complex64] | None

    @property
    def packet_rate_hz(self) -> float:
        """While packets flow: long silences are left out."""
        gaps_s = np.diff(self.t_s)
        gaps_s = gaps_s[gaps_s <= 5 * np.quantile(gaps_s, 0.95)]
        return float(1 / max(gaps_s.mean(), 1e-9))


def usable_packets(capture: Capture) -> NDArray[np.intp]:
    """Indices of the packets that hold numbers, thinned to the rate that a person's motion needs."""
    with np.errstate(over="ignore"):
        peaks = np.abs(capture.csi).max(axis=(1, 2)).astype(float)
    kept = np.flatnonzero(np.isfinite(peaks) & (peaks != 0))
    if len(kept):
        levels = np.log(np.abs(peaks[kept]))
        kept = kept[np.abs(levels - np.quantile(levels, 0.5, method="lower")) < np.log(_WIDEST_GAIN)]
    slots = np.floor((capture.t_s[kept] - capture.t_s[0]) * _MOST_PACKETS_PER_S)
    return np.asarray(kept[np.diff(slots, prepend=-1) > 0])


def link_of(name: str, csi: NDArray[Any], t_s: Floats, wavelength_m: float, *, use_phase: bool) -> Link:
    csi = csi[:, :, :: -(-csi.shape[2] // _MOST_SUBCARRIERS)]
    csi = csi.transpose(0, 2, 1) / np.abs(csi[0]).max()
    # Power holds only the beats between paths; a magnitude has their harmonics too.
    power = (np.abs(csi) ** 2).astype(np.float32, order="C")
    if not (use_phase and np.iscomplexobj(csi) and csi.shape[2] > 1):
        return Link(name, t_s, wavelength_m, power, None)
    return Link(name, t_s, wavelength_m, power, _steadied(csi.astype(np.complex64, order="C")))


def _steadied(csi: NDArray[np.complex64]) -> NDArray[np.complex64] | None:
    """Without the quarter turns by which some cards' antennas jump; None if they share no phase at all."""
    relative = csi * csi[:, :, np.abs(csi[0]).sum(axis=0).argmax(keepdims=True)].conj()
    change = (relative[1:] * relative[:-1].conj()).sum(axis=1)
    quarter_turns = np.round(np.angle(change) / (2 * _JUMP_RAD))
    if np.cos(4 * np.angle(change)).mean(axis=0).min() < _STEADY_PHASE:
        return None
    csi[1:] *= np.array([1, -1j, -1, 1j], np.complex64)[np.cumsum(quarter_turns, axis=0).astype(int) % 4][
        :, None
    ]
    return csi
