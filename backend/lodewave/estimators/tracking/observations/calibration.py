"""Receivers' offsets as a Kalman filter inside each particle (Rao-Blackwellisation)."""

import math

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.kinds import Kind, Reals

MOST_RECEIVERS = 32
_DRIFT_S = 1800.0
"""Receivers' own offsets are slowly forgotten, so that a wrong one cannot stay for good."""


class Calibration:
    """Each particle has its own `means` [term, particle], and all share one covariance.

    The common terms come first. Past `MOST_RECEIVERS`, the one heard longest ago gives up its rows.
    """

    def __init__(self, kind: Kind, count: int) -> None:
        self._kind = kind
        self._prior = kind.common_covariance.copy()
        self._covariance = self._prior.copy()
        self._own_rows: dict[str, list[int]] = {}
        self.means: Reals = np.zeros((len(self._prior), count), np.float32)

    def rows(self, receiver: str) -> list[int]:
        """Those of the common terms, then the receiver's own."""
        own = self._own_rows.pop(receiver, None) or self._free_rows()
        self._own_rows[receiver] = own
        return [*range(len(self._kind.common_covariance)), *own]

    def variance(self, rows: list[int], terms: Reals) -> float:
        return float(terms @ self._covariance[rows][:, rows] @ terms)

    def update(self, rows: list[int], terms: Reals, pulls: Reals, precision: float) -> None:
        gain = self._covariance[:, rows] @ terms
        self.means += gain[:, None].astype(np.float32) * pulls
        self._covariance -= precision * gain[:, None] * gain

    def centre(self, terms: dict[str, Floats], weights: Reals) -> None:
        """Move the cloud's mean to these terms: for each receiver, the common ones and its own."""
        for receiver in [name for name in self._own_rows if name in terms]:
            rows = self.rows(receiver)
            self.means[rows] += (terms[receiver] - self.means[rows] @ weights)[:, None]

    def age(self, dt_s: float) -> None:
        common = len(self._kind.common_covariance)
        kept = np.ones(len(self.means))
        kept[common:] = math.exp(-min(dt_s / _DRIFT_S, 10))
        self.means[common:] *= np.float32(kept[-1])
        self._covariance = self._prior + kept[:, None] * kept * (self._covariance - self._prior)

    def _free_rows(self) -> list[int]:
        size = len(self._kind.own_sds)
        if len(self._own_rows) == MOST_RECEIVERS:
            rows = self._own_rows.pop(next(iter(self._own_rows)))
            self.means[rows] = self._covariance[rows] = self._covariance[:, rows] = 0
        else:
            rows = list(range(len(self.means), len(self.means) + size))
            self.means = np.pad(self.means, ((0, size), (0, 0)))
            self._prior, self._covariance = (
                np.pad(self._prior, (0, size)),
                np.pad(self._covariance, (0, size)),
            )
        self._prior[rows, rows] = self._covariance[rows, rows] = np.square(self._kind.own_sds)
        return rows
