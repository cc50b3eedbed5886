"""Wanted packets become reports in the buffer. No other sender's address or CSI leaves the host."""

import time
from dataclasses import dataclass, replace

from lodewave.formats.captures.live import Arrival
from lodewave.receiver.buffer import Buffer
from lodewave.receiver.tally import Tally
from lodewave.receiver.windowing import Windows
from lodewave.reporting.measuring import measure, obstacle, thinned
from lodewave.reporting.messages import MAX_MEASUREMENTS, MAX_WINDOWS, Assignment, Report
from lodewave.reporting.windows import CsiWindow
from lodewave_core.state import to_plain

_REPORT_EVERY_S = 0.25
_FULL_CSI_BYTES = 2**20
_MOST_NAMED_STRANGERS = 10
_MEASURES = {"angle": "bearings", "toa": "ranges", "passive": "the rates of a person's echo"}


@dataclass(frozen=True)
class Choices:
    """`sender` stands in where the card names none."""

    sender: str | None = None
    send_csi: bool = False
    window_s: float | None = None


class Reporter:
    def __init__(
        self, assignment: Assignment, choices: Choices, buffer: Buffer, clock: str, tally: Tally
    ) -> None:
        self._choices, self._buffer, self._tally = choices, buffer, tally
        self._assignment, self._senders = assignment, frozenset(assignment.senders)
        self._windows = Windows(assignment, choices.window_s)
        self._empty = self._report = Report(clock=clock)
        self._saved_s, self._wanted_s = 0.0, -float("inf")
        self._strangers: set[str | None] = set()
        tally.say(self._task())

    def assign(self, assignment: Assignment) -> None:
        if assignment is self._assignment:
            return
        changed = assignment.settings != self._assignment.settings
        if changed:
            self.finish()
            self._windows = Windows(assignment, self._choices.window_s)
            self._tally.forget_warnings()
        self._assignment, self._senders = assignment, frozenset(assignment.senders)
        if changed:
            self._tally.say(f"The settings have changed. {self._task()}")

    def take(self, arrival: Arrival) -> None:
        packets = len(arrival.capture.t_s)
        arrival = replace(arrival, sender=arrival.sender or self._choices.sender)
        if not self._wants(arrival):
            self._pass_over(arrival.sender, packets)
            return
        self._wanted_s = time.monotonic()
        if stopped := obstacle(arrival.capture, arrival.sender, self._assignment):
            self._tally.count(skipped=packets)
            self._tally.judge(stopped.status, stopped.message)
        elif self._passive and not self._windows.leads(arrival):
            self._tally.count(skipped=packets)
        else:
            self._tally.warn(arrival.capture.warnings)
            for window in self._windows.add(arrival, time.monotonic()):
                self._add(window)

    def tend(self, *, idle: bool) -> None:
        """Only when `idle`, with no packets waiting, can a sender be known to have fallen silent."""
        for window in self._windows.overdue(time.monotonic()) if idle else ():
            self._add(window)
        if time.monotonic() - self._saved_s > _REPORT_EVERY_S:
            self._save()

    def finish(self) -> None:
        for window in self._windows.rest():
            self._add(window)
        self._save()

    @property
    def _passive(self) -> bool:
        return self._assignment.settings.measure == "passive"

    def _wants(self, arrival: Arrival) -> bool:
        if arrival.sender is None:
            return True
        if self._passive:
            transmitter = self._assignment.transmitter
            return transmitter is None or transmitter.sender in (None, arrival.sender)
        return self._assignment.keep_unknown_senders or arrival.sender in self._senders

    def _pass_over(self, sender: str | None, packets: int) -> None:
        self._tally.count(skipped=packets, unknown=packets)
        why = "not the site's transmitter" if self._passive else "tied to no device"
        if sender not in self._strangers and len(self._strangers) < _MOST_NAMED_STRANGERS:
            self._strangers.add(sender)
            self._tally.say(f"Passing over {sender}, which is {why}.")
        if time.monotonic() - self._wanted_s > 5:
            self._tally.judge("unknown_senders", f"Every sender that it hears is {why}.")

    def _add(self, window: Arrival) -> None:
        capture, report = thinned(window.capture, self._assignment), self._report
        if self._choices.send_csi:
            packed = CsiWindow.of(capture, None if self._passive else window.sender)
            report = replace(report, windows=(*report.windows, packed))
        else:
            outcome = measure(capture, window.sender, self._assignment)
            self._tally.judge(outcome.status, outcome.message)
            self._tally.warn(outcome.warnings)
            report = replace(
                report,
                measurements=report.measurements + outcome.measurements,
                rates=report.rates + outcome.rates,
            )
        self._report = report
        if (
            len(report.measurements) > MAX_MEASUREMENTS // 2
            or len(report.rates) + len(report.windows) > MAX_WINDOWS // 4
            or sum(len(one.csi) for one in report.windows) > _FULL_CSI_BYTES
        ):
            self._save()

    def _save(self) -> None:
        if self._report != self._empty:
            if dropped := self._buffer.add(to_plain(self._report)):
                self._tally.count(dropped=dropped)
                self._tally.warn(
                    ["the buffer is full, so the oldest reports are being dropped; see --buffer-mb"]
                )
            self._report, self._saved_s = self._empty, time.monotonic()

    def _task(self) -> str:
        settings = self._assignment.settings
        task = f"measuring {_MEASURES[settings.measure]}" if settings.measure else "with nothing to measure"
        where = " on the server" if settings.measure and self._choices.send_csi else ""
        return f"This is {settings.name} in {self._assignment.site}, {task}{where}."
