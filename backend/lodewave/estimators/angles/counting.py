"""Which of the fitted paths are sources, and which are echoes.

A dense route detects echoes far above its noise, so significance cannot tell. Strength has to: the line is
drawn through the widest gap in level that lies within a band below the strongest source.
"""

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.arrays import Floats

SOURCE_ABOVE_DB = -7.0
ECHO_BELOW_DB = -15.0
RESOLVED = 0.8
"""In resolutions. The weaker of two closer paths counts for less, as an echo can take a share of a source."""

_REFERENCE_WIDENING = 0.75
"""A beat with the reference of under a cycle or so along the route cannot be told from a drift in gain."""
_ALLOWED_DROP = 1.25


def levels_db(model: Model, fit: Fits) -> Floats:
    """Of each path but the reference, against the strongest of them."""
    strengths = fit.strengths[0]
    stronger = strengths[None, :] > strengths[:, None]
    stronger[1:, 0] = True
    gaps = model.separations_by_route(fit.directions[0])
    gaps[:, :, 0] *= _REFERENCE_WIDENING
    nearest = np.where(stronger, gaps, np.inf).min(axis=2)
    sizes = np.abs(fit.amplitudes[0])
    # A source shows on every route that can tell it from its neighbours.
    seen = np.where(nearest >= np.minimum(nearest.max(axis=0), 1), sizes, np.inf).min(axis=0)
    seen = np.minimum(strengths, _ALLOWED_DROP * seen)
    credited = np.maximum(seen * np.minimum(nearest.max(axis=0) / RESOLVED, 1) ** 2, 1e-12)[1:]
    return np.asarray(20 * np.log10(credited / credited.max()))


def choose_sources(levels: Floats, floor_db: float | None) -> tuple[NDArray[np.intp], float]:
    """The sources' path numbers, and by how many decibels their gap is wider than the next best."""
    order = np.argsort(-levels)
    falling = np.append(levels[order], -np.inf)
    if floor_db is not None:
        return order[levels[order] >= -floor_db] + 1, np.inf
    gaps = -np.diff(np.clip(falling, ECHO_BELOW_DB, SOURCE_ABOVE_DB))
    runner_up, widest = np.sort(np.append(gaps, 0.0))[-2:]
    return order[: gaps.argmax() + 1] + 1, float(widest - runner_up)
