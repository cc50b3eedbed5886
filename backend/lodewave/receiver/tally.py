"""What a receiver has done and what is wrong, for its operator and for the server."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable

from lodewave.formats.captures.blocks import Notes
from lodewave.reporting.messages import MAX_TEXT_LENGTH, MAX_WARNINGS, Condition
from lodewave_core import __version__

_LATELY_S = 5.0
_SILENCE_S = 10.0
_MOST_SAID = 200


class Tally:
    """Shared by the threads. `notes` are the decoders'."""

    def __init__(self, source: str, say: Callable[[str], None]) -> None:
        self.source, self.say, self.notes = source, say, Notes()
        self.counts: Counter[str] = Counter()
        self.fault: tuple[str, str] | None = None
        """Why the latest packets gave no measurement."""
        self.absence: str | None = None
        """What the source is waiting for."""
        self._lock = threading.Lock()
        self._warnings: dict[str, str] = {}
        self._said: set[str] = set()
        self._packet_s, self._measured_s = time.monotonic(), -float("inf")

    def count(self, **counts: int) -> None:
        with self._lock:
            self.counts.update(counts)
        if counts.get("packets"):
            self.excuse_silence()

    def excuse_silence(self) -> None:
        self._packet_s = time.monotonic()

    def judge(self, status: str, message: str) -> None:
        if status == "ok":
            self.fault, self._measured_s = None, time.monotonic()
        else:
            self.fault = status, message

    def say_once(self, text: str, key: str | None = None) -> None:
        if (key or text) not in self._said and len(self._said) < _MOST_SAID:
            self._said.add(key or text)
            self.say(text)

    def warn(self, warnings: Iterable[str]) -> None:
        """Those that differ only in their numbers count as one."""
        for text in warnings:
            key = "".join(letter for letter in text if letter.isalpha())[:40]
            with self._lock:
                self._warnings.pop(key, None)
                self._warnings = dict([*self._warnings.items(), (key, text)][-MAX_WARNINGS:])
            self.say_once(f"warning: {text}", key)

    def forget_warnings(self) -> None:
        with self._lock:
            self._warnings, self.fault = {}, None
        self._said.clear()

    def warn_of_notes(self) -> None:
        self.warn(Notes(Counter(dict(self.notes.counts))).sentences())

    def status(self) -> tuple[str, str]:
        if self.absence:
            return "no_source", self.absence
        if time.monotonic() - self._packet_s > _SILENCE_S:
            if self.counts["packets"]:
                return "no_packets", f"Packets have stopped coming from {self.source}. Is the sender sending?"
            return "no_packets", (
                f"No CSI has come from {self.source}. Is the capture tool running? "
                "A finished file needs --replay."
            )
        if self.fault and time.monotonic() - self._measured_s > _LATELY_S:
            return self.fault
        return "ok", ""

    def condition(self, queued_reports: int, status: tuple[str, str] | None = None) -> Condition:
        word, message = status or self.status()
        return Condition(
            word,
            _fit(message),
            _fit(self.source),
            __version__,
            self.counts["packets"],
            self.counts["skipped"],
            self.counts["unknown"],
            queued_reports,
            self.counts["dropped"],
            tuple(map(_fit, self._warnings.copy().values())),
        )

    def summary(self, queued_reports: int) -> dict[str, int]:
        return {
            "packets": self.counts["packets"],
            "skipped_packets": self.counts["skipped"],
            "measurements": self.counts["measurements"],
            "rate_frames": self.counts["rate_frames"],
            "queued_reports": queued_reports,
            "dropped_reports": self.counts["dropped"],
        }


def described(summary: dict[str, int]) -> str:
    stored = "rate_frames" if summary["rate_frames"] else "measurements"
    text = f"Read {summary['packets']:,} packets; "
    noun = stored.replace("_", " ").removesuffix("s" if summary[stored] == 1 else "")
    text += f"the server stored {summary[stored]:,} {noun}."
    for name in ("skipped_packets", "queued_reports", "dropped_reports"):
        if summary[name]:
            text += f" {name.replace('_', ' ').capitalize()}: {summary[name]:,}."
    return text


def _fit(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text[:MAX_TEXT_LENGTH])
