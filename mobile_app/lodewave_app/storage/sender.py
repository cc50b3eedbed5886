"""Empties the outbox from a thread of its own."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

from lodewave_app.host import Host
from lodewave_app.storage.errors import StorageError
from lodewave_app.storage.outbox import Outbox, Parcel
from lodewave_app.storage.servers import Server, Servers
from lodewave_core import Client, Estimate, ServerError

_FIRST_WAIT_S = 1.0
_LONGEST_WAIT_S = 60.0
_LONGEST_LIVE_WAIT_S = 8.0
_TIMEOUT_S = 15.0

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class _Setback:
    reason: str
    wait_s: float
    retry_at_s: float


class Sender:
    """Each walk backs off on its own, so one that the server chokes on holds up no other.

    `answer` is the latest estimate for `live_walk_id`, with that id. `changes` rises with every outcome.
    """

    def __init__(
        self, outbox: Outbox, servers: Servers, host: Host, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.live_walk_id: str | None = None
        self.answer: tuple[str, Estimate] | None = None
        self.changes = 0
        self._outbox, self._servers, self._host, self._clock = outbox, servers, host, clock
        self._setbacks: dict[str, _Setback] = {}
        self._wake = threading.Event()
        self._stopping = False
        self._thread = threading.Thread(target=self._run, name="sender", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self, patience_s: float) -> None:
        """Send what can be sent within `patience_s`. The rest waits for the next start."""
        self._stopping = True
        self._wake.set()
        if self._thread.is_alive():
            self._thread.join(patience_s)

    def wake(self) -> None:
        """There is something new to send. Walks that are backing off still wait."""
        self._wake.set()

    def retry_now(self) -> None:
        self._setbacks = {}
        self._wake.set()

    def trouble_with(self, walk_id: str) -> str | None:
        """Why the last try failed, if it is to be tried again."""
        setback = self._setbacks.get(walk_id)
        return setback.reason if setback else None

    def send_next(self) -> float:
        """Send one batch if one is due. Returns how long to wait before the next call."""
        server = self._servers.current
        if server is None or server.refused:
            return _LONGEST_WAIT_S
        wait_s = _LONGEST_WAIT_S
        for walk_id in self._outbox.waiting(server.device_id):
            setback = self._setbacks.get(walk_id)
            if setback is None or setback.retry_at_s <= self._clock():
                self._attempt(server, walk_id)
                return 0.0
            wait_s = min(wait_s, setback.retry_at_s - self._clock())
        return wait_s

    def _run(self) -> None:
        while True:
            self._wake.clear()
            stopping = self._stopping
            try:
                wait_s = self.send_next()
            except StorageError:
                wait_s = _LONGEST_LIVE_WAIT_S
            if wait_s and stopping:
                return
            self._wake.wait(wait_s)

    def _attempt(self, server: Server, walk_id: str) -> None:
        try:
            if parcel := self._outbox.next_parcel(walk_id, server.device_id):
                self._deliver(server, parcel)
        except Exception as error:  # Whatever goes wrong with one walk, this thread must live on.
            if not isinstance(error, ServerError | StorageError):
                _log.exception("could not send a batch")
            self._back_off(walk_id, str(error))
        else:
            self._setbacks.pop(walk_id, None)
        self.changes += 1

    def _deliver(self, server: Server, parcel: Parcel) -> None:
        self._host.prefer_wifi()
        client = Client(server.url, server.token, _TIMEOUT_S, self._host.ca_file)
        try:
            receipt = client.upload(parcel.session_id, parcel.number, parcel.batch)
        except ServerError as error:
            if error.worth_retrying:
                raise
            if error.status == HTTPStatus.UNAUTHORIZED:
                self._servers.mark_refused(server)
            elif error.status == HTTPStatus.GONE:
                self._outbox.mark_deleted(parcel)
            else:
                self._outbox.mark_rejected(parcel, str(error))
            return
        if receipt.estimate and parcel.walk_id == self.live_walk_id:
            self.answer = parcel.walk_id, receipt.estimate
        self._outbox.mark_sent(parcel, receipt.estimate)

    def _back_off(self, walk_id: str, reason: str) -> None:
        last = self._setbacks.get(walk_id)
        longest_s = _LONGEST_LIVE_WAIT_S if walk_id == self.live_walk_id else _LONGEST_WAIT_S
        wait_s = min(2 * last.wait_s, longest_s) if last else _FIRST_WAIT_S
        self._setbacks[walk_id] = _Setback(reason, wait_s, self._clock() + wait_s)
