"""The density of a reading's error, and what is learnt of errors along the way."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lodewave.estimators.tracking.observations.kinds import Kind, Reals

BLOCKED_S = 10.0
"""A wall stays in the way about this long."""
PRIOR_READINGS = 1.5
"""The weight of a kind's usual shares beside a receiver's recent readings."""
_TYPICAL_LASTING = 0.6
_PRIOR_WEIGHT = 10.0
_FINEST_SD_OF_SPAN = 2e-4


class Explanation(NamedTuple):
    """`ratio` is the density over an unrelated reading's, and `shares` [component, ...] say who explains it.

    `pull` is the log density's slope by the prediction and `precision` its curvature, were the shares fixed.
    `misfit` is the squared error in deviations, summed over the `scaled` share that is no detour.
    """

    ratio: Reals
    shares: Reals
    pull: Reals
    precision: Reals
    scaled: Reals
    misfit: Reals


def explain(
    kind: Kind,
    values: Reals,
    errors: Reals,
    chances: Reals,
    sd: Reals | float,
    doubt: Reals | float,
    shares: Reals,
) -> Explanation:
    """`values`, their `errors` and their `chances` of being the direct path are [alternative, case].

    `shares` are [component, case], and `doubt` is a variance of the prediction. A case is a particle or a reading.
    """
    _, means, sds, detours, detour_sds = np.array(kind.components, errors.dtype).T[:, :, None, None]
    sd = np.asarray(np.maximum(sd, _FINEST_SD_OF_SPAN * kind.span), errors.dtype)
    precisions = 1 / ((sds * sd) ** 2 + (detour_sds * values) ** 2 + doubt)
    offsets = errors - (means * sd + detours * np.abs(values))
    pulls = offsets * precisions
    squares = offsets * pulls
    # Subnormal numbers are slow, and so far out a reading is unrelated anyway.
    parts = np.exp(np.maximum(-0.5 * squares, -40))
    peak = (1 - kind.unrelated_share) * kind.span / math.sqrt(math.tau)
    parts *= peak * shares[:, None] * chances * np.sqrt(precisions)
    ratio = parts.sum(axis=(0, 1)) + kind.unrelated_share
    parts /= ratio
    explained = parts.sum(axis=1)
    count = sum(not component.detour for component in kind.components)
    return Explanation(
        ratio,
        explained,
        (parts * pulls).sum(axis=(0, 1)),
        (parts * precisions).sum(axis=(0, 1)),
        explained[:count].sum(axis=0),
        (parts[:count] * squares[:count]).sum(axis=(0, 1)),
    )


@dataclass(slots=True)
class Roughness:
    """How large errors are against their stated or typical deviation, and what share of them lasts.

    Each is a ratio of running sums, which start as if from a few typical readings.
    """

    squares: float = _PRIOR_WEIGHT
    count: float = _PRIOR_WEIGHT
    products: float = _TYPICAL_LASTING * _PRIOR_WEIGHT
    possible: float = _PRIOR_WEIGHT

    @property
    def scale(self) -> float:
        return min(max(math.sqrt(self.squares / self.count), 0.05), 30.0)

    @property
    def lasting(self) -> float:
        return min(max(self.products / self.possible, 0.02), 1.0)

    def severity(self, kind: Kind, stated_sd: Reals | float) -> Reals:
        """How much multipath the errors show, from 0 to 1 for that of a typical room."""
        size = self.scale * np.where(stated_sd, stated_sd / kind.typical_sd, 1.0)
        return np.asarray(np.minimum(size, 1.0) * min(self.lasting / _TYPICAL_LASTING, 1.0))

    def novelty(self, kind: Kind, since_s: Reals | float) -> Reals:
        """What a reading is worth, from 0 to 1, that long after its receiver's last.

        It is the inverse of the errors' integrated autocorrelation.
        """
        kept = np.exp(-np.maximum(since_s, 1e-3) / kind.lasting_s)
        return np.asarray((1 - kept) / (1 - kept + 2 * self.lasting * kept))

    def add(self, squares: float, count: float, products: float, possible: float, keep: float = 1.0) -> None:
        self.squares = keep * self.squares + squares
        self.count = keep * self.count + count
        if possible:
            self.products = keep * self.products + products
            self.possible = keep * self.possible + possible
