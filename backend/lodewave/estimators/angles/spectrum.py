"""The spectrum of the magnitude's autocorrelation: equation (3) of Karanam, Korany and Mostofi."""

import numpy as np

from lodewave.estimators.angles.aperture import FASTEST_BEAT
from lodewave.estimators.arrays import Floats
from lodewave.inputs.route import Route

_PROMINENCE = 0.1
_PADDING = 8
_ABOVE_NOISE = 20.0
"""White noise is this many times its median power at about one beat in a million."""


def beat_spectrum(route: Route, wavelength_m: float) -> tuple[Floats, Floats]:
    """Beats in cycles per wavelength, and the spectrum at each against its highest peak."""
    beats, power, _ = _spectrum(route, wavelength_m)
    return beats, power


def prominent_beats(route: Route, wavelength_m: float) -> Floats:
    """The paper's set Q, falling: the peaks that stand a tenth of the highest above their surroundings.

    The paper would find peaks in pure noise too; here the highest must stand above it.
    """
    from scipy.signal import find_peaks

    beats, power, noise = _spectrum(route, wavelength_m)
    if _ABOVE_NOISE * noise > 1:
        return np.empty(0)
    return np.asarray(np.minimum(beats[find_peaks(power, prominence=_PROMINENCE)[0]], FASTEST_BEAT)[::-1])


def _spectrum(route: Route, wavelength_m: float) -> tuple[Floats, Floats, float]:
    """The transform of the biased autocorrelation is the squared transform of the magnitude itself.

    The noise is the median over the next octave, where no source can beat.
    """
    length = route.length_m / wavelength_m
    count = max(len(route.distance_m), int(8 * length))
    grid_m = np.linspace(route.distance_m[0], route.distance_m[-1], count)
    even = np.interp(grid_m, route.distance_m, route.magnitude / (route.magnitude.max() or 1))
    beats = np.fft.rfftfreq(_PADDING * count, length / (count - 1))
    power = np.abs(np.fft.rfft(even - even.mean(), _PADDING * count)) ** 2
    fastest = FASTEST_BEAT + 1 / length
    kept = beats <= fastest
    power /= power[kept].max() or 1
    beyond = power[~kept & (beats <= 2 * fastest)]
    return np.asarray(beats[kept], float), power[kept], float(np.median(beyond)) if len(beyond) else 0.0
