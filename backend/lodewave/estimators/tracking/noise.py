"""Random numbers for particles."""

import numpy as np
from numpy.typing import NDArray

Row = NDArray[np.float32]
"""One value for each particle."""

_POOL_ROWS = 32


class Noise:
    """Seeded rows of random numbers, which must not be written to.

    Fresh normal draws would cost more than the rest of a filter step. Each row is instead a window at a
    random place in one large pool, so a particle still meets unrelated values from step to step.
    """

    def __init__(self, count: int, seed: int) -> None:
        self.count = count
        self.generator = np.random.default_rng(seed % 2**64)
        half = self.generator.standard_normal(max(count, 4096) * _POOL_ROWS // 2, dtype=np.float32)
        # With each value's negative in it, the pool has no mean for the particles to drift by.
        self._normal = np.concatenate([half, -half])
        self._uniform = self.generator.random(len(self._normal), dtype=np.float32)
        self._normal.flags.writeable = self._uniform.flags.writeable = False

    def normal(self) -> Row:
        return self._window(self._normal)

    def uniform(self) -> Row:
        """In [0, 1)."""
        return self._window(self._uniform)

    def _window(self, pool: Row) -> Row:
        first = int(self.generator.random() * (len(pool) - self.count))
        return pool[first : first + self.count]
