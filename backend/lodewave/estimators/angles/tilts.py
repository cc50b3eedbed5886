"""A turn made by hand or by wheels is a degree or two out, and the magnitudes show by how much."""

from dataclasses import replace

import numpy as np

from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.angles.moves import phased
from lodewave.estimators.angles.search import Beam

_STEP_RAD = np.radians(1.0)
_SLIPS_RAD = _STEP_RAD * np.arange(-5, 6)
_WORTHWHILE = 0.7


def with_tilts_corrected(beam: Beam, most_paths: int, rng: np.random.Generator) -> Model | None:
    """The model with other tilts, if a hypothesis of two sources or more fits far better under them."""
    best, best_ratio = None, _WORTHWHILE
    sizes = [paths for paths in beam.by_paths if 3 <= paths <= most_paths]
    for paths in sizes[-3:] if len(beam.model.apertures) > 1 else ():
        model, fits = beam.model, beam.by_paths[paths][:2]
        for route in range(1, len(model.apertures)):
            model, fits = _best_tilt(model, fits, route, rng)
        if (ratio := fits.cost[0] / beam.cost(paths)) < best_ratio:
            best, best_ratio = model, ratio
    return best


def _best_tilt(model: Model, fits: Fits, route: int, rng: np.random.Generator) -> tuple[Model, Fits]:
    found = []
    for slip_rad in _SLIPS_RAD:
        trial = _turned(model, route, slip_rad)
        amplitudes = fits.amplitudes.copy()
        amplitudes[:, route] = phased(trial, route, fits.directions, fits.strengths, rng)
        refined = trial.refine(Fits.joined([fits, replace(fits, amplitudes=amplitudes)]), 4)
        found.append(refined[[int(refined.cost.argmin())]])
    at = int(np.argmin([fit.cost[0] for fit in found]))
    trials = [_turned(model, route, _SLIPS_RAD[at] + step * _STEP_RAD) for step in (-0.5, 0, 0.5)]
    before, middle, after = (trial.refine(found[at], 4).cost[0] for trial in trials)
    offset = np.clip((before - after) / max(4 * (before - 2 * middle + after), 1e-12), -1, 1)
    model = _turned(trials[1], route, offset * _STEP_RAD)
    return model, model.refine(found[at], 5)


def _turned(model: Model, route: int, slip_rad: float) -> Model:
    apertures = list(model.apertures)
    apertures[route] = replace(apertures[route], tilt_rad=apertures[route].tilt_rad + slip_rad)
    return replace(model, apertures=apertures)
