"""A cloud of guesses becomes a bearing, a sector and a range."""

import math
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.walk.posterior import COMPASS_SD_DEG, Posterior

CONFIDENCE = 0.8

_DEGREES = np.arange(360)
_APART_DEG = np.minimum(_DEGREES, 360 - _DEGREES)
_HALF_WIDTHS_DEG = np.arange(181) + 0.5
_AS_IT_IS_AND_LOSS = np.array([np.ones(181), np.fft.rfft(_APART_DEG**1.1)])
_BLUR_PER_RAD2 = -0.5 * np.arange(181) ** 2
_RING_RANGES_M = 2.0 ** np.arange(-1.0, 6.0, 0.5)
_RING_EDGES_M = _RING_RANGES_M[:-1] * 2**0.25
_RANGE_SHARES = np.array([(1 - CONFIDENCE) / 2, 0.5, (1 + CONFIDENCE) / 2])


@dataclass(frozen=True)
class Sector:
    """`density` is the probability of each whole degree of bearing."""

    bearing_deg: float
    within_deg: float
    range_m: float
    range_low_m: float
    range_high_m: float
    density: Floats


class Sectors:
    """Summaries of one cloud of guesses, under any weights."""

    def __init__(self, posterior: Posterior) -> None:
        ranges_m = np.sqrt(posterior.guesses.ranges_m2)
        self._order = ranges_m.argsort()
        self._ranges_m = ranges_m[self._order]
        degrees = (posterior.bearings_deg[self._order] + 0.5).astype(int) % 360
        self._bins = _RING_EDGES_M.searchsorted(self._ranges_m) * 360 + degrees
        # The compass's bias blurs every bearing, and drift does the more, the nearer the guess.
        variance_rad2 = math.radians(COMPASS_SD_DEG) ** 2 + posterior.blur_m2 / _RING_RANGES_M**2
        # An exponential that underflows is slow.
        self._blur = np.exp(np.maximum(variance_rad2[:, None] * _BLUR_PER_RAD2, -50.0))

    def under(self, weights: Floats) -> Sector:
        """The bearing of least expected error. `weights` need not sum to one."""
        weights = weights[self._order] / weights.sum()
        rings = np.bincount(self._bins, weights, len(_RING_RANGES_M) * 360).reshape(-1, 360)
        spectrum = (np.fft.rfft(rings) * self._blur).sum(axis=0)
        density, loss = np.fft.irfft(spectrum * _AS_IT_IS_AND_LOSS)
        density, best_deg = np.maximum(density, 0.0), int(loss.argmin())
        held = np.bincount(_APART_DEG[_DEGREES - best_deg], density).cumsum()
        within_deg = float(np.interp(CONFIDENCE, held, _HALF_WIDTHS_DEG))
        low_m, range_m, high_m = np.interp(_RANGE_SHARES, weights.cumsum(), self._ranges_m).tolist()
        return Sector(float(best_deg), within_deg, range_m, low_m, high_m, density)
