"""What is known of a site before anything is measured."""

from dataclasses import dataclass

from lodewave.inputs import Area, Start
from lodewave.inputs.plan import Plan
from lodewave_core.errors import require_between
from lodewave_core.pathloss import PathLoss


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
