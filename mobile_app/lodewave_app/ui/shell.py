"""The stack of pages, and the dialogs over them."""

import math
import threading
from collections.abc import Callable
from typing import TypeVar

from kivy.clock import Clock
from kivy.core.window import Window
from kivy.graphics import Color, Line
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.modalview import ModalView
from kivy.uix.widget import Widget

from lodewave_app.controller import Controller
from lodewave_app.storage.errors import StorageError
from lodewave_app.ui import theme
from lodewave_app.ui.widgets import (
    ButtonStyle,
    Card,
    Column,
    Field,
    OneLine,
    Pill,
    Row,
    Scroller,
    Text,
    hold_only,
)
from lodewave_app.wording import sentence
from lodewave_core import InputError, ServerError

_T = TypeVar("_T")
Answer = tuple[str, Callable[[], object], ButtonStyle]


class Page(BoxLayout):
    def __init__(self, shell: "Shell") -> None:
        super().__init__(orientation="vertical", padding=(dp(12), 0, dp(12), dp(12)), spacing=dp(8))
        self.shell, self.controller = shell, shell.controller

    def enter(self) -> None:
        """It has come to the top."""

    def refresh(self) -> None:
        """Called at every tick while it is on top."""

    def leave(self) -> None:
        """It has been closed or covered."""


class ScrollingPage(Page):
    """A title and a way back, over a scrolling `body`."""

    def __init__(self, shell: "Shell", title: str) -> None:
        super().__init__(shell)
        self.body = Column(gap_dp=12)
        heading = OneLine(title, 20, bold=True, pos_hint={"center_y": 0.5})
        hold_only(self, Row(_BackPill(shell.back), heading, height_dp=56, gap_dp=0), Scroller(self.body))


class _BackPill(Pill):
    def __init__(self, pressed: Callable[[], object]) -> None:
        super().__init__("", pressed, "quiet", width_dp=48)
        self.bind(pos=self._draw)

    def _draw(self, *_: object) -> None:
        x, y = self.x + dp(12), self.y + self.height / 2
        self.canvas.after.clear()
        with self.canvas.after:
            Color(*theme.ACCENT)
            Line(points=(x + dp(9), y + dp(9), x, y, x + dp(9), y - dp(9)), width=dp(1.5))


class Dialog(ModalView):
    """The back key and a touch outside both close it."""

    def __init__(self, *widgets: Widget | None) -> None:
        super().__init__(size_hint=(None, None), background="")
        self.background_color, self.overlay_color = theme.CLEAR, (0, 0, 0, 0.7)
        self.card = Card(*widgets, gap_dp=12)
        self.card.bind(height=self._fit)
        self.add_widget(Scroller(self.card))
        self._fit()

    def _fit(self, *_: object) -> None:
        # Equal margins in whole pixels keep the text sharp.
        wanted = dp(420), self.card.height + 1
        self.size = [
            whole - 2 * math.ceil(max((whole - part) / 2, dp(16)))
            for whole, part in zip(Window.size, wanted, strict=True)
        ]

    def show(self) -> None:
        self.open(animation=False)

    def close(self) -> None:
        self.dismiss(animation=False)

    def button(self, text: str, then: Callable[[], object], style: ButtonStyle) -> Pill:
        def pressed() -> None:
            self.close()
            then()

        return Pill(text, pressed, style)


class Shell(BoxLayout):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.controller = controller
        self._pages: list[Page] = []

    @property
    def page(self) -> Page:
        return self._pages[-1]

    def show(self, page: Page) -> None:
        self._change_to([*self._pages, page])

    def back(self) -> None:
        if len(self._pages) > 1:
            self._change_to(self._pages[:-1])
        else:
            self.controller.host.leave()

    def put_keyboard_away(self) -> bool:
        """Returns whether it was out."""
        focused = [one for one in self.walk(restrict=True) if isinstance(one, Field) and one.focus]
        for field in focused:
            field.focus = False
        return bool(focused)

    def ask(self, title: str, text: str, *answers: Answer, otherwise: str = "Cancel") -> None:
        self.put_keyboard_away()
        dialog = Dialog(Text(title, 20, bold=True) if title else None, Text(text))
        for answer in answers:
            dialog.card.add_widget(dialog.button(*answer))
        dialog.card.add_widget(Pill(otherwise, dialog.close, "quiet" if answers else "plain"))
        dialog.show()

    def tell(self, title: str, text: str) -> None:
        self.ask(title, text, otherwise="OK")

    def in_background(
        self, work: Callable[[], _T], done: Callable[[_T], object], failed: Callable[[str], object]
    ) -> None:
        """`done` or `failed` is then called on the UI thread."""

        def run() -> None:
            try:
                result = work()
            except (InputError, ServerError, StorageError, OSError) as error:
                cause = sentence(getattr(error, "strerror", None) or error)
                Clock.schedule_once(lambda _: failed(cause))
            else:
                Clock.schedule_once(lambda _: done(result))

        threading.Thread(target=run, daemon=True).start()

    def _change_to(self, pages: list[Page]) -> None:
        if self._pages:
            self.put_keyboard_away()
            self.page.leave()
        self._pages = pages
        hold_only(self, self.page)
        self.page.enter()
        self.page.refresh()
