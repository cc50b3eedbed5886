"""The most pressing notice in brief, and on a tap all of them with their remedies."""

from collections.abc import Callable, Sequence
from functools import partial

from kivy.metrics import dp, sp
from kivy.uix.behaviors import ButtonBehavior

from lodewave_app.ui import theme
from lodewave_app.ui.shell import Dialog
from lodewave_app.ui.widgets import Column, OneLine, Pill, Row, Text, back_with, hold_only
from lodewave_app.walking.notices import Notice, NoticeBoard, Remedy

_REMEDY_NAMES: dict[Remedy, str] = {
    "wifi": "WiFi settings",
    "location": "Turn it on",
    "app": "Permissions",
    "pair": "Pair",
    "retry": "Try now",
    "history": "History",
    "settings": "Settings",
}


class NoticeStrip(ButtonBehavior, Column):
    def __init__(self, board: NoticeBoard, apply: Callable[[Remedy], None]) -> None:
        super().__init__(gap_dp=1, padding=(dp(12), dp(7)))
        self._board, self._apply = board, apply
        self._title, self._advice = OneLine(size_sp=15, bold=True), Text(size_sp=14)
        self._more = OneLine("", 14, theme.ACCENT, bold=True, halign="right", size_hint_x=None, width=sp(40))
        self._fill = back_with(self, theme.CARD)
        heading = Row(self._title, self._more, gap_dp=0)
        heading.height = sp(19)
        hold_only(self, heading, self._advice)

    def show(self, notices: Sequence[Notice]) -> None:
        first = notices[0]
        self._title.text, self._advice.text = first.title, first.advice
        self._title.color = theme.TEXT if first.minor else theme.WARNING
        self._advice.color = theme.MUTED if first.minor else theme.TEXT
        self._fill.rgba = theme.CARD if first.minor else theme.WARNING_CARD
        others = len(notices) - 1
        self._more.text = f"+{others}" if others else "Fix" if first.remedy else "More" if first.minor else ""

    def on_release(self) -> None:
        dialog = Dialog()
        for notice in self._board.showing:
            buttons = Row()
            if notice.remedy:
                remedy = partial(self._apply, notice.remedy)
                buttons.add_widget(dialog.button(_REMEDY_NAMES[notice.remedy], remedy, "primary"))
            if notice.minor:
                buttons.add_widget(dialog.button("Hide", partial(self._board.dismiss, notice), "plain"))
            words = Text(notice.title, 18, bold=True), Text(notice.advice, 16, theme.MUTED)
            dialog.card.add_widget(Column(*words, buttons if buttons.children else None, gap_dp=6))
        dialog.card.add_widget(Pill("Close", dialog.close, "quiet"))
        dialog.show()
