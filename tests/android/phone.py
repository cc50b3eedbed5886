"""The fake phone as a test sees it. As a program, it runs one test on that phone."""

import configparser
import importlib
import json
import logging
import os
import sys
import time
import traceback
from functools import cached_property
from pathlib import Path

from lodewave_core.samples import MotionSample

SENSOR_TYPES = {"accel": 1, "mag": 2, "gyro": 4}


def wait_until(condition):
    deadline_s = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline_s:
            raise TimeoutError("the condition never held")
        time.sleep(0.005)


class Phone:
    """`state` is fake.Phone. Set it up before the first use of `host` or `source`."""

    def __init__(self, classes, android_module, folder, api=34):
        import jnius_config

        spec = configparser.ConfigParser()
        spec.read(Path(__file__).parents[2] / "mobile_app/buildozer.spec")
        permissions = "".join(spec["app"]["android.permissions"].split())
        jnius_config.add_options(
            f"-Dapi={api}", f"-Dpermissions={permissions}", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"
        )
        jnius_config.set_classpath(classes)
        sys.path.insert(0, android_module)
        os.environ["ANDROID_ARGUMENT"] = folder
        from jnius import autoclass

        self.java = autoclass
        self.state = autoclass("fake.Phone")
        self.activity = autoclass("org.kivy.android.PythonActivity").mActivity
        self.folder = Path(folder)
        self._logged = []
        handler = logging.Handler()
        handler.emit = self._logged.append
        logging.getLogger("lodewave_app.android").addHandler(handler)

    @cached_property
    def host(self):
        from lodewave_app.android.host import AndroidHost

        return AndroidHost()

    @property
    def source(self):
        return self.host.sensors()

    @property
    def now_s(self):
        return self.state.nowNs / 1e9

    @property
    def registered(self):
        return sorted((each.type(), each.periodUs()) for each in self.state.registrations.toArray())

    def take_failures(self):
        """What the app has logged. A test fails if it leaves any untaken."""
        taken = [f"{record.getMessage()}: {record.exc_info[1]}" for record in self._logged]
        self._logged.clear()
        return taken

    def fail(self, *methods):
        for method in methods:
            self.state.failing.add(method)

    def view_intent(self, link):
        intent = self.java("android.content.Intent")("android.intent.action.VIEW")
        return intent.setData(self.java("android.net.Uri").parse(link))

    def let_pass(self, duration_s):
        self.state.nowNs += round(duration_s * 1e9)

    def conditions(self):
        self.let_pass(1)
        return self.source.conditions()

    def play(self, samples, zero_s=0.0):
        motion = [sample for sample in samples if isinstance(sample, MotionSample)]
        rows = [(zero_s + t_s, SENSOR_TYPES[sensor], *values) for t_s, sensor, *values in motion]
        self.state.play([float(number) for row in rows for number in row])

    def lie_still(self, duration_s, sensors=tuple(SENSOR_TYPES)):
        """Play 50 Hz events whose x counts up, and return them."""
        ticks, start_s = range(1, round(duration_s * 50) + 1), self.now_s
        samples = [MotionSample(start_s + n / 50, name, n, 0.5, 9.75) for n in ticks for name in sensors]
        self.play(samples)
        return samples

    def wait_for_wifi_poll(self):
        """The start of a second poll shows that the first has been delivered."""
        wanted = self.state.wifiPolls.get() + 2
        wait_until(lambda: self.state.wifiPolls.get() >= wanted)

    def stop_and_drain(self):
        self.source.stop()
        return self.source.drain()


def _run(module, test, setup, parameters):
    phone = Phone(**setup, api=parameters.get("api", 34))
    try:
        getattr(importlib.import_module(module), test)(phone, **parameters)
    except Exception as error:
        print(*traceback.TracebackException.from_exception(error, capture_locals=True).format())
        sys.exit(f"logged: {phone.take_failures()}")
    if failures := phone.take_failures():
        sys.exit(f"logged: {failures}")
    print("passed")


if __name__ == "__main__":
    _run(*json.loads(sys.argv[1]))
