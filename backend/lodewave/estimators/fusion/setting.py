"""What is known of a site before anything is measured."""

import math
from dataclasses import dataclass

import shapely

from lodewave.estimators.fusion.walls import walls_of
from lodewave.inputs import Area, Start
from lodewave.inputs.plan import Plan
from lodewave_core.errors import InputError, require_between
from lodewave_core.pathloss import PathLoss

_OFF_FLOOR_M, _IN_OBSTACLE_M = 5.0, 15.0


@dataclass(frozen=True, slots=True)
class Setting:
    """`north_deg` is the magnetic bearing of the site's +y. `start` holds when the first data begins."""

    plan: Plan | None = None
    north_deg: float = 0.0
    area: Area | None = None
    start: Start | None = None
    path_loss: PathLoss | None = None

    def __post_init__(self) -> None:
        require_between("north_deg", self.north_deg, -720, 720)

    @property
    def bounds(self) -> Area | None:
        """The rectangle that the target stays in: `area`, or else the floor's."""
        return self.area or (self.plan.area if self.plan and self.plan.floor is not None else None)

    def open_start(self) -> Start | None:
        """A start that is in an obstacle or just off the floor is moved to open floor, and trusted less."""
        start, plan, walls = self.start, self.plan, walls_of(self.plan)
        if start is None or plan is None or walls is None:
            return start
        on_floor = plan.floor is None or shapely.intersects_xy(plan.floor, start.x_m, start.y_m)
        reach_m, (east_m, north_m) = _IN_OBSTACLE_M if on_floor else _OFF_FLOOR_M, walls.origin_m
        given_m = start.x_m - east_m, start.y_m - north_m
        if (open_m := walls.nearest_open_m(*given_m, reach_m + start.radius_m)) is None:
            where = "inside an obstacle" if on_floor else "off the plan's floor"
            raise InputError(
                f"the start ({start.x_m:g}, {start.y_m:g}) is over {reach_m:g} m {where}; "
                "give a place on open floor, in the plan's metres"
            )
        radius_m = min(start.radius_m + math.dist(given_m, open_m) / 2, 1e4)
        return Start(open_m[0] + east_m, open_m[1] + north_m, radius_m)
