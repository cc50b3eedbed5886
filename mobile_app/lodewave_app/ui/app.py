"""The Kivy application: its clock, its keys and Android's lifecycle."""

from typing import Any

from kivy.app import App
from kivy.base import ExceptionHandler, ExceptionManager
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.anchorlayout import AnchorLayout
from kivy.uix.widget import Widget

from lodewave_app.controller import Controller
from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.storage.errors import StorageError
from lodewave_app.ui import theme
from lodewave_app.ui.pairing_page import confirm_link
from lodewave_app.ui.shell import Shell
from lodewave_app.ui.steering import Steering
from lodewave_app.ui.walk_page import WalkPage
from lodewave_app.ui.widgets import Card, Text
from lodewave_app.wording import sentence

_TICK_S = 0.05
_BACK_KEY = 27


class _PlainApp(App):
    title = "Lodewave"

    def load_kv(self, filename: str | None = None) -> None:
        """The screens are built in Python, and a phone has no source file to look beside."""

    def open_settings(self, *_: object) -> None:
        """Keeps Kivy's own panel off the F1 and menu keys."""


class LodewaveApp(_PlainApp):
    def __init__(self, controller: Controller, exit_when_done: bool = False) -> None:
        super().__init__()
        self._controller, self._exit_when_done = controller, exit_when_done
        self.shell = Shell(controller)

    def build(self) -> Widget:
        Window.clearcolor = theme.BACKGROUND
        Window.softinput_mode, Window.keyboard_padding = "below_target", dp(16)
        Window.bind(on_keyboard=self._key_pressed)
        ExceptionManager.add_handler(_StorageFailures(self._controller))
        if isinstance(self._controller.source, SimulatedSource):
            self._steering = Steering(self._controller.source)
        self.shell.show(WalkPage(self.shell))
        return self.shell

    def on_start(self) -> None:
        self._controller.open()
        self._controller.sender.start()
        self._controller.host.watch_links(self._link_opened)
        Clock.schedule_interval(self._tick, _TICK_S)

    def on_pause(self) -> bool:
        self._controller.pause()
        return True

    def on_resume(self) -> None:
        self._controller.resume()

    def _tick(self, _elapsed_s: float) -> None:
        controller = self._controller
        controller.tick()
        self.shell.page.refresh()
        if controller.news:
            self.shell.tell("", "\n\n".join(controller.news))
            controller.news.clear()
        if self._exit_when_done and not controller.walking and not self._uploading():
            self.stop()

    def _uploading(self) -> bool:
        server = self._controller.servers.current
        return server is not None and bool(self._controller.outbox.waiting(server.device_id))

    def _link_opened(self, link: str) -> None:
        Clock.schedule_once(lambda _: confirm_link(self.shell, link))

    def _key_pressed(self, _window: object, key: int, *_: object) -> bool:
        """An open dialog has had the key before this."""
        if key == _BACK_KEY and not self.shell.put_keyboard_away():
            self.shell.back()
        return key == _BACK_KEY


class _StorageFailures(ExceptionHandler):
    """Any button that writes may meet a full disk."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller

    def handle_exception(self, exception: BaseException) -> Any:
        if not isinstance(exception, StorageError):
            return ExceptionManager.RAISE
        self._controller.news.append(f"That did not work: {exception}. Free some storage and try again.")
        return ExceptionManager.PASS


class RefusalApp(_PlainApp):
    """Says why the app cannot start, where there is no terminal to say it in."""

    def __init__(self, cause: str) -> None:
        super().__init__()
        self._cause = cause

    def build(self) -> Widget:
        Window.clearcolor = theme.BACKGROUND
        page = AnchorLayout(padding=dp(12))
        words = Text(sentence(self._cause)), Text("Nothing has been deleted.", 16, theme.MUTED)
        page.add_widget(Card(Text("Lodewave cannot start", 20, bold=True), *words))
        return page
