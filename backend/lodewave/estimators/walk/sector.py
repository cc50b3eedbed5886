"""A cloud of guesses becomes a bearing, a sector and a range."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats, bearings_deg
from lodewave.estimators.walk.posterior import COMPASS_SD_DEG, Posterior

CONFIDENCE = 0.8

_DEGREES = np.arange(360)
_APART_DEG = np.minimum(_DEGREES, 360 - _DEGREES)
_LOSS_SPECTRUM = np.fft.rfft(_APART_DEG**1.1)
_HARMONICS = np.arange(181)
_RING_RANGES_M = 2.0 ** np.arange(-1.0, 6.0, 0.5)


@dataclass(frozen=True)
class Sector:
    """`density` is the probability of each whole degree of bearing."""

    bearing_deg: float
    within_deg: float
    range_m: float
    range_low_m: float
    range_high_m: float
    density: Floats


def summarise(posterior: Posterior, weights: Floats) -> Sector:
    """The bearing of least expected error under `weights`, which need not sum to one."""
    weights = weights / weights.sum()
    ranges_m = np.linalg.norm(posterior.guesses.offsets_m, axis=1)
    spectrum = _bearing_spectrum(posterior, weights, ranges_m)
    density = np.maximum(np.fft.irfft(spectrum), 0.0)
    best_deg = int(np.fft.irfft(spectrum * _LOSS_SPECTRUM).argmin())
    held = np.cumsum(np.bincount(_APART_DEG, np.roll(density, -best_deg)))
    within_deg = np.interp(CONFIDENCE, held, np.arange(181) + 0.5)

    order = ranges_m.argsort()
    tail = (1 - CONFIDENCE) / 2
    low_m, range_m, high_m = np.interp([tail, 0.5, 1 - tail], np.cumsum(weights[order]), ranges_m[order])
    return Sector(float(best_deg), float(within_deg), float(range_m), float(low_m), float(high_m), density)


def _bearing_spectrum(posterior: Posterior, weights: Floats, ranges_m: Floats) -> np.ndarray:
    """Blurred by the compass's bias and, the more the nearer the guess, by drift."""
    degree = np.rint(bearings_deg(-posterior.guesses.offsets_m)).astype(int) % 360
    ring = np.searchsorted(_RING_RANGES_M[:-1] * 2**0.25, ranges_m)
    rings = np.bincount(ring * 360 + degree, weights, len(_RING_RANGES_M) * 360).reshape(-1, 360)
    variance_rad2 = np.radians(COMPASS_SD_DEG) ** 2 + posterior.blur_m2 / _RING_RANGES_M**2
    return np.asarray(
        (np.fft.rfft(rings) * np.exp(-0.5 * np.outer(variance_rad2, _HARMONICS**2))).sum(axis=0)
    )
