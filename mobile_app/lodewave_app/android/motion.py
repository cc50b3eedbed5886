"""The motion sensors at 50 Hz, with their own timestamps."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, ClassVar

from jnius import PythonJavaClass, autoclass, java_method

from lodewave_app.android.jvm import Context, now_s, system_service, tolerating_failure
from lodewave_app.android.timeline import SensorClock
from lodewave_core.samples import MotionSample, Sensor

_SAMPLING_PERIOD_US = 20_000
_BROKEN_AFTER_FAILURES = 50

_Sensor = autoclass("android.hardware.Sensor")
_SENSOR_OF_TYPE: dict[int, Sensor] = {
    _Sensor.TYPE_ACCELEROMETER: "accel",
    _Sensor.TYPE_GYROSCOPE: "gyro",
    _Sensor.TYPE_MAGNETIC_FIELD: "mag",
}
_LOW_ACCURACY: int = autoclass("android.hardware.SensorManager").SENSOR_STATUS_ACCURACY_LOW

# Java holds a bare pointer to a listener, and an event may be on its way even after unregistering.
_listeners_kept_alive: list[object] = []


class _Listener(PythonJavaClass):
    __javainterfaces__: ClassVar = ["android/hardware/SensorEventListener"]

    def __init__(self, take: Callable[[Any], None]) -> None:
        super().__init__()
        self._take = take
        _listeners_kept_alive.append(self)

    @java_method("(Landroid/hardware/SensorEvent;)V")
    def onSensorChanged(self, event: Any) -> None:
        self._take(event)

    @java_method("(Landroid/hardware/Sensor;I)V")
    def onAccuracyChanged(self, sensor: Any, accuracy: int) -> None:
        """Not called for a sensor that is unreliable from the start, so accuracy is read from events."""


class MotionSensors:
    """`available` names the sensors that the phone has, less any that refused the last `start`."""

    def __init__(self, deliver: Callable[[MotionSample], None]) -> None:
        self._deliver = deliver
        self._sensors: dict[Sensor, Any] = {}
        with tolerating_failure("list the sensors"):
            self._manager = system_service(Context.SENSOR_SERVICE, "android.hardware.SensorManager")
            found = {name: self._manager.getDefaultSensor(kind) for kind, name in _SENSOR_OF_TYPE.items()}
            self._sensors = {name: sensor for name, sensor in found.items() if sensor is not None}
        self.available = set(self._sensors)
        self.compass_needs_calibration = False
        self._listener: _Listener | None = None
        self._registered: set[Sensor] = set()
        self._clocks: defaultdict[Sensor, SensorClock] = defaultdict(SensorClock)
        self._failures_in_a_row = 0

    @property
    def broken(self) -> bool:
        """Events arrive, but none can be read."""
        return self._failures_in_a_row >= _BROKEN_AFTER_FAILURES

    def start(self) -> bool:
        """False, with nothing left running, if the accelerometer cannot be had."""
        # A sensor that counts uptime falls behind while the phone sleeps.
        self._clocks.clear()
        self._failures_in_a_row = 0
        self.available = set(self._sensors)
        for name, sensor in self._sensors.items():
            with tolerating_failure("listen to the sensors"):
                if self._listener is None:
                    self._listener = _Listener(self._take)
                if self._manager.registerListener(self._listener, sensor, _SAMPLING_PERIOD_US):
                    self._registered.add(name)
        if "accel" in self._sensors and "accel" not in self._registered:
            self.stop()
            return False
        self.available = set(self._registered)
        return True

    def stop(self) -> None:
        while self._registered:
            with tolerating_failure("stop listening to the sensors"):
                # With the listener alone, pyjnius cannot tell this method from a deprecated overload.
                self._manager.unregisterListener(self._listener, self._sensors[self._registered.pop()])
        self.compass_needs_calibration = False

    def _take(self, event: Any) -> None:
        """Runs on Android's main thread, which refills the same event as soon as this returns."""
        with tolerating_failure("read a sensor event"):
            name = _SENSOR_OF_TYPE[event.sensor.getType()]
            x, y, z = event.values[:3]
            t_s = self._clocks[name].system_time_s(event.timestamp / 1e9, now_s())
            if name == "mag":
                self.compass_needs_calibration = event.accuracy <= _LOW_ACCURACY
            self._deliver(MotionSample(t_s, name, x, y, z))
            self._failures_in_a_row = 0
            return
        self._failures_in_a_row += 1
