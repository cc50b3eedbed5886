"""Whether a capture's packets share one time origin, and how to bring them to one."""

import numpy as np

from lodewave.estimators.arrays import Complexes
from lodewave.estimators.subspace import NOISE_FLOOR, Comb, align_packets, power, principal_rows

_SIMPLER = 2.5
"""By this much moving the packets must lower their `_complexity`."""
_MOST_COMPARED = 64


def on_one_clock(csi: Complexes, comb: Comb, time_reference: bool) -> tuple[Complexes, float]:
    """Packets that differ by a delay are moved to their median, and its scatter is given, in cells.

    Fading also moves each packet's peak, but changes its shape too. So packets that claim a time reference
    are moved only if that makes them more alike.
    """
    if len(csi) == 1:
        return csi, 0.0
    if time_reference:
        compared = np.s_[:: -(-len(csi) // _MOST_COMPARED), int(power(csi).sum(axis=(0, 2)).argmax())]
        floor = _noise_energy(csi[compared])
        if (before := _complexity(csi[compared], floor)) < _SIMPLER:
            return csi, 0.0
    aligned, late = align_packets(csi, comb)
    if time_reference and before - _complexity(aligned[compared], floor) < _SIMPLER:
        return csi, 0.0
    middle = np.median(late, keepdims=True)
    # Clipped, so that a few garbled packets among many do not pass for a clock's jitter.
    scatter = np.clip(late - middle, -1, 1).std()
    return aligned * comb.steering(middle)[:, 0], float(scatter)


def _noise_energy(rows: Complexes) -> float:
    """The most that noise gives one component. Most delays hold nothing else."""
    tapered = np.fft.fft(rows * np.hanning(rows.shape[1] + 2)[1:-1])
    noise = float(np.median(power(tapered))) / (np.log(2) * 0.375 * rows.shape[1])
    return 1.3 * max(noise, NOISE_FLOOR) * float(np.sqrt(rows.shape).sum()) ** 2


def _complexity(rows: Complexes, floor: float) -> float:
    """The log determinant of the packets' covariance, beyond its first component and the noise."""
    return float(np.log(np.maximum(principal_rows(rows, 1)[1][1:] / floor, 1)).sum())
