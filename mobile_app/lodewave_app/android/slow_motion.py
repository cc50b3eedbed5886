"""The fallback: the motion sensors through plyer, at about 5 Hz and without timestamps."""

from collections.abc import Callable, Iterable
from typing import Any

import plyer

from lodewave_app.android.jvm import now_s, tolerating_failure
from lodewave_app.android.poller import Poller
from lodewave_core.samples import MotionSample, Sensor

# plyer keeps only the latest value, so how often it is looked at sets the error in a sample's time.
_POLL_EVERY_S = 0.04
_FACADES: dict[Sensor, tuple[Any, str]] = {
    "accel": (plyer.accelerometer, "acceleration"),
    "gyro": (plyer.gyroscope, "rotation"),
    "mag": (plyer.compass, "field"),
}


class SlowMotionSensors:
    def __init__(self, deliver: Callable[[MotionSample], None]) -> None:
        self._deliver = deliver
        self._last_values: dict[Sensor, tuple[float, ...]] = {}
        self._poller = Poller("read the sensors through plyer", _POLL_EVERY_S, self._poll)

    def start(self, sensors: Iterable[Sensor]) -> None:
        enabled: dict[Sensor, tuple[float, ...]] = {}
        for name in sensors:
            with tolerating_failure("start the sensors through plyer"):
                _FACADES[name][0].enable()
                enabled[name] = ()
        self._last_values = enabled
        self._poller.start()

    def stop(self) -> None:
        self._poller.stop()
        enabled, self._last_values = self._last_values, {}
        for name in enabled:
            with tolerating_failure("stop the sensors through plyer"):
                _FACADES[name][0].disable()

    def _poll(self) -> None:
        last_values = self._last_values
        for name, last in last_values.items():
            values = getattr(*_FACADES[name])
            # Passing on repeats would hide a sensor that has fallen silent.
            if values != last and None not in values:
                last_values[name] = values
                self._deliver(MotionSample(now_s(), name, *values))
