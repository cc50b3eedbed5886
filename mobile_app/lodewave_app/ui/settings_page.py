"""The server, what is uploaded, how walks are measured, and the way to the wizards."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from kivy.clock import Clock

from lodewave_app.storage.preferences import Upload
from lodewave_app.typed import typed_number
from lodewave_app.ui import theme
from lodewave_app.ui.pairing_page import PairingPage
from lodewave_app.ui.shell import Page, ScrollingPage, Shell
from lodewave_app.ui.widgets import Card, Choice, Field, Pill, Row, Text, hold_only
from lodewave_app.ui.wizards import SignalWizard, StepWizard
from lodewave_app.wording import sentence
from lodewave_core import InputError, PathLoss, __version__

_UPLOADS: dict[Upload, tuple[str, str]] = {
    "everything": ("Everything", "Steps, headings, signal and the access point's address"),
    "no_address": ("Without the address", "The server cannot tell which access point it was"),
    "nothing": ("Nothing", "Walks stay on the phone; send them later from History"),
}


class SettingsPage(ScrollingPage):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Settings")

    def enter(self) -> None:
        hold_only(
            self.body,
            self._server_card(),
            self._upload_card(),
            *self._measuring_cards(),
            Text("Changes to measuring and recording apply from the next walk.", 14, theme.MUTED),
            Text(f"Lodewave {__version__}", 14, theme.MUTED),
        )

    def _server_card(self) -> Card:
        server = self.controller.servers.current
        state = f"“{server.name}” on {server.url}" if server else "Not paired"
        return _section(
            "Server",
            state,
            Text("The server no longer accepts this phone.", 15, theme.WARNING)
            if server and server.refused
            else None,
            Pill("Pair again" if server else "Pair", lambda: self.shell.show(PairingPage(self.shell))),
        )

    def _upload_card(self) -> Card:
        chosen = self.controller.preferences.upload
        choices = [
            Choice(title, detail, upload == chosen, partial(self._change, upload=upload))
            for upload, (title, detail) in _UPLOADS.items()
        ]
        return Card(Text("What is uploaded", 18, bold=True), *choices, gap_dp=4)

    def _measuring_cards(self) -> list[Card]:
        preferences = self.controller.preferences
        walk, recording = preferences.walk, preferences.keep_recordings
        calibrated = walk.path_loss != PathLoss()
        reset = partial(self._change, walk=replace(walk, path_loss=PathLoss()), calibrated_on=None)
        return [
            _section(
                "Step length",
                f"{walk.step_length_m:g} m" if walk.step_length_m else "Judged by your gait",
                Row(Pill("Type it", self._edit_step), Pill("Measure it", partial(self._open, StepWizard))),
            ),
            _section(
                "Signal calibration",
                f"{walk.path_loss.reference_dbm:.0f} dBm at 1 m, exponent {walk.path_loss.exponent:.1f}"
                if calibrated
                else "Optional. It sharpens distances to one access point.",
                Row(
                    Pill("Calibrate", partial(self._open, SignalWizard)),
                    Pill("Reset", reset) if calibrated else None,
                ),
            ),
            _section("Observation period", f"{walk.period_s:g} s", Pill("Change", self._edit_period)),
            Card(
                Choice(
                    "Keep raw recordings",
                    "About 50 MB an hour, for replay on a desktop. They stay here unless you share them.",
                    recording,
                    partial(self._change, keep_recordings=not recording),
                    square=True,
                )
            ),
        ]

    def _change(self, **changes: Any) -> None:
        self.controller.change_preferences(replace(self.controller.preferences, **changes))
        self.enter()

    def _change_walk(self, **changes: Any) -> None:
        self._change(walk=replace(self.controller.preferences.walk, **changes))

    def _open(self, wizard: Callable[[Shell], Page]) -> None:
        if self.controller.walking:
            self.shell.tell("Finish the walk first", "Calibrating needs the sensors to itself.")
        else:
            self.shell.show(wizard(self.shell))

    def _edit_step(self) -> None:
        def save(text: str) -> None:
            length_m = typed_number(text, "a step", 0.1, 2, "metres") if text.strip() else None
            self._change_walk(step_length_m=length_m)

        help_text = "In metres, from one foot to the other. Leave it empty to have it judged by your gait."
        value = self.controller.preferences.walk.step_length_m
        self.shell.show(_NumberPage(self.shell, "Step length", value, help_text, save))

    def _edit_period(self) -> None:
        def save(text: str) -> None:
            self._change_walk(period_s=typed_number(text, "the period", 0.5, 60, "seconds"))

        help_text = (
            "In seconds. The phone sums up and uploads once a period, so a longer one means longer stops. "
            "The default is 3, which is how often Android measures the signal."
        )
        value = self.controller.preferences.walk.period_s
        self.shell.show(_NumberPage(self.shell, "Observation period", value, help_text, save))


def _section(title: str, state: str, *widgets: Any) -> Card:
    return Card(Text(title, 18, bold=True), Text(state, 15, theme.MUTED), *widgets)


class _NumberPage(ScrollingPage):
    """A page of its own keeps the field above the soft keyboard."""

    def __init__(
        self, shell: Shell, title: str, value: float | None, help_text: str, save: Callable[[str], None]
    ) -> None:
        super().__init__(shell, title)
        self._save = save
        self._field = Field("" if value is None else f"{value:g}", "", self._submit)
        self._problem = Text("", 16, theme.WARNING)
        entry = Row(self._field, Pill("Save", self._submit, "primary", width_dp=112))
        hold_only(self.body, entry, Text(help_text, 15, theme.MUTED), self._problem)

    def enter(self) -> None:
        Clock.schedule_once(lambda _: setattr(self._field, "focus", self.shell.page is self))

    def _submit(self) -> None:
        try:
            self._save(self._field.text)
        except InputError as error:
            self._problem.text = sentence(error)
        else:
            self.shell.back()
