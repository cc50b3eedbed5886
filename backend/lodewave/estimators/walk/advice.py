"""Which way to walk next."""

import numpy as np

from lodewave.estimators.arrays import Floats, offsets_m, systematic_draw
from lodewave.estimators.walk.posterior import Posterior
from lodewave_core.angles import turn_deg
from lodewave_core.estimates import Advice

_HEADINGS_DEG = np.arange(0.0, 360.0, 22.5)
_DISTANCE_M = 5.0
_NEAR_M = 13.0
_INFORMATION_WEIGHT = 1.5
_GUESSES = 128
# The middles of six equally likely slices of a normal distribution.
_OUTCOMES = np.array([-1.38, -0.67, -0.21, 0.21, 0.67, 1.38])
_ALTERNATIVES_APART_DEG = 40.0


def advise(posterior: Posterior, step_length_m: float, facing_deg: float) -> Advice:
    steps = max(round(_DISTANCE_M / step_length_m), 1)
    if posterior.has_direction:
        merit = _merit(posterior, offsets_m(_HEADINGS_DEG, steps * step_length_m))
    else:
        # Every way is as good as any other, so spare the walker a turn.
        merit = np.cos(np.radians(_HEADINGS_DEG - facing_deg))
    ranked_deg: list[float] = []
    for heading_deg in _HEADINGS_DEG[np.argsort(-merit, kind="stable")].tolist():
        if all(abs(turn_deg(better_deg, heading_deg)) > _ALTERNATIVES_APART_DEG for better_deg in ranked_deg):
            ranked_deg.append(heading_deg)
    return Advice(ranked_deg[0], round(steps * step_length_m, 2), steps, tuple(ranked_deg[1:]))


def _merit(posterior: Posterior, ends_m: Floats) -> Floats:
    """For each end: what a reading there tells, less the bearing error left, less a toll for straying.

    Information alone leads under the access point, where a bearing means nothing. Bearing error alone leads
    ever farther away, where any bearing is easy and none is useful.
    """
    guesses = posterior.guesses.take(systematic_draw(posterior.weights, _GUESSES))
    expected_db, noise_db2 = posterior.model.predict(guesses, ends_m, posterior.shadowing_strength)
    disagreement_db2 = expected_db.var(axis=0)
    information = 0.5 * np.log1p(disagreement_db2 / noise_db2)

    # Axes: guess, end, outcome.
    outcomes_db = expected_db.mean(axis=0)[:, None] + np.outer(
        np.sqrt(disagreement_db2 + noise_db2), _OUTCOMES
    )
    weights = np.exp(-0.5 * (outcomes_db - expected_db[..., None]) ** 2 / noise_db2[:, None]) + 1e-300
    weights /= weights.sum(axis=0)
    away_m = ends_m - guesses.offsets_m[:, None]
    range_m = np.sqrt((away_m**2).sum(axis=2) + posterior.blur_m2 + 0.3)
    resultant = np.linalg.norm(np.einsum("geo,ged->eod", weights, away_m / range_m[..., None]), axis=2)
    bearing_error = np.sqrt(1.0 - resultant).mean(axis=1)

    straying = np.maximum(np.log(range_m / _NEAR_M), 0.0).mean(axis=0)
    return np.asarray(_INFORMATION_WEIGHT * information - np.log(bearing_error) - straying)
