"""The density of a reading's error, and what is learnt of errors along the way."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lodewave.estimators.tracking.observations.kinds import Kind, Reals

LASTING_S = 4.0
"""Multipath belongs to the place, so a walker's errors last about this long."""
BLOCKED_S = 10.0
"""A wall stays in the way about this long."""
PRIOR_READINGS = 1.5
"""The weight of a kind's usual shares beside a receiver's recent readings."""
_PRIOR_WEIGHT = 10.0
_FINEST_SD_OF_SPAN = 2e-4


class Explanation(NamedTuple):
    """`ratio` is the density over an unrelated reading's, and `shares` [component, ...] say who explains it.

    `pull` is the log density's slope by the prediction and `precision` its curvature, were the shares fixed.
    `misfit` is the squared error in deviations, summed over the `scaled` share that has relative ones.
    """

    ratio: Reals
    shares: Reals
    pull: Reals
    precision: Reals
    scaled: Reals
    misfit: Reals


def explain(
    kind: Kind, errors: Reals, preferences: Reals, sd: Reals | float, doubt: Reals | float, shares: Reals
) -> Explanation:
    """`errors` are [alternative, case], of which at most one is direct; `shares` are [component, case].

    `doubt` is a variance of the prediction. A case is a particle or a reading.
    """
    table = np.array(kind.components, errors.dtype)[:, :, None, None]
    relative = table[:, 3]
    unit = np.where(relative, np.maximum(sd, _FINEST_SD_OF_SPAN * kind.span), 1).astype(errors.dtype)
    precisions = 1 / ((table[:, 2] * unit) ** 2 + doubt)
    offsets = errors - table[:, 1] * unit
    pulls = offsets * precisions
    squares = offsets * pulls
    # Subnormal numbers are slow, and so far out a reading is unrelated anyway.
    parts = np.exp(np.maximum(-0.5 * squares, -40))
    peak = (1 - kind.unrelated_share) * kind.span / math.sqrt(math.tau)
    parts *= peak * shares[:, None] * preferences * np.sqrt(precisions)
    ratio = parts.sum(axis=(0, 1)) + kind.unrelated_share
    parts /= ratio
    explained = parts.sum(axis=1)
    count = int(relative.sum())
    return Explanation(
        ratio,
        explained,
        (parts * pulls).sum(axis=(0, 1)),
        (explained * precisions[:, 0]).sum(axis=0),
        explained[:count].sum(axis=0),
        (parts[:count] * squares[:count]).sum(axis=(0, 1)),
    )


def usual_shares(kind: Kind) -> Reals:
    return np.array([component.share for component in kind.components])


@dataclass(slots=True)
class Roughness:
    """How large errors are against their stated or typical deviation, and what share of them lasts.

    Each is a ratio of running sums, which start as if from a few typical readings.
    """

    squares: float = _PRIOR_WEIGHT
    count: float = _PRIOR_WEIGHT
    products: float = 0.7 * _PRIOR_WEIGHT
    possible: float = _PRIOR_WEIGHT

    @property
    def scale(self) -> float:
        return min(max(math.sqrt(self.squares / self.count), 0.05), 30.0)

    def novelty(self, since_s: Reals | float) -> Reals:
        """What a reading is worth, from 0 to 1, that long after its receiver's last.

        It is the inverse of the errors' integrated autocorrelation.
        """
        lasting = min(max(self.products / self.possible, 0.02), 1.0)
        kept = np.exp(-np.maximum(since_s, 1e-3) / LASTING_S)
        return np.asarray((1 - kept) / (1 - kept + 2 * lasting * kept))

    def add(self, squares: float, count: float, products: float, possible: float, keep: float = 1.0) -> None:
        self.squares = keep * self.squares + squares
        self.count = keep * self.count + count
        if possible:
            self.products = keep * self.products + products
            self.possible = keep * self.possible + possible
