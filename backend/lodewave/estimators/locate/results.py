"""What localisation takes as prior knowledge, and what it answers."""

import math
from dataclasses import dataclass
from typing import Literal

from lodewave.estimators.arrays import principal_axes
from lodewave.inputs.limits import require_place
from lodewave_core.errors import require_between

Covariance = tuple[tuple[float, float], tuple[float, float]]
FixStatus = Literal[
    "ok", "ambiguous", "imprecise", "inconsistent", "outside_area", "too_few", "parallel", "no_crossing"
]

ELLIPSE_PROBABILITY = 0.9
ELLIPSE_CHI_SQUARE = -2 * math.log(1 - ELLIPSE_PROBABILITY)


@dataclass(frozen=True, slots=True)
class GaussianPrior:
    """The target is thought to be near this place, with a deviation of `sd_m` along each axis."""

    x_m: float
    y_m: float
    sd_m: float

    def __post_init__(self) -> None:
        require_place("prior: ", self.x_m, self.y_m)
        require_between("prior: sd_m", self.sd_m, 1e-3, 1e6)


@dataclass(frozen=True, slots=True)
class Rival:
    """Another place that explains the measurements, and the receivers that would be wrong there."""

    x_m: float
    y_m: float
    probability: float
    rejected: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class DirectPath:
    """The one of a receiver's several bearings, or ranges, that counted. `rank` 1 is the first listed."""

    receiver: str
    rank: int
    bearing_deg: float | None
    range_m: float | None


@dataclass(frozen=True, slots=True)
class Ellipse:
    """Half-axes, and the compass direction of the longer one in [0, 180)."""

    major_m: float
    minor_m: float
    major_deg: float

    @classmethod
    def of(cls, covariance_m2: Covariance) -> "Ellipse":
        """The 90% ellipse of a Gaussian."""
        along_m2, across_m2, axis_deg = principal_axes(covariance_m2)
        return cls(
            math.sqrt(ELLIPSE_CHI_SQUARE * along_m2),
            math.sqrt(ELLIPSE_CHI_SQUARE * across_m2),
            axis_deg % 180 % 180,
        )


@dataclass(frozen=True, slots=True)
class Fix:
    """A position, or the reason that there is none.

    `covariance_m2` is in the order x, y. `rejected` names the receivers whose measurement did not count.
    """

    status: FixStatus
    message: str
    x_m: float | None = None
    y_m: float | None = None
    covariance_m2: Covariance | None = None
    rejected: tuple[str, ...] = ()
    rival: Rival | None = None
    direct_paths: tuple[DirectPath, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def ellipse(self) -> Ellipse | None:
        """Holds the target nine times in ten."""
        return Ellipse.of(self.covariance_m2) if self.covariance_m2 else None
