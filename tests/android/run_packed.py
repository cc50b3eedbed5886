"""Drive the packed app from inside its own process, and print what happened as JSON.

It runs under -OO, which drops asserts, so test_packed_app.py does the judging.
"""

import gc
import importlib
import importlib.util
import json
import os
import pkgutil
import runpy
import sys

# Imported before the phone exists, so that Kivy opens a desktop window.
from kivy.app import App
from kivy.clock import Clock

from lodewave_app.controller import Controller
from lodewave_core.synthetic import SimulatedWalker, Space


def _simulate(controller, seen):
    if not controller.walking:
        controller.start_walk()
    while controller.walk.now_s < 5:
        yield
    seen["heard_signal"] = controller.walk.signal is not None


def _tap(text):
    window = App.get_running_app().root_window
    while True:
        for widget in (each for child in window.children for each in child.walk(restrict=True)):
            if getattr(widget, "text", None) == text:
                widget.dispatch("on_release")
                return
        yield


def _walk_on_phone(controller, seen, phone):
    yield from _tap("Yes, pair")
    yield from _tap("OK")
    controller.start_walk()
    walker, zero_s = SimulatedWalker(Space(), seed=1), phone.now_s
    for walking in (False, False, True, True, False, False):
        walker.walking = walking
        phone.play(walker.advance(3.5), zero_s)
        phone.state.rssi = int(walker.measure_dbm())
        phone.wait_for_wifi_poll()
        while controller.walk.state.heard_s < phone.now_s - 1:
            yield
    app = App.get_running_app()
    seen["pauses"] = app.dispatch("on_pause")
    seen["sensors_while_paused"] = len(phone.registered)
    app.dispatch("on_resume")
    seen["sensors_after_resume"] = len(phone.registered)
    controller.finish_walk()
    while controller.history(1)[0].delivery != "uploaded":
        yield
    seen.update(steps=walker.steps, buzzed=phone.state.vibratedMs > 0, logged=phone.take_failures())
    seen["bound"] = phone.state.boundNetwork is not None


def _run_app(script, seen, *arguments):
    def begin(_):
        (controller,) = [each for each in gc.get_objects() if type(each) is Controller]
        frames = script(controller, seen, *arguments)
        Clock.schedule_interval(lambda _: advance(frames), 0)

    def advance(frames):
        if next(frames, "done") == "done":
            app = App.get_running_app()
            seen["window_open"] = app.root.get_root_window() is not None
            app.stop()

    Clock.schedule_once(begin)
    runpy.run_path("main.pyc", run_name="__main__")


def _import_everything():
    for package in map(importlib.import_module, ("lodewave_app", "lodewave_core")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            yield importlib.import_module(module.name).__file__


def _main():
    job, seen = json.loads(sys.argv.pop()), {"optimize": sys.flags.optimize}
    seen["importable"] = [name for name in ("numpy", "PIL", "lodewave") if importlib.util.find_spec(name)]
    if "phone" in job:
        from phone import Phone

        phone = Phone(**job["phone"])
        phone.state.wifiValidated = False
        phone.state.launchIntent = phone.view_intent(job["link"])
        os.environ["ANDROID_PRIVATE"] = job["phone"]["folder"]
        _run_app(_walk_on_phone, seen, phone)
        seen["modules"] = list(_import_everything())
    else:
        sys.argv[1:] = job["arguments"]
        _run_app(_simulate, seen)
    print(json.dumps(seen))


if __name__ == "__main__":
    _main()
