"""Which way to walk next."""

import numpy as np

from lodewave.estimators.arrays import Floats, offsets_m, systematic_draw
from lodewave.estimators.walk.posterior import Posterior
from lodewave_core.estimates import Advice

_HEADINGS_DEG = np.arange(0.0, 360.0, 22.5)
_WAYS = offsets_m(_HEADINGS_DEG, 1.0)
_DISTANCE_M = 5.0
_NEAR_M = 13.0
_INFORMATION_WEIGHT = 1.5
_GUESSES = 128
# The middles of six equally likely slices of a normal distribution.
_OUTCOMES = np.array([-1.38, -0.67, -0.21, 0.21, 0.67, 1.38])
_LEAST_LOG_WEIGHT = -600.0


def advise(posterior: Posterior, step_length_m: float, facing_deg: float) -> Advice:
    steps = max(round(_DISTANCE_M / step_length_m), 1)
    if posterior.has_direction:
        merit = _merit(posterior, steps * step_length_m * _WAYS)
    else:
        # Every way is as good as any other, so spare the walker a turn.
        merit = np.cos(np.radians(_HEADINGS_DEG - facing_deg))
    ranked: list[int] = []
    for way in np.argsort(-merit, kind="stable").tolist():
        # The neighbour of a better way is no alternative to it.
        if (way - 1) % len(_WAYS) not in ranked and (way + 1) % len(_WAYS) not in ranked:
            ranked.append(way)
    ranked_deg = _HEADINGS_DEG[ranked].tolist()
    return Advice(ranked_deg[0], round(steps * step_length_m, 2), steps, tuple(ranked_deg[1:]))


def _merit(posterior: Posterior, ends_m: Floats) -> Floats:
    """For each end: what a reading there tells, less the bearing error left, less a toll for straying.

    Information alone leads under the access point, where a bearing means nothing. Bearing error alone leads
    ever farther away, where any bearing is easy and none is useful.
    """
    guesses = posterior.guesses.take(systematic_draw(posterior.weights, _GUESSES))
    expected_db, noise_db2 = posterior.model.predict(guesses, ends_m, posterior.shadowing_strength)
    expected_db -= expected_db.sum(axis=1, keepdims=True) / _GUESSES
    disagreement = (expected_db**2).sum(axis=1) / _GUESSES / noise_db2
    information = 0.5 * np.log1p(disagreement)

    # Axes: end, outcome, guess. Levels count in the noise's standard deviations.
    outcomes = np.sqrt(disagreement + 1)[:, None, None] * _OUTCOMES[:, None]
    misfit = outcomes - (expected_db / np.sqrt(noise_db2)[:, None])[:, None]
    weights = np.exp(np.maximum(-0.5 * misfit**2, _LEAST_LOG_WEIGHT))
    away_m = ends_m[:, :, None] - guesses.offsets_m
    range_m = np.sqrt(away_m[:, 0] ** 2 + away_m[:, 1] ** 2 + (posterior.blur_m2 + 0.3))
    pulls = weights @ (away_m / range_m[:, None]).transpose(0, 2, 1)
    resultant = np.hypot(pulls[..., 0], pulls[..., 1]) / weights.sum(axis=2)
    bearing_error = np.sqrt(1.0 - resultant).sum(axis=1) / len(_OUTCOMES)

    straying = np.log(np.maximum(range_m / _NEAR_M, 1.0)).sum(axis=1) / _GUESSES
    return np.asarray(_INFORMATION_WEIGHT * information - np.log(bearing_error) - straying)
