"""Where magnetic north lies in the gyroscope's level frame, judged from a field that buildings bend."""

import math
from dataclasses import dataclass

from lodewave_core.angles import bearing_deg, turn_deg
from lodewave_core.attitude import ZERO, Vector, blend

Axes = tuple[Vector, Vector, Vector]

# The Earth's field is 22 to 67 µT, and near 48 µT where most people live.
_EARTH_UT, _EARTH_SD_UT = 48.0, 12.0

_FIRST_FIELD_SD_UT = 30.0
_OFFSET_SD_UT = 3.0
_DRIFT_SD_RADPS = math.radians(0.4)
_DOUBTED_DRIFT_SD_RADPS = math.radians(1.5)
_FIELD_WANDER_UT2_PER_S = 0.1
_OFFSET_WANDER_UT2_PER_S = 0.01
_DRIFT_WANDER_RAD2_PER_S3 = math.radians(0.01) ** 2
_TURN_WANDER_RAD2_PER_S = math.radians(0.5) ** 2
_TURN_WANDER_RAD2_PER_RAD = 2e-4

# How far the building bends the field. It is learnt, starting from that of a steel-framed one.
_USUAL_SCATTER_UT, _LEAST_SCATTER_UT = 7.0, 3.0
_SCATTER_OVER_S = 5.0
_DISTURBED_BEYOND_SCATTERS = 3.0
# A bend stays the same for about a pace, so standing in it tells little more.
_INDEPENDENT_AFTER_S = 0.7
_STANDING_WEIGHT = 0.25

_CONTRADICTION_DEG = 15.0
_CONTRADICTION_S = 2.0
_CONTRADICTION_RESHAPED_SHARE = 0.12
_RIVAL_STEADY_UT = 6.0
_SHORTEST_TENURE_S, _LONGEST_TENURE_S = 0.1, 20.0

_COMPASS_SMOOTHING_S = 0.1
_COMPASS_USUAL_OVER_S = 10.0
_COMPASS_DISTURBED_SHARE = 0.2


def _reshaped_ut(one_ut: Vector, other_ut: Vector) -> float:
    """The difference in strength and dip: what no turn about the vertical can explain."""
    level_ut = math.hypot(one_ut[0], one_ut[1]) - math.hypot(other_ut[0], other_ut[1])
    return math.hypot(level_ut, one_ut[2] - other_ut[2])


def _earthliness(field_ut: Vector) -> float:
    return math.exp(-0.5 * ((math.hypot(*field_ut) - _EARTH_UT) / _EARTH_SD_UT) ** 2)


@dataclass(slots=True)
class _FieldModel:
    """A Kalman filter on: reading = Earth's field + the magnetometer's offset, turned with the phone.

    The state is the Earth's field in the level frame (0 to 2), the offset in the phone's axes (3 to 5), and
    the rate at which the gyroscope's remaining bias turns the level frame (6).
    """

    state: list[float]
    covariance: list[list[float]]

    @classmethod
    def starting_from(cls, field_ut: Vector, drift_sd_radps: float) -> "_FieldModel":
        sds = [*[_FIRST_FIELD_SD_UT] * 3, *[_OFFSET_SD_UT] * 3, drift_sd_radps]
        covariance = [[sd * sd * (row == column) for column in range(7)] for row, sd in enumerate(sds)]
        return cls([*field_ut, 0.0, 0.0, 0.0, 0.0], covariance)

    @property
    def earth_ut(self) -> Vector:
        return self.state[0], self.state[1], self.state[2]

    def without_offset(self, field_ut: Vector, axes: Axes) -> Vector:
        a, b, c = self.state[3:6]
        x, y, z = (part - a * p - b * q - c * r for part, (p, q, r) in zip(field_ut, axes, strict=True))
        return x, y, z

    def coast(self, duration_s: float, turned_rad: float) -> None:
        state, rows = self.state, self.covariance
        x, y, angle = state[0], state[1], state[6] * duration_s
        cos, sin, by_x, by_y = math.cos(angle), math.sin(angle), y * duration_s, -x * duration_s
        state[0], state[1] = cos * x + sin * y, cos * y - sin * x
        # F P Fᵀ, where F differs from the identity in its first two rows only.
        for row in rows:
            p, q, r = row[0], row[1], row[6]
            row[0], row[1] = cos * p + sin * q + by_x * r, cos * q - sin * p + by_y * r
        columns = list(zip(rows[0], rows[1], rows[6], strict=True))
        rows[0] = [cos * p + sin * q + by_x * r for p, q, r in columns]
        rows[1] = [cos * q - sin * p + by_y * r for p, q, r in columns]

        wander_rad2 = _TURN_WANDER_RAD2_PER_S * duration_s + _TURN_WANDER_RAD2_PER_RAD * turned_rad
        rows[0][0] += wander_rad2 * y * y
        rows[1][1] += wander_rad2 * x * x
        rows[0][1] = rows[1][0] = rows[0][1] - wander_rad2 * x * y
        for axis in range(3):
            rows[axis][axis] += _FIELD_WANDER_UT2_PER_S * duration_s
            rows[axis + 3][axis + 3] += _OFFSET_WANDER_UT2_PER_S * duration_s
        rows[6][6] += _DRIFT_WANDER_RAD2_PER_S3 * duration_s

    def correct(self, field_ut: Vector, axes: Axes, noise_ut2: float) -> None:
        """One axis at a time, which needs no matrix inverse."""
        state, rows = self.state, self.covariance
        for axis, (a, b, c) in enumerate(axes):
            links = [row[axis] + a * row[3] + b * row[4] + c * row[5] for row in rows]
            sd_ut = math.sqrt(links[axis] + a * links[3] + b * links[4] + c * links[5] + noise_ut2)
            error = (field_ut[axis] - state[axis] - a * state[3] - b * state[4] - c * state[5]) / sd_ut
            # P − g gᵀ stays symmetric to the last bit. Written out, it runs twice as fast as nested loops.
            g0, g1, g2, g3, g4, g5, g6 = gains = [link / sd_ut for link in links]
            state = [value + gain * error for value, gain in zip(state, gains, strict=True)]
            rows = [
                [p0 - g * g0, p1 - g * g1, p2 - g * g2, p3 - g * g3, p4 - g * g4, p5 - g * g5, p6 - g * g6]
                for (p0, p1, p2, p3, p4, p5, p6), g in zip(rows, gains, strict=True)
            ]
        self.state, self.covariance = state, rows


@dataclass(slots=True)
class NorthTracker:
    """Weighs each reading by how well it fits, and starts afresh when the readings outvote the estimate."""

    disturbed: bool = False
    _model: _FieldModel | None = None
    _compass_ut: Vector | None = None
    _usual_ut: Vector | None = None
    _scatter_ut: float = _USUAL_SCATTER_UT
    _tenure_s: float = 0.0
    _rival_ut: Vector = ZERO
    _rival_tenure_s: float = 0.0
    _contradicted_s: float = 0.0

    @property
    def azimuth_deg(self) -> float | None:
        """North, clockwise from the level frame's y axis; None before the first reading."""
        field_ut = self._model.earth_ut if self._model else self._compass_ut
        return None if field_ut is None else bearing_deg(field_ut[0], field_ut[1])

    def follow(self, field_ut: Vector, duration_s: float, *, hold_if_disturbed: bool) -> None:
        """Be a plain compass, for want of a gyroscope to check the field against."""
        if self._model:
            self._compass_ut, self._model = self._model.earth_ut, None
        shape_ut = (0.0, math.hypot(field_ut[0], field_ut[1]), field_ut[2])
        usual_ut = self._usual_ut or shape_ut
        self.disturbed = math.dist(shape_ut, usual_ut) > _COMPASS_DISTURBED_SHARE * math.hypot(*usual_ut)
        if _earthliness(field_ut) > 2 * _earthliness(usual_ut):
            usual_ut = shape_ut
        self._usual_ut = blend(usual_ut, shape_ut, duration_s / (duration_s + _COMPASS_USUAL_OVER_S))
        if not (self.disturbed and hold_if_disturbed):
            share = duration_s / (duration_s + _COMPASS_SMOOTHING_S)
            self._compass_ut = blend(self._compass_ut or field_ut, field_ut, share)

    def coast(self, duration_s: float, turned_rad: float) -> None:
        """Let time pass on the gyroscope alone."""
        if self._model:
            self._model.coast(duration_s, turned_rad)

    def forget_drift(self) -> None:
        """The gyroscope's bias has been measured directly."""
        if self._model:
            self._model.state[6] = 0.0

    def observe(self, field_ut: Vector, axes: Axes, duration_s: float, *, moving: bool) -> None:
        """Take the mean field of this long a time. `axes` holds the level frame's, in the phone's."""
        model = self._model or self._restart(field_ut, _DRIFT_SD_RADPS)
        evidence_s = duration_s if moving else duration_s * _STANDING_WEIGHT
        seen_ut = model.without_offset(field_ut, axes)
        error_ut, reshaped_ut = math.dist(seen_ut, model.earth_ut), _reshaped_ut(seen_ut, model.earth_ut)
        misfit = error_ut / self._scatter_ut
        self.disturbed = misfit > _DISTURBED_BEYOND_SCATTERS
        if self._contradicts_gyro(
            seen_ut, reshaped_ut < _CONTRADICTION_RESHAPED_SHARE * error_ut, duration_s
        ):
            self._restart(field_ut, _DOUBTED_DRIFT_SD_RADPS)
        elif not self.disturbed:
            noise_ut2 = self._scatter_ut**2 * (1 + misfit**2) * _INDEPENDENT_AFTER_S / evidence_s
            model.correct(field_ut, axes, noise_ut2)
            self._learn_scatter(error_ut, duration_s)
            self._tenure_s = min(self._tenure_s + evidence_s * _earthliness(field_ut), _LONGEST_TENURE_S)
            self._rival_tenure_s = 0.0
        elif self._rival_prevails(field_ut, evidence_s):
            self._restart(field_ut, _DRIFT_SD_RADPS)
        elif not self._rival_tenure_s:
            # A field that keeps changing is no passing magnet: it is what this building is like.
            self._learn_scatter(_DISTURBED_BEYOND_SCATTERS * self._scatter_ut, duration_s)

    def _restart(self, field_ut: Vector, drift_sd_radps: float) -> _FieldModel:
        self._model = _FieldModel.starting_from(field_ut, drift_sd_radps)
        self._scatter_ut, self.disturbed = _USUAL_SCATTER_UT, False
        self._tenure_s = self._rival_tenure_s = self._contradicted_s = 0.0
        return self._model

    def _learn_scatter(self, error_ut: float, duration_s: float) -> None:
        share = duration_s / (duration_s + _SCATTER_OVER_S)
        scatter_ut = math.sqrt((1 - share) * self._scatter_ut**2 + share * error_ut**2)
        self._scatter_ut = min(max(scatter_ut, _LEAST_SCATTER_UT), _USUAL_SCATTER_UT)

    def _contradicts_gyro(self, seen_ut: Vector, only_turned: bool, duration_s: float) -> bool:
        """Iron that turns the field seldom leaves its strength and dip as they were."""
        off_deg = turn_deg(self.azimuth_deg or 0.0, bearing_deg(seen_ut[0], seen_ut[1]))
        contradicted = only_turned and abs(off_deg) > _CONTRADICTION_DEG
        self._contradicted_s = max(self._contradicted_s + (duration_s if contradicted else -duration_s), 0.0)
        return self._contradicted_s > _CONTRADICTION_S

    def _rival_prevails(self, field_ut: Vector, evidence_s: float) -> bool:
        """A rejected field that holds steady for longer than the accepted one did is the likelier Earth's."""
        if math.dist(field_ut, self._rival_ut) > _RIVAL_STEADY_UT:
            self._rival_ut, self._rival_tenure_s = field_ut, 0.0
            return False
        self._rival_tenure_s += evidence_s * _earthliness(field_ut)
        return self._rival_tenure_s > max(self._tenure_s, _SHORTEST_TENURE_S)
