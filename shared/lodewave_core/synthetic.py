"""A simulated person with a phone, near a simulated access point. It makes raw samples, as Android would."""

import math
import random
from dataclasses import dataclass

from lodewave_core.angles import displacement_m, turn_deg, wrap_deg
from lodewave_core.rssi import REFRESH_S
from lodewave_core.samples import MotionSample, Sample, WifiSample

SIMULATED_BSSID = "02:00:00:00:51:01"

_RATE_HZ = 50
_WIFI_POLLS_PER_S = 5
_CADENCE_HZ = 1.8
_BOUNCE_MPS2 = 2.0
_TURN_DEG_PER_S = 120.0
_WAVES = 48


@dataclass(frozen=True)
class Space:
    """An open space. The access point's place counts from where the walker starts."""

    ap_x_m: float = 7.0
    ap_y_m: float = 6.0
    ap_height_m: float = 1.2
    reference_dbm: float = -41.0
    exponent: float = 2.2
    shadowing_db: float = 2.0
    shadowing_length_m: float = 2.0
    flicker_db: float = 0.7
    compass_bias_deg: float = 0.0
    step_length_m: float = 0.7


class SimulatedWalker:
    """Set `target_heading_deg` and `walking`, then `advance`. The true place is (`x_m`, `y_m`)."""

    def __init__(self, space: Space, seed: int = 0) -> None:
        self.space = space
        self.x_m = self.y_m = self.heading_deg = self.target_heading_deg = 0.0
        self.walking = False
        self.steps = 0
        self._random = random.Random(seed)
        self._tick = 0
        self._gait_phase = 0.0
        self._waves = [self._random_wave() for _ in range(_WAVES)]
        self._held_dbm = self.measure_dbm()
        self._next_refresh_s = self._random.uniform(0, REFRESH_S)

    @property
    def t_s(self) -> float:
        return self._tick / _RATE_HZ

    def advance(self, duration_s: float) -> list[Sample]:
        samples: list[Sample] = []
        for _ in range(round(duration_s * _RATE_HZ)):
            samples += self._motion_samples(self._turn_deg_per_s(), self._bounce_mps2())
            if self.t_s >= self._next_refresh_s:
                self._held_dbm = self.measure_dbm()
                self._next_refresh_s += REFRESH_S
            if self._tick % (_RATE_HZ // _WIFI_POLLS_PER_S) == 0:
                samples.append(WifiSample(self.t_s, self._held_dbm, SIMULATED_BSSID, 5180.0))
            self._tick += 1
        return samples

    def _turn_deg_per_s(self) -> float:
        wanted = turn_deg(self.heading_deg, self.target_heading_deg) * _RATE_HZ
        rate = max(-_TURN_DEG_PER_S, min(_TURN_DEG_PER_S, wanted))
        self.heading_deg = wrap_deg(self.heading_deg + rate / _RATE_HZ)
        return rate

    def _bounce_mps2(self) -> float:
        """A step once begun is finished."""
        if not self.walking and not self._gait_phase:
            return 0.0
        share = min(_CADENCE_HZ / _RATE_HZ, 1.0 - self._gait_phase)
        east_m, north_m = displacement_m(self.heading_deg, share * self.space.step_length_m)
        self.x_m, self.y_m = self.x_m + east_m, self.y_m + north_m
        self._gait_phase += share
        if self._gait_phase > 1.0 - 1e-9:
            self._gait_phase, self.steps = 0.0, self.steps + 1
        return -_BOUNCE_MPS2 * math.sin(math.tau * self._gait_phase)

    def _motion_samples(self, turn_deg_per_s: float, bounce_mps2: float) -> list[Sample]:
        noise, t_s = self._random.gauss, self.t_s
        left_ut, ahead_ut = displacement_m(self.heading_deg + self.space.compass_bias_deg, 20.0)
        return [
            MotionSample(t_s, "accel", noise(0, 0.05), noise(0, 0.05), noise(9.81 + bounce_mps2, 0.05)),
            MotionSample(
                t_s, "gyro", noise(0, 0.01), noise(0, 0.01), noise(-math.radians(turn_deg_per_s), 0.01)
            ),
            MotionSample(t_s, "mag", noise(-left_ut, 0.5), noise(ahead_ut, 0.5), noise(-42.0, 0.5)),
        ]

    def _random_wave(self) -> tuple[float, float, float]:
        """Wave numbers from a Cauchy distribution sum to a field with exponential correlation."""
        gauss = self._random.gauss
        scale = 1.0 / (self.space.shadowing_length_m * abs(gauss(0, 1)) + 1e-9)
        return gauss(0, scale), gauss(0, scale), self._random.uniform(0, math.tau)

    def measure_dbm(self) -> float:
        space = self.space
        distance_m = math.hypot(self.x_m - space.ap_x_m, self.y_m - space.ap_y_m, space.ap_height_m)
        waves = sum(
            math.cos(east * self.x_m + north * self.y_m + phase) for east, north, phase in self._waves
        )
        level_dbm = space.reference_dbm - 10 * space.exponent * math.log10(max(distance_m, 0.3))
        level_dbm += space.shadowing_db * math.sqrt(2 / _WAVES) * waves
        return float(round(self._random.gauss(level_dbm, space.flicker_db)))
