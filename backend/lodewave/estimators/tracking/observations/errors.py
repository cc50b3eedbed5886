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
_TYPICAL_READINGS = 3.0
_HIDDEN = 1.7
"""A fitted track and offsets soak up lasting errors, whose variance is this many times what is left."""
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

    `shares` are [component, case], and `doubt` is a variance of the prediction. A case is a particle or a
    reading.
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


@dataclass(frozen=True, slots=True)
class Roughness:
    """How large errors are against their stated or typical deviation, and what share of them lasts."""

    scale: float = 1.0
    lasting: float = _TYPICAL_LASTING

    @classmethod
    def fitted(cls, squares: float, count: float, products: float, possible: float) -> "Roughness":
        """From sums over the readings, drawn towards a typical room when they are few."""
        trust = count / (count + _TYPICAL_READINGS)
        lasting = (products + _TYPICAL_READINGS * _TYPICAL_LASTING) / (possible + _TYPICAL_READINGS)
        lasting = min(max(lasting, 0.005), 1.0)
        growth = 1 + (_HIDDEN - 1) * lasting
        scale = math.sqrt(growth * (squares + 1e-9) / (count + 1e-9)) ** trust
        return cls(min(max(scale, 0.05), 50.0), _HIDDEN * lasting / growth)

    def towards(self, newer: "Roughness") -> "Roughness":
        """Quick to rise and slow to fall, for a target that stands shows little of its errors."""
        share = 0.7 if newer.scale > self.scale or newer.lasting < _TYPICAL_LASTING else 0.1
        return Roughness(
            self.scale + share * (newer.scale - self.scale), (self.lasting + 2 * newer.lasting) / 3
        )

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
