"""Where the target can be, and where to look for it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.noise import Noise
from lodewave.estimators.tracking.observations.errors import explain
from lodewave.estimators.tracking.observations.kinds import Kind, Reals
from lodewave.estimators.tracking.observations.readings import Reading, preferences
from lodewave.estimators.tracking.particles import resampled

Box = tuple[float, float, float, float]

_LEAST_MARGIN_M = 3.0
_STRAY_S = 4.0
_SEARCH_PLACES = 8000
_SEARCH_ROUNDS = 4


@dataclass(frozen=True, slots=True)
class Region:
    """A box, from the filter's origin. The target strays about `margin_m` from it: 0 for a given area."""

    box_m: Box
    margin_m: float = 0.0

    @classmethod
    def around(cls, readings: Sequence[Reading]) -> "Region":
        """Signal strengths fit a far target as well as a weak one, so only they keep it close."""
        xs, ys = [reading.x_m for reading in readings], [reading.y_m for reading in readings]
        size_m = math.hypot(max(xs) - min(xs), max(ys) - min(ys))
        ranges_m = [reading.values[0] for reading in readings if reading.kind == "range"]
        bearings = any(reading.kind == "bearing" for reading in readings)
        margin_m = max(size_m * (1.0 if bearings or ranges_m else 0.1), min(ranges_m, default=0))
        return cls((min(xs), min(ys), max(xs), max(ys)), max(margin_m, _LEAST_MARGIN_M))

    @property
    def middle_m(self) -> tuple[float, float] | None:
        """None for a box too flat to be a room."""
        low_x, low_y, high_x, high_y = self.box_m
        short_m, long_m = sorted([high_x - low_x, high_y - low_y])
        return ((low_x + high_x) / 2, (low_y + high_y) / 2) if short_m > 0.2 * long_m else None

    def outside_m(self, places_m: Reals) -> Reals:
        """Both are [2, case]."""
        low, high = np.array(self.box_m, places_m.dtype).reshape(2, 2, 1)
        return places_m - np.minimum(np.maximum(places_m, low), high)

    def firmness(self, dt_s: Reals | float) -> Reals | float:
        """The precision, in 1/m², of being outside for one step."""
        return np.minimum(dt_s / _STRAY_S, 1.0) / self.margin_m**2 if self.margin_m else 1e3

    def anywhere_m(self, count: int, noise: Noise) -> States:
        low, high = np.reshape(self.box_m, (2, 2, 1))
        reach_m = 1.5 * self.margin_m
        return noise.generator.uniform(low - reach_m, high + reach_m, (2, count)).astype(np.float32)

    def likely_m(self, kinds: dict[str, Kind], readings: Sequence[Reading], noise: Noise) -> States:
        """Places that roughly fit the ranges and bearings, found by shrinking a blur.

        Particles spread over a whole floor would all miss a range that is good to decimetres.
        """
        places = self.anywhere_m(_SEARCH_PLACES, noise)
        blur_m = 6 * float(places.std(axis=1).max()) / math.sqrt(_SEARCH_PLACES)
        readings = [reading for reading in readings if reading.kind != "rssi"]
        fits = _log_fits(kinds, readings, places, blur_m)
        weights = np.exp(np.maximum(fits - fits.max(), -40))
        chosen = noise.generator.permutation(resampled(weights, noise.generator.random()))
        places = places[:, np.resize(chosen, noise.count)]
        # Metropolis steps part the copies without leaving the fit.
        fits = _log_fits(kinds, readings, places, blur_m)
        for _ in range(_SEARCH_ROUNDS):
            tried = places + blur_m * np.array([noise.normal(), noise.normal()])
            tried_fits = _log_fits(kinds, readings, tried, blur_m)
            taken = np.log1p(-noise.uniform()) < tried_fits - fits
            places, fits = np.where(taken, tried, places), np.where(taken, tried_fits, fits)
        return places if self.margin_m else (places - self.outside_m(places)).astype(np.float32)


def _log_fits(kinds: dict[str, Kind], readings: Sequence[Reading], places: States, blur_m: float) -> Reals:
    total = np.zeros(places.shape[1], np.float32)
    for reading in readings:
        kind, east, north = kinds[reading.kind], places[0] - reading.x_m, places[1] - reading.y_m
        values = np.array(reading.values, np.float32)[:, None]
        errors = kind.errors(values, east, north, reading.z_m)
        slope_x, slope_y = kind.slopes(east, north, reading.z_m)
        doubt = (slope_x**2 + slope_y**2) * blur_m**2 + sum(sd**2 for sd in kind.own_sds) / 2
        chances = np.array(preferences(len(errors)))[:, None]
        sd = 2 * (reading.sd or kind.typical_sd)
        total += np.log(explain(kind, values, errors, chances, sd, doubt, kind.usual_shares(values[0])).ratio)
    return total
