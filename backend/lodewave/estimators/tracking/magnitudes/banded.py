"""Least squares over a path whose equations each touch a few successive places."""

import numpy as np

from lodewave.estimators.arrays import Floats

_BAND = 6


class PathEquations:
    """Normal equations over the x and y of each place, in lower banded form."""

    def __init__(self, places: int) -> None:
        self._band, self._pull = np.zeros((_BAND, 2 * places)), np.zeros(2 * places)

    def add(self, slopes: Floats, misses: Floats, weights: Floats | float) -> None:
        """Row k of `slopes` [row, 2 × places it touches] starts at place k."""
        rows, width = slopes.shape
        for first in range(width):
            weighted = weights * slopes[:, first]
            self._pull[first::2][:rows] += weighted * misses
            for second in range(first, width):
                self._band[second - first, first::2][:rows] += weighted * slopes[:, second]

    def solve(self) -> tuple[Floats, Floats]:
        """The change of each place, and the Cholesky factor."""
        from scipy.linalg import cho_solve_banded, cholesky_banded

        self._band[0] *= 1 + 1e-12
        factor = cholesky_banded(self._band, lower=True, check_finite=False)
        return cho_solve_banded((factor, True), self._pull, check_finite=False).reshape(-1, 2), factor


def place_covariances(factor: Floats) -> Floats:
    """[place, 2, 2] of the inverse of a banded matrix, from its Cholesky factor (Takahashi's recurrence)."""
    size = factor.shape[1]
    block, blocks = np.zeros((_BAND, _BAND)), np.empty((size // 2, 2, 2))
    for row in range(size - 1, -1, -1):
        below = factor[1:, row] / factor[0, row] * (np.arange(1, _BAND) < size - row)
        block[1:, 1:] = block[:-1, :-1].copy()
        block[0, 1:] = block[1:, 0] = -below @ block[1:, 1:]
        block[0, 0] = 1 / factor[0, row] ** 2 - below @ block[0, 1:]
        if row % 2 == 0:
            blocks[row // 2] = block[:2, :2]
    return blocks
