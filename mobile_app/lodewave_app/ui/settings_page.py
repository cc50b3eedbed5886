"""The server, what is uploaded, how walks are measured, and the way to the wizards."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from kivy.clock import Clock
from kivy.uix.widget import Widget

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


class _Section(Card):
    def __init__(self, title: str, controls: Widget) -> None:
        self.summary = Text("", 15, theme.MUTED)
        super().__init__(Text(title, 18, bold=True), self.summary, controls)


class SettingsPage(ScrollingPage):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Settings")
        self._pair = Pill("Pair", lambda: shell.show(PairingPage(shell)))
        self._server = _Section("Server", self._pair)
        self._uploads = {
            upload: Choice(title, detail, partial(self._change, upload=upload))
            for upload, (title, detail) in _UPLOADS.items()
        }
        measure = Pill("Measure it", partial(self._open, StepWizard))
        self._step = _Section("Step length", Row(Pill("Type it", self._edit_step), measure))
        self._reset = Pill("Reset", self._reset_calibration)
        calibrate = Pill("Calibrate", partial(self._open, SignalWizard))
        self._signal = _Section("Signal calibration", Row(calibrate, self._reset))
        self._period = _Section("Observation period", Pill("Change", self._edit_period))
        self._recording = Choice(
            "Keep raw recordings",
            "About 50 MB an hour, for replay on a desktop. They stay here unless you share them.",
            lambda: self._change(keep_recordings=not self.controller.preferences.keep_recordings),
            square=True,
        )
        hold_only(
            self.body,
            self._server,
            Card(Text("What is uploaded", 18, bold=True), *self._uploads.values(), gap_dp=4),
            *(self._step, self._signal, self._period, Card(self._recording)),
            Text("Changes to measuring and recording apply from the next walk.", 14, theme.MUTED),
            Text(f"Lodewave {__version__}", 14, theme.MUTED),
        )

    def refresh(self) -> None:
        server, preferences = self.controller.servers.current, self.controller.preferences
        refusal = "\nIt no longer accepts this phone." if server and server.refused else ""
        self._server.summary.text = f"“{server.name}” on {server.url}{refusal}" if server else "Not paired"
        self._pair.text = "Pair again" if server else "Pair"
        for upload, choice in self._uploads.items():
            choice.chosen = upload == preferences.upload
        step_m, path_loss = preferences.walk.step_length_m, preferences.walk.path_loss
        self._step.summary.text = f"{step_m:g} m" if step_m else "Judged by your gait"
        self._reset.disabled = path_loss == PathLoss()
        self._signal.summary.text = (
            "Optional. It sharpens distances to one access point."
            if self._reset.disabled
            else f"{path_loss.reference_dbm:.0f} dBm at 1 m, exponent {path_loss.exponent:.1f}"
        )
        self._period.summary.text = f"{preferences.walk.period_s:g} s"
        self._recording.chosen = preferences.keep_recordings

    def _change(self, **changes: Any) -> None:
        self.controller.change_preferences(replace(self.controller.preferences, **changes))

    def _reset_calibration(self) -> None:
        self._change(walk=replace(self.controller.preferences.walk, path_loss=PathLoss()), calibrated_on=None)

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
