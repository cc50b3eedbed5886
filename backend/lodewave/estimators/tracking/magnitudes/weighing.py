"""The default's measurement model: one frame's rates, against each particle's own Kalman filter."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.magnitudes.rates import OVERLAP
from lodewave.estimators.tracking.magnitudes.stretch import SPEED_SCATTER, Stretch
from lodewave.estimators.tracking.magnitudes.walker import POLARITIES, VELOCITY, covariance
from lodewave.estimators.tracking.noise import Noise, Row


@dataclass(frozen=True)
class FrameOfRates:
    stretch: Stretch
    frame: int
    noise: Noise

    def __call__(self, states: States) -> Row:
        rates, spread = self.stretch.rates, covariance(states)
        east_m, north_m = self.stretch.geometry.outside_m(states[0], states[1])
        log_likelihoods = -0.5 * np.minimum(
            (east_m**2 + north_m**2) / (spread[0, 0] + spread[1, 1] + 0.01), 8
        )
        mixtures = np.stack([part[self.frame] for part in (rates.means_mps, rates.sds_mps, rates.shares)], 1)
        for receiver, mixture in enumerate(mixtures.astype(np.float32)):
            if mixture[2].any():
                log_likelihoods += self._update(states, *self._rate(states, receiver), mixture)
        if stated_mps := self.stretch.speed_mps:
            speed = np.hypot(states[2], states[3]) + 1e-9
            slopes = np.concatenate([np.zeros_like(states[:2]), states[VELOCITY] / speed])
            stated = np.array([[stated_mps], [SPEED_SCATTER * stated_mps], [0.8]], np.float32)
            log_likelihoods += self._update(states, speed, slopes, stated)
        return np.asarray(log_likelihoods / OVERLAP, np.float32)

    def _rate(self, states: States, receiver: int) -> tuple[Row, States]:
        """rate = Σ u·v over the path's legs, and its slopes against place and velocity."""
        rate, slopes = np.zeros_like(states[0]), np.zeros_like(states[:4])
        for length_m, east, north in self.stretch.geometry.legs(receiver, states[0], states[1]):
            away = east * states[2] + north * states[3]
            rate += away
            slopes += (
                (states[2] - away * east) / length_m,
                (states[3] - away * north) / length_m,
                east,
                north,
            )
        polarity = states[POLARITIES][receiver]
        return rate * polarity, slopes * polarity

    def _update(self, states: States, expected: Row, slopes: States, mixture: States) -> Row:
        """Draw each particle's component in proportion to its fit, and take that as its measurement."""
        (means, sds, shares), spread = mixture, covariance(states)
        gains = np.einsum("ijn,jn->in", spread, slopes)
        variances = np.maximum(np.einsum("in,in->n", gains, slopes), 0) + OVERLAP * sds[:, None] ** 2
        misses = means[:, None] - expected
        fits = np.exp(np.maximum(-0.5 * misses * misses / variances, -30)) / np.sqrt(variances)
        fits *= shares[:, None] * np.float32(self.stretch.span_mps / np.sqrt(2 * np.pi))
        for component in range(1, len(fits)):
            fits[component] += fits[component - 1]
        total = fits[-1] + (1 - shares.sum())
        chosen = (fits < self.noise.uniform() * total).sum(axis=0)
        pick = np.minimum(chosen, len(means) - 1) * len(total) + np.arange(len(total))
        weighted = gains * ((chosen < len(means)) / variances.take(pick))
        states[:4] += weighted * misses.take(pick)
        spread -= weighted[:, None] * gains
        return np.asarray(np.log(total))
