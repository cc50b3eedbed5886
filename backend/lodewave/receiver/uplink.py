"""The conversation with the server: settings come down, and buffered reports go up, oldest first."""

import json
import random
import time
import uuid
from dataclasses import replace
from typing import Any, TypeVar

from lodewave.receiver.buffer import Buffer
from lodewave.receiver.clocks import HostClock
from lodewave.receiver.tally import Tally
from lodewave.reporting.messages import MAX_REPORTS_PER_S, Assignment, Echo, ReportReceipt
from lodewave_core import Client, ServerError
from lodewave_core.state import from_plain, to_plain

HEARTBEAT_S = 5.0
_FIRST_RETRY_S, _LONGEST_RETRY_S = 0.25, 10.0
_BAD_REPORT = (400, 409, 413, 422)
_BAD_TOKEN = (401, 403)

_T = TypeVar("_T")


class Uplink:
    """`assignment` is the latest known, which after a restart in an outage is the one kept in the buffer."""

    def __init__(self, client: Client, buffer: Buffer, clock: HostClock, tally: Tally) -> None:
        self._client, self._buffer, self._clock, self._tally = client, buffer, clock, tally
        kept = buffer.recall("assignment")
        self.assignment = from_plain(Assignment, kept) if kept else None
        self._echo: Echo | None = None
        self._asked_s = self._reported_s = -float("inf")
        self._retry_s = 0.0
        self._told_status = ""

    @property
    def reachable(self) -> bool:
        return not self._retry_s

    def step(self, *, only_settings: bool = False) -> float:
        """Does what is due, and returns how long to wait. Raises only if the token is refused."""
        began_s = time.monotonic()
        try:
            if time.monotonic() - self._asked_s > HEARTBEAT_S:
                self._ask()
            busy = not only_settings and self._send()
        except ServerError as error:
            if error.status in _BAD_TOKEN:
                raise ServerError(f"{self._client.url} refused the token: {error}", error.status) from None
            if not self._retry_s:
                self._tally.say(f"{error}. Trying again; meanwhile reports wait in {self._buffer.file}.")
            self._retry_s = min(max(2 * self._retry_s, _FIRST_RETRY_S), _LONGEST_RETRY_S)
            self._asked_s = self._reported_s = -float("inf")
            return self._retry_s * random.uniform(0.5, 1)
        if self._retry_s:
            self._tally.say(f"The server answers. Reports still to send: {self._buffer.reports:,}.")
        self._retry_s = 0.0
        # A backlog goes as fast as the server takes it, short of its limit on requests.
        return max(began_s + 1 / MAX_REPORTS_PER_S - time.monotonic(), 0.0) if busy else 0.05

    def tell(self, status: tuple[str, str] | None = None) -> None:
        """A report with nothing but the receiver's condition and clock."""
        self._put(str(uuid.uuid4()), {"clock": self._clock.name}, self._buffer.reports, status)

    def _ask(self) -> None:
        told = self._call(Assignment, "GET", "/receiver")
        self._asked_s, self._echo = time.monotonic(), Echo(told.server_s, self._clock.now_s())
        if (told := replace(told, server_s=0.0)) != self.assignment:
            self._buffer.remember("assignment", to_plain(told))
            self.assignment = told

    def _send(self) -> bool:
        silent = time.monotonic() - self._reported_s > HEARTBEAT_S
        # Before any backlog too: reports from an earlier clock may need this one's offset.
        if silent or self._tally.status()[0] != self._told_status:
            self.tell()
        if (waiting := self._buffer.oldest()) is None:
            return False
        try:
            receipt = self._put(waiting.id, waiting.report, self._buffer.reports - 1)
        except ServerError as error:
            if error.status not in _BAD_REPORT:
                raise
            self._tally.count(dropped=1)
            self._tally.warn([f"the server refused a report, which was dropped: {error}"])
        else:
            self._tally.count(measurements=receipt.measurements, rate_frames=receipt.rate_frames)
            if receipt.status != "ok" or (waiting.report["windows"] and not receipt.duplicate):
                self._tally.judge(receipt.status, receipt.message)
        self._buffer.remove(waiting.key)
        return True

    def _put(
        self, report_id: str, report: dict[str, Any], queued: int, status: tuple[str, str] | None = None
    ) -> ReportReceipt:
        condition = self._tally.condition(max(queued, 0), status)
        body = report | {"condition": to_plain(condition)}
        if report["clock"] == self._clock.name:
            body |= {"sent_s": self._clock.now_s(), "echo": to_plain(self._echo)}
        receipt = self._call(ReportReceipt, "PUT", f"/receiver/reports/{report_id}", body)
        self._echo = Echo(receipt.server_s, self._clock.now_s())
        self._reported_s, self._told_status = time.monotonic(), condition.status
        if self.assignment and receipt.revision != self.assignment.revision:
            self._asked_s = -float("inf")
        return receipt

    def _call(self, kind: type[_T], method: str, path: str, body: object = None) -> _T:
        reply = self._client.request(method, path, body)
        try:
            return from_plain(kind, dict(json.loads(reply)))
        except (ValueError, TypeError) as error:
            raise ServerError(f"{self._client.url} did not answer as a Lodewave server does") from error
