"""A phone's sensors and WiFi as a `SensorSource`."""

import math
from dataclasses import replace

from lodewave_app.android import location, wifi
from lodewave_app.android.jvm import now_s, tolerating_failure
from lodewave_app.android.motion import MotionSensors
from lodewave_app.android.poller import Poller
from lodewave_app.android.slow_motion import SlowMotionSensors
from lodewave_app.android.timeline import Timeline
from lodewave_app.sensors.source import Conditions
from lodewave_core.samples import Sample

_WIFI_EVERY_S = 0.2
_SYSTEM_EVERY_S = 0.5


class AndroidSource:
    def __init__(self) -> None:
        self._timeline = Timeline()
        self._motion = MotionSensors(self._deliver)
        self._slow_motion = SlowMotionSensors(self._deliver)
        self._wifi_poller = Poller("read the WiFi signal", _WIFI_EVERY_S, self._poll_wifi)
        self._running = False
        self._slow = False
        self._system = Conditions()
        self._system_asked_s = -math.inf

    @property
    def exhausted(self) -> bool:
        return False

    def start(self) -> None:
        if self._running:
            return
        self._running, self._slow = True, False
        if not self._motion.start():
            self._fall_back()
        self._wifi_poller.start()

    def stop(self) -> None:
        self._running = False
        self._wifi_poller.stop()
        self._motion.stop()
        self._slow_motion.stop()

    def drain(self) -> list[Sample]:
        if not self._running:
            return self._timeline.take_all()
        if self._motion.broken and not self._slow:
            self._fall_back()
        return self._timeline.take_settled(now_s())

    def conditions(self) -> Conditions:
        if now_s() - self._system_asked_s >= _SYSTEM_EVERY_S:
            self._system, self._system_asked_s = _ask_system(), now_s()
        return replace(
            self._system,
            has_accelerometer="accel" in self._motion.available,
            has_gyroscope="gyro" in self._motion.available,
            has_magnetometer="mag" in self._motion.available,
            compass_needs_calibration=self._motion.compass_needs_calibration,
            slow_sensors=self._slow,
        )

    def _fall_back(self) -> None:
        self._slow = True
        self._motion.stop()
        self._slow_motion.start(self._motion.available)

    def _poll_wifi(self) -> None:
        sample = wifi.look_at_signal()
        if sample is not None:
            self._deliver(sample)

    def _deliver(self, sample: Sample) -> None:
        # A straggler from before `stop` would date the next walk from the end of this one.
        if self._running:
            self._timeline.add(sample)


def _ask_system() -> Conditions:
    """A service that fails counts as being in order, so that nobody is sent to mend what is not broken."""
    found = Conditions(location_allowed=location.is_allowed())
    with tolerating_failure("tell whether WiFi is on"):
        found = replace(found, wifi_on=wifi.is_on())
    with tolerating_failure("tell whether WiFi is connected"):
        network = wifi.connected_network()
        has_internet = network is not None and network.has_internet
        found = replace(found, wifi_connected=network is not None, wifi_has_internet=has_internet)
    with tolerating_failure("tell whether location is on"):
        return replace(found, location_on=location.is_on())
    return found
