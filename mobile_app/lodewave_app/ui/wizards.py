"""The two optional calibrations: signal against distance, and step length."""

from dataclasses import replace

from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.typed import typed_number
from lodewave_app.ui import theme
from lodewave_app.ui.shell import Answer, ScrollingPage, Shell
from lodewave_app.ui.steering import KEYS_HINT
from lodewave_app.ui.widgets import Card, Column, Field, Pill, Row, Text, hold_only
from lodewave_app.walking.calibration import (
    LEAST_PLACES,
    READINGS_PER_PLACE,
    Place,
    SignalCalibration,
    StepCalibration,
)
from lodewave_app.wording import counted, sentence
from lodewave_core import InputError


class _Wizard(ScrollingPage):
    def __init__(self, shell: Shell, title: str) -> None:
        super().__init__(shell, title)
        self._problem = ""
        self._warning, self._hint = Text("", 16, theme.WARNING), Text("", 14, theme.MUTED)
        self._order = Text("", 28, bold=True, halign="center")
        self._progress = Text("", 18, theme.ACCENT, halign="center")
        self._measuring = Card(self._order, self._progress)

    def leave(self) -> None:
        self.controller.calibrate(None)

    def _footer(self) -> tuple[Text | None, Text | None]:
        source = self.controller.source
        grave = [f"{one.title}. {one.advice}" for one in self.controller.notices.showing if not one.minor]
        self._warning.text = self._problem or "".join(grave[:1])
        if isinstance(source, SimulatedSource):
            self._hint.text = f"Simulated, {source.true_distance_m:.1f} m from the access point. {KEYS_HINT}."
        return self._warning if self._warning.text else None, self._hint if self._hint.text else None


class SignalWizard(_Wizard):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Calibrate the signal")
        self._calibration = SignalCalibration()
        self._listed: list[Place] = []
        self._distance = Field("1", "metres", self._measure)
        self._entry = Column(
            Text(f"Stand in sight of the access point, at {LEAST_PLACES} or more distances in turn."),
            Text("Distance to it now, in metres", 14, theme.MUTED),
            Row(self._distance, Pill("Measure", self._measure, "primary", width_dp=124)),
        )
        self._places = Card()
        self._cancel = Pill("Cancel", lambda: setattr(self._calibration, "measuring", None))
        self._save_button = Pill("Save calibration", self._save)

    def enter(self) -> None:
        self.controller.calibrate(self._calibration)

    def refresh(self) -> None:
        calibration = self._calibration
        if calibration.roamed:
            self._problem = "The phone switched to another access point or band. Please start over."
        if calibration.measuring:
            self._order.text = f"Stand still at {calibration.measuring.distance_m:g} m"
            self._progress.text = f"{len(calibration.measuring.rssi_dbm)} of {READINGS_PER_PLACE} readings"
            hold_only(self.body, self._measuring, self._cancel, *self._footer())
            return
        if self._listed != calibration.places:
            self._listed = list(calibration.places)
            self._distance.text = f"{calibration.suggested_m:g}" if calibration.suggested_m else ""
            rows = (Text(f"{one.distance_m:g} m:  {one.mean_dbm:.0f} dBm") for one in self._listed)
            hold_only(self._places, *rows)
        self._save_button.disabled = len(self._listed) < LEAST_PLACES
        places = self._places if self._listed else None
        hold_only(self.body, self._entry, *self._footer(), places, self._save_button)

    def _measure(self) -> None:
        try:
            self._calibration.measure(typed_number(self._distance.text, "the distance", 0.3, 100, "metres"))
        except InputError as error:
            self._problem = sentence(error)
        else:
            self._problem = ""
            self.shell.put_keyboard_away()

    def _save(self) -> None:
        try:
            fit = self._calibration.fit()
        except InputError as error:
            self._problem = sentence(error)
            return
        preferences = self.controller.preferences
        walk = replace(preferences.walk, path_loss=fit)
        self.controller.change_preferences(
            replace(preferences, walk=walk, calibrated_on=self._calibration.link)
        )
        self.shell.back()
        result = f"{fit.reference_dbm:.0f} dBm at 1 m, exponent {fit.exponent:.1f}."
        self.shell.tell("Calibrated", f"{result} Reset it before you look for another access point.")


class StepWizard(_Wizard):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Measure your step")
        self._calibration: StepCalibration | None = None
        self._distance = Field("10", "metres", self._start)
        self._entry = Column(
            Text("Measure out a straight line, 10 m or more if you can, and stand at one end."),
            Text("Its length in metres", 14, theme.MUTED),
            Row(self._distance, Pill("Start", self._start, "primary", width_dp=124)),
        )
        self._order.text = "Walk to the other end at your usual pace"
        self._done = Pill("I am there", self._finish, "primary")

    def leave(self) -> None:
        super().leave()
        self._calibration = None

    def refresh(self) -> None:
        if self._calibration:
            self._progress.text = counted(self._calibration.steps, "step")
            hold_only(self.body, self._measuring, self._done, *self._footer())
        else:
            hold_only(self.body, self._entry, *self._footer())

    def _start(self) -> None:
        try:
            self._calibration = StepCalibration(
                typed_number(self._distance.text, "the length", 5, 200, "metres")
            )
        except InputError as error:
            self._problem = sentence(error)
        else:
            self._problem = ""
            self.shell.put_keyboard_away()
            self.controller.calibrate(self._calibration)

    def _finish(self) -> None:
        calibration = self._calibration
        if calibration is None:
            return
        self.leave()
        try:
            length_m = calibration.finish()
        except InputError as error:
            self._problem = sentence(error)
            return
        text = f"That was {calibration.steps} steps. Use it for your walks?"
        use: Answer = ("Use it", lambda: self._save(length_m), "primary")
        self.shell.ask(f"Your step is {length_m:.2f} m", text, use, otherwise="Measure again")

    def _save(self, length_m: float) -> None:
        preferences = self.controller.preferences
        walk = replace(preferences.walk, step_length_m=length_m)
        self.controller.change_preferences(replace(preferences, walk=walk))
        self.shell.back()
