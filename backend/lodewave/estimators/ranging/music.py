"""Salman, Alsindi, Mihaylova and Kemp's estimate: the peaks of 1 / |noise-space part of a path|²."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.subspace import Comb, power, signal_subspace

MOST_PATHS = 16
_POINTS_PER_CELL = 16


@dataclass(frozen=True, eq=False)
class Music:
    """`delays` in cells, and the `noise` power of a subcarrier. `nulls` is the share of a path that lies
    in the noise space, at delays evenly spread over one period: the inverse of the pseudospectrum."""

    delays: Floats
    noise: float
    nulls: Floats


def music_delays(rows: Complexes, comb: Comb) -> Music:
    """From (snapshot, subcarrier) channel estimates. Fixed paths are coherent, hence the smoothing."""
    shifts, width = comb.windows.shape
    looks = rows[:, comb.windows].reshape(-1, width)
    # Windows overlap, so they are worth fewer looks than their number.
    signal, noise = signal_subspace(looks, len(looks) / 2, min(MOST_PATHS, shifts + len(rows)))
    size = len(comb.grid(_POINTS_PER_CELL))
    nulls = 1 - power(comb.correlate(signal, size, comb.slots[comb.windows[0]])).sum(axis=0) / width
    ring = np.concatenate([nulls[-1:], nulls, nulls[:1]])
    (dips,) = ((nulls < ring[:-2]) & (nulls <= ring[2:])).nonzero()
    dips = dips[nulls[dips].argsort()[: len(signal)]]
    # Fewer dips than paths means that some merged. The next deepest is then a sidelobe, not a path.
    dips = dips[nulls[dips] <= max(0.25, nulls.min())]
    before, after = ring[dips], ring[dips + 2]
    between = (before - after) / (2 * (before + after - 2 * nulls[dips]))
    return Music((dips + between) * (comb.period / size), noise, nulls)
