"""What a range, a bearing and a signal strength say of a place, and how each goes wrong.

measured = predicted + calibration terms + error. The terms are linear, some common to all receivers and some
each one's own. The error is a mixture of Gaussians, or the reading is unrelated to the target.
"""

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lodewave_core.pathloss import PathLoss

Reals = NDArray[np.floating[Any]]
"""Single precision for particles, double for a whole track."""
Terms = list[Reals | float]

_NEAREST_M2 = 0.01
_ANY_RADIO = PathLoss(reference_dbm=-50, exponent=2.0, shadowing_db=5, reference_sd_db=12, exponent_sd=0.5)


class Component(NamedTuple):
    """A Gaussian in the reading's deviations, plus a detour in shares of its value. Detours come last."""

    share: float
    mean: float
    sd: float
    detour: float = 0.0
    detour_sd: float = 0.0


class Kind(ABC):
    """`east` and `north` run from the receiver to the target, which lies `z_m` below it."""

    name: str
    typical_sd: float
    plain_sd: float
    """Of one Gaussian that has to cover the tail and the offsets too."""
    components: tuple[Component, ...]
    unrelated_share: float
    span: float
    """An unrelated reading falls anywhere in this."""
    common_covariance: Reals = np.zeros((0, 0))
    own_sds: tuple[float, ...]
    own_sds_vary = False
    """Whether they differ so much between makes that they are learnt."""
    usual_first_term = 0.0
    """Its mean in a typical room's multipath."""
    flattery = 1.3
    """A fit's curvature takes it as known which readings were blocked, and understates the covariance."""
    lasting_s = 4.0
    """Multipath belongs to the place, so a walker's errors last about this long."""

    @abstractmethod
    def errors(self, values: Reals, east: Reals, north: Reals, z_m: Reals | float) -> Reals:
        """Measured less predicted, before calibration."""

    @abstractmethod
    def slopes(self, east: Reals, north: Reals, z_m: Reals | float) -> tuple[Reals, Reals]:
        """The prediction's gradient, before calibration."""

    @abstractmethod
    def terms(self, east: Reals, north: Reals, z_m: Reals | float, inward: Reals | float) -> Terms:
        """What one unit of each calibration term adds to the prediction, the common ones first.

        `inward` is the bearing from the receiver to the middle of the site.
        """

    def stretches(self, east: Reals, north: Reals, inward: Reals | float) -> Terms:
        """The share by which one unit of each term steepens the prediction."""
        return [0.0] * (len(self.common_covariance) + len(self.own_sds))

    def usual_shares(self, values: Reals) -> Reals:
        """[component, reading], before anything is known of the receiver."""
        return np.asarray(
            np.array([component.share for component in self.components])[:, None] * np.ones(len(values))
        )

    def widening(self, east: Reals, north: Reals) -> Reals | float:
        """Of `typical_sd`, for a reading that states no deviation."""
        return 1.0


class Ranges(Kind):
    """A blocked path is replaced by a longer one, never by a shorter."""

    name = "range"
    typical_sd, plain_sd = 0.6, 3.0
    flattery = 1.8
    components = (
        Component(0.8, 0, 1),
        Component(0.2, 1.5, 2),
        Component(0.5, 0, 1, 0.08, 0.05),
        Component(0.3, 0, 1, 0.22, 0.1),
        Component(0.2, 0, 1, 0.5, 0.18),
    )
    unrelated_share = 0.005
    span = 40.0
    own_sds_vary = True
    _CLEAR_M = 15.0
    """Indoors, about half the paths of this length are blocked."""

    def __init__(self, calibrated: bool) -> None:
        common_sd_m, own_sd_m = (0.3, 0.1) if calibrated else (2.0, 0.7)
        self.common_covariance, self.own_sds = np.array([[common_sd_m**2]]), (own_sd_m,)

    def errors(self, values: Reals, east: Reals, north: Reals, z_m: Reals | float) -> Reals:
        squared = np.square(east)
        squared += np.square(north)
        squared += z_m * z_m
        return np.asarray(values - np.sqrt(squared))

    def slopes(self, east: Reals, north: Reals, z_m: Reals | float) -> tuple[Reals, Reals]:
        distance = np.sqrt(_squared(east, north, z_m))
        return east / distance, north / distance

    def terms(self, east: Reals, north: Reals, z_m: Reals | float, inward: Reals | float) -> Terms:
        return [1.0, 1.0]

    def usual_shares(self, values: Reals) -> Reals:
        clear = 0.05 + 0.85 / (1 + (values / self._CLEAR_M) ** 2)
        return np.asarray(
            super().usual_shares(values) * np.array([clear, clear, 1 - clear, 1 - clear, 1 - clear])
        )


class Bearings(Kind):
    """In radians. An array is mounted a little askew, and stretches or shrinks angles. Echoes come from the
    room that it looks into, so where they are strong its bearings lean towards the middle."""

    name = "bearing"
    typical_sd, plain_sd = math.radians(7), math.radians(15)
    components = (Component(0.8, 0, 1), Component(0.2, 0, 2.5))
    unrelated_share = 0.03
    span = 2 * math.pi
    common_covariance = np.array([[0.03**2]])
    usual_first_term = -0.12
    own_sds = (0.04, 0.05)
    lasting_s = 1.3
    _NEAR_M = 2.0
    """Closer than this, the target's own size and its height below the array blur its bearing."""

    def errors(self, values: Reals, east: Reals, north: Reals, z_m: Reals | float) -> Reals:
        errors = values - np.arctan2(east, north)
        return np.asarray(errors - self.span * np.rint(errors / self.span))

    def slopes(self, east: Reals, north: Reals, z_m: Reals | float) -> tuple[Reals, Reals]:
        squared = _squared(east, north, 0.0)
        return north / squared, -east / squared

    def terms(self, east: Reals, north: Reals, z_m: Reals | float, inward: Reals | float) -> Terms:
        aside = np.sin(np.arctan2(east, north) - inward)
        return [aside, 1.0, aside]

    def stretches(self, east: Reals, north: Reals, inward: Reals | float) -> Terms:
        ahead = np.cos(np.arctan2(east, north) - inward)
        return [ahead, 0.0, ahead]

    def widening(self, east: Reals, north: Reals) -> Reals | float:
        return np.asarray(np.sqrt(1 + self._NEAR_M**2 / (_squared(east, north, 0.0) + 0.1)))


class Signals(Kind):
    """The log-distance curve, whose reference and exponent are the common terms. Fades reach further down
    than up."""

    name = "rssi"
    plain_sd = 8.0
    components = (Component(0.75, 0.25, 0.8), Component(0.25, -0.75, 1.25))
    unrelated_share = 0.005
    span = 50.0
    own_sds = (2.5,)

    def __init__(self, curve: PathLoss | None) -> None:
        self._curve = curve = curve or _ANY_RADIO
        self.typical_sd = max(curve.shadowing_db, 1.0)
        sds = np.maximum([curve.reference_sd_db, curve.exponent_sd], 1e-3)
        correlation = 0.999 * curve.correlation
        self.common_covariance = np.outer(sds, sds) * [[1, correlation], [correlation, 1]]

    def errors(self, values: Reals, east: Reals, north: Reals, z_m: Reals | float) -> Reals:
        return values - self._curve.reference_dbm + self._curve.exponent * _loss_db(east, north, z_m)

    def slopes(self, east: Reals, north: Reals, z_m: Reals | float) -> tuple[Reals, Reals]:
        slope = -10 * self._curve.exponent / math.log(10) / (_squared(east, north, z_m) + 0.25)
        return slope * east, slope * north

    def terms(self, east: Reals, north: Reals, z_m: Reals | float, inward: Reals | float) -> Terms:
        return [1.0, -_loss_db(east, north, z_m), 1.0]

    def stretches(self, east: Reals, north: Reals, inward: Reals | float) -> Terms:
        return [0.0, 1 / self._curve.exponent, 0.0]


def _squared(east: Reals, north: Reals, z_m: Reals | float) -> Reals:
    return east * east + north * north + (z_m * z_m + _NEAREST_M2)


def _loss_db(east: Reals, north: Reals, z_m: Reals | float) -> Reals:
    """For an exponent of 1. The curve levels off within half a metre."""
    return np.asarray(np.log(_squared(east, north, z_m) + 0.25) * (5 / math.log(10)))
