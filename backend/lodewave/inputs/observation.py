"""One row of a measurement table."""

from dataclasses import dataclass

from lodewave.inputs.limits import require_place
from lodewave_core.errors import require_between

_FARTHEST_RANGE_M = 1e5


@dataclass(frozen=True, slots=True)
class Observation:
    """What a receiver at (`x_m`, `y_m`), `z_m` above the target, measured of it.

    `bearing_deg` points from the receiver to the target. `range_m` is the straight line, height included;
    a round-trip range close to its responder can be negative. Several observations of one receiver in one
    fix, or at one `t_s`, are alternative paths, strongest first, of which at most one is direct.
    """

    receiver: str
    x_m: float
    y_m: float
    z_m: float = 0.0
    t_s: float | None = None
    bearing_deg: float | None = None
    sd_deg: float | None = None
    range_m: float | None = None
    range_sd_m: float | None = None
    rssi_dbm: float | None = None

    def __post_init__(self) -> None:
        require_place("", self.x_m, self.y_m)
        for name, low, high in (
            ("z_m", -1e4, 1e4),
            ("t_s", -1e11, 1e11),
            ("bearing_deg", -720, 720),
            ("sd_deg", 1e-6, 180),
            ("range_m", -1e3, _FARTHEST_RANGE_M),
            ("range_sd_m", 1e-6, _FARTHEST_RANGE_M),
            ("rssi_dbm", -150, 50),
        ):
            if (value := getattr(self, name)) is not None:
                require_between(name, value, low, high)
