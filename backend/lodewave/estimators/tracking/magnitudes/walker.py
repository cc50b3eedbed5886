"""The default's motion model.

A place that is only ever integrated from rates hardly changes its error, so plain particles soon run out of
variety. Here each particle is a Kalman filter over place and velocity, and only what is not Gaussian is
drawn: when the target turns, and which lobe and sign of each spectrum is its own.
"""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.noise import Noise

VELOCITY, _CURVING, _COVARIANCE, POLARITIES = slice(2, 4), 4, slice(5, 21), slice(21, None)
"""A receiver's polarity is −1 if its signs are the wrong way round, as when its direct path is blocked."""

_KERNEL_M = 0.4
_REVERSED, _REVERSING = 0.1, 0.002
# Chances for each frame, which is about as many wavelengths long at any pace.
_CORNER, _CHANGE_OF_GAIT = 0.05, 0.03
# Changes of velocity in a frame, along the way and across it, as shares of the pace.
_STRAIGHT_SDS, _CURVING_SDS, _CORNER_SDS = np.array([[0.01, 0.01], [0.06, 0.15], [0.3, 0.35]], np.float32)
_SLIP = 0.01


def covariance(states: States) -> States:
    """[4, 4, particle], a view."""
    return states[_COVARIANCE].reshape(4, 4, -1)


@dataclass
class Walker:
    """Goes straight or curves, and now and then turns a corner. After standing it may set off any way."""

    geometry: Geometry
    pace_mps: float
    standing: bool = True
    _has_stood: bool = True

    def start(self, noise: Noise) -> States:
        states = np.zeros((POLARITIES.start + len(self.geometry.ends_m), noise.count), np.float32)
        start = self.geometry.start
        kernel_m = min(start.radius_m / 2, _KERNEL_M) if start else _KERNEL_M
        less_m = 2 * kernel_m if kernel_m < _KERNEL_M else kernel_m / 2
        states[:2] = self.geometry.starts_m(noise.uniform(), noise.uniform(), less_m=less_m)
        covariance(states)[[0, 1], [0, 1]] = kernel_m**2 + 1e-6
        states[_CURVING] = noise.uniform() < 0.5
        for polarity in states[POLARITIES]:
            polarity[:] = np.where(noise.uniform() < _REVERSED, -1, 1)
        self._set_off(states, noise)
        return states

    def scatter(self, states: States, noise: Noise) -> None:
        states[:2] = self.geometry.anywhere_m(noise.uniform(), noise.uniform())
        states[_COVARIANCE] = 0
        covariance(states)[[0, 1], [0, 1]] = _KERNEL_M**2
        self._set_off(states, noise)

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        if self.standing:
            self._has_stood = True
            return
        if self._has_stood:
            self._has_stood = False
            self._set_off(states, noise)
            covariance(states)[[0, 1], [0, 1]] += (self.pace_mps * dt_s) ** 2
            return
        self._glide(states, dt_s / 2)
        self._steer(states, noise)
        self._glide(states, dt_s / 2)
        covariance(states)[[0, 1], [0, 1]] += (_SLIP * self.pace_mps * dt_s) ** 2
        for polarity in states[POLARITIES]:
            # Keeps the prior's odds in the long run.
            polarity[noise.uniform() < _REVERSING * np.where(polarity > 0, _REVERSED, 1 - _REVERSED)] *= -1

    def _set_off(self, states: States, noise: Noise) -> None:
        heading = 2 * np.pi * noise.uniform()
        states[VELOCITY] = 0.6 * self.pace_mps * np.array([np.cos(heading), np.sin(heading)])
        spread = covariance(states)
        spread[2:], spread[:, 2:] = 0, 0
        spread[[2, 3], [2, 3]] = (0.5 * self.pace_mps) ** 2

    @staticmethod
    def _glide(states: States, dt_s: float) -> None:
        spread = covariance(states)
        states[:2] += dt_s * states[VELOCITY]
        spread[:2] += dt_s * spread[2:]
        spread[:, :2] += dt_s * spread[:, 2:]

    def _steer(self, states: States, noise: Noise) -> None:
        spread, velocity, curving = covariance(states), states[VELOCITY], states[_CURVING]
        curving[:] = np.where(noise.uniform() < _CHANGE_OF_GAIT, 1 - curving, curving)
        sds = np.where(curving > 0, _CURVING_SDS[:, None], _STRAIGHT_SDS[:, None])
        turning = np.flatnonzero(noise.uniform() < _CORNER)
        angle = 2 * np.pi * noise.uniform()[turning]
        cosine, sine = np.cos(angle), np.sin(angle)
        east, north = velocity[:, turning]
        velocity[:, turning] = cosine * east - sine * north, sine * east + cosine * north
        spread[2:, :, turning], spread[:, 2:, turning] = 0, 0
        sds[:, turning] = _CORNER_SDS[:, None]
        way = velocity / (np.hypot(velocity[0], velocity[1]) + 1e-9)
        along, across = (sds * self.pace_mps) ** 2
        spread[2:, 2:] += (along - across) * way[:, None] * way
        spread[[2, 3], [2, 3]] += across
