"""A plan as a grid, which thousands of particles can be checked against at every step."""

import functools
import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.observations.kinds import Reals
from lodewave.inputs.plan import Plan

Flags = NDArray[np.bool_]

_FINEST_M, _MOST_CELLS = 0.05, 4e6
_BORDER_M = 3.0
_MOST_PROBES = 400


class Walls:
    """Places are [2, case], in metres from `origin_m`. Walls are drawn about two cells thick."""

    def __init__(self, plan: Plan) -> None:
        from scipy.ndimage import distance_transform_cdt

        low_x, low_y, high_x, high_y = shapely.total_bounds(plan.walls).tolist()
        self.origin_m = low_x - _BORDER_M, low_y - _BORDER_M
        size_m = np.array([high_x - low_x, high_y - low_y]) + 2 * _BORDER_M
        self.cell_m = max(_FINEST_M, math.sqrt(size_m.prod() / _MOST_CELLS))
        self._shape = tuple(np.ceil(size_m / self.cell_m).astype(int) + 2)
        solid = self._covered(plan.obstacles)
        if plan.floor is not None:
            solid |= ~self._covered((plan.floor,))
        outlines = [shape.boundary if shape.area else shape for shape in plan.walls]
        drawn_m = shapely.get_coordinates(shapely.segmentize(outlines, self.cell_m / 2))
        columns, rows = ((drawn_m - self.origin_m) / self.cell_m - 0.5).astype(int).T
        for east, north in np.ndindex(2, 2):
            solid[columns + east, rows + north] = True
        self._clear_cells = np.minimum(distance_transform_cdt(~solid), 255).astype(np.uint8)

    def clearance_m(self, places_m: Reals) -> Reals:
        """To the nearest wall along the axes or diagonals, and 0 inside one."""
        return np.asarray(self._clear_cells_at(places_m) * np.float32(self.cell_m))

    def solid(self, places_m: Reals) -> Flags:
        return np.asarray(self._clear_cells_at(places_m) == 0)

    def met(self, places_m: Reals, moves_m: Reals) -> Flags:
        """Whether each move touches a wall."""
        lengths_m = np.hypot(*moves_m)
        near = np.flatnonzero(self.clearance_m(places_m) <= lengths_m + self.cell_m)
        met = np.zeros(len(lengths_m), bool)
        if len(near):
            probes = min(math.ceil(lengths_m[near].max() / self.cell_m) + 1, _MOST_PROBES)
            shares = np.arange(1, probes + 1, dtype=np.float32)[:, None] / probes
            met[near] = self.solid(places_m[:, None, near] + shares * moves_m[:, None, near]).any(axis=0)
        return met

    def nearest_open_m(self, x_m: float, y_m: float, reach_m: float) -> tuple[float, float] | None:
        """The place itself if it is open, and None if nothing within reach is."""
        place_m = np.array([[x_m], [y_m]])
        if not self.solid(place_m)[0]:
            return x_m, y_m
        for half_m in (min(1.0, reach_m), reach_m):
            line_m = np.linspace(-half_m, half_m, min(2 * math.ceil(half_m / self.cell_m), 200) + 1)
            offsets_m = np.reshape(np.meshgrid(line_m, line_m), (2, -1))
            distances_m = np.where(self.solid(place_m + offsets_m), np.inf, np.hypot(*offsets_m))
            if distances_m.min() <= half_m:
                east_m, north_m = offsets_m[:, distances_m.argmin()].tolist()
                return x_m + east_m, y_m + north_m
        return None

    def _clear_cells_at(self, places_m: Reals) -> NDArray[np.uint8]:
        (columns, rows), (width, height) = np.maximum(places_m / self.cell_m, 0), self._clear_cells.shape
        cells = np.minimum(columns, width - 1).astype(np.intp) * height
        cells += np.minimum(rows, height - 1).astype(np.intp)
        return np.asarray(self._clear_cells.take(cells))

    def _covered(self, shapes: tuple[BaseGeometry, ...]) -> Flags:
        """The cells whose middles lie in a polygon, by winding numbers summed along each column."""
        windings = np.zeros(self._shape, np.int32)
        for part in shapely.get_parts(shapes) if shapes else ():
            for number, ring in enumerate(shapely.get_rings(part)):
                corners = (shapely.get_coordinates(ring) - self.origin_m) / self.cell_m - 0.5
                _wind(windings, corners, 1 if ring.is_ccw == (number == 0) else -1)
        return np.asarray(windings.cumsum(axis=1, dtype=np.int32) > 0)


def _wind(windings: NDArray[np.int32], corners: Floats, sense: int) -> None:
    first, last = corners[:-1], corners[1:]
    begins, ends = np.ceil(np.sort([first[:, 0], last[:, 0]], axis=0)).astype(int)
    counts = ends - begins
    edges = np.repeat(np.arange(len(counts)), counts)
    columns = begins[edges] + np.arange(len(edges)) - (counts.cumsum() - counts)[edges]
    runs = (last - first)[edges]
    rows = first[edges, 1] + (columns - first[edges, 0]) * runs[:, 1] / runs[:, 0]
    np.add.at(windings, (columns, np.ceil(rows).astype(int)), sense * np.sign(runs[:, 0]).astype(np.int32))


@functools.lru_cache(maxsize=8)
def walls_of(plan: Plan | None) -> Walls | None:
    """All the targets of a site share one grid."""
    return Walls(plan) if plan is not None and plan.walls else None
