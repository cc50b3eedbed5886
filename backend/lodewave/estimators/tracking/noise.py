"""Random numbers for particles."""

import copy
import functools
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Row = NDArray[np.float32]
"""One value for each particle."""

_POOL_ROWS = 32
_ANY_SEED = np.random.SeedSequence(0)


class Noise:
    """Seeded rows of random numbers, which must not be written to.

    Fresh normal draws would cost more than the rest of a filter step. Each row is instead a window at a
    random place in one large pool, so a particle still meets unrelated values from step to step.
    """

    def __init__(self, count: int, seed: int) -> None:
        self.count = count
        self._normal, self._uniform, state = _pools(max(count, 4096) * _POOL_ROWS, seed % 2**64)
        self.generator = _generator_at(state)

    def __deepcopy__(self, _memo: object) -> "Noise":
        other = copy.copy(self)
        other.generator = _generator_at(self.generator.bit_generator.state)
        return other

    def normal(self) -> Row:
        return self._window(self._normal)

    def uniform(self) -> Row:
        """In [0, 1)."""
        return self._window(self._uniform)

    def _window(self, pool: Row) -> Row:
        first = int(self.generator.random() * (len(pool) - self.count))
        return pool[first : first + self.count]


@functools.lru_cache(maxsize=2)
def _pools(size: int, seed: int) -> tuple[Row, Row, Mapping[str, Any]]:
    """Normal and uniform, and the generator's state after them. A site's targets all share one pair."""
    generator = np.random.default_rng(seed)
    half = generator.standard_normal(size // 2, dtype=np.float32)
    # With each value's negative in it, the pool has no mean for the particles to drift by.
    normal, uniform = np.concatenate([half, -half]), generator.random(size, dtype=np.float32)
    normal.flags.writeable = uniform.flags.writeable = False
    return normal, uniform, generator.bit_generator.state


def _generator_at(state: Mapping[str, Any]) -> np.random.Generator:
    bits = np.random.PCG64(_ANY_SEED)
    bits.state = state  # type: ignore[assignment]  # a PCG64's own
    return np.random.Generator(bits)
