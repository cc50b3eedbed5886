"""How a target moves when nothing measures its steps. Rows 2 and 3 are its velocity."""

import math
from collections.abc import Callable

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.noise import Noise

Places = Callable[[Noise], States]

COURSE_S = 8.0
"""A velocity is forgotten in about this time."""
CALMEST_MPS, BRISKEST_MPS = 0.25, 5.0
_PACE_S = 30.0


class ConstantVelocity:
    """The paper's (15), whose noise has a variance of 1 for each second, in place and velocity alike."""

    def __init__(self, places: Places) -> None:
        self._places = places

    def start(self, noise: Noise) -> States:
        return np.vstack([self._places(noise), noise.normal(), noise.normal()])

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        states[:2] += dt_s * states[2:4]
        for row in states:
            row += math.sqrt(dt_s) * noise.normal()


class Wander:
    """A velocity that fades and is renewed at random (an integrated Ornstein-Uhlenbeck process).

    Row 4 is the particle's pace, the deviation of that velocity. It changes now and then, so the cloud finds
    out whether it follows a trolley or a runner.
    """

    def __init__(self, places: Places) -> None:
        self._places = places

    def start(self, noise: Noise) -> States:
        pace = _paces(noise)
        return np.vstack([self._places(noise), pace * noise.normal(), pace * noise.normal(), pace])

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        np.copyto(states[4], _paces(noise), where=noise.uniform() < -math.expm1(-dt_s / _PACE_S))
        carried_s, kept, place, shared, speed = (float(value) for value in wandering(np.array(dt_s)))
        along = shared / math.sqrt(speed)
        apart = math.sqrt(max(place - along**2, 0.0))
        for axis in (0, 1):
            push = states[4] * noise.normal()
            states[axis] += carried_s * states[axis + 2] + along * push + apart * states[4] * noise.normal()
            states[axis + 2] = kept * states[axis + 2] + math.sqrt(speed) * push


def wandering(dt_s: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """For one axis: how much of the velocity goes into the place and how much is kept; then, at a pace of
    1 m/s, the place's variance, its covariance with the velocity, and the velocity's variance."""
    ratio = dt_s / COURSE_S
    faded = -np.expm1(-ratio)
    place = COURSE_S**2 * (2 * (ratio - faded) - faded**2)
    return COURSE_S * faded, 1 - faded, place, COURSE_S * faded**2, faded * (2 - faded)


def _paces(noise: Noise) -> States:
    return np.asarray(CALMEST_MPS * np.exp(math.log(BRISKEST_MPS / CALMEST_MPS) * noise.uniform()))
