"""From a finished run of the filter to a track that keeps to the open floor."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lodewave.estimators.arrays import Floats, systematic_draw
from lodewave.estimators.fusion.cloud import Cloud, recentred
from lodewave.estimators.fusion.walls import Walls
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.observations.readings import Step
from lodewave.estimators.tracking.observations.smoothing import smoothed

_KEPT_DOUBT, _MOST_KEPT_M2 = 0.25, 1.0
"""Few ancestors survive, so their spread is too small: it gets this share of the live covariance."""
_RIVAL_PATHS = 64
_EASING_STEPS, _EASING_ROUNDS = 12, 6


def traced(cloud: Cloud, live: Sequence[Belief]) -> list[Belief]:
    """The mean of the survivors' ancestors at each moment."""
    beliefs = [_widened(*pair) for pair in zip(cloud.filter.smoothed(), live, strict=True)]
    ancestry = cloud.filter.ancestry
    if cloud.walls is None or ancestry is None:
        return beliefs
    means_m = _places_m(beliefs)
    drawn = np.unique(systematic_draw(cloud.filter.weights.astype(float), _RIVAL_PATHS)).tolist()
    paths_m = (ancestry.path_m(particle).T for particle in drawn)
    typical_m = min(paths_m, key=lambda path_m: float(np.hypot(*(path_m - means_m)).sum()))
    return _moved(beliefs, _round_walls(cloud.walls, means_m, typical_m))


def refined(cloud: Cloud, steps: Sequence[Step], guesses: list[Belief]) -> list[Belief]:
    """The least-squares fit of a target without steps. It knows no walls, and yields to the guesses there."""
    assert cloud.walls is not None
    fitted = smoothed(steps, guesses, cloud.sensors, cloud.knowns())
    return _moved(fitted, _round_walls(cloud.walls, _places_m(fitted), _places_m(guesses)))


def _round_walls(walls: Walls, wanted_m: Floats, lawful_m: Floats) -> Floats:
    """`wanted_m`, eased towards `lawful_m` wherever it would meet a wall.

    The mean of paths on both sides of a block of shops runs through it, though none of them does.
    """
    from scipy.ndimage import grey_dilation

    ramp = -np.abs(np.linspace(-1, 1, 2 * _EASING_STEPS + 1))
    shares, places_m = np.zeros(wanted_m.shape[1]), wanted_m
    for _ in range(_EASING_ROUNDS):
        met = walls.met(places_m[:, :-1], np.diff(places_m, axis=1))
        if not met.any():
            break
        struck = np.append(met, False) | np.append(False, met)
        shares = np.minimum(shares + struck * (0.1 + shares), 1)
        shares = grey_dilation(shares, structure=ramp, mode="nearest")
        places_m = wanted_m + shares * (lawful_m - wanted_m)
    return places_m


def _places_m(beliefs: Sequence[Belief]) -> Floats:
    return np.array([(belief.x_m, belief.y_m) for belief in beliefs]).T


def _moved(beliefs: Sequence[Belief], places_m: Floats) -> list[Belief]:
    return [recentred(belief, *place_m) for belief, place_m in zip(beliefs, places_m.T.tolist(), strict=True)]


def _widened(smooth: Belief, live: Belief) -> Belief:
    share = min(_KEPT_DOUBT, _MOST_KEPT_M2 / (live.xx_m2 + live.yy_m2 + 1e-9))
    return replace(
        smooth,
        xx_m2=smooth.xx_m2 + share * live.xx_m2,
        xy_m2=smooth.xy_m2 + share * live.xy_m2,
        yy_m2=smooth.yy_m2 + share * live.yy_m2,
    )
