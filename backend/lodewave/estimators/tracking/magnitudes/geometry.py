"""The moving path of each receiver: its length, and how that changes with the target's place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.inputs import Area, Scene, Start

_POINT_M, _BODY_M = 0.1, 0.5
"""How far a target reaches above and below its centre. Even a point has some, to keep the slopes finite."""

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Geometry:
    """Places count from `origin_m`. `ends_m[receiver]` are the fixed ends (x, y, z) of its moving path."""

    origin_m: tuple[float, float]
    ends_m: tuple[tuple[tuple[float, float, float], ...], ...]
    start: Start | None
    area: Area | None
    pointlike: bool

    @classmethod
    def of(cls, scene: Scene, *, pointlike: bool) -> "Geometry":
        places_m = [(one.x_m, one.y_m, one.z_m) for one in scene.receivers]
        source_m = scene.transmitter_m if scene.measure == "passive" else None
        return cls.between(places_m, source_m, scene.start, scene.area, pointlike=pointlike)

    @classmethod
    def between(
        cls,
        receivers_m: Sequence[tuple[float, float, float]],
        source_m: tuple[float, float] | None,
        start: Start | None,
        area: Area | None,
        *,
        pointlike: bool = False,
    ) -> "Geometry":
        """`source_m` is the transmitter whose signal the target echoes, or None if it sends its own."""
        x0, y0, _ = receivers_m[0]
        source = [(source_m[0] - x0, source_m[1] - y0, 0.0)] if source_m else []
        return cls(
            (x0, y0),
            tuple(((x_m - x0, y_m - y0, z_m), *source) for x_m, y_m, z_m in receivers_m),
            start and Start(start.x_m - x0, start.y_m - y0, start.radius_m),
            area and Area(area.x_low_m - x0, area.y_low_m - y0, area.x_high_m - x0, area.y_high_m - y0),
            pointlike,
        )

    def legs(self, receiver: int, x_m: Array, y_m: Array) -> list[tuple[Array, Array, Array]]:
        """For each fixed end: the distance to it, and the x and y of the direction away from it."""
        legs, extent_m = [], _POINT_M if self.pointlike else _BODY_M
        for end_x_m, end_y_m, height_m in self.ends_m[receiver]:
            east_m, north_m = x_m - end_x_m, y_m - end_y_m
            length_m = np.sqrt(east_m * east_m + north_m * north_m + (height_m**2 + extent_m**2))
            legs.append((length_m, east_m / length_m, north_m / length_m))
        return legs

    def search_area(self) -> Area:
        """With no area given, the room is taken to reach a little beyond its devices."""
        if self.area:
            return self.area
        places_m = np.array([end[:2] for ends in self.ends_m for end in ends])
        low_m, high_m = places_m.min(axis=0), places_m.max(axis=0)
        margin_m = max(0.25 * float((high_m - low_m).max()), 1.0)
        return Area(*(low_m - margin_m), *(high_m + margin_m))

    def anywhere_m(self, first: Array, second: Array) -> Floats:
        """Places [2, particle] over the search area, from two rows of uniform draws."""
        area = self.search_area()
        return np.array(
            [
                area.x_low_m + first * (area.x_high_m - area.x_low_m),
                area.y_low_m + second * (area.y_high_m - area.y_low_m),
            ]
        )

    def starts_m(self, first: Array, second: Array, *, less_m: float = 0.0) -> Floats:
        """The same over the start's disc, narrowed by `less_m`."""
        if self.start is None:
            return self.anywhere_m(first, second)
        radius_m, angle = max(self.start.radius_m - less_m, 0.0) * np.sqrt(first), 2 * np.pi * second
        return np.array(
            [self.start.x_m + radius_m * np.cos(angle), self.start.y_m + radius_m * np.sin(angle)]
        )

    def outside_m(self, x_m: Array, y_m: Array) -> tuple[Array, Array]:
        """How far beyond the area's sides, signed; zeros with no area."""
        if self.area is None:
            return np.zeros_like(x_m), np.zeros_like(y_m)
        area = self.area
        return x_m - x_m.clip(area.x_low_m, area.x_high_m), y_m - y_m.clip(area.y_low_m, area.y_high_m)
