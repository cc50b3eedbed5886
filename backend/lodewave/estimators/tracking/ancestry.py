"""Smoothing by descent: the past as seen from the particles that survived."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.belief import Belief, States, summarised
from lodewave.estimators.tracking.noise import Row

Parents = NDArray[np.intp] | None


class Ancestry:
    """Holds the first `rows` of up to twice `lag_steps` clouds. Older steps are settled, to bound memory."""

    def __init__(self, lag_steps: int, rows: int = 2) -> None:
        self._lag_steps, self._rows = lag_steps, rows
        self._open: list[tuple[float, States, Parents]] = []
        self._settled: list[Belief] = []
        self._settled_path_m: list[Floats] = []

    def add(self, t_s: float, states: States, parents: Parents, weights: Row) -> None:
        self._open.append((t_s, states[: self._rows].copy(), parents))
        if len(self._open) == 2 * self._lag_steps:
            settled_count = len(self._settled) + self._lag_steps
            self._settled_path_m.append(
                self._open_paths_m(np.array([weights.argmax()]))[0, : self._lag_steps]
            )
            self._settled = self.beliefs(weights)[:settled_count]
            del self._open[: self._lag_steps]

    def beliefs(self, weights: Row) -> list[Belief]:
        traced = self._traced_back(np.arange(len(weights)))
        return self._settled + [summarised(t_s, places, weights) for t_s, places in traced][::-1]

    def path_m(self, particle: int) -> Floats:
        """[step, row]: where one of the present particles came from."""
        return np.concatenate([*self._settled_path_m, self._open_paths_m(np.array([particle]))[0]])

    def _open_paths_m(self, particles: NDArray[np.intp]) -> Floats:
        places = [places for _, places in self._traced_back(particles)]
        return np.array(places[::-1], dtype=np.float64).transpose(2, 0, 1)

    def _traced_back(self, particles: NDArray[np.intp]) -> Iterator[tuple[float, States]]:
        for t_s, places, parents in reversed(self._open):
            yield t_s, places.take(particles, axis=1)
            if parents is not None:
                particles = parents[particles]
