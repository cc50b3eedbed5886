"""A beam search over the number of paths and their angles.

Adding paths one by one to the reference finds them when it dominates. When it does not, the strongest beats
may be between other sources, so each route is also searched with free beats, and the best of those sets are
offered as angles to all the routes together.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.angles import moves
from lodewave.estimators.angles.counting import ECHO_BELOW_DB, levels_db
from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.arrays import Floats

MOST_PATHS = 13

_CLOSEST = 0.4
"""In resolutions. Closer paths can cancel each other and so mimic anything."""
_SAME = 0.25
_FAINTEST_REFERENCE = 0.15
_FALSE_ALARMS = 1e-3
_ROUNDING = 1e-5
"""A cost this low is left by the binning, even of exact magnitudes."""
_ROUTES_SEARCHED = 2
_MOSTLY = 0.9
_LIKELY_ECHO_DB = -10.0


@dataclass
class Beam:
    """The best few hypotheses found so far for each number of paths, best first."""

    model: Model
    width: int
    dominant: bool = False
    by_paths: dict[int, Fits] = field(default_factory=dict)

    def offer(self, candidates: Fits) -> None:
        if len(candidates) > self.width:
            candidates = self._best(self.model.refine(candidates, 3), self.width + 2)
        found = [self.model.refine(candidates, 6)]
        if candidates.paths in self.by_paths:
            found.append(self.by_paths[candidates.paths])
        self.by_paths[candidates.paths] = self._best(Fits.joined(found), self.width)

    def step_back(self, paths: int) -> bool:
        """A path that helped the search on its way may be idle now. Whether dropping one beat the record."""
        record = self.cost(paths - 1)
        self.offer(moves.shrunk(self.model, self.by_paths[paths][:1], 2))
        return self.cost(paths - 1) < 0.9 * record

    def cost(self, paths: int) -> float:
        return float(self.by_paths[paths].cost[0])

    def explained(self, cost: float) -> float:
        """The share of the fading, noise aside, that a fit of this cost accounts for."""
        noise = min(1.1 * self.model.noise_variance, cost)
        return float(np.clip(1 - (cost - noise) / max(self.cost(1) - noise, 1e-12), 0, 1))

    def handicapped(self, fits: Fits) -> Floats:
        """The cost, raised for what is implausible."""
        gaps = self.model.separations(fits.directions) + np.eye(fits.paths)
        cost = fits.cost * np.where(gaps.min(axis=(1, 2)) < _CLOSEST, 4.0, 1.0)
        if self.model.anchored:
            reference = fits.strengths[:, 0] / np.maximum(fits.strengths.max(axis=1), 1e-12)
            cost *= np.where(reference < _FAINTEST_REFERENCE, 2.0, 1.0)
            cost *= np.where(reference < 1, 1.5 if self.dominant else 1.0, 1.0) + 0.02 * (1 - reference)
            if len(self.model.apertures) > 1:
                cost *= np.where(self._crosses_over(fits), 1.3, 1.0)
        return np.asarray(cost)

    @staticmethod
    def _crosses_over(fits: Fits) -> NDArray[np.bool_]:
        """Whether a strong path lies on the side that a positive tilt turns towards."""
        strong = fits.strengths > 0.35 * fits.strengths[:, 1:].max(axis=1, keepdims=True)
        return np.asarray((strong & (np.sin(fits.directions) < 0)).any(axis=1))

    def _best(self, fits: Fits, count: int) -> Fits:
        lengths = np.array([[aperture.length] for aperture in self.model.apertures])
        cells = np.sort(self.model.beats(fits.directions), axis=2) * lengths
        if not self.model.anchored:
            cells -= cells[..., :1]
        alike = np.abs(cells[:, None] - cells).max(axis=(2, 3)) < _SAME
        if not self.model.anchored:
            alike |= np.abs(cells[:, None] - (cells[..., -1:] - cells[..., ::-1])).max(axis=(2, 3)) < _SAME
        kept: list[int] = []
        for row in np.argsort(self.handicapped(fits)).tolist():
            if len(kept) < count and not alike[row, kept].any():
                kept.append(row)
        return fits[kept]


def search(
    model: Model, dominant: bool, floor_db: float | None, rng: np.random.Generator
) -> tuple[Beam, int]:
    """The beam, and the number of paths worth keeping, the reference included."""
    joint = Beam(model, 4, dominant, {1: moves.lone_path(model)})
    free = []
    for aperture in model.apertures[:_ROUTES_SEARCHED]:
        alone = Model([aperture], anchored=False, curved=model.curved)
        free.append(Beam(alone, 5, by_paths={1: moves.lone_path(alone)}))
    most = min(MOST_PATHS, min(len(aperture.place) for aperture in model.apertures) // 4 + 1)
    faintest_db = min(ECHO_BELOW_DB, -(floor_db or 0))
    worthwhile, among_echoes = 1, False
    for paths in range(2, most + 1):
        parents = joint.by_paths[paths - 1]
        offers = [moves.grown(model, parents[:2] if among_echoes else parents, 2 if among_echoes else 3)]
        for route, beam in enumerate([] if among_echoes else free):
            if paths - 1 in beam.by_paths:
                beam.offer(moves.grown(beam.model, beam.by_paths[paths - 1], 4))
                offers.append(moves.anchored(model, route, beam.by_paths[paths][:2], rng))
                if paths > 3 and beam.step_back(paths):
                    joint.offer(moves.anchored(model, route, beam.by_paths[paths - 1][:1], rng))
        joint.offer(Fits.joined(offers))
        back = paths
        while back > 2 and joint.step_back(back):
            back -= 1
        for again in range(back, paths + 1) if back < paths else ():
            joint.offer(moves.grown(model, joint.by_paths[again - 1][:1], 3))
        best = joint.by_paths[paths][:1]
        worthwhile = _worthwhile(joint, paths)
        weakest_db = levels_db(model, best).min()
        explained = joint.explained(joint.cost(paths))
        among_echoes = weakest_db < _LIKELY_ECHO_DB and explained > _MOSTLY
        # Among equal sources the first few paths explain little, so a poor fit is given longer to improve.
        patience = 0 if explained > _MOSTLY else 3
        if worthwhile < paths - patience or (weakest_db < faintest_db and explained > _MOSTLY):
            break
    return joint, worthwhile


def _worthwhile(beam: Beam, most: int) -> int:
    """The number of paths beyond which the cost falls no more than the best of all directions would take
    out of pure noise."""
    apertures = beam.model.apertures
    bins, routes = sum(len(aperture.place) for aperture in apertures), len(apertures)
    unknowns = 1 + routes * (3 if beam.model.curved else 2)
    price = 2 * np.log(4 * max(aperture.length for aperture in apertures) / _FALSE_ALARMS) + 2 * unknowns
    chosen = 1
    for paths in range(2, most + 1):
        spare = max(bins - unknowns * paths, 1)
        gain = spare * np.log((beam.cost(chosen) + _ROUNDING) / (beam.cost(paths) + _ROUNDING))
        if gain > price * (paths - chosen):
            chosen = paths
    return chosen
