"""Packets as a card hears them, with their times on the host's clock."""

import os
import re
import socket
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO, ClassVar, Protocol

from lodewave.formats.captures.live import Arrival, decode_bytes, decode_datagrams
from lodewave.receiver.clocks import CardClock, HostClock
from lodewave.receiver.tally import Tally
from lodewave_core import InputError

_POLL_S = 0.03
"""Decoding costs about a millisecond a call, however little there is."""
_CHUNK_BYTES = 2**22
_PIPE_BYTES = 2**16
_TAIL_BYTES = 256
_HELD_BACK = 2
_NEXMON_PORT = 5500


class Source(Protocol):
    """One that is not `live` can wait for its packets to be dealt with."""

    live: ClassVar[bool]

    @property
    def name(self) -> str: ...

    def arrivals(self, clock: HostClock, tally: Tally) -> Iterator[Arrival]: ...


def live_source(text: str, stream: int) -> Source:
    if text == "-":
        return StandardInput(stream)
    if text.lower().partition(":")[0] == "udp":
        found = re.fullmatch(r"udp(?::(?://)?(?:([\w.-]*):)?(\d{1,5}))?", text.lower())
        if not found or not 0 < int(found[2] or _NEXMON_PORT) < 2**16:
            raise InputError(f"{text!r} should be udp, udp:PORT or udp:ADDRESS:PORT")
        return Datagrams(found[1] or "", int(found[2] or _NEXMON_PORT), stream)
    return GrowingFile(Path(text), stream)


@dataclass(frozen=True)
class StandardInput:
    stream: int = 0
    live: ClassVar[bool] = True
    name: ClassVar[str] = "standard input"

    def arrivals(self, clock: HostClock, tally: Tally) -> Iterator[Arrival]:
        return _on_host_clock(_decoded(_piped(0), self.stream, tally), clock)


@dataclass(frozen=True)
class Datagrams:
    address: str
    port: int
    stream: int = 0
    live: ClassVar[bool] = True

    @property
    def name(self) -> str:
        return f"UDP port {self.port}"

    def arrivals(self, clock: HostClock, tally: Tally) -> Iterator[Arrival]:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as listener:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _CHUNK_BYTES)
            listener.bind((self.address, self.port))
            listener.settimeout(_POLL_S)
            tally.say(f"Listening on {self.name}.")
            yield from decode_datagrams(_bursts(listener, clock), tally.notes, stream=self.stream)


@dataclass(frozen=True)
class GrowingFile:
    """What it holds at the start is passed over, since nothing tells when that was heard."""

    path: Path
    stream: int = 0
    live: ClassVar[bool] = True

    @property
    def name(self) -> str:
        return str(self.path)

    def arrivals(self, clock: HostClock, tally: Tally) -> Iterator[Arrival]:
        old = self.path.exists()
        while True:
            with self._opened(tally) as file:
                if file.seekable():
                    yield from _on_host_clock(self._followed(file, old, tally), clock)
                    tally.say(f"{self.path} was replaced or emptied; starting again at its beginning.")
                else:
                    yield from _on_host_clock(_decoded(_piped(file.fileno()), self.stream, tally), clock)
            old = False
            time.sleep(_POLL_S)

    def _opened(self, tally: Tally) -> BinaryIO:
        while True:
            try:
                file = self.path.open("rb", buffering=0)
            except FileNotFoundError:
                tally.absence = f"Waiting for {self.path}, which does not exist."
                time.sleep(0.1)
            else:
                tally.absence = None
                return file

    def _followed(self, file: BinaryIO, old: bool, tally: Tally) -> Iterator[Arrival]:
        # The old part is decoded all the same: it may hold the header.
        stale = catching_up = old and os.fstat(file.fileno()).st_size > 0

        def chunks() -> Iterator[bytes]:
            nonlocal catching_up
            while catching_up:
                yield (chunk := file.read(_CHUNK_BYTES))
                catching_up = len(chunk) == _CHUNK_BYTES
            passed = f", after the {file.tell():,} bytes that it already held" if stale else ""
            tally.say(f"Following {self.path}{passed}.")
            yield from self._additions(file)

        for arrival in _decoded(chunks(), self.stream, tally):
            # A decoder holds the last old packets back. Alone, they would pass for having just been heard.
            if not stale or (not catching_up and len(arrival.capture.t_s) > _HELD_BACK):
                yield arrival
            stale = stale and catching_up

    def _additions(self, file: BinaryIO) -> Iterator[bytes]:
        """Until the file is another, or no longer holds what was last read."""
        file.seek(max((end := file.tell()) - _TAIL_BYTES, 0))
        tail = file.read(end - file.tell())
        while True:
            replaced = self._is_replaced(file)
            file.seek(-len(tail), os.SEEK_CUR)
            if not (read := file.read(_CHUNK_BYTES)).startswith(tail):
                return
            if chunk := read[len(tail) :]:
                yield chunk
            elif replaced:
                return
            tail = read[-_TAIL_BYTES:]
            if len(read) < _CHUNK_BYTES:
                time.sleep(_POLL_S)

    def _is_replaced(self, file: BinaryIO) -> bool:
        """A file that was moved away is followed until its successor has something in it."""
        try:
            named = self.path.stat()
        except FileNotFoundError:
            return False
        return named.st_size > 0 and not os.path.samestat(named, os.fstat(file.fileno()))


def shifted(arrival: Arrival, by_s: float) -> Arrival:
    return Arrival(arrival.sender, replace(arrival.capture, t_s=arrival.capture.t_s + by_s))


def _on_host_clock(arrivals: Iterator[Arrival], clock: HostClock) -> Iterator[Arrival]:
    card = CardClock()
    for arrival in arrivals:
        yield shifted(arrival, card.shift_s(float(arrival.capture.t_s[-1]), clock.now_s()))


def _decoded(chunks: Iterator[bytes], stream: int, tally: Tally) -> Iterator[Arrival]:
    """Once a source has given CSI, bytes that cannot be decoded are no reason to give it up."""
    for first in chunks:
        try:
            yield from decode_bytes(chain([first], chunks), tally.notes, stream=stream)
        except InputError as error:
            if not tally.counts["packets"]:
                raise
            tally.warn([f"part of the input was passed over: {error}"])


def _piped(descriptor: int) -> Iterator[bytes]:
    while chunk := os.read(descriptor, _CHUNK_BYTES):
        yield chunk
        if len(chunk) < _PIPE_BYTES // 2:
            time.sleep(_POLL_S / 3)


def _bursts(listener: socket.socket, clock: HostClock) -> Iterator[list[tuple[float, bytes]]]:
    while True:
        burst, until_s = [], clock.now_s() + _POLL_S
        while clock.now_s() < until_s:
            try:
                payload = listener.recv(2**16)
            except TimeoutError:
                break
            burst.append((clock.now_s(), payload))
        if burst:
            yield burst
