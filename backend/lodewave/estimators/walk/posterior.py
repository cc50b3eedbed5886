"""Where the access point may be, as weighted guesses: a coarse polar grid, then samples where it matters."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats, bearings_deg, normalised, offsets_m, systematic_draw
from lodewave.estimators.walk.evidence import Evidence
from lodewave.estimators.walk.signal import Guesses, SignalModel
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
_SPREAD = np.outer(np.arange(1, _SAMPLES + 1), 1.2207440846 ** -np.arange(1.0, 4.0)) % 1.0


@dataclass(frozen=True)
class Posterior:
    """`blur_m2` is the doubt, per axis, that drift leaves about the whole cloud's place.

    `has_direction` is False while all that is known was heard where the phone stands.
    """

    guesses: Guesses
    weights: Floats
    blur_m2: float
    model: SignalModel
    shadowing_strength: int
    has_direction: bool

    def share_left_of(self, point_m: Floats, heading_deg: float, drift_m2: float = 0.0) -> Floats:
        """For each guess, the chance that it lies to the left of a line, given how vague both are."""
        left_m = (self.guesses.offsets_m - point_m) @ offsets_m(np.array(heading_deg - 90.0), 1.0)
        # This tanh is the normal distribution function to within 0.02.
        return np.asarray(0.5 + 0.5 * np.tanh(0.8 * left_m / np.sqrt(self.blur_m2 + drift_m2 + 0.01)))


def compute_posterior(evidence: Evidence, path_loss: PathLoss) -> Posterior:
    model = SignalModel(evidence, path_loss)

    grid_m = _cell_points_m(_CELL_SPOKE + 0.5, _CELL_RING + 0.5)
    # A cell stands for an area, and must not be ruled out because its centre misses a sharp peak.
    grid = Guesses(grid_m, np.mean(_HEIGHTS_M) ** 2 + (grid_m**2).sum(axis=1) * _CELL_LOG**2 / 12)
    model.allow_for_drift(grid.take(systematic_draw(_weigh(grid, model, evidence).sum(axis=1), 64)))
    proposal = _widened(_weigh(grid, model, evidence).sum(axis=1))

    cells = systematic_draw(proposal, _SAMPLES)
    guesses = Guesses(
        _cell_points_m(_CELL_SPOKE[cells] + _SPREAD[:, 0], _CELL_RING[cells] + _SPREAD[:, 1]),
        np.interp(_SPREAD[:, 2], (0, 1), _HEIGHTS_M) ** 2,
    )
    joint = _weigh(guesses, model, evidence) / proposal[cells, None]
    joint /= joint.sum()
    # Each place counts by what it still tells of where the phone is now.
    blur_m2 = 0.5 * np.average(model.drift_m2, weights=1.0 / (_READING_PLACES_M2 + model.drift_m2))
    strength, has_direction = (
        int(joint.sum(axis=0).argmax()),
        bool(evidence.sightings or model.places_m.any()),
    )
    return Posterior(guesses, joint.sum(axis=1), float(blur_m2), model, strength, has_direction)


def _cell_points_m(spoke: Floats, ring: Floats) -> Floats:
    return offsets_m(spoke * _CELL_DEG, _NEAREST_M * np.exp(ring * _CELL_LOG))


def _widened(cell_weights: Floats) -> Floats:
    """Flatten and spread the coarse answer, so that sampling from it misses nothing."""
    cells = np.sqrt(cell_weights).reshape(_SPOKES, _RINGS)
    spread = cells + 0.3 * (np.roll(cells, 1, axis=0) + np.roll(cells, -1, axis=0))
    spread[:, 1:] += 0.3 * cells[:, :-1]
    spread[:, :-1] += 0.3 * cells[:, 1:]
    return np.asarray(spread.ravel() / spread.sum())


def _weigh(guesses: Guesses, model: SignalModel, evidence: Evidence) -> Floats:
    """Mass per guess and strength of shadowing, for guesses spread evenly in bearing and log range."""
    # Even over the ground that the walk covers, and thinning out beyond it.
    extent_m2 = model.places_m.var(axis=0).sum() + 1.0
    from_walk_m2 = ((guesses.offsets_m - model.places_m.mean(axis=0)) ** 2).sum(axis=1) + extent_m2
    beyond = 0.5 * np.log(from_walk_m2 / (_TYPICAL_RANGE_M**2 + extent_m2))
    log_prior = (
        np.log((guesses.offsets_m**2).sum(axis=1) / from_walk_m2) - 0.5 * (beyond / _RANGE_LOG_SD) ** 2
    )
    log_prior += _sightings_log_likelihood(guesses, evidence)
    return normalised(_TRUST * model.log_likelihoods(guesses) + log_prior[:, None])


def _sightings_log_likelihood(guesses: Guesses, evidence: Evidence) -> Floats:
    total = np.zeros(len(guesses.offsets_m))
    for sighting in evidence.sightings:
        seen_at_m = np.array([sighting.x_m - evidence.position.x_m, sighting.y_m - evidence.position.y_m])
        towards_m = seen_at_m - guesses.offsets_m
        miss_deg = (bearings_deg(towards_m) - sighting.bearing_deg + 180.0) % 360.0 - 180.0
        drift_rad2 = (evidence.drift_m2 - sighting.drift_m2) / ((towards_m**2).sum(axis=1) + 0.25)
        variance_deg2 = sighting.sd_deg**2 + COMPASS_SD_DEG**2 + drift_rad2 * np.degrees(1.0) ** 2
        density = np.exp(-0.5 * miss_deg**2 / variance_deg2) / np.sqrt(2 * np.pi * variance_deg2)
        total += np.log((1 - _WRONG_SIGHTING_SHARE) * density + _WRONG_SIGHTING_SHARE / 360.0)
    return total
