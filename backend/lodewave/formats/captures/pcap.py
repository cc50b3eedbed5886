"""Nexmon's UDP payloads out of pcap and pcapng files, in either byte order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from struct import unpack_from

import numpy as np

from lodewave.formats.captures.blocks import Bytes, Floats, Indexes, Mask, Notes
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import Framing, numbers, places_of, split_records
from lodewave_core import InputError

NEXMON_MAGIC = b"\x11\x11"
_PCAP_MAGIC = {
    b"\xd4\xc3\xb2\xa1": ("<", 10**6),
    b"\xa1\xb2\xc3\xd4": (">", 10**6),
    b"\x4d\x3c\xb2\xa1": ("<", 10**9),
    b"\xa1\xb2\x3c\x4d": (">", 10**9),
}
_PCAPNG_MAGIC = b"\n\r\r\n"
_LINK_HEADER_BYTES = {1: 14, 12: 0, 101: 0, 228: 0, 113: 16, 276: 20}
"""By link type: Ethernet, raw IP under its three numbers, and the two of `tcpdump -i any`."""
_IP_AND_UDP_BYTES = 28
_LONGEST_BYTES = 2**18 + 64
_INTERFACE_BLOCK, _PACKET_BLOCK, _RESOLUTION_OPTION = 1, 6, 9


@dataclass(frozen=True, slots=True)
class Datagrams:
    """UDP payloads in `data`, with their times of arrival. `doubtful` is as in `Records`."""

    data: Bytes
    starts: Indexes
    sizes: Indexes
    t_s: Floats
    doubtful: Mask


@dataclass(frozen=True, slots=True)
class _Container:
    next_generation: bool
    order: str
    ticks_per_s: int
    link_type: int
    first_record: int

    @property
    def header_bytes(self) -> int:
        return 28 if self.next_generation else 16

    @property
    def payload_offset(self) -> int:
        return self.header_bytes + _LINK_HEADER_BYTES[self.link_type] + _IP_AND_UDP_BYTES


def is_pcap(head: bytes) -> bool:
    return head[:4] in _PCAP_MAGIC or head[:4] == _PCAPNG_MAGIC


def read_datagrams(chunks: Iterable[bytes], notes: Notes) -> Iterator[Datagrams]:
    """The payloads that start as Nexmon's do. The first chunk must hold the file's header."""
    chunks = iter(chunks)
    head = next(chunks, b"")
    container = _pcapng(head) if head[:4] == _PCAPNG_MAGIC else _pcap(head)
    if container.link_type not in _LINK_HEADER_BYTES:
        raise InputError(
            f"a packet capture of link type {container.link_type}, which holds no Nexmon CSI; "
            "record that with `tcpdump -i wlan0 dst port 5500`"
        )
    framing = Framing(partial(_find, container), partial(_size, container), 32, _LONGEST_BYTES)
    clock, word = Clock(notes, container.ticks_per_s, wraps=False), container.order + "u4"
    for records in split_records(chain([head[container.first_record :]], chunks), framing, notes):
        data, starts = records.data, records.starts
        if container.next_generation:
            ticks = numbers(data, starts + 12, word) << 32 | numbers(data, starts + 16, word)
        else:
            ticks = numbers(data, starts, word) * container.ticks_per_s + numbers(data, starts + 4, word)
        payloads = starts + container.payload_offset
        sizes = numbers(data, payloads - 4, ">u2") - 8
        captured = numbers(data, starts + container.header_bytes - 8, word) + container.header_bytes
        whole = container.payload_offset + sizes <= captured
        notes.add("records cut short by tcpdump's snapshot length (use -s 0), left out: {}", (~whole).sum())
        t_s = clock.seconds(ticks[whole])
        yield Datagrams(data, payloads[whole], sizes[whole], t_s, records.doubtful[whole])


def _pcap(head: bytes) -> _Container:
    if len(head) < 24:
        raise InputError("a packet capture that ends inside its header")
    order, ticks_per_s = _PCAP_MAGIC[head[:4]]
    return _Container(False, order, ticks_per_s, unpack_from(order + "I", head, 20)[0] & 0xFFFF, 24)


def _pcapng(head: bytes) -> _Container:
    order = "<" if head[8:12] == b"\x4d\x3c\x2b\x1a" else ">"
    interfaces, at = set(), 0
    while at + 20 <= len(head):
        kind, size = unpack_from(order + "II", head, at)
        if kind == _PACKET_BLOCK or size < 12 or at + size > len(head):
            break
        if kind == _INTERFACE_BLOCK:
            link_type = unpack_from(order + "H", head, at + 8)[0]
            interfaces.add((_resolution(head[at + 16 : at + size - 4], order), link_type))
        at += size
    if len(interfaces) != 1:
        cause = "of several kinds of interface" if interfaces else "that describes no interface"
        raise InputError(f"a pcapng file {cause}; record the CSI's interface alone")
    return _Container(True, order, *interfaces.pop(), at)


def _resolution(options: bytes, order: str) -> int:
    at = 0
    while at + 5 <= len(options):
        code, size = unpack_from(order + "HH", options, at)
        if code == _RESOLUTION_OPTION:
            return int(2 ** (options[at + 4] & 0x7F) if options[at + 4] & 0x80 else 10 ** options[at + 4])
        at += 4 + (size + 3) // 4 * 4
    return 10**6


def _find(container: _Container, data: Bytes) -> Indexes:
    payload = container.payload_offset
    ip = payload - _IP_AND_UDP_BYTES
    starts = places_of(data, 0x45, ip)
    starts = starts[data[starts + ip + 9] == 17]
    starts = starts[numbers(data, starts + payload, ">u2") == int.from_bytes(NEXMON_MAGIC)]
    found: Indexes = starts[_size(container, data, starts) > payload]
    return found


def _size(container: _Container, data: Bytes, starts: Indexes) -> Indexes:
    word, header = container.order + "u4", container.header_bytes
    captured, sent = numbers(data, starts + header - 8, word), numbers(data, starts + header - 4, word)
    if container.next_generation:
        kind, sizes = numbers(data, starts, word), numbers(data, starts + 4, word)
        valid = (sizes >= 12) & (sizes % 4 == 0) & ((kind != _PACKET_BLOCK) | (header + captured < sizes))
    else:
        sizes = header + captured
        valid = (captured > 0) & (captured <= sent) & (sent <= _LONGEST_BYTES)
    return np.where(valid & (sizes <= _LONGEST_BYTES), sizes, 0)
