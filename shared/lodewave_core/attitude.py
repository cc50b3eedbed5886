"""A level frame carried by the gyroscope. Its z axis is up; which way its y axis points is arbitrary."""

import math
from dataclasses import dataclass

from lodewave_core.angles import bearing_deg

Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)

# Gravity passes two low-pass stages, each of this time constant.
_GRAVITY_WITH_GYRO_S = 1.0
_GRAVITY_WITHOUT_GYRO_S = 0.15
_BIAS_FROM_TILT_S = 20.0
_BIAS_AT_REST_S = 1.0
_LARGEST_BIAS_RADPS = 0.05
_REST_AFTER_S = 1.5
_REST_WOBBLE_RADPS = 0.012
_REST_WOBBLE_MPS2 = 0.15


def blend(old: Vector, new: Vector, share: float) -> Vector:
    """`old` moved this share of the way to `new`."""
    x, y, z = old
    return x + share * (new[0] - x), y + share * (new[1] - y), z + share * (new[2] - z)


@dataclass(slots=True)
class Attitude:
    """Gravity is averaged in the level frame, where the walker's own acceleration cancels out.

    The idea is that of Laidig and Seel's VQF. `bounce_mps2` is the mean size of the vertical acceleration.
    """

    bounce_mps2: float = 0.0
    _quaternion: tuple[float, float, float, float] = (1.0, 0.0, 0.0, 0.0)
    _rough_gravity_mps2: Vector = ZERO
    _gravity_mps2: float = 0.0
    _age_s: float = 0.0
    _bias_radps: Vector = ZERO
    _mean_rate_radps: Vector = ZERO
    _rest_s: float = 0.0

    @property
    def at_rest(self) -> bool:
        """Whether the phone lies still enough for the gyroscope to show its bias."""
        return self._rest_s >= _REST_AFTER_S

    @property
    def axes(self) -> tuple[Vector, Vector, Vector]:
        """The level frame's axes in the phone's; the last is the vertical."""
        w, i, j, k = self._quaternion
        return (
            (1 - 2 * (j * j + k * k), 2 * (i * j - w * k), 2 * (i * k + w * j)),
            (2 * (i * j + w * k), 1 - 2 * (i * i + k * k), 2 * (j * k - w * i)),
            (2 * (i * k - w * j), 2 * (j * k + w * i), 1 - 2 * (i * i + j * j)),
        )

    def azimuth_deg(self, x: float, y: float, z: float) -> float:
        """Where a direction in the phone's axes points, clockwise from the level frame's y axis."""
        right, ahead, _ = self.levelled(x, y, z)
        return bearing_deg(right, ahead)

    def levelled(self, x: float, y: float, z: float) -> Vector:
        """A vector in the phone's axes, in the level frame."""
        w, i, j, k = self._quaternion
        a, b, c = 2 * (j * z - k * y), 2 * (k * x - i * z), 2 * (i * y - j * x)
        return x + w * a + j * c - k * b, y + w * b + k * a - i * c, z + w * c + i * b - j * a

    def level_afresh(self, accel_mps2: Vector) -> None:
        """Take this acceleration, in the phone's axes, for gravity. The gyroscope's bias is kept."""
        self._age_s = self._rest_s = 0.0
        self._rough_gravity_mps2 = self.levelled(*accel_mps2)
        self._stand_up(self._rough_gravity_mps2)

    def turn(self, x: float, y: float, z: float, duration_s: float) -> None:
        """Follow the gyroscope's rates, in rad/s."""
        bias_x, bias_y, bias_z = self._bias_radps
        x, y, z = x - bias_x, y - bias_y, z - bias_z
        rate_radps = math.hypot(x, y, z)
        if rate_radps < 1e-9:
            return
        half_angle = 0.5 * rate_radps * duration_s
        c, scale = math.cos(half_angle), math.sin(half_angle) / rate_radps
        x, y, z = x * scale, y * scale, z * scale
        w, i, j, k = self._quaternion
        self._quaternion = (
            w * c - i * x - j * y - k * z,
            w * x + i * c + j * z - k * y,
            w * y - i * z + j * c + k * x,
            w * z + i * y - j * x + k * c,
        )

    def level(self, accel_mps2: Vector, duration_s: float, rate_radps: Vector | None) -> None:
        """Correct the tilt by the mean levelled acceleration. The rate is None with no gyroscope."""
        time_constant_s = _GRAVITY_WITHOUT_GYRO_S if rate_radps is None else _GRAVITY_WITH_GYRO_S
        # The average starts short, so that the first sample is soon forgotten.
        share = duration_s / (duration_s + min(time_constant_s, self._age_s / 2))
        self._age_s += duration_s
        rough_mps2 = self._rough_gravity_mps2 = blend(self._rough_gravity_mps2, accel_mps2, share)
        about_x_rad, about_y_rad = self._stand_up(blend((0.0, 0.0, self._gravity_mps2), rough_mps2, share))
        self.bounce_mps2 += duration_s * (abs(accel_mps2[2] - self._gravity_mps2) - self.bounce_mps2)
        if rate_radps is None:
            self._rest_s = 0.0
            return
        self._watch_for_rest(rate_radps, math.dist(accel_mps2, rough_mps2), duration_s)
        if self.at_rest:
            share = duration_s / (duration_s + _BIAS_AT_REST_S)
            self._bias_radps = blend(self._bias_radps, self._mean_rate_radps, share)
        elif (
            self._age_s > 5 * _GRAVITY_WITH_GYRO_S
            and math.hypot(about_x_rad, about_y_rad) < _LARGEST_BIAS_RADPS * duration_s
        ):
            self._blame_bias(about_x_rad, about_y_rad)

    def _stand_up(self, gravity_mps2: Vector) -> tuple[float, float]:
        """Turn the frame the shortest way to put gravity on its z axis; returns the turn about x and y."""
        x, y, z = gravity_mps2
        self._gravity_mps2 = math.hypot(x, y, z)
        c, a, b = self._gravity_mps2 + z, y, -x
        norm = math.hypot(c, a, b)
        # Upside down, any half turn will do.
        c, a, b = (c / norm, a / norm, b / norm) if norm > 1e-9 else (0.0, 0.0, 1.0)
        w, i, j, k = self._quaternion
        w, i, j, k = (
            c * w - a * i - b * j,
            c * i + a * w + b * k,
            c * j - a * k + b * w,
            c * k + a * j - b * i,
        )
        norm = math.hypot(w, i, j, k)
        self._quaternion = (w / norm, i / norm, j / norm, k / norm)
        x, y, z = self._rough_gravity_mps2
        p, q, r = 2 * b * z, -2 * a * z, 2 * (a * y - b * x)
        self._rough_gravity_mps2 = (x + c * p + b * r, y + c * q - a * r, z + c * r + a * q - b * p)
        return 2 * a, 2 * b

    def _watch_for_rest(self, rate_radps: Vector, wobble_mps2: float, duration_s: float) -> None:
        self._mean_rate_radps = blend(self._mean_rate_radps, rate_radps, duration_s / (duration_s + 0.5))
        still = (
            wobble_mps2 < _REST_WOBBLE_MPS2
            and math.dist(rate_radps, self._mean_rate_radps) < _REST_WOBBLE_RADPS
            and math.hypot(*self._mean_rate_radps) < _LARGEST_BIAS_RADPS
        )
        self._rest_s = self._rest_s + duration_s if still else 0.0

    def _blame_bias(self, about_x_rad: float, about_y_rad: float) -> None:
        """A tilt that keeps needing the same correction is the gyroscope's bias."""
        right, ahead, _ = self.axes
        x, y, z = (
            bias_radps - (about_x_rad * along_x + about_y_rad * along_y) / _BIAS_FROM_TILT_S
            for bias_radps, along_x, along_y in zip(self._bias_radps, right, ahead, strict=True)
        )
        self._bias_radps = (x, y, z)
