"""A route in wavelengths, thinned to what the fading needs, and whether it can support an answer.

Two paths beat along a route at the difference of their direction cosines, in cycles per wavelength.
So no beat is faster than 2, and a route of L wavelengths tells apart beats that differ by 1 / L.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from lodewave.estimators.angles.results import AnglesResult
from lodewave.estimators.arrays import Complexes, Floats
from lodewave.inputs.route import Route

FASTEST_BEAT = 2.0
SHORTEST_WAVELENGTHS = 3.8

_BINS_PER_WAVELENGTH = 10
_LATTICE_PER_WAVELENGTH = 24
_FEWEST_PER_WAVELENGTH = 2.5
_FEWEST_BINS = 15
_SPIKE_WINDOW = 7
_SPIKE_SDS = 7.0


@dataclass(frozen=True, eq=False)
class Aperture:
    """`place` is in wavelengths from the middle, and `magnitude` has a mean square of 1.

    `noise_power` is what the receiver's noise adds to a bin's power, and `noise_variance` the scatter that it
    leaves in a bin's magnitude. Both are 0 where the samples are too sparse to tell noise from fading.
    """

    place: Floats
    magnitude: Floats
    length: float
    tilt_rad: float
    noise_power: float
    noise_variance: float

    @classmethod
    def of(cls, route: Route, wavelength_m: float, tilt_rad: float) -> "Aperture":
        place = (route.distance_m - route.distance_m[0]) / wavelength_m
        length = float(place[-1])
        place, magnitude = _without_spikes(place - length / 2, route.magnitude / (route.magnitude.max() or 1))
        power = magnitude**2 / (np.mean(magnitude**2) or 1)
        variance = _noise_variance(place, np.sqrt(power))
        centres, binned, counts = _binned(place, power)
        share = float(np.mean(1 / counts))
        return cls(centres, np.sqrt(binned), length, tilt_rad, variance * (2 - share), variance * share)

    def spectrum(self, values: NDArray[np.inexact]) -> tuple[Floats, Complexes]:
        """Ascending beats, and at each the mean of `values`(..., bins) · exp(−j2π · beat · place)."""
        cells = np.rint(self.place * _LATTICE_PER_WAVELENGTH).astype(int)
        size = 1 << int(np.ceil(np.log2(4 * _LATTICE_PER_WAVELENGTH * self.length)))
        lattice = np.zeros((*values.shape[:-1], size), complex)
        np.add.at(lattice.T, cells, values.T)
        reach = int(FASTEST_BEAT * size / _LATTICE_PER_WAVELENGTH) + 2
        kept = np.arange(-reach, reach + 1)
        return kept * _LATTICE_PER_WAVELENGTH / size, np.fft.fft(lattice)[..., kept] / len(cells)


def unusable(route: Route, wavelength_m: float, name: str) -> AnglesResult | None:
    """Why no method can read this route, if that is so."""
    length = route.length_m / wavelength_m
    if length < SHORTEST_WAVELENGTHS:
        return AnglesResult(
            "route_too_short",
            f"{name} is too short: {route.length_m:.3g} m is {length:.1f} wavelengths. Measure along "
            f"at least {4 * wavelength_m:.2g} m, and better {15 * wavelength_m:.2g} m.",
        )
    place = _binned((route.distance_m - route.distance_m[0]) / wavelength_m, route.magnitude)[0]
    gaps = np.diff(place)
    # A few long holes do no harm, so they do not count towards the length that the samples must cover.
    covered = np.minimum(gaps, 1.0).sum() + 1 / _BINS_PER_WAVELENGTH
    if len(place) < max(_FEWEST_BINS, _FEWEST_PER_WAVELENGTH * covered) or _aliases(place, length):
        return AnglesResult(
            "route_too_coarse",
            f"{name} is sampled too coarsely: {len(place)} places, {100 * gaps.mean() * wavelength_m:.2g} cm "
            f"apart on average. Sample at least every quarter wavelength, {25 * wavelength_m:.2g} cm.",
        )
    if covered < SHORTEST_WAVELENGTHS:
        return AnglesResult(
            "route_too_short",
            f"{name} is too short: without its holes it covers {covered * wavelength_m:.2g} m. "
            f"Measure along at least {4 * wavelength_m:.2g} m.",
        )
    return None


def _aliases(place: Floats, length: float) -> bool:
    """Whether the samples keep to a lattice on which two possible beats look alike."""
    if len(place) > 6 * length:
        return False
    rates = np.arange(1.0, 2 * FASTEST_BEAT - 0.1, 0.1 / length)
    return any(
        np.abs(np.exp(2j * np.pi * np.outer(block, place)).mean(axis=1)).max() > 0.9
        for block in np.array_split(rates, len(rates) // 500 + 1)
    )


def _binned(place: Floats, power: Floats) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """Each bin's mean place, its power there, and its number of samples."""
    bins = np.floor((place - place[0]) * _BINS_PER_WAVELENGTH)
    _, index, counts = np.unique(bins, return_inverse=True, return_counts=True)
    centres, means = np.bincount(index, place) / counts, np.bincount(index, power) / counts
    if len(centres) > 2:
        # Averaging flattens fast beats by half the curvature times the variance of the places.
        spread = np.bincount(index, (place - centres[index]) ** 2) / counts
        gaps = np.maximum(np.diff(centres), 0.5 / _BINS_PER_WAVELENGTH)
        means[1:-1] -= spread[1:-1] * np.diff(np.diff(means) / gaps) / (gaps[1:] + gaps[:-1])
    return centres, np.maximum(means, 0.0), counts


def _noise_variance(place: Floats, magnitude: Floats) -> float:
    """From how far each sample lies off the line between its neighbours, where they are close."""
    span = place[2:] - place[:-2]
    close = span < 0.11
    if close.sum() < 20:
        return 0.0
    weight = np.divide(place[1:-1] - place[:-2], span, out=np.full(len(span), 0.5), where=span > 0)
    off = magnitude[1:-1] - (1 - weight) * magnitude[:-2] - weight * magnitude[2:]
    return float(np.mean((off**2 / (1 + weight**2 + (1 - weight) ** 2))[close]))


def _without_spikes(place: Floats, magnitude: Floats) -> tuple[Floats, Floats]:
    """Cards now and then report one packet at a wrong gain. That shows only among dense samples."""
    if len(place) < 5 * _SPIKE_WINDOW:
        return place, magnitude
    half = _SPIKE_WINDOW // 2
    windows = sliding_window_view(np.pad(magnitude, half, "reflect"), _SPIKE_WINDOW)
    padded = np.pad(place, half, "edge")
    dense = padded[2 * half :] - padded[: -2 * half] < 0.25
    # The median of successive differences is 0.95 standard deviations.
    limit = max(_SPIKE_SDS * np.median(np.abs(np.diff(magnitude))), 0.5 * np.median(magnitude))
    kept = ~dense | (np.abs(magnitude - np.median(windows, axis=1)) <= limit)
    return place[kept], magnitude[kept]
