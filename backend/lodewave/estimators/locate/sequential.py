"""The sequential estimate of Ananthasubramaniam and Madhow, section III: a bootstrap, then LMMSE updates."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lodewave.estimators.locate.batch import TYPICAL_RANGE_SD_M, TYPICAL_SD_DEG
from lodewave.estimators.locate.planar import Flags, Reals, Symmetric
from lodewave.estimators.locate.results import Covariance, GaussianPrior
from lodewave.inputs import Observation
from lodewave.inputs.limits import require_place
from lodewave_core import InputError, PathLoss

_LEAST_SINE = math.sin(math.radians(1))
_NEAREST = 1e-6


class Belief(NamedTuple):
    """Any number of Gaussian estimates of a place."""

    x: Reals
    y: Reals
    covariance: Symmetric

    def where(self, chosen: Flags, other: "Belief") -> "Belief":
        pairs = zip((self.x, self.y, *self.covariance), (other.x, other.y, *other.covariance), strict=True)
        x, y, *entries = (np.where(chosen, own, others) for own, others in pairs)
        return Belief(x, y, Symmetric(*entries))


class Reading(NamedTuple):
    """A compass bearing in radians, or a level range, taken at (x, y)."""

    x: Reals
    y: Reals
    value: Reals
    variance: Reals


def wrapped(angle: Reals) -> Reals:
    return np.asarray(angle - 2 * np.pi * np.rint(angle / (2 * np.pi)))


def bootstrap(first: Reading, second: Reading) -> tuple[Belief, Flags]:
    """(15) and (16): where two bearings cross, and whether they do so in front of both receivers."""
    sine = np.sin(first.value - second.value)
    crossing = np.abs(sine) > _LEAST_SINE
    sine = np.where(crossing, sine, 1)
    gap_x, gap_y = second.x - first.x, second.y - first.y
    own, other = ((gap_x * np.cos(ray.value) - gap_y * np.sin(ray.value)) / sine for ray in (second, first))
    crossing &= np.minimum(own, other) > _NEAREST
    own, other = np.where(crossing, own, 1), np.where(crossing, other, 1)
    slope = -own * np.cos(first.value - second.value) / sine
    polar = Symmetric(
        slope**2 * first.variance + (other / sine) ** 2 * second.variance,
        slope * first.variance,
        first.variance,
    )
    return _from_polar(first, own, first.value, polar), crossing


def with_bearing(belief: Belief, reading: Reading) -> Belief:
    """(8) and (10), in polar coordinates about the receiver."""
    distance, bearing, (rr, rb, bb) = _to_polar(reading, belief)
    total, innovation = bb + reading.variance, wrapped(reading.value - bearing)
    kept = reading.variance / total
    polar = Symmetric(rr - rb**2 / total, rb * kept, bb * kept)
    return _from_polar(reading, distance + rb / total * innovation, bearing + bb / total * innovation, polar)


def with_range(belief: Belief, reading: Reading) -> Belief:
    """Section V-A. Range and bearing errors are independent, so two updates equal the joint one."""
    distance, bearing, (rr, rb, bb) = _to_polar(reading, belief)
    total, innovation = rr + reading.variance, reading.value - distance
    kept = reading.variance / total
    polar = Symmetric(rr * kept, rb * kept, bb - rb**2 / total)
    return _from_polar(reading, distance + rr / total * innovation, bearing + rb / total * innovation, polar)


def level_range(slant: Reals, sd: Reals, height: Reals) -> tuple[Reals, Reals]:
    """A straight-line range as one along the floor, and its variance, which grows beneath the receiver."""
    squared = np.maximum(np.maximum(slant, 0) ** 2 - height**2, 0)
    return np.sqrt(squared), sd**2 * (1 + height**2 / (squared + 2 * sd * np.abs(height) + sd**2))


def signal_range_sd(distance_m: Reals, path_loss: PathLoss) -> Reals:
    """Of a log-normal range from RSSI, in metres, to first order. The curve's own doubt counts as noise."""
    tilt_db = 10 * np.log10(distance_m) * path_loss.exponent_sd
    curve_db2 = path_loss.reference_sd_db**2 + tilt_db * (
        tilt_db - 2 * path_loss.correlation * path_loss.reference_sd_db
    )
    sd_db = np.sqrt(np.maximum(path_loss.shadowing_db**2 + curve_db2, 0.01))
    return np.asarray(distance_m * sd_db * math.log(10) / (10 * path_loss.exponent))


def _to_polar(origin: Reading, belief: Belief) -> tuple[Reals, Reals, Symmetric]:
    """(13) and (14)."""
    east, north = belief.x - origin.x, belief.y - origin.y
    distance, bearing = np.maximum(np.hypot(east, north), _NEAREST), np.arctan2(east, north)
    along, across, both = _turned(belief.covariance, np.sin(bearing), np.cos(bearing))
    return distance, bearing, Symmetric(along, both / distance, across / distance**2)


def _from_polar(origin: Reading, distance: Reals, bearing: Reals, polar: Symmetric) -> Belief:
    """(11) and (12)."""
    sine, cosine = np.sin(bearing), np.cos(bearing)
    xx, yy, xy = _turned(Symmetric(polar.xx, polar.xy * distance, polar.yy * distance**2), sine, cosine)
    return Belief(origin.x + distance * sine, origin.y + distance * cosine, Symmetric(xx, xy, yy))


def _turned(matrix: Symmetric, sine: Reals, cosine: Reals) -> tuple[Reals, Reals, Reals]:
    """The diagonal and corner of TATᵀ. T swaps (east, north) and (along, across), and is its own inverse."""
    x, y = matrix.times(sine, cosine)
    return x * sine + y * cosine, matrix.form(cosine, -sine), x * cosine - y * sine


@dataclass(frozen=True, slots=True)
class SequentialFix:
    """All that one receiver hands to the next: five numbers. `to_plain` and `from_plain` carry it as JSON.

    It believes every measurement, so it suits line of sight; `locate_fix` is for when some may be wrong.
    """

    x_m: float
    y_m: float
    covariance_m2: Covariance

    def __post_init__(self) -> None:
        require_place("", self.x_m, self.y_m)
        (xx, xy), (yx, yy) = self.covariance_m2
        if not (
            0 < xx < math.inf and 0 < yy < math.inf and math.isclose(xy, yx) and xy**2 <= xx * yy * (1 + 1e-9)
        ):
            raise InputError("covariance_m2 must be symmetric and positive")

    @classmethod
    def from_bearings(cls, first: Observation, second: Observation) -> "SequentialFix":
        belief, crossing = bootstrap(_bearing(first), _bearing(second))
        if not crossing:
            raise InputError(
                f"the bearings of {first.receiver} and {second.receiver} are parallel or do not meet; "
                "start from another pair"
            )
        return cls._of(belief)

    @classmethod
    def from_prior(cls, prior: GaussianPrior) -> "SequentialFix":
        return cls(prior.x_m, prior.y_m, ((prior.sd_m**2, 0.0), (0.0, prior.sd_m**2)))

    def updated(self, observation: Observation, *, path_loss: PathLoss | None = None) -> "SequentialFix":
        """With one more receiver's bearing, range and RSSI, whichever it has."""
        (xx, xy), (_, yy) = self.covariance_m2
        x, y, *entries = map(np.asarray, (self.x_m, self.y_m, xx, xy, yy))
        belief = Belief(x, y, Symmetric(*entries))
        if observation.bearing_deg is not None:
            belief = with_bearing(belief, _bearing(observation))
        if observation.range_m is not None:
            sd_m = observation.range_sd_m or TYPICAL_RANGE_SD_M
            belief = with_range(belief, _range(observation, observation.range_m, sd_m))
        if observation.rssi_dbm is not None:
            curve = path_loss or PathLoss()
            distance_m = curve.distance_m(observation.rssi_dbm)
            sd_m = float(signal_range_sd(np.asarray(distance_m), curve))
            belief = with_range(belief, _range(observation, distance_m, sd_m))
        return self._of(belief)

    @classmethod
    def _of(cls, belief: Belief) -> "SequentialFix":
        xx, xy, yy = map(float, belief.covariance)
        return cls(float(belief.x), float(belief.y), ((xx, xy), (xy, yy)))


def _bearing(row: Observation) -> Reading:
    if row.bearing_deg is None:
        raise InputError(f"receiver {row.receiver} has no bearing")
    variance = math.radians(row.sd_deg or TYPICAL_SD_DEG) ** 2
    return Reading(*map(np.asarray, (row.x_m, row.y_m, math.radians(row.bearing_deg), variance)))


def _range(row: Observation, range_m: float, sd_m: float) -> Reading:
    level_m, variance = level_range(np.asarray(range_m), np.asarray(sd_m), np.asarray(row.z_m))
    return Reading(np.asarray(row.x_m), np.asarray(row.y_m), level_m, variance)
