"""Someone at the app's window, who reads, taps and types. For a process of its own."""

import time
from pathlib import Path

from lodewave_app.launch import configure_kivy

_PATIENCE_S = 20


class Visitor:
    def __init__(self, phone, size, pictures):
        configure_kivy(size)
        from kivy.base import EventLoop, runTouchApp
        from kivy.clock import Clock
        from kivy.core.window import Window

        from lodewave_app.ui.app import LodewaveApp

        self._loop, self._window, self._pictures, self._taken = EventLoop, Window, pictures, {}
        Clock._max_fps = 0
        # The phone sends between its own ticks.
        phone.app.sender.start = lambda: None
        self._app = LodewaveApp(phone.app)
        self._app._run_prepare()
        runTouchApp(embedded=True)
        self._settle()

    def sees(self, words, picture=None):
        self._find(lambda text: words in text, words)
        for label in self._labels():
            if getattr(label, "texture", None) and label.text:
                assert label.texture_size[1] <= label.height + 1, f"{label.text!r} overflows"
        if picture and self._pictures:
            self._take(picture)

    def tap(self, words):
        label = self._find(lambda text: text == words, words)
        for scroller in self._top().walk(restrict=True):
            if hasattr(scroller, "scroll_to") and scroller.children[0].height > scroller.height:
                scroller.scroll_to(label, animate=False)
                self._settle()
        x, y = label.to_window(*label.center)
        assert 0 < x < self._window.width and 0 < y < self._window.height, f"{words!r} is off the screen"
        self._window.dispatch("on_mouse_down", x, self._window.height - y, "left", [])
        self._settle(0.08)
        self._window.dispatch("on_mouse_up", x, self._window.height - y, "left", [])
        self._settle()

    def type(self, text):
        for letter in text:
            if letter == "\n":
                self._press(13)
            else:
                self._window.dispatch("on_textinput", letter)
        self._settle()

    def fill(self, text):
        self._settle()
        (field,) = (one for one in self._top().walk(restrict=True) if hasattr(one, "hint_text"))
        field.text = text

    def back(self):
        self._press(27)
        self._settle()

    def _press(self, key):
        if not self._window.dispatch("on_key_down", key, 0, None, []):
            self._window.dispatch("on_keyboard", key, 0, None, [])
        self._window.dispatch("on_key_up", key, 0)

    def _top(self):
        return self._window.children[0]

    def _labels(self):
        return [one for one in self._top().walk(restrict=True) if hasattr(one, "text_size")]

    def _find(self, matches, words):
        deadline_s = time.monotonic() + _PATIENCE_S
        while time.monotonic() < deadline_s:
            self._settle()
            for label in self._labels():
                if matches(label.text):
                    return label
        raise AssertionError(f"no {words!r} among {[label.text for label in self._labels()]}")

    def _settle(self, at_least_s=0.0):
        until_s, frames = time.monotonic() + at_least_s, 0
        while frames < 4 or time.monotonic() < until_s:
            self._app._tick(0)
            self._loop.idle()
            frames += 1

    def _take(self, name):
        Path(self._pictures).mkdir(parents=True, exist_ok=True)
        file = Path(self._pictures) / f"{self._taken.setdefault(name, len(self._taken)):02}-{name}.png"
        self._window.dispatch("on_draw")
        Path(self._window.screenshot(str(file))).replace(file)
