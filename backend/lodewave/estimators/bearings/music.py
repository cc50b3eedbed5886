"""MUSIC over antennas alone, and jointly over antennas and subcarriers."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.bearings.channel import Channel
from lodewave.estimators.bearings.geometry import STEPS, bell, steering, step_sd
from lodewave.estimators.subspace import Indices, power, signal_subspace, wrapped

MOST_PATHS = 5

_MOST_ELEMENTS = 128
_LATEST_S = 400e-9
_PER_CELL = 8
_IN_SUBSPACE = 0.7
_LEAST_PHASE_SD = 0.05


@dataclass(frozen=True, eq=False)
class JointSpectrum:
    """`closeness[delay, step]` is the share of a path's response that lies in the signal subspace."""

    steps: Floats
    delays_s: Floats
    closeness: Floats
    paths: int

    def peaks(self) -> tuple[Floats, Floats]:
        """The steps and delays of the paths, best first."""
        padded = np.pad(np.pad(self.closeness, ((0, 0), (1, 1)), "wrap"), ((1, 1), (0, 0)), constant_values=2)
        around = np.maximum(np.maximum(padded[:-2], padded[1:-1]), padded[2:])
        around = np.maximum(np.maximum(around[:, :-2], around[:, 1:-1]), around[:, 2:])
        rows, columns = np.nonzero(self.closeness >= around)
        heights = self.closeness[rows, columns]
        order = np.argsort(-heights)[: self.paths]
        order = order[heights[order] >= _IN_SUBSPACE * heights.max(initial=0)]
        return self.steps[columns[order]], self.delays_s[rows[order]]


def joint_spectrum(channel: Channel) -> JointSpectrum:
    """Fixed paths are coherent, so windows slid along the band, forward and backward, stand in for looks."""
    antennas, comb = len(channel.values), channel.comb
    windows = _narrowed(comb.windows, _MOST_ELEMENTS // antennas)
    looks = channel.values[:, windows].swapaxes(0, 1).reshape(len(windows), -1)
    signal, _ = signal_subspace(looks, len(looks), MOST_PATHS)

    latest_s = min(max(_LATEST_S, 3 / comb.span_hz), 0.6 / comb.step_hz)
    delays_s = np.arange(channel.delays_s[0], latest_s, 1 / comb.span_hz / _PER_CELL)
    steps = STEPS[:: 6 if antennas < 8 else 3]
    tones = np.exp(-2j * np.pi * delays_s[:, None] * channel.offsets_hz[windows[0]])
    by_delay = tones @ signal.conj().reshape(len(signal), antennas, windows.shape[1]).swapaxes(1, 2)
    closeness = power(by_delay @ steering(antennas, steps)).sum(axis=0) / looks.shape[1]
    return JointSpectrum(steps, delays_s, closeness, len(signal))


def plain_music(packets: Complexes) -> Floats:
    """The probability of each of `STEPS`, about the median of the packets' own estimates.

    There is one source, and a packet's subcarriers are the looks.
    """
    antennas = packets.shape[1]
    powers, vectors = np.linalg.eigh(packets @ packets.conj().swapaxes(1, 2))
    closeness = power(vectors[:, :, -1].conj() @ steering(antennas, STEPS)) / antennas
    steps, middle = STEPS[closeness.argmax(axis=1)], STEPS[closeness.sum(axis=0).argmax()]
    step = middle + np.median(wrapped(steps - middle, 2 * np.pi))
    # Echoes do not average out over looks, so all that is off the plane wave counts as an error of phase.
    on_wave = np.median(closeness.max(axis=1) * powers[:, -1] / powers.sum(axis=1))
    phase_sd = np.sqrt(max(1 / on_wave - 1, 0) * antennas / (antennas - 1) / 2)
    return bell(step, step_sd(antennas, np.hypot(phase_sd, _LEAST_PHASE_SD)))


def _narrowed(windows: Indices, most: int) -> Indices:
    """At most `most` tones of each window, still mirror-symmetric, at uneven gaps that do not alias."""
    width = windows.shape[1]
    if width <= most:
        return windows
    kept = np.sort(np.argsort(np.arange(width // 2) ** 2 * 0.618033988749895 % 1)[: most // 2])
    return windows[:, np.concatenate([kept, width - 1 - kept[::-1]])]
