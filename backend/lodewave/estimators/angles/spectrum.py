"""The spectrum of the magnitude's autocorrelation: equation (3) of Karanam, Korany and Mostofi."""

import numpy as np

from lodewave.estimators.angles.aperture import FASTEST_BEAT
from lodewave.estimators.arrays import Floats
from lodewave.inputs.route import Route

_PROMINENCE = 0.1
_PADDING = 8


def beat_spectrum(route: Route, wavelength_m: float) -> tuple[Floats, Floats]:
    """Beats in cycles per wavelength, and the spectrum at each against its highest peak.

    The transform of the biased autocorrelation is the squared transform of the magnitude itself.
    """
    length = route.length_m / wavelength_m
    count = max(len(route.distance_m), int(8 * length))
    grid_m = np.linspace(route.distance_m[0], route.distance_m[-1], count)
    even = np.interp(grid_m, route.distance_m, route.magnitude / (route.magnitude.max() or 1))
    beats = np.fft.rfftfreq(_PADDING * count, length / (count - 1))
    kept = beats <= FASTEST_BEAT + 1 / length
    power = np.abs(np.fft.rfft(even - even.mean(), _PADDING * count)[kept]) ** 2
    return np.asarray(beats[kept], float), power / (power.max() or 1)


def prominent_beats(route: Route, wavelength_m: float) -> Floats:
    """The paper's set Q, falling: the peaks that stand a tenth of the highest above their surroundings."""
    from scipy.signal import find_peaks

    beats, power = beat_spectrum(route, wavelength_m)
    return np.asarray(np.minimum(beats[find_peaks(power, prominence=_PROMINENCE)[0]], FASTEST_BEAT)[::-1])
