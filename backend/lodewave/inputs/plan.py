"""A floor plan, in the site's metres. Shapely is slow to import, so the package does not export this."""

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from lodewave.inputs.limits import require_place
from lodewave.inputs.scene import Area
from lodewave_core.errors import InputError, require_text

MOST_VERTICES = 500_000
MOST_ZONES = 5_000
WIDEST_M = 2_000.0
LONGEST_WALLS_M = 200_000.0


@dataclass(frozen=True, slots=True)
class Zone:
    """A named part of the floor. Zones may overlap."""

    name: str
    shape: BaseGeometry

    def __post_init__(self) -> None:
        require_text("a zone's name", self.name, 200)
        if not self.name or not self.shape.area > 0:
            raise InputError("a zone needs a name and a polygon")


@dataclass(frozen=True, slots=True)
class Plan:
    """Nobody leaves the `floor`, or crosses an obstacle, which is a polygon or a line."""

    floor: BaseGeometry | None = None
    obstacles: tuple[BaseGeometry, ...] = ()
    zones: tuple[Zone, ...] = ()

    def __post_init__(self) -> None:
        if self.floor is not None and not self.floor.area > 0:
            raise InputError("the floor must be a polygon")
        if len(self.zones) > MOST_ZONES:
            raise InputError(f"the plan has more than the limit of {MOST_ZONES:,} zones")
        if not (shapes := self._shapes()):
            return
        if shapely.get_num_coordinates(shapes).sum() > MOST_VERTICES:
            raise InputError(f"the plan has more than the limit of {MOST_VERTICES:,} vertices")
        low_x, low_y, high_x, high_y = shapely.total_bounds(shapes).tolist()
        require_place("plan: ", low_x, low_y)
        require_place("plan: ", high_x, high_y)
        if (width_m := max(high_x - low_x, high_y - low_y)) > WIDEST_M:
            raise InputError(
                f"the plan is {width_m:,.0f} m across, over the limit of {WIDEST_M:,.0f} m; "
                "its coordinates must be metres, not millimetres or pixels"
            )
        if sum(shape.length for shape in self.walls) > LONGEST_WALLS_M:
            raise InputError(f"the plan has more than the limit of {LONGEST_WALLS_M / 1000:.0f} km of walls")

    @property
    def walls(self) -> tuple[BaseGeometry, ...]:
        """Everything that a move must not meet: the obstacles, and the floor's outline."""
        return self.obstacles if self.floor is None else (*self.obstacles, self.floor.boundary)

    @property
    def area(self) -> Area | None:
        """The floor's bounds or, with no floor, those of all the rest. None when that has no extent."""
        if not (shapes := self._shapes() if self.floor is None else [self.floor]):
            return None
        low_x, low_y, high_x, high_y = shapely.total_bounds(shapes).tolist()
        return Area(low_x, low_y, high_x, high_y) if low_x < high_x and low_y < high_y else None

    def _shapes(self) -> list[BaseGeometry]:
        floors = [] if self.floor is None else [self.floor]
        return [*floors, *self.obstacles, *(zone.shape for zone in self.zones)]
