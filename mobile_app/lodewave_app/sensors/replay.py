"""A recording, played as if the sensors were making it now."""

import hashlib
import time
from bisect import bisect_right
from collections.abc import Callable
from pathlib import Path

from lodewave_app.sensors.source import Conditions
from lodewave_core import InputError, MotionSample, WifiSample
from lodewave_core.measurements import MAX_PERIOD_S, MAX_WALK_S
from lodewave_core.recording import read_recording
from lodewave_core.rssi import clean_bssid, is_scan
from lodewave_core.samples import Sample
from lodewave_core.synthetic import SIMULATED_BSSID
from lodewave_core.text import TextFile

_ORDER_AT_EQUAL_TIMES = {"accel": 0, "gyro": 1, "mag": 2}
_MOST_AT_ONCE = 2_000
_LONGEST_PAUSE_S = 5.0


class ReplaySource:
    """Its clock stands still while it is stopped. `digest` tells one recording from another."""

    def __init__(self, file: Path, speed: float = 1.0, clock: Callable[[], float] = time.monotonic) -> None:
        text = TextFile.at(file)
        self._samples = _from_zero(str(file), sorted(read_recording(text), key=_order))
        self.name, self.warnings = file.name, text.warnings
        with text.open_bytes() as stream:
            self.digest = hashlib.sha256(stream.read()).hexdigest()
        looks = [one for one in self._samples if isinstance(one, WifiSample)]
        if is_scan([one.t_s for one in looks], [clean_bssid(one.bssid) for one in looks]):
            raise InputError(
                f"{file}: holds scans of several access points, and a phone hears only the one it is on; "
                "`lodewave convert FILE OUT.csv` keeps the best heard"
            )
        self.simulated = any(one.bssid == SIMULATED_BSSID for one in looks)
        sensors = {one.sensor for one in self._samples if isinstance(one, MotionSample)}
        self._conditions = Conditions(has_gyroscope="gyro" in sensors, has_magnetometer="mag" in sensors)
        self._speed, self._clock = speed, clock
        self._drained_at_s: float | None = None
        self.seek(0)

    @property
    def exhausted(self) -> bool:
        return self._position >= len(self._samples)

    @property
    def share_played(self) -> float:
        return self._position / len(self._samples)

    def seek(self, samples_played: int) -> None:
        self._position = samples_played
        self._played_s = self._samples[samples_played - 1].t_s if samples_played else 0.0

    def start(self) -> None:
        self._drained_at_s = self._clock()

    def stop(self) -> None:
        self._drained_at_s = None

    def drain(self) -> list[Sample]:
        if self._drained_at_s is None or self.exhausted:
            return []
        first, now_s = self._position, self._clock()
        self._played_s += (now_s - self._drained_at_s) * self._speed
        self._played_s = max(self._played_s, self._samples[first].t_s - _LONGEST_PAUSE_S)
        self._drained_at_s = now_s
        limit = min(first + _MOST_AT_ONCE, len(self._samples))
        self._position = bisect_right(self._samples, self._played_s, first, limit, key=lambda one: one.t_s)
        return self._samples[first : self._position]

    def conditions(self) -> Conditions:
        return self._conditions


def _order(sample: Sample) -> tuple[float, int]:
    return sample.t_s, _ORDER_AT_EQUAL_TIMES[sample.sensor] if isinstance(sample, MotionSample) else 3


def _from_zero(name: str, samples: list[Sample]) -> list[Sample]:
    """Rounded as `lodewave walk` rounds them, so that both cut the same periods."""
    if not any(isinstance(one, MotionSample) and one.sensor == "accel" for one in samples):
        raise InputError(f"{name}: has no accelerometer data, so steps cannot be counted")
    first_s = samples[0].t_s
    if not samples[-1].t_s - first_s <= MAX_WALK_S - MAX_PERIOD_S:
        raise InputError(f"{name}: spans over {MAX_WALK_S / 86_400:g} days; its times must be in seconds")
    if first_s:
        for position, one in enumerate(samples):
            samples[position] = one._replace(t_s=round((one.t_s - first_s) * 1e6) / 1e6)
    return samples
