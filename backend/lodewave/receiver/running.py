"""One thread reads the source and one talks to the server, so that neither waits for measuring."""

import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from lodewave.formats.captures.live import Arrival
from lodewave.receiver.buffer import Buffer
from lodewave.receiver.clocks import HostClock
from lodewave.receiver.reporter import Choices, Reporter
from lodewave.receiver.sources import Source
from lodewave.receiver.tally import Tally, described
from lodewave.receiver.uplink import Uplink
from lodewave_core import Client, InputError, ServerError
from lodewave_core.state import from_plain, to_plain

_MOST_WAITING_ARRIVALS = 500
_TICK_S = 0.05
_SUMMARY_EVERY_S = 60.0
_FAREWELL_S = 2.0


class Run:
    """Set `stopping` to end it early. What is not sent by then stays in the buffer."""

    def __init__(
        self, source: Source, client: Client, buffer: Buffer, choices: Choices, say: Callable[[str], None]
    ) -> None:
        self.stopping = threading.Event()
        self.tally = Tally(source.name, say)
        self._source, self._buffer, self._choices = source, buffer, choices
        self._clock = _host_clock(buffer)
        self._uplink = Uplink(client, buffer, self._clock, self.tally)
        self._arrivals: queue.Queue[Arrival | None] = queue.Queue(_MOST_WAITING_ARRIVALS)
        self._all_buffered = threading.Event()
        self._failure: Exception | None = None
        self._said_status, self._summed_s = "ok", time.monotonic()

    def run(self) -> None:
        """Until the source ends and the server has everything."""
        wait_s = self._uplink.step(only_settings=True)
        while self._uplink.assignment is None:
            if self.stopping.wait(wait_s):
                return
            wait_s = self._uplink.step(only_settings=True)
        reporter = Reporter(
            self._uplink.assignment, self._choices, self._buffer, self._clock.name, self.tally
        )
        if self._buffer.reports:
            self.tally.say(f"Reports kept from an earlier run: {self._buffer.reports:,}.")
        self._start(self._read)
        sending = self._start(self._send)
        self._measure(reporter)
        self._all_buffered.set()
        while sending.is_alive() and not self.stopping.is_set():
            sending.join(_TICK_S)
        sending.join(_FAREWELL_S)
        if self._failure:
            raise self._failure

    def _measure(self, reporter: Reporter) -> None:
        while not self.stopping.is_set():
            reporter.assign(self._uplink.assignment)  # type: ignore[arg-type]  # known since the start
            if not self._source.live and self._buffer.held_bytes > self._buffer.most_bytes / 2:
                time.sleep(_TICK_S)
                continue
            with suppress(queue.Empty):
                if (arrival := self._arrivals.get(timeout=_TICK_S)) is None:
                    break
                reporter.take(arrival)
            reporter.tend(idle=self._arrivals.empty())
            self._say_news()
        reporter.finish()
        self.tally.warn_of_notes()

    def _read(self) -> None:
        try:
            for arrival in self._source.arrivals(self._clock, self.tally):
                if self.stopping.is_set():
                    return
                self.tally.count(packets=len(arrival.capture.t_s))
                try:
                    self._arrivals.put(arrival, block=not self._source.live)
                except queue.Full:
                    self.tally.count(skipped=len(arrival.capture.t_s))
                    self.tally.warn(["packets come faster than this host can measure them; try --send csi"])
        except (InputError, OSError) as error:
            cause = str(getattr(error, "strerror", None) or error)
            raise InputError(f"{self._source.name}: {cause.removeprefix(f'{self._source.name}: ')}") from None
        self._arrivals.put(None)

    def _send(self) -> None:
        while not (self._all_buffered.is_set() and not self._buffer.reports):
            wait_s = self._uplink.step()
            if self.stopping.is_set() and not self._uplink.reachable:
                return
            if self._uplink.reachable:
                time.sleep(wait_s)
            else:
                self.stopping.wait(wait_s)
        fault = (
            None
            if self.tally.counts["measurements"] or self.tally.counts["rate_frames"]
            else self.tally.fault
        )
        with suppress(ServerError):
            self._uplink.tell(fault or ("stopped", "Its `lodewave receiver` has ended."))

    def _start(self, work: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                work()
            except Exception as error:
                self._failure = self._failure or error
                self.stopping.set()

        thread = threading.Thread(target=guarded, name=work.__name__, daemon=True)
        thread.start()
        return thread

    def _say_news(self) -> None:
        self.tally.warn_of_notes()
        status, message = self.tally.status()
        if status != self._said_status:
            self.tally.say("Working again." if status == "ok" else f"No measurements ({status}). {message}")
            self._said_status = status
        if time.monotonic() - self._summed_s > _SUMMARY_EVERY_S:
            self.tally.say(described(self.tally.summary(self._buffer.reports)))
            self._summed_s = time.monotonic()


def _host_clock(buffer: Buffer) -> HostClock:
    """Waiting reports' clock goes on where it can, so that the server can still learn its offset."""
    if (
        buffer.reports
        and (kept := buffer.recall("clock"))
        and (clock := from_plain(HostClock, kept)).still_runs
    ):
        return clock
    buffer.remember("clock", to_plain(clock := HostClock.started()))
    return clock
