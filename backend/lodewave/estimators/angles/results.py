"""What an estimate of angles holds."""

from dataclasses import dataclass
from typing import Literal

AnglesMethod = Literal["default", "paper"]
AnglesStatus = Literal[
    "ok",
    "ambiguous",
    "uncertain_count",
    "poor_fit",
    "routes_disagree",
    "not_dominant",
    "no_sources",
    "no_solution",
    "route_too_short",
    "route_too_coarse",
]


@dataclass(frozen=True, slots=True)
class Echo:
    """A path too weak to count as a source. `power_db` is against the reference."""

    angle_deg: float
    power_db: float


@dataclass(frozen=True, slots=True)
class AnglesResult:
    """`angles_deg` ascend from the first route's axis and leave out the reference. Rely on them only when
    `status` is `ok`; otherwise they are the best guess, or empty.

    `sd_deg` and `power_db` (against the reference) go with them, one for one. `solutions_deg` lists every set
    of angles that fits, `angles_deg` first. A further route may be tilted by up to `max_tilt_deg` before a
    source crosses its axis. The paper's method gives no powers, echoes or `explained`, which is the share of
    the fading, noise aside, that the sources account for.
    """

    status: AnglesStatus
    message: str
    angles_deg: tuple[float, ...] = ()
    sd_deg: tuple[float, ...] = ()
    power_db: tuple[float, ...] = ()
    solutions_deg: tuple[tuple[float, ...], ...] = ()
    echoes: tuple[Echo, ...] = ()
    explained: float | None = None
    max_tilt_deg: float | None = None
    warnings: tuple[str, ...] = ()
