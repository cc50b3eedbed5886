"""Where the access point may be, as weighted guesses: a coarse polar grid, then samples where it matters."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Complexes, Floats, bearings_deg, normalised, systematic_draw
from lodewave.estimators.walk.evidence import Evidence, Sighting
from lodewave.estimators.walk.signal import Guesses, SignalModel
from lodewave_core.angles import displacement_m
from lodewave_core.pathloss import PathLoss

COMPASS_SD_DEG = 5.0

_SPOKES, _RINGS = 36, 18
_NEAREST_M, _FARTHEST_M = 0.5, 200.0
_SAMPLES = 2048
_HEIGHTS_M = (1.5, 3.0)

# A phone stays connected to an access point that is typically this far from where it walks.
_TYPICAL_RANGE_M = 6.0
_RANGE_LOG_SD = 1.0
# Antenna patterns, walls and the walker's body are not in the model, so its likelihood is too sure of itself.
_TRUST = 0.8
_WRONG_SIGHTING_SHARE = 0.05
# 4 dB of shadowing on a slope of 1 dB a metre.
_READING_PLACES_M2 = 16.0

_CELL_DEG = 360.0 / _SPOKES
_CELL_LOG = np.log(_FARTHEST_M / _NEAREST_M) / _RINGS
_CELL_SPOKE, _CELL_RING = np.divmod(np.arange(_SPOKES * _RINGS), _RINGS)
# Roberts' R3 sequence: evenly spread points in the unit cube, so that the answer needs no random seed.
_SPREAD = np.outer(1.2207440846 ** -np.arange(1.0, 4.0), np.arange(1, _SAMPLES + 1)) % 1.0
_SAMPLE_HEIGHTS_M2 = np.interp(_SPREAD[2], (0, 1), _HEIGHTS_M) ** 2


def _as_complex(turn_cells: Floats, out_cells: Floats) -> Complexes:
    """North + i east, so that a product turns and scales."""
    return np.asarray(np.exp(out_cells * _CELL_LOG + 1j * np.radians(turn_cells * _CELL_DEG)))


def _guesses_at(places_m: Complexes, height_m2: Floats) -> Guesses:
    return Guesses(np.array([places_m.imag, places_m.real]), height_m2)


_CORNERS_M = _NEAREST_M * _as_complex(1.0 * _CELL_SPOKE, 1.0 * _CELL_RING)
_INTO_CELL = _as_complex(_SPREAD[0], _SPREAD[1])
_CENTRES_M = _CORNERS_M * _as_complex(np.array(0.5), np.array(0.5))
# A cell stands for an area, and must not be ruled out because its centre misses a sharp peak.
_GRID = _guesses_at(_CENTRES_M, np.mean(_HEIGHTS_M) ** 2 + abs(_CENTRES_M) ** 2 * _CELL_LOG**2 / 12)
_SPOKE_BEFORE, _SPOKE_AFTER = np.roll(np.arange(_SPOKES), 1), np.roll(np.arange(_SPOKES), -1)


@dataclass(frozen=True)
class Posterior:
    """`blur_m2` is the doubt, per axis, that drift leaves about the whole cloud's place.

    `bearings_deg` are from each guess to the phone, and may pass 360.
    `has_direction` is False while all that is known was heard where the phone stands.
    """

    guesses: Guesses
    bearings_deg: Floats
    weights: Floats
    blur_m2: float
    model: SignalModel
    shadowing_strength: int
    has_direction: bool

    def share_left_of(self, point_m: Floats, heading_deg: float, drift_m2: float = 0.0) -> Floats:
        """For each guess, the chance that it lies to the left of a line, given how vague both are."""
        # This tanh is the normal distribution function to within 0.02.
        left = np.array(displacement_m(heading_deg - 90.0, 0.8 / math.sqrt(self.blur_m2 + drift_m2 + 0.01)))
        return np.asarray(0.5 + 0.5 * np.tanh(left @ self.guesses.offsets_m - left @ point_m))


def compute_posterior(evidence: Evidence, path_loss: PathLoss) -> Posterior:
    model = SignalModel(evidence, path_loss)
    on_grid = _GRID.log_distances(model.places_m), _log_prior(_GRID, model, evidence)
    model.allow_for_drift(_GRID.take(systematic_draw(_weigh(model, *on_grid).sum(axis=0), 64)))
    proposal = _widened(_weigh(model, *on_grid).sum(axis=0))

    cells = systematic_draw(proposal, _SAMPLES)
    guesses = _guesses_at(_CORNERS_M[cells] * _INTO_CELL, _SAMPLE_HEIGHTS_M2)
    log_prior = _log_prior(guesses, model, evidence) - np.log(proposal[cells])
    joint = _weigh(model, guesses.log_distances(model.places_m), log_prior)
    # Each place counts by what it still tells of where the phone is now.
    telling = 1.0 / (_READING_PLACES_M2 + model.drift_m2)
    return Posterior(
        guesses,
        bearings_deg=(_CELL_SPOKE[cells] + _SPREAD[0]) * _CELL_DEG + 180.0,
        weights=joint.sum(axis=0),
        blur_m2=float(0.5 * model.drift_m2 @ telling / telling.sum()),
        model=model,
        shadowing_strength=int(joint.sum(axis=1).argmax()),
        has_direction=bool(evidence.sightings or model.places_m.any()),
    )


def _widened(cell_weights: Floats) -> Floats:
    """Flatten and spread the coarse answer, so that sampling from it misses nothing."""
    cells = np.sqrt(cell_weights).reshape(_SPOKES, _RINGS)
    shared = 0.3 * cells
    spread = cells + shared[_SPOKE_BEFORE] + shared[_SPOKE_AFTER]
    spread[:, 1:] += shared[:, :-1]
    spread[:, :-1] += shared[:, 1:]
    return np.asarray(spread.ravel() / spread.sum())


def _weigh(model: SignalModel, log_distances: NDArray[np.float32], log_prior: Floats) -> Floats:
    """Mass by [strength of shadowing, guess]."""
    return normalised(_TRUST * model.log_likelihoods(log_distances) + log_prior)


def _log_prior(guesses: Guesses, model: SignalModel, evidence: Evidence) -> Floats:
    """All but the signal, for guesses spread evenly in bearing and log range."""
    # Even over the ground that the walk covers, and thinning out beyond it.
    extent_m2, (east_m, north_m) = model.spread_m2.trace() + 1.0, guesses.offsets_m - model.centre_m[:, None]
    from_walk_m2 = east_m**2 + north_m**2 + extent_m2
    beyond_sds = (0.5 / _RANGE_LOG_SD) * np.log(from_walk_m2 / (_TYPICAL_RANGE_M**2 + extent_m2))
    total = np.log(guesses.ranges_m2 / from_walk_m2) - 0.5 * beyond_sds**2
    for sighting in evidence.sightings:
        total += _sighting_log_likelihood(guesses, evidence, sighting)
    return np.asarray(total)


def _sighting_log_likelihood(guesses: Guesses, evidence: Evidence, sighting: Sighting) -> Floats:
    seen_at_m = np.array([sighting.x_m - evidence.position.x_m, sighting.y_m - evidence.position.y_m])
    towards_m = seen_at_m[:, None] - guesses.offsets_m
    miss_deg = (bearings_deg(towards_m.T) - sighting.bearing_deg + 180.0) % 360.0 - 180.0
    drift_rad2 = (evidence.drift_m2 - sighting.drift_m2) / ((towards_m**2).sum(axis=0) + 0.25)
    variance_deg2 = sighting.sd_deg**2 + COMPASS_SD_DEG**2 + drift_rad2 * np.degrees(1.0) ** 2
    density = np.exp(-0.5 * miss_deg**2 / variance_deg2) / np.sqrt(2 * np.pi * variance_deg2)
    return np.asarray(np.log((1 - _WRONG_SIGHTING_SHARE) * density + _WRONG_SIGHTING_SHARE / 360.0))
