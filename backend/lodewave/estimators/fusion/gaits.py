"""What a phone says of its walker's motion, on any time axis."""

from dataclasses import dataclass

from lodewave_core.errors import require_between
from lodewave_core.measurements import Period

_LATEST_S, _INSTANT_S = 1e11, 1e-4


@dataclass(frozen=True, slots=True)
class Footfall:
    """A step, whose time need not count from the start of its walk. The heading is magnetic."""

    t_s: float
    length_m: float
    heading_deg: float | None = None

    def __post_init__(self) -> None:
        require_between("a step's t_s", self.t_s, -_LATEST_S, _LATEST_S)
        require_between("length_m", self.length_m, 0, 3)
        if self.heading_deg is not None:
            require_between("heading_deg", self.heading_deg, -720, 720)


@dataclass(frozen=True, slots=True)
class Gait:
    """All the steps from `start_s` to `t_s`: with none, the walker stood. The rest is as in `Period`."""

    start_s: float
    t_s: float
    steps: tuple[Footfall, ...] = ()
    north_known: bool = True
    north_shift_deg: float = 0.0

    def __post_init__(self) -> None:
        require_between("start_s", self.start_s, -_LATEST_S, _LATEST_S)
        require_between("t_s", self.t_s, self.start_s, _LATEST_S)
        require_between("north_shift_deg", self.north_shift_deg, 0, 180)


def gait_of(period: Period, origin_s: float) -> Gait:
    """`origin_s` is the time of the walk's first sample."""
    steps, t_s = [], origin_s + period.start_s
    for step in period.steps:
        # A step is known by its time, so no two may share one.
        t_s = max(origin_s + step.t_s, t_s + _INSTANT_S)
        steps.append(Footfall(t_s, step.length_m, step.heading_deg))
    end_s = max(origin_s + period.t_s, t_s)
    return Gait(origin_s + period.start_s, end_s, tuple(steps), period.north_known, period.north_shift_deg)
