"""The direct path as the onset of a room's reverberation.

At 20 MHz a room has far more echoes than can be resolved, but none of them is early. The channel is taken
to be a plane wave with a share K of the power, followed by Gaussian echoes from all sides that die away with
a time constant T. With the wave's delay taken out, each antenna's tones have the covariance

    C(f, g) = (1 − K) / (1 + j2π (f − g) T) + noise · δ(f, g)

and z = 1ᵀC⁻¹h is that antenna's view of the wave with the echoes suppressed. Delay, K and T are summed out.
"""

from functools import lru_cache

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.bearings.channel import Channel
from lodewave.estimators.bearings.geometry import STEPS, steering
from lodewave.estimators.subspace import power

_DECAYS_S = (15e-9, 30e-9, 60e-9)
_DIRECT_SHARES = np.array([0.15, 0.35, 0.6, 0.85, 0.97])
_RAGGEDNESS = 0.05
"""The share of the wave that is not plane: calibration errors, coupling, and things beside the antennas."""
_PRECURSOR = 3.5e-4
"""A card's filters spread this share of the power into each delay cell, before the first path too."""
_NEGLIGIBLE_NATS = 20


class Onset:
    """The cases (T, K, delay) that could matter. Likelihoods share one scale, but for π per value."""

    def __init__(self, values: Complexes, noise: float, channel: Channel) -> None:
        antennas, delays_s = len(values), channel.delays_s
        moved = values * np.exp(2j * np.pi * delays_s[:, None, None] * channel.offsets_hz)
        logs, views, gains = [], [], []
        for levels, shapes in _echo_shapes(channel.offsets_hz.tobytes()):
            parts, flat = (moved.reshape(-1, len(shapes)) @ shapes.conj()).reshape(moved.shape), shapes.sum(0)
            precisions = 1 / (levels[:, None] * (1 - _DIRECT_SHARES) + noise)
            logs.append(antennas * np.log(precisions).sum(axis=0) - power(parts).sum(axis=1) @ precisions)
            views.append(((parts * flat) @ precisions).swapaxes(1, 2))
            gains.append(np.broadcast_to(power(flat) @ precisions, logs[-1].shape))
        share = np.resize(_DIRECT_SHARES, np.size(logs))
        log, gain = np.ravel(logs) - np.log(len(share)), np.ravel(gains)
        view = np.reshape(views, (-1, antennas))
        energy = power(view).sum(axis=1)

        # Over antennas the wave's covariance is K (aaᴴ + raggedness · I), with these two eigenvalues.
        along, across = share * (antennas + _RAGGEDNESS), share * _RAGGEDNESS
        base = log + energy / (1 / across + gain)
        base -= np.log1p(along * gain) + (antennas - 1) * np.log1p(across * gain)
        slope = (1 / (1 / along + gain) - 1 / (1 / across + gain)) / antennas
        self.log_any_wavefront = log_sum(
            log + energy / (1 / share + gain) - antennas * np.log1p(share * gain)
        )

        best = base + slope * np.abs(view).sum(axis=1) ** 2
        kept = best > best.max() - _NEGLIGIBLE_NATS
        self._base, self._slope, self._best = base[kept], slope[kept], best[kept]
        self._views, self._gains = view[kept], gain[kept]

    def log_likelihood(self, turns: Complexes | float = 1.0) -> Floats:
        """Of a plane wave at each of `STEPS`, with each antenna first multiplied by its `turns`."""
        beams = power((self._views * turns) @ _conjugate_steering(self._views.shape[1]))
        logs = self._base[:, None] + self._slope[:, None] * beams
        top = logs.max()
        return np.asarray(top + np.log(np.exp(np.maximum(logs - top, -60)).sum(axis=0)))

    def phases(self) -> tuple[Floats, Floats]:
        """The wave's phase at each antenna beside the first, whatever its shape, and their deviations."""
        weights = np.exp(self._best - self._best.max())
        weights /= weights.sum()
        angles = np.angle(self._views * self._views[:, :1].conj())
        mean = np.angle(weights @ np.exp(1j * angles))
        own = np.minimum(self._gains[:, None] / (2 * power(self._views) + 1e-12), np.pi**2 / 3)
        variance = weights @ (own + own[:, :1] + np.angle(np.exp(1j * (angles - mean))) ** 2)
        variance[0] = 0
        return mean, np.sqrt(variance)


def onset_of(channel: Channel) -> Onset:
    """With the antennas at one level, since each receive chain has a gain control of its own."""
    levels = power(channel.values).mean(axis=1)
    noise = float((channel.noise / levels).mean()) + _PRECURSOR * len(channel.offsets_hz)
    return Onset(channel.values / np.sqrt(levels)[:, None], noise, channel)


def log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + np.log(np.exp(logs - top).sum()))


@lru_cache(maxsize=16)
def _echo_shapes(packed_hz: bytes) -> list[tuple[Floats, Complexes]]:
    offsets_hz = np.frombuffer(packed_hz)
    apart_hz = offsets_hz[:, None] - offsets_hz
    pairs = (np.linalg.eigh(1 / (1 + 2j * np.pi * apart_hz * decay_s)) for decay_s in _DECAYS_S)
    return [(np.maximum(levels, 0), shapes) for levels, shapes in pairs]


@lru_cache(maxsize=16)
def _conjugate_steering(antennas: int) -> Complexes:
    return steering(antennas, STEPS).conj()
