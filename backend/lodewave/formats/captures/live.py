"""Captures from bytes that are still arriving: a growing file, a pipe, or Nexmon's UDP datagrams.

Each function pulls from its source, which may block, and ends when it ends. A record is handed out once
the next has begun, since only that shows it to be whole; a Nexmon packet waits for the next packet.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from lodewave.formats.captures.blocks import Batch, Notes
from lodewave.formats.captures.census import Census
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.detection import HEAD_BYTES, card_format, detect, unknown_format
from lodewave.formats.captures.framing import padded
from lodewave.formats.captures.nexmon import join_datagrams
from lodewave.formats.captures.pcap import NEXMON_MAGIC, Datagrams
from lodewave.formats.captures.selection import address_text, count_senders, select
from lodewave.inputs.capture import Capture
from lodewave_core.text import TextFile

_FIRST_LOOK_BYTES = 1024
"""Enough for the header of a pcap or pcapng file."""


@dataclass(frozen=True, slots=True)
class Arrival:
    """One sender's latest packets. Times go on from arrival to arrival; the shape may change."""

    sender: str | None
    capture: Capture


def decode_bytes(chunks: Iterable[bytes], notes: Notes, *, stream: int = 0) -> Iterator[Arrival]:
    """From any card's format, in chunks of any size. `notes` counts what is passed over."""
    chunks, head, found = iter(chunks), b"", None
    for chunk in chunks:
        head += chunk
        if len(head) >= _FIRST_LOOK_BYTES and ((found := card_format(head)) or len(head) >= HEAD_BYTES):
            break
    if not (found := found or card_format(head)):
        raise unknown_format()
    name, read = found
    yield from _arrivals(read(chain([head], chunks), stream, notes), name, stream, notes)


def decode_datagrams(
    bursts: Iterable[Sequence[tuple[float, bytes]]], notes: Notes, *, stream: int = 0
) -> Iterator[Arrival]:
    """From Nexmon's UDP payloads, each with its time of arrival in seconds. Longer bursts cost less."""
    return _arrivals(join_datagrams(_datagrams(bursts, notes), stream, notes), "nexmon", stream, notes)


def decode_file(path: Path, notes: Notes, *, stream: int = 0) -> Iterator[list[Arrival]]:
    """A finished file of any format, in parts that follow each other in time, with every sender's packets."""
    file = TextFile.at(path)
    name, read = detect(file)
    for batch in read(file, stream, notes):
        if arrivals := list(_arrivals([batch], name, stream, notes)):
            yield arrivals


def _datagrams(bursts: Iterable[Sequence[tuple[float, bytes]]], notes: Notes) -> Iterator[Datagrams]:
    clock = Clock(notes, wraps=False)
    for burst in bursts:
        kept = [(t_s, payload) for t_s, payload in burst if payload.startswith(NEXMON_MAGIC)]
        notes.add("datagrams that are not Nexmon's, skipped: {}", len(burst) - len(kept))
        if kept:
            times_s, payloads = zip(*kept, strict=True)
            sizes = np.array([len(payload) for payload in payloads])
            t_s = clock.seconds(np.rint(np.array(times_s) * clock.ticks_per_s))
            yield Datagrams(
                padded(*payloads), np.cumsum(sizes) - sizes, sizes, t_s, np.zeros(len(kept), bool)
            )


def _arrivals(batches: Iterable[Batch], name: str, stream: int, notes: Notes) -> Iterator[Arrival]:
    for batch in batches:
        lacking = sum(len(block.place) for block in batch if not block.layout.antennas)
        notes.add(f"packets without stream {stream}, left out: {{}}", lacking)
        usable, census = [block for block in batch if block.layout.antennas], Census()
        census.count(usable)
        for sender in count_senders(census):
            selection = select(census, sender, stream)
            capture = selection.capture(selection.pieces(usable), name, selection.warnings)
            yield Arrival(address_text(sender), capture)
