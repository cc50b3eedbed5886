"""The few widgets that every screen is made of. None reads markup, so any text is safe in them."""

from collections.abc import Callable
from typing import Any, Literal

from kivy.graphics import Color, Line, RoundedRectangle
from kivy.metrics import dp, sp
from kivy.properties import BooleanProperty
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.label import Label
from kivy.uix.scrollview import ScrollView
from kivy.uix.textinput import TextInput
from kivy.uix.widget import Widget

from lodewave_app.ui import theme
from lodewave_app.ui.theme import Colour

ButtonStyle = Literal["primary", "plain", "quiet", "danger"]

TOUCH_DP = 52
_LONGEST_TEXT = 600
_FILL_AND_INK: dict[ButtonStyle, tuple[Colour, Colour]] = {
    "primary": (theme.ACCENT, theme.BACKGROUND),
    "plain": (theme.RAISED, theme.TEXT),
    "quiet": (theme.CLEAR, theme.ACCENT),
    "danger": (theme.RAISED, theme.DANGER),
}


def back_with(widget: Widget, colour: Colour) -> Color:
    """Put a rounded panel behind the widget, and return its colour for later change."""
    with widget.canvas.before:
        paint, panel = Color(*colour), RoundedRectangle(pos=widget.pos, size=widget.size, radius=[dp(12)])
    widget.bind(
        pos=lambda _, pos: setattr(panel, "pos", pos), size=lambda _, size: setattr(panel, "size", size)
    )
    return paint


def hold_only(parent: Widget, *widgets: Widget | None) -> None:
    """Make these the children, in order. Cheap, and harmless to a touch, when they already are."""
    wanted = [widget for widget in widgets if widget is not None]
    if parent.children[::-1] != wanted:
        parent.clear_widgets()
        for widget in wanted:
            parent.add_widget(widget)


class Text(Label):
    """Wraps, and is as high as its lines."""

    def __init__(
        self, text: str = "", size_sp: float = 16, colour: Colour = theme.TEXT, **options: Any
    ) -> None:
        shown = text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
        super().__init__(text=shown, font_size=sp(size_sp), color=colour, size_hint_y=None, **options)
        self.bind(width=self._fit, texture_size=self._fit)

    def _fit(self, *_: object) -> None:
        self.text_size = self.width, None
        self.height = self.texture_size[1]


class OneLine(Text):
    """Cut short where it does not fit."""

    def __init__(
        self, text: str = "", size_sp: float = 16, colour: Colour = theme.TEXT, **options: Any
    ) -> None:
        super().__init__(text, size_sp, colour, shorten=True, shorten_from="right", **options)


class Column(BoxLayout):
    """As high as what it holds."""

    def __init__(self, *widgets: Widget | None, gap_dp: float = 10, **options: Any) -> None:
        super().__init__(orientation="vertical", size_hint_y=None, spacing=dp(gap_dp), **options)
        self.bind(minimum_height=self.setter("height"))
        hold_only(self, *widgets)


class Card(Column):
    def __init__(self, *widgets: Widget | None, gap_dp: float = 8, **options: Any) -> None:
        super().__init__(*widgets, gap_dp=gap_dp, padding=dp(14), **options)
        back_with(self, theme.CARD)


class Row(BoxLayout):
    def __init__(self, *widgets: Widget | None, height_dp: float = TOUCH_DP, gap_dp: float = 8) -> None:
        super().__init__(size_hint_y=None, height=dp(height_dp), spacing=dp(gap_dp))
        hold_only(self, *widgets)


class Scroller(ScrollView):
    def __init__(self, content: Widget, **options: Any) -> None:
        super().__init__(
            do_scroll_x=False, always_overscroll=False, bar_width=dp(3), bar_color=theme.MUTED, **options
        )
        self.add_widget(content)


class Pill(ButtonBehavior, Label):
    """A button. Kivy would put its own skin on any class named Button."""

    def __init__(
        self, text: str, pressed: Callable[[], object], style: ButtonStyle = "plain", width_dp: float = 0
    ) -> None:
        fill, ink = _FILL_AND_INK[style]
        super().__init__(text=text, color=ink, bold=True, font_size=sp(16), halign="center", valign="middle")
        self.size_hint, self.size = (None if width_dp else 1, None), (dp(width_dp or 100), dp(TOUCH_DP))
        self.pos_hint = {"center_y": 0.5}
        self.disabled_color = ink
        back_with(self, fill)
        self.bind(
            size=self._restyle, state=self._restyle, disabled=self._restyle, on_release=lambda _: pressed()
        )

    def _restyle(self, *_: object) -> None:
        self.text_size = self.size
        self.opacity = 0.35 if self.disabled else 0.7 if self.state == "down" else 1.0


class Choice(ButtonBehavior, Column):
    """A whole row to tap, with a radio button or, if `square`, a tick box."""

    chosen = BooleanProperty(False)

    def __init__(self, title: str, detail: str, pressed: Callable[[], object], square: bool = False) -> None:
        super().__init__(gap_dp=2, padding=(dp(38), dp(7), 0, dp(7)))
        hold_only(self, Text(title), Text(detail, 14, theme.MUTED))
        self._square = square
        self.bind(pos=self._draw, size=self._draw, chosen=self._draw, on_release=lambda _: pressed())

    def _draw(self, *_: object) -> None:
        x, y, half = self.x + dp(13), self.y + self.height / 2, dp(11)
        self.canvas.after.clear()
        with self.canvas.after:
            Color(*(theme.ACCENT if self.chosen else theme.MUTED))
            if self._square:
                Line(rounded_rectangle=(x - half, y - half, 2 * half, 2 * half, dp(4)), width=dp(1.1))
            else:
                Line(circle=(x, y, half), width=dp(1.1))
            if self.chosen and self._square:
                Line(points=(x - dp(6), y, x - dp(2), y - dp(5), x + dp(6), y + dp(5)), width=dp(1.5))
            elif self.chosen:
                RoundedRectangle(pos=(x - dp(6), y - dp(6)), size=(dp(12), dp(12)), radius=[dp(6)])


class Field(TextInput):
    """One line. Numbers get the full keyboard too: Android's number pad may lack a decimal separator."""

    def __init__(self, text: str, hint: str, entered: Callable[[], object]) -> None:
        super().__init__(
            text=text,
            hint_text=hint,
            multiline=False,
            write_tab=False,
            input_type="text",
            keyboard_suggestions=False,
            font_size=sp(18),
            size_hint_y=None,
            height=dp(TOUCH_DP),
            padding=(dp(12), (dp(TOUCH_DP) - sp(22)) / 2, dp(12), 0),
            background_normal="",
            background_active="",
            background_color=theme.RAISED,
            foreground_color=theme.TEXT,
            hint_text_color=theme.faded(theme.MUTED, 0.7),
            cursor_color=theme.ACCENT,
            cursor_width=dp(2),
        )
        self.bind(on_text_validate=lambda _: entered())
