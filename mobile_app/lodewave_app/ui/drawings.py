"""The compass rose, the arrow beside an instruction, and the map of the trail."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from kivy.core.text import Label as CoreLabel
from kivy.graphics import Color, Ellipse, Line, Mesh, Rectangle
from kivy.metrics import dp
from kivy.uix.widget import Widget

from lodewave_app.ui import theme
from lodewave_app.ui.theme import Colour
from lodewave_app.walking.pointer import Arrow, Pointer
from lodewave_core.angles import displacement_m, turn_deg
from lodewave_core.sectors import Point

# Across and along, in radii. Each is a fan about its first point.
_NEEDLE = ((0, 0.72), (0.19, 0.38), (0.055, 0.43), (0.055, 0), (-0.055, 0), (-0.055, 0.43), (-0.19, 0.38))
_WAY_MARK = ((0, 1.07), (0.11, 0.87), (0, 0.92), (-0.11, 0.87))
_WAY_ARROW = ((0, 1), (0.75, 0.1), (0.24, 0.1), (0.24, -0.9), (-0.24, -0.9), (-0.24, 0.1), (-0.75, 0.1))
_SMALLEST_MAP_M = 6.0


@lru_cache(maxsize=128)
def _lettering(text: str, size_px: int) -> Any:
    """The label is kept with its texture, to redraw it if Android drops the GL context."""
    label = CoreLabel(text=text, font_size=size_px, bold=True)
    label.refresh()
    return label


class _Dial(Widget):
    """Draws in degrees clockwise from up, and in radii from its centre."""

    @property
    def _radius(self) -> float:
        return max(float(min(self.size)) / 2.16, 1.0)

    def _at(self, angle_deg: float, along: float, across: float = 0.0) -> Point:
        right, up = displacement_m(angle_deg, self._radius)
        return self.center_x + along * right + across * up, self.center_y + along * up - across * right

    def _shape(self, outline: Iterable[Point], angle_deg: float, ink: Colour, fill: Colour) -> None:
        corners = [self._at(angle_deg, along, across) for across, along in outline]
        Color(*fill)
        vertices = [value for x, y in corners for value in (x, y, 0, 0)]
        Mesh(vertices=vertices, indices=list(range(len(corners))), mode="triangle_fan")
        Color(*ink)
        Line(points=[value for corner in (*corners, corners[0]) for value in corner], width=dp(1.2))

    def _disc(self, radii: float, colour: Colour, from_deg: float = 0.0, to_deg: float = 360.0) -> None:
        radius = radii * self._radius
        Color(*colour)
        corner = self.center_x - radius, self.center_y - radius
        Ellipse(
            pos=corner, size=(2 * radius, 2 * radius), angle_start=from_deg, angle_end=to_deg, segments=90
        )

    def _write(self, text: str, centre: Point, colour: Colour) -> None:
        texture = _lettering(text, round(max(0.11 * self._radius, dp(13)))).texture
        Color(*colour)
        corner = round(centre[0] - texture.width / 2), round(centre[1] - texture.height / 2)
        Rectangle(texture=texture, pos=corner, size=texture.size)


class Rose(_Dial):
    """Up is where the phone points. Teal and amber are the access point, and white is the way to walk."""

    def draw(self, facing_deg: float, north_known: bool, pointer: Pointer, way_deg: float | None) -> None:
        self.canvas.clear()
        with self.canvas:
            self._disc(1.0, theme.CARD)
            ink = theme.ACCENT if pointer.kind == "resolved" else theme.WARNING
            for arrow in pointer.arrows:
                if arrow.within_deg is not None:
                    middle_deg = arrow.direction_deg - facing_deg
                    shade = theme.faded(ink, 0.1 if arrow.vague else 0.2)
                    self._disc(1.0, shade, middle_deg - arrow.within_deg, middle_deg + arrow.within_deg)
            self._draw_dial(facing_deg, north_known)
            sure = pointer.kind == "resolved" and pointer.age_s is None
            for arrow in pointer.arrows:
                if not arrow.vague or arrow.probability is not None:
                    fill = ink if sure else theme.faded(ink, 0.25)
                    self._shape(_NEEDLE, arrow.direction_deg - facing_deg, ink, fill)
            if pointer.kind == "ambiguous":
                self._write_chances(pointer.arrows, facing_deg)
            self._disc(0.085, theme.TEXT)
            if way_deg is not None:
                self._shape(_WAY_MARK, way_deg - facing_deg, theme.TEXT, theme.TEXT)

    def _draw_dial(self, facing_deg: float, north_known: bool) -> None:
        Color(*theme.faded(theme.MUTED, 0.55))
        for tick_deg in range(0, 360, 15):
            angle_deg, inner = tick_deg - facing_deg, 0.95 if tick_deg % 45 else 0.91
            Line(points=(*self._at(angle_deg, inner), *self._at(angle_deg, 0.99)), width=dp(1.05), cap="none")
        for quarter, letter in enumerate("NESW" if north_known else ""):
            colour = theme.TEXT if letter == "N" else theme.MUTED
            self._write(letter, self._at(90 * quarter - facing_deg, 0.81), colour)

    def _write_chances(self, arrows: Sequence[Arrow], facing_deg: float) -> None:
        """Each on the side away from its rival, so that two close arrows keep legible labels."""
        for arrow, rival in zip(arrows, reversed(arrows), strict=True):
            across = 0.3 if turn_deg(rival.direction_deg, arrow.direction_deg) > 0 else -0.3
            # Rounding must not turn a rival into a certainty.
            chance = min(max(arrow.probability or 0.0, 0.01), 0.99)
            self._write(f"{chance:.0%}", self._at(arrow.direction_deg - facing_deg, 0.22, across), theme.TEXT)


class WayArrow(_Dial):
    def draw(self, relative_deg: float) -> None:
        self.canvas.clear()
        with self.canvas:
            self._shape(_WAY_ARROW, relative_deg, theme.TEXT, theme.TEXT)


class TrailMap(Widget):
    """Turned as the rose is, and scaled to hold the whole trail and the access point."""

    def draw(self, trail: Sequence[Point], facing_deg: float, pointer: Pointer) -> None:
        sine, cosine = displacement_m(facing_deg, 1.0)
        places = [arrow.place for arrow in pointer.arrows if not arrow.vague]
        turned = [(x * cosine - y * sine, x * sine + y * cosine) for x, y in (*trail, *places)]
        (left, right), (bottom, top) = ((min(values), max(values)) for values in zip(*turned, strict=True))
        scale = min(
            (self.width - dp(18)) / max(right - left, _SMALLEST_MAP_M),
            (self.height - dp(18)) / max(top - bottom, _SMALLEST_MAP_M),
        )
        x0, y0 = self.center_x - scale * (left + right) / 2, self.center_y - scale * (bottom + top) / 2
        points = [(x0 + scale * x, y0 + scale * y) for x, y in turned]
        self.canvas.clear()
        with self.canvas:
            Color(*theme.MUTED)
            Line(
                points=[value for point in points[: len(trail)] for value in point],
                width=dp(1.1),
                joint="none",
            )
            for place in points[len(trail) :]:
                _dot(place, theme.ACCENT if pointer.kind == "resolved" else theme.WARNING)
            _dot(points[len(trail) - 1], theme.TEXT)


def _dot(centre: Point, colour: Colour) -> None:
    Color(*colour)
    Ellipse(pos=(centre[0] - dp(3.5), centre[1] - dp(3.5)), size=(dp(7), dp(7)))
