"""From a search to one set of sources, with a second look where the plain model fits badly."""

from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.angles.counting import RESOLVED, choose_sources, levels_db
from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.angles.search import Beam, search
from lodewave.estimators.angles.tilts import with_tilts_corrected
from lodewave.estimators.arrays import Floats

_WELL_EXPLAINED = 0.9
_SHORTEST_BENT = 7.0
"""In wavelengths. Along a shorter route a wavefront hardly bends, and a bend would only hide a source."""


@dataclass(frozen=True, eq=False)
class Solution:
    """`full` has the reference, then `count` sources, then echoes. `bare` is the best fit with no echoes.

    `margin_db` is how clearly this count beats the next. `crowded` says that two paths of some strength lie
    side by side, as when one source is smeared by a bent wavefront or a wrong tilt. `merged` says that a
    strong path was too close to another to be counted.
    """

    beam: Beam
    full: Fits
    bare: Fits
    count: int
    margin_db: float
    crowded: bool
    merged: bool

    @property
    def model(self) -> Model:
        return self.beam.model

    @property
    def explained(self) -> float:
        return self.beam.explained(float(self.bare.cost[0]))

    def sd_rad(self) -> Floats:
        """The Cramér-Rao bound for the sources, with all else that the routes hold counted as noise. That
        rest is not white: it lies within the band of beats, which has 4 degrees of freedom per wavelength."""
        apertures = self.model.apertures
        bins = sum(len(aperture.place) for aperture in apertures)
        freedom = min(bins, 4 * sum(aperture.length for aperture in apertures))
        noise = min(self.model.noise_variance, float(self.bare.cost[0]))
        curvature = self.model.normal_equations(self.bare)[0][0]
        spare = max(1 - len(curvature) / freedom, 0.25)
        variance = noise / bins + (self.bare.cost[0] - noise) / (freedom * spare)
        if self.model.curved:
            # What a parabola leaves of a spherical wave resembles a change of angle more than noise does.
            variance *= 4
        inverse = np.linalg.inv(curvature + 1e-5 * np.eye(len(curvature)))
        return np.asarray(np.sqrt(variance * np.abs(np.diag(inverse)[1 : self.count + 1])))


def solve(model: Model, dominant: bool, floor_db: float | None, seed: int) -> Solution | None:
    """None when the magnitudes show no fading beyond their noise."""

    def attempt(model: Model) -> Solution | None:
        beam, paths = search(model, dominant, floor_db, np.random.default_rng(seed))
        return _solution(beam, paths, floor_db) if paths > 1 else None

    best = attempt(model)
    if best and (turned := _retilted(best, seed)):
        best = _simpler(best, attempt(turned))
    if best and _may_be_near(best):
        best = _simpler(best, attempt(replace(best.model, curved=True)))
        if best.model.curved and (turned := _retilted(best, seed)):
            best = _simpler(best, attempt(turned))
    return best


def _retilted(solution: Solution, seed: int) -> Model | None:
    if solution.explained > 0.95 and not solution.crowded:
        return None
    return with_tilts_corrected(solution.beam, solution.count + 2, np.random.default_rng(seed))


def _solution(beam: Beam, paths: int, floor_db: float | None) -> Solution:
    model = beam.model
    fit = model.refine(beam.by_paths[paths][:1], 10)
    levels = levels_db(model, fit)
    sources, margin_db = choose_sources(levels, floor_db)
    kept = np.r_[0, sources]
    gaps = model.separations(fit.directions[0])
    echoes = [path for path in range(paths) if gaps[path, kept].min() > RESOLVED]
    full = model.refine(fit.with_paths(np.r_[kept, echoes].astype(int)[None]), 8)
    bare = model.refine(fit.with_paths(kept[None]), 10)
    beam.offer(bare)
    strong = fit.strengths[0] > 0.3 * fit.strengths[0, sources].max()
    crowded = bool(np.triu(gaps[np.ix_(strong, strong)] < 1.6, 1).any())
    dropped = np.setdiff1d(np.arange(paths), np.r_[kept, echoes]).astype(int)
    merged = bool((fit.strengths[0, dropped] > 0.6 * fit.strengths[0, sources].max()).any())
    return Solution(beam, full, bare, len(sources), margin_db, crowded, merged)


def _simpler(plain: Solution, other: Solution | None) -> Solution:
    """`other` has more freedom, so it has to fit far better than the same number of sources did before."""
    if other is None:
        return plain
    before = plain.beam.cost(min(other.count + 1, max(plain.beam.by_paths)))
    left, left_before = 1 - other.explained, 1 - plain.beam.explained(before)
    much_better = left < 0.6 * left_before and other.bare.cost[0] < 0.8 * before
    fewer = other.count <= plain.count or plain.explained < _WELL_EXPLAINED
    return other if much_better and fewer and left < 1.3 * (1 - plain.explained) + 0.003 else plain


def _may_be_near(solution: Solution) -> bool:
    if max(aperture.length for aperture in solution.model.apertures) < _SHORTEST_BENT:
        return False
    if solution.crowded or solution.explained < _WELL_EXPLAINED:
        return True
    bent = replace(solution.model, curved=True).refine(solution.bare, 4)
    return bool(bent.cost[0] < 0.6 * solution.bare.cost[0])
