"""The first screen: before, during and after a walk."""

from kivy.metrics import dp, sp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.label import Label

from lodewave_app.sensors.replay import ReplaySource
from lodewave_app.ui import theme
from lodewave_app.ui.drawings import Rose, TrailMap, WayArrow
from lodewave_app.ui.history_page import HistoryPage
from lodewave_app.ui.notice_strip import NoticeStrip
from lodewave_app.ui.pairing_page import PairingPage
from lodewave_app.ui.settings_page import SettingsPage
from lodewave_app.ui.shell import Page, Shell
from lodewave_app.ui.steering import KEYS_HINT
from lodewave_app.ui.widgets import Card, Column, OneLine, Pill, Row, Text, back_with, hold_only
from lodewave_app.walking.guide import Guide
from lodewave_app.walking.notices import Remedy
from lodewave_app.walking.pointer import Pointer
from lodewave_app.walking.walk import Walk
from lodewave_app.wording import MACHINE_STATES, describe_pointer, duration

_TRAIL_POINTS = 300
_TALL_DP = 760


class _Instruction(BoxLayout):
    """Of a fixed height, so that the rose keeps still as the words change."""

    def __init__(self) -> None:
        super().__init__(size_hint_y=None, height=dp(84), padding=(dp(12), 0), spacing=dp(8))
        self._arrow = WayArrow(size_hint_x=None, width=dp(44))
        self._words = Label(bold=True, color=theme.TEXT, halign="center", valign="middle")
        self._words.bind(size=self._words.setter("text_size"))
        self._fill = back_with(self, theme.CARD)

    def show(self, text: str, relative_deg: float | None, done: bool) -> None:
        hold_only(self, None if relative_deg is None else self._arrow, self._words)
        self._words.text = text
        # The longest line must fit, whatever the phone's width and font setting.
        self._words.font_size = min(sp(26), (self.width - dp(76)) / 11.8) * (1.4 if len(text) < 16 else 1)
        self._fill.rgba = theme.DEEP_ACCENT if done else theme.CARD if relative_deg is None else theme.RAISED
        if relative_deg is not None:
            self._arrow.draw(relative_deg)


class _Figure(Column):
    def __init__(self, name: str, share: float) -> None:
        self.value = OneLine(size_sp=18, bold=True, halign="center")
        self.name = OneLine(name, 13, theme.MUTED, halign="center")
        super().__init__(self.value, self.name, gap_dp=0, size_hint_x=share, pos_hint={"center_y": 0.5})


class WalkPage(Page):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        origin = self.controller.origin.kind
        name = OneLine("Lodewave", 20, bold=True)
        tag = None if origin == "phone" else OneLine(origin.capitalize(), 13, theme.WARNING)
        self._top = Row(
            Column(name, tag, gap_dp=0, pos_hint={"center_y": 0.5}),
            Pill("History", lambda: self._apply("history"), "quiet", width_dp=80),
            Pill("Settings", lambda: self._apply("settings"), "quiet", width_dp=80),
            gap_dp=0,
        )
        self._instruction, self._rose = _Instruction(), Rose()
        self._headline = OneLine(size_sp=26, bold=True, halign="center")
        self._detail = OneLine(size_sp=15, colour=theme.MUTED, halign="center")
        self._answer = Column(self._headline, self._detail, gap_dp=0)
        self._notice = NoticeStrip(self.controller.notices, self._apply)
        self._state, self._steps, self._signal = _Figure("", 1.2), _Figure("steps", 0.8), _Figure("dBm", 0.8)
        self._map = TrailMap(size_hint_x=1.4)
        self._figures = Row(self._state, self._steps, self._signal, self._map, gap_dp=0)
        back_with(self._figures, theme.CARD)
        self._hint = OneLine(size_sp=13, colour=theme.MUTED, halign="center")
        self._blocked = Pill("Can't go that way", self._offer_another_way)
        self._finish = Pill("Finish", self._confirm_finish, width_dp=112)
        self._walking_buttons = Row(self._blocked, self._finish)
        self._pair = Pill("Pair with a server", lambda: self._apply("pair"), "primary")
        self._start_unpaired = Pill("Walk without a server", self.controller.start_walk)
        self._start = Pill("Start a walk", self.controller.start_walk, "primary")
        self._server = Text(size_sp=14, colour=theme.MUTED, halign="center")
        self._welcome = Card(
            Text("Find the WiFi access point", 22, bold=True),
            Text("Join its network and hold the phone flat. Stand and walk as told, then follow the arrow."),
        )

    def refresh(self) -> None:
        controller = self.controller
        notice = self._notice if controller.notices.showing else None
        if notice:
            notice.show(controller.notices.showing)
        if controller.walk is None or controller.guide is None:
            self._show_welcome(notice)
            return
        walking = controller.walking
        self._hint.text = self._desktop_hint() if walking else ""
        self._start.text = "Start a new walk"
        hold_only(
            self,
            *(self._top, self._instruction, self._rose, self._answer, notice, self._figures),
            self._hint if self._hint.text else None,
            self._walking_buttons if walking else self._start,
        )
        self._show_walk(controller.walk, controller.guide)

    def _show_welcome(self, notice: NoticeStrip | None) -> None:
        server = self.controller.servers.current
        self._start.text = "Start a walk"
        self._server.text = (
            f"Paired with {server.url}" if server else "Without a server you get two possible directions"
        )
        buttons = (self._start,) if server else (self._pair, self._start_unpaired)
        hold_only(self, self._top, self._welcome, self._rose, notice, self._server, *buttons)
        self._rose.draw(0.0, False, Pointer(), None)

    def _show_walk(self, walk: Walk, guide: Guide) -> None:
        prompt, pointer, heading_deg = guide.prompt, guide.pointer, walk.heading_deg
        # With the sensors off the rose cannot follow the phone, so it becomes a map with north up.
        facing_deg = 0.0 if walk.finished or heading_deg is None else heading_deg
        if heading_deg is None and not walk.finished:
            pointer = Pointer()
        north_known = walk.north_known and heading_deg is not None
        relative_deg = None if prompt.heading_deg is None else prompt.heading_deg - facing_deg
        self._instruction.show(prompt.text, relative_deg, prompt.kind in ("found", "near"))
        self._rose.draw(facing_deg, north_known, pointer, prompt.heading_deg)
        self._headline.text, self._detail.text = describe_pointer(pointer)
        self._headline.color = theme.ACCENT if pointer.kind == "resolved" else theme.TEXT
        self._detail.color = theme.MUTED if pointer.age_s is None else theme.WARNING
        self._blocked.disabled = prompt.kind != "walk"

        state, signal = walk.state.machine.state, walk.signal
        words = ("Ended", duration(walk.now_s)) if walk.finished else (MACHINE_STATES[state], state)
        self._state.value.text, self._state.name.text = words
        self._steps.value.text = str(walk.position.steps)
        self._signal.value.text = f"{signal.rssi_dbm:.0f}".replace("-", "−") if signal else "none"
        self._figures.height = dp(112 if self.height > dp(_TALL_DP) else 64)
        self._map.draw(walk.trail(_TRAIL_POINTS), facing_deg, pointer)

    def _desktop_hint(self) -> str:
        source = self.controller.source
        if isinstance(source, ReplaySource):
            return f"{source.share_played:.0%} of {source.name}"
        return KEYS_HINT if self.controller.origin.kind == "simulated" else ""

    def _offer_another_way(self) -> None:
        if self.controller.guide:
            self.controller.guide.blocked()

    def _confirm_finish(self) -> None:
        finish = self.controller.finish_walk
        text = "It is kept in History. A new walk starts the search afresh."
        self.shell.ask(
            "Finish this walk?", text, ("Finish walk", finish, "primary"), otherwise="Keep walking"
        )

    def _apply(self, remedy: Remedy) -> None:
        if remedy == "pair":
            self.shell.show(PairingPage(self.shell))
        elif remedy == "history":
            self.shell.show(HistoryPage(self.shell))
        elif remedy == "settings":
            self.shell.show(SettingsPage(self.shell))
        elif remedy == "retry":
            self.controller.sender.retry_now()
        else:
            self.controller.host.open_settings(remedy)
