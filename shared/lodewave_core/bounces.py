"""The rises and falls of the acceleration's magnitude, at the pace of walking. Any of them may be a step."""

import math
import operator
from dataclasses import dataclass, field

from lodewave_core.attitude import ZERO, Vector, blend

_TICK_S = 0.04
_GAP_S = 1.0
_GRAVITY_MPS2 = 9.81
_WEAKEST_MPS2, _STRONGEST_MPS2 = 0.01, 200.0

# A Hann window 0.4 s wide: half the amplitude at 2.5 Hz and none at 5 Hz, where heel strikes ring.
_HALF_WINDOW_TICKS = 5
_WINDOW = tuple(
    (1 - math.cos(math.pi * tick / _HALF_WINDOW_TICKS)) / (2 * _HALF_WINDOW_TICKS)
    for tick in range(1, 2 * _HALF_WINDOW_TICKS)
)
_DELAY_S = (_HALF_WINDOW_TICKS - 0.5) * _TICK_S
_POSTURE_OVER_S = 0.3
_CALM_POSTURE_OVER_S = 0.15

_LOWEST_RISE_MPS2 = 0.4
_LOWEST_FALL_MPS2 = 0.3
_LONGEST_FALL_S = 0.45
# A tap is a spike that smoothing all but removes.
_TAP_HEIGHT_MPS2 = 2.5
_TAP_SPIKE_RATIO = 3.0


@dataclass(frozen=True, slots=True)
class Bounce:
    """A peak: its height over the trough before, the sideways acceleration, and the phone's tilt."""

    t_s: float
    height_mps2: float
    sway_mps2: float
    up: Vector


@dataclass(slots=True)
class BounceFinder:
    """Averages the samples onto a fixed tick, so that nothing after it depends on the sensor's rate."""

    _sample_s: float | None = None
    _sample_mps2: float = 0.0
    _tick_s: float = 0.0
    _area_mps: float = 0.0
    _recent_mps2: list[float] = field(default_factory=list)
    _tick_top_mps2: float = 0.0
    _recent_tops_mps2: list[float] = field(default_factory=list)
    _posture_mps2: Vector = ZERO
    _calm_posture_mps2: Vector = ZERO
    _sway_mps2: float = 0.0
    _trough_mps2: float = 0.0
    _peak_mps2: float = 0.0
    _spike_mps2: float = 0.0
    _peak_s: float | None = None

    @property
    def now_s(self) -> float:
        return self._tick_s

    @property
    def settled_until_s(self) -> float:
        """No bounce will be reported later with a time before this."""
        return self._tick_s - _DELAY_S if self._peak_s is None else self._peak_s

    def add(self, t_s: float, x: float, y: float, z: float) -> list[Bounce]:
        """Take one sample and return the bounces that it completes."""
        magnitude_mps2 = math.hypot(x, y, z)
        from_s, from_mps2 = self._sample_s, self._sample_mps2
        if not _WEAKEST_MPS2 < magnitude_mps2 < _STRONGEST_MPS2 or not math.isfinite(t_s):
            return []
        if from_s is None or t_s - from_s > _GAP_S:
            bounces = self.finish()
            self._restart(t_s, (x, y, z))
            return bounces
        if t_s <= from_s:
            return []
        self._sample_s, self._sample_mps2 = t_s, magnitude_mps2
        if magnitude_mps2 > self._tick_top_mps2:
            self._tick_top_mps2 = magnitude_mps2
        slope_mps3 = (magnitude_mps2 - from_mps2) / (t_s - from_s)
        bounces = []
        while (tick_s := self._tick_s + _TICK_S) <= t_s:
            tick_mps2 = from_mps2 + slope_mps3 * (tick_s - from_s)
            mean_mps2 = (self._area_mps + 0.5 * (from_mps2 + tick_mps2) * (tick_s - from_s)) / _TICK_S
            self._tick_s, self._area_mps, from_s, from_mps2 = tick_s, 0.0, tick_s, tick_mps2
            self._follow_posture(x, y, z)
            bounces += self._tick(mean_mps2)
        self._area_mps += 0.5 * (from_mps2 + magnitude_mps2) * (t_s - from_s)
        return bounces

    def finish(self) -> list[Bounce]:
        """The bounce still inside the smoothing window when the samples end."""
        bounces = []
        if self._sample_s is not None:
            for _ in _WINDOW:
                self._tick_s += _TICK_S
                bounces += self._tick(min(self._sample_mps2, _GRAVITY_MPS2))
            bounces = [bounce for bounce in bounces if bounce.t_s <= self._sample_s]
            self._tick_s, self._sample_s, self._peak_s = self._sample_s + _DELAY_S, None, None
        return bounces

    def _restart(self, t_s: float, accel_mps2: Vector) -> None:
        self._sample_s = self._tick_s = t_s
        self._sample_mps2 = self._trough_mps2 = math.hypot(*accel_mps2)
        self._recent_mps2 = [self._sample_mps2] * len(_WINDOW)
        self._recent_tops_mps2 = self._recent_mps2.copy()
        self._posture_mps2 = self._calm_posture_mps2 = accel_mps2
        self._sway_mps2 = self._area_mps = 0.0

    def _follow_posture(self, x: float, y: float, z: float) -> None:
        share = _TICK_S / _POSTURE_OVER_S
        # Only the direction counts, or one heel strike in a pocket would swing the average.
        scale = _GRAVITY_MPS2 / self._sample_mps2
        a, b, c = self._posture_mps2 = blend(self._posture_mps2, (x * scale, y * scale, z * scale), share)
        self._calm_posture_mps2 = blend(self._calm_posture_mps2, (a, b, c), _TICK_S / _CALM_POSTURE_OVER_S)
        across_mps2 = math.hypot(y * c - z * b, z * a - x * c, x * b - y * a) / (math.hypot(a, b, c) or 1.0)
        self._sway_mps2 += share * (across_mps2 - self._sway_mps2)

    def _tick(self, magnitude_mps2: float) -> list[Bounce]:
        self._recent_mps2.append(magnitude_mps2)
        self._recent_tops_mps2.append(self._tick_top_mps2)
        del self._recent_mps2[0], self._recent_tops_mps2[0]
        self._tick_top_mps2 = 0.0
        smooth_mps2: float = sum(map(operator.mul, _WINDOW, self._recent_mps2))
        t_s = self._tick_s - _DELAY_S
        to_beat_mps2 = self._trough_mps2 + _LOWEST_RISE_MPS2 if self._peak_s is None else self._peak_mps2
        if smooth_mps2 > to_beat_mps2:
            self._peak_s, self._peak_mps2 = t_s, smooth_mps2
            self._spike_mps2 = max(self._recent_tops_mps2) - smooth_mps2
        elif self._peak_s is None:
            self._trough_mps2 = min(self._trough_mps2, smooth_mps2)
        else:
            fallen = self._peak_mps2 - smooth_mps2 > _LOWEST_FALL_MPS2
            if fallen or t_s - self._peak_s > _LONGEST_FALL_S:
                bounces = self._bounce_at(self._peak_s) if fallen else []
                self._peak_s, self._trough_mps2 = None, smooth_mps2
                return bounces
        return []

    def _bounce_at(self, t_s: float) -> list[Bounce]:
        height_mps2 = self._peak_mps2 - self._trough_mps2
        if height_mps2 < min(_TAP_HEIGHT_MPS2, self._spike_mps2 / _TAP_SPIKE_RATIO):
            return []
        x, y, z = self._calm_posture_mps2
        norm = math.hypot(x, y, z) or 1.0
        return [Bounce(t_s, height_mps2, self._sway_mps2, (x / norm, y / norm, z / norm))]
