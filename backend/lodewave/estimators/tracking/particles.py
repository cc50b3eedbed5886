"""The one particle filter. Every tracker is a motion model and measurement models handed to it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.tracking.ancestry import Ancestry
from lodewave.estimators.tracking.belief import Belief, States, summarised
from lodewave.estimators.tracking.noise import Noise, Row


class Motion(Protocol):
    def start(self, noise: Noise) -> States:
        """`noise.count` particles, drawn from what is known before any measurement."""

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        """Advance the particles in place."""


Measurement = Callable[[States], Row]
"""Each particle's log likelihood, against 0 for "this has nothing to do with the target".

That scale matters only to `Recovery`. A model that carries statistics in the particles, such as a Kalman
filter's, updates them in place.
"""


@dataclass(frozen=True, slots=True)
class Recovery:
    """What to do when lost: `scatter` takes a copy of the particles and spreads it out in place.

    The filter is lost when, over some run of steps, the measurements were e^`patience` times likelier to be
    unrelated to the target than to come from where the particles are (Page's CUSUM test).
    """

    scatter: Callable[[States, Noise], None]
    patience: float = 12.0


class ParticleFilter:
    """Sequential importance resampling with log weights.

    With `lag_steps`, it remembers the particles' descent for at least that many steps, for `smoothed`.
    `parents` are those of the present step's resampling, if it had one, for models that keep values of their
    own for each particle.
    """

    def __init__(
        self,
        motion: Motion,
        *,
        count: int,
        seed: int = 0,
        lag_steps: int = 0,
        recovery: Recovery | None = None,
        resample_below: float = 0.5,
    ) -> None:
        self.motion, self.recovery = motion, recovery
        self.noise = Noise(count, seed)
        self.states = np.ascontiguousarray(motion.start(self.noise), dtype=np.float32)
        self.log_evidence = 0.0
        self.lost_at_s: list[float] = []
        self.parents: NDArray[np.intp] | None = None
        self.ancestry = Ancestry(lag_steps) if lag_steps else None
        self._fewest_effective = resample_below * count
        self._t_s: float | None = None
        self._doubt = 0.0
        self._level_weights()

    def step(self, t_s: float, measurement: Measurement | None = None) -> Belief:
        """Move on to `t_s`, weigh the measurement made then, and say where the target is."""
        if self._t_s is not None and t_s < self._t_s:
            raise ValueError(f"time ran backwards, from {self._t_s} to {t_s}")
        lost = self.recovery is not None and self._doubt > self.recovery.patience
        parents = None
        if lost or float(self.weights @ self.weights) * self._fewest_effective > 1.0:
            parents = resampled(self.weights, self.noise.generator.random())
            self.states = self.states.take(parents, axis=1, mode="wrap")
            self._level_weights()
        self.parents = parents
        if lost:
            self._scatter_half(t_s)
        if self._t_s is not None and t_s > self._t_s:
            self.motion.move(self.states, t_s - self._t_s, self.noise)
        self._t_s = t_s
        if measurement is not None:
            self._weigh(measurement(self.states))
        if self.ancestry is not None:
            self.ancestry.add(t_s, self.states, parents, self.weights)
        return summarised(t_s, self.states, self.weights)

    def smoothed(self) -> list[Belief]:
        """Where the target was at each step so far, given what was measured afterwards too."""
        if self.ancestry is None:
            raise ValueError("smoothing needs lag_steps")
        return self.ancestry.beliefs(self.weights)

    def _level_weights(self) -> None:
        self._log_weights = np.full(self.noise.count, -math.log(self.noise.count), dtype=np.float32)
        self.weights: Row = np.full(self.noise.count, 1.0 / self.noise.count, dtype=np.float32)

    def _weigh(self, log_likelihoods: Row) -> None:
        log_weights = np.add(self._log_weights, log_likelihoods, dtype=np.float32)
        peak = float(log_weights.max())
        if not math.isfinite(peak):
            # No particle can explain it, so it cannot rank them either.
            self._doubt = math.inf
            return
        log_weights -= peak
        # Subnormal weights would slow every later sum down a hundredfold.
        weights = np.exp(np.maximum(log_weights, -40.0))
        total = float(weights.sum())
        weights /= total
        log_weights -= math.log(total)
        self.weights, self._log_weights = weights, log_weights
        self.log_evidence += peak + math.log(total)
        self._doubt = max(0.0, self._doubt - peak - math.log(total))

    def _scatter_half(self, t_s: float) -> None:
        """The other half stays, in case it was the measurements that went wrong."""
        assert self.recovery is not None
        scattered = self.states.copy()
        self.recovery.scatter(scattered, self.noise)
        self.states[:, ::2] = scattered[:, ::2]
        self.lost_at_s.append(t_s)
        self._doubt = 0.0


def resampled(weights: Row, offset: float) -> NDArray[np.intp]:
    """Systematic resampling in linear time: each new particle's parent, for an offset in [0, 1)."""
    count = len(weights)
    # A running sum of integers is exact, and four times faster than one of floats.
    ticks = (weights / weights.max() * 2.0**36).astype(np.int64).cumsum()
    edges = ticks.astype(np.float64)
    # Rounded up, or the last child could fall to a particle of no weight.
    edges *= math.nextafter(count / edges[-1], math.inf)
    edges += offset
    # New particle i descends from the first whose edge lies beyond i.
    return np.cumsum(np.bincount(edges[:-1].astype(np.intp), minlength=count)[:count])
