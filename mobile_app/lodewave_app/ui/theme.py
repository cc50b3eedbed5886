"""Dark, since the screen stays on for the whole walk."""

from kivy.utils import get_color_from_hex

Colour = tuple[float, ...]

BACKGROUND: Colour = tuple(get_color_from_hex("#0f1719"))
CARD: Colour = tuple(get_color_from_hex("#1b282b"))
RAISED: Colour = tuple(get_color_from_hex("#2a3c40"))
TEXT: Colour = tuple(get_color_from_hex("#eef4f4"))
MUTED: Colour = tuple(get_color_from_hex("#a0b4b7"))
ACCENT: Colour = tuple(get_color_from_hex("#55c3cb"))
DEEP_ACCENT: Colour = tuple(get_color_from_hex("#0b6e75"))
WARNING: Colour = tuple(get_color_from_hex("#f2bd62"))
WARNING_CARD: Colour = tuple(get_color_from_hex("#3a2f18"))
DANGER: Colour = tuple(get_color_from_hex("#ff9d8f"))
CLEAR: Colour = (0.0, 0.0, 0.0, 0.0)


def faded(colour: Colour, opacity: float) -> Colour:
    return (*colour[:3], opacity)
