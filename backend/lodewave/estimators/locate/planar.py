"""Arithmetic on many symmetric 2×2 matrices at once, held as their three entries."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
"""Single precision in the inner loops, where it doubles the speed; double elsewhere."""
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Symmetric(NamedTuple):
    xx: Reals
    xy: Reals
    yy: Reals

    @property
    def determinant(self) -> Reals:
        return self.xx * self.yy - self.xy * self.xy

    def each(self, change: Callable[[Reals], Reals]) -> "Symmetric":
        return Symmetric(change(self.xx), change(self.xy), change(self.yy))

    def plus(self, other: "Symmetric") -> "Symmetric":
        return Symmetric(self.xx + other.xx, self.xy + other.xy, self.yy + other.yy)

    def scaled(self, factor: Reals | float) -> "Symmetric":
        return self.each(lambda entry: entry * factor)

    def widened(self, share: float, least: Reals | float = 0.0) -> "Symmetric":
        """In double precision, with a share of the trace on the diagonal: no longer singular."""
        xx, xy, yy = self.each(lambda entry: entry.astype(np.float64))
        added = share * (xx + yy) + least
        return Symmetric(xx + added, xy, yy + added)

    def inverse(self) -> "Symmetric":
        return Symmetric(self.yy, -self.xy, self.xx).scaled(1 / self.determinant)

    def times(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        return self.xx * x + self.xy * y, self.xy * x + self.yy * y

    def root_times(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        """By the symmetric square root, which turns unit scatter into scatter of this covariance."""
        root = np.sqrt(self.determinant)
        shifted = Symmetric(self.xx + root, self.xy, self.yy + root)
        return shifted.scaled(1 / np.sqrt(self.xx + self.yy + 2 * root)).times(x, y)

    def form(self, x: Reals, y: Reals) -> Reals:
        """vᵀAv: the squared Mahalanobis length of v, when this is the inverse of a covariance."""
        return np.abs((self.xx * x + 2 * self.xy * y) * x + self.yy * y * y)


def scatter(weights: Reals, x: Reals, y: Reals) -> Symmetric:
    """Σ w·vvᵀ over the first axis."""
    weighted_x = weights * x
    return Symmetric((weighted_x * x).sum(0), (weighted_x * y).sum(0), (weights * y * y).sum(0))


def pick(values: NDArray[Any], rows: Indices) -> NDArray[Any]:
    """Of (rows, fixes) values, each fix's own row or rows."""
    return np.asarray(values[rows, np.arange(values.shape[-1])])
