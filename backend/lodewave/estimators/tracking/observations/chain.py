"""Least squares over a chain of places and velocities, with some terms that all its links share."""

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.motion import wandering

_STATE = 4


def motion_blocks(dts_s: Floats) -> tuple[Floats, Floats]:
    """`Wander`'s precision at a pace of 1 m/s: its blocks on the diagonal, and those below them."""
    carried_s, kept, place, shared, speed = wandering(dts_s)
    moves = np.kron(
        np.array([[np.ones_like(kept), carried_s], [0 * kept, kept]]).transpose(2, 0, 1), np.eye(2)
    )
    noise = np.array([[place, shared], [shared, speed]]).transpose(2, 0, 1)
    precisions = np.kron(np.linalg.inv(noise), np.eye(2))
    diagonal = np.zeros((len(dts_s) + 1, _STATE, _STATE))
    diagonal[0, 2:, 2:] = np.eye(2)
    diagonal[1:] += precisions
    diagonal[:-1] += moves.transpose(0, 2, 1) @ precisions @ moves
    return diagonal, -precisions @ moves


class Chain:
    """The precision matrix [[A, B], [Bᵀ, C]], where A is block tridiagonal, factorised in linear time."""

    def __init__(self, diagonal: Floats, below: Floats, across: Floats, shared: Floats) -> None:
        from scipy.linalg import cholesky_banded

        band = np.zeros((2 * _STATE, len(diagonal), _STATE))
        for row, column in np.ndindex(_STATE, _STATE):
            band[_STATE + row - column, :-1, column] = below[:, row, column]
            if row >= column:
                band[row - column, :, column] = diagonal[:, row, column]
        self._factor = cholesky_banded(band.reshape(2 * _STATE, -1), lower=True, check_finite=False)
        self._across = across.reshape(-1, len(shared))
        self._leverage = self._solve_links(self._across)
        self._shared_precision = shared - self._across.T @ self._leverage

    @property
    def log_determinant(self) -> float:
        return float(2 * np.log(self._factor[0]).sum() + np.linalg.slogdet(self._shared_precision)[1])

    @property
    def shared_variances(self) -> Floats:
        return np.diag(np.linalg.inv(self._shared_precision))

    def solve(self, links: Floats, shared: Floats, free: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """The shared terms that are not `free` stay at 0."""
        alone = self._solve_links(links.ravel())
        terms, left = np.zeros(len(shared)), shared - self._across.T @ alone
        terms[free] = np.linalg.solve(self._shared_precision[free][:, free], left[free])
        return (alone - self._leverage @ terms).reshape(-1, _STATE), terms

    def covariances(self) -> tuple[Floats, Floats]:
        """[link, 2, 2] of the places: were the shared terms known, and with their doubt."""
        band = self._factor.reshape(2 * _STATE, -1, _STATE)
        diagonal, below = np.zeros((2, band.shape[1], _STATE, _STATE))
        for row, column in np.ndindex(_STATE, _STATE):
            below[:-1, row, column] = band[_STATE + row - column, :-1, column]
            if row >= column:
                diagonal[:, row, column] = band[row - column, :, column]
        # Takahashi's recursion gives the inverse's diagonal blocks without the rest of it.
        inverses = np.linalg.inv(diagonal)
        gains, blocks = below @ inverses, inverses.transpose(0, 2, 1) @ inverses
        for link in range(len(blocks) - 2, -1, -1):
            blocks[link] += gains[link].T @ blocks[link + 1] @ gains[link]
        leverage = self._leverage.reshape(len(blocks), _STATE, -1)[:, :2]
        shared = leverage @ np.linalg.inv(self._shared_precision) @ leverage.transpose(0, 2, 1)
        return blocks[:, :2, :2], blocks[:, :2, :2] + shared

    def _solve_links(self, right: Floats) -> Floats:
        from scipy.linalg import cho_solve_banded

        return np.asarray(cho_solve_banded((self._factor, True), right, check_finite=False))


def times(diagonal: Floats, below: Floats, states: Floats) -> Floats:
    """A block tridiagonal matrix times [link, state]."""
    product = np.einsum("nij,nj->ni", diagonal, states)
    product[1:] += np.einsum("nij,nj->ni", below, states[:-1])
    product[:-1] += np.einsum("nji,nj->ni", below, states[1:])
    return np.asarray(product)
