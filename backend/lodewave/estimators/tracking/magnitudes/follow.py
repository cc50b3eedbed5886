"""The default tracker: the particle filter over frames of rates, then the refined path."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from lodewave.estimators.arrays import Floats, normalised
from lodewave.estimators.tracking.ancestry import Ancestry
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.magnitudes.rates import OVERLAP
from lodewave.estimators.tracking.magnitudes.refine import Fit, refined
from lodewave.estimators.tracking.magnitudes.stretch import Stretch
from lodewave.estimators.tracking.magnitudes.walker import POLARITIES, VELOCITY, Walker, covariance
from lodewave.estimators.tracking.magnitudes.weighing import FrameOfRates
from lodewave.estimators.tracking.particles import ParticleFilter, Recovery
from lodewave.inputs import Start

_PARTICLES = 1500
_LAG_STEPS = 300
_RUNS = 2
"""Chance can kill the right way in the first frames, before the geometry has told the ways apart."""
_CLUSTERS, _CLUSTER_M = 2, 0.7
_FORGETTING = 0.02
_ANYWHERE_M = 6.0
_COST_OF_A_JUMP = 24.0


@dataclass(frozen=True, eq=False)
class Following:
    """`explained` is the share of the beats that the track accounts for, where that is known."""

    beliefs: list[Belief]
    speed_mps: float
    lost_at_s: list[float]
    explained: float = 1.0


class LiveFollower:
    """Takes one frame at a time, from `stretch` or from later stretches of the same place."""

    def __init__(self, stretch: Stretch, seed: int) -> None:
        self.tracker = _tracker(stretch, seed, _RUNS)

    def step(self, stretch: Stretch, frame: int, t_s: float, lead_s: float = 0.0) -> Belief:
        """Where the target is `lead_s` after the frame's centre, `t_s`."""
        _step(self.tracker, stretch, frame, t_s)
        states, weights = self.tracker.states, self.tracker.weights
        places_m = states[:2] + lead_s * bool(stretch.moving[frame]) * states[VELOCITY]
        spread_m2 = np.cov(places_m, aweights=weights, ddof=0) + covariance(states)[:2, :2] @ weights
        return _belief(t_s + lead_s, places_m @ weights, spread_m2)


def follow_live(stretch: Stretch, lead_s: float, seed: int) -> Following:
    """Each place is for `lead_s` after its frame's centre, which is when the frame is complete."""
    follower, beliefs, speeds_mps = LiveFollower(stretch, seed), [], []
    tracker = follower.tracker
    for frame in range(len(stretch.moving)):
        beliefs.append(follower.step(stretch, frame, (frame + 0.5) * stretch.hop_s, lead_s))
        speeds_mps.append(np.hypot(*tracker.states[VELOCITY]) @ tracker.weights)
    return Following(beliefs, float(np.median(np.array(speeds_mps)[stretch.moving])), tracker.lost_at_s)


def follow_smoothed(stretch: Stretch, seed: int) -> Following:
    """The likeliest of the filter's paths. Its covariance takes in the others, as far as they are likely."""
    fits, losses_s = [], []
    for run in range(_RUNS):
        tracker = _tracker(stretch, seed * _RUNS + run, 1)
        tracker.ancestry = ancestry = Ancestry(_LAG_STEPS, rows=VELOCITY.stop)
        _run(tracker, stretch)
        for particle in _leaders(tracker):
            signed = replace(
                stretch, rates=stretch.rates.signed(tracker.states[POLARITIES, particle].astype(float))
            )
            fits.append(_fit(signed, ancestry.path_m(particle), tracker.lost_at_s))
            losses_s.append(tracker.lost_at_s)
    chances = normalised(np.array([fit.log_evidence for fit in fits]) / OVERLAP)
    best = fits[chances.argmax()]
    apart_m = np.array([fit.path_m for fit in fits]) - best.path_m
    spreads_m2 = best.covariances_m2 + np.einsum("f,fki,fkj->kij", chances, apart_m, apart_m)
    beliefs = [
        _belief(k * stretch.hop_s, *one) for k, one in enumerate(zip(best.path_m, spreads_m2, strict=True))
    ]
    speed_mps = np.median(np.hypot(*np.diff(best.path_m, axis=0).T)[stretch.moving]) / stretch.hop_s
    return Following(beliefs, float(speed_mps), losses_s[chances.argmax()], best.explained)


def log_evidence(stretch: Stretch, seed: int) -> float:
    """How well any one target's motion explains these rates, to choose between readings of a scene."""
    tracker = _tracker(stretch, seed, 1)
    _run(tracker, stretch)
    return tracker.log_evidence


def _tracker(stretch: Stretch, seed: int, effort: int) -> ParticleFilter:
    walker, start = Walker(stretch.geometry, stretch.pace_mps), stretch.geometry.start
    count = _PARTICLES * effort * (4 if start is None else 2 if start.radius_m > 1 else 1)
    return ParticleFilter(walker, count=count, seed=seed, recovery=Recovery(walker.scatter))


def _step(tracker: ParticleFilter, stretch: Stretch, frame: int, t_s: float) -> None:
    assert isinstance(tracker.motion, Walker)
    tracker.motion.standing = standing = not stretch.moving[frame]
    tracker.step(t_s, None if standing else FrameOfRates(stretch, frame, tracker.noise))


def _run(tracker: ParticleFilter, stretch: Stretch) -> None:
    for frame in range(len(stretch.moving)):
        _step(tracker, stretch, frame, (frame + 0.5) * stretch.hop_s)


def _belief(t_s: float, place_m: Floats, spread_m2: Floats) -> Belief:
    return Belief(t_s, *map(float, (*place_m, spread_m2[0, 0], spread_m2[0, 1], spread_m2[1, 1])))


def _leaders(tracker: ParticleFilter) -> list[int]:
    """A particle from each of the heaviest clusters."""
    (x_m, y_m), left = tracker.states[:2], tracker.weights.copy()
    leaders: list[int] = []
    while len(leaders) < _CLUSTERS and left.sum() > 0.01:
        tried = np.argsort(-left)[:64]
        near = np.hypot(x_m[tried, None] - x_m, y_m[tried, None] - y_m) < _CLUSTER_M
        densest = int((near @ left).argmax())
        leaders.append(int(tried[densest]))
        left[near[densest]] = 0
    return leaders


def _fit(stretch: Stretch, descent: Floats, lost_at_s: list[float]) -> Fit:
    """Refines one particle's descent [frame, quantity], afresh from each time that the filter was lost."""
    moves_m = descent[:, VELOCITY] * stretch.hop_s * stretch.moving[:, None]
    cuts = sorted({0, *(int(t_s / stretch.hop_s) for t_s in lost_at_s), len(descent)})
    fits = []
    for first, last in pairwise(cuts):
        frames = slice(first, last)
        path_m = _walked_back(descent[frames, :2], moves_m[frames])
        start = stretch.geometry.start if first == 0 else None
        part = replace(stretch, rates=stretch.rates.during(frames), moving=stretch.moving[frames])
        fits.append(refined(part, path_m, start or Start(path_m[0, 0], path_m[0, 1], _ANYWHERE_M)))
    return Fit(
        np.concatenate([fit.path_m[:-1] for fit in fits] + [fits[-1].path_m[-1:]]),
        np.concatenate([fit.covariances_m2[:-1] for fit in fits] + [fits[-1].covariances_m2[-1:]]),
        sum(fit.log_evidence for fit in fits) - _COST_OF_A_JUMP * len(lost_at_s),
        float(np.average([fit.explained for fit in fits], weights=np.diff(cuts))),
    )


def _walked_back(places_m: Floats, moves_m: Floats) -> Floats:
    """A particle's places jump as it learns where it is, so its moves are undone from its last place."""
    path_m = np.empty((len(places_m) + 1, 2))
    path_m[-1] = places_m[-1] + moves_m[-1] / 2
    for frame in range(len(places_m) - 1, -1, -1):
        undone_m = path_m[frame + 1] - moves_m[frame]
        path_m[frame] = undone_m + _FORGETTING * (places_m[frame] - moves_m[frame] / 2 - undone_m)
    return path_m
