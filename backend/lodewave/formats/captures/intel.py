"""Intel 5300 logs of the Linux 802.11n CSI Tool, and those of the WSR toolbox's longer header.

A record is a big-endian length, a code, and a body. Code 0xBB holds CSI; 0xC1 holds the frame itself,
and is the only place where the standard tool names the sender.
"""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from lodewave.formats.captures.blocks import (
    NOISE_FLOOR_DBM,
    UNKNOWN_SENDER,
    Batch,
    Block,
    Bytes,
    Indexes,
    Layout,
    Notes,
    Values,
    as_complex,
    gain_for_rssi,
    groups,
)
from lodewave.formats.captures.channels import offsets_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import (
    EMPTY,
    Framing,
    Records,
    addresses,
    holds_records,
    numbers,
    padded,
    places_of,
    rows_of,
    split_records,
    without_damaged,
)
from lodewave_core import InputError

_CSI_CODE, _FRAME_CODE = 0xBB, 0xC1
_TIME, _CHAINS, _STREAMS, _RSSI, _AGC, _ANTENNAS, _CSI_BYTES, _RATE, _HEADER = (
    3,
    11,
    12,
    13,
    17,
    18,
    19,
    21,
    23,
)
_WSR_EXTRA, _WSR_SENDER, _FRAME_SENDER = 18, 31, 13
_WIDE_FLAG = 0x800
_RSSI_OFFSET_DB = 44
_SUBCARRIER_HZ = {
    20: offsets_hz([*range(-28, 0, 2), -1, *range(1, 28, 2), 28]),
    40: offsets_hz(range(-58, 59, 4)),
}


def _extra_bytes(data: Bytes, starts: Indexes) -> Indexes:
    """How much longer than the standard each header is; negative where there is no CSI record."""
    chains, streams = numbers(data, starts + _CHAINS, "u1"), numbers(data, starts + _STREAMS, "u1")
    csi_bytes = numbers(data, starts + _CSI_BYTES, "<u2")
    valid = (data[starts + 2] == _CSI_CODE) & (csi_bytes == 60 * chains * streams + 12)
    valid &= (chains * streams > 0) & (chains <= 3) & (streams <= 3)
    return np.where(valid, numbers(data, starts, ">u2") + 2 - _HEADER - csi_bytes, -1)


def _find(data: Bytes) -> Indexes:
    starts = places_of(data, _CSI_CODE, 2)
    extra = _extra_bytes(data, starts)
    return starts[(extra == 0) | (extra == _WSR_EXTRA)]


def _size(data: Bytes, starts: Indexes) -> Indexes:
    sizes, extra = numbers(data, starts, ">u2") + 2, _extra_bytes(data, starts)
    is_frame = (data[starts + 2] == _FRAME_CODE) & (sizes > 3) & (sizes < 8192)
    return np.where(is_frame | (extra == 0) | (extra == _WSR_EXTRA), sizes, 0)


_FRAMING = Framing(_find, _size, _HEADER)


def is_intel(head: bytes) -> bool:
    if holds_records(head, _FRAMING):
        return True
    data = padded(head)
    extra = _extra_bytes(data, places_of(data, _CSI_CODE, 2))
    if len(extra := extra[(extra > 0) & (extra < 256)]) > 1 and extra[0] != _WSR_EXTRA:
        raise InputError(
            f"an Intel 5300 log from a modified driver, whose records are {extra[0]} bytes longer than the "
            "standard's; where its CSI starts is not known"
        )
    return False


def read_intel(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    clock = Clock(notes)
    for records in split_records(chunks, _FRAMING, notes):
        data, starts = records.data, records.starts
        t_s = clock.seconds(numbers(data, starts + _TIME, "<u4"))
        wide = numbers(data, starts + _RATE, "<u2") & _WIDE_FLAG > 0
        antennas = _antennas(data, starts, notes)
        heard = np.bitwise_or.reduce(1 << antennas, axis=1) & 0b111
        batch = []
        for rows in groups(records.sizes, heard, data[starts + _STREAMS], wide):
            streams, width_mhz = int(data[starts[rows[0]] + _STREAMS]), 40 if wide[rows[0]] else 20
            used = tuple(antenna for antenna in range(3) if heard[rows[0]] >> antenna & 1)
            size, csi_bytes = int(records.sizes[rows[0]]), 60 * len(used) * streams + 12
            filled = _filled(data, starts[rows] + size - csi_bytes, csi_bytes)
            notes.add(EMPTY, (~filled).sum())
            rows = rows[filled]
            layout = Layout(_SUBCARRIER_HZ[width_mhz], used if stream < streams else (), streams, width_mhz)
            decode = partial(_decode, data, starts[rows], antennas[rows, : len(used)], size, streams, stream)
            senders = _senders(records, rows, extended=size > _HEADER + csi_bytes, notes=notes)
            block = Block(layout, rows, t_s[rows], senders, decode)
            batch.append(without_damaged(block, records.doubtful[rows], notes))
        yield batch


def _filled(data: Bytes, starts: Indexes, size: int) -> np.ndarray[tuple[int], np.dtype[np.bool_]]:
    filled = numbers(data, starts + 1, "<i8") != 0
    filled[~filled] = rows_of(data, starts[~filled], size).any(axis=1)
    return np.asarray(filled)


def _antennas(data: Bytes, starts: Indexes, notes: Notes) -> Indexes:
    """The antenna that each of the three chains listened to; 3 for a chain that was off."""
    chain = np.arange(3)
    on = chain < data[starts + _CHAINS, None]
    antennas = np.where(on, data[starts + _ANTENNAS, None] >> 2 * chain & 3, 3)
    heard = np.bitwise_or.reduce(1 << antennas, axis=1) & 0b111
    invalid = np.bitwise_count(heard) != data[starts + _CHAINS]
    notes.add("records with an impossible antenna permutation, kept in the card's order: {}", invalid.sum())
    return np.where(invalid[:, None] & on, chain, antennas)


def _senders(records: Records, rows: Indexes, *, extended: bool, notes: Notes) -> Indexes:
    if extended:
        notes.add(f"the headers are {_WSR_EXTRA} bytes longer than the standard's: read as the WSR driver's")
        return addresses(records.data, records.starts[rows] + _WSR_SENDER)
    frames = records.before[rows]
    named = (frames >= 0) & (records.starts[rows] - frames >= _FRAME_SENDER + 6)
    return np.where(named, addresses(records.data, frames + _FRAME_SENDER), UNKNOWN_SENDER)


def _decode(
    data: Bytes, starts: Indexes, antennas: Indexes, size: int, streams: int, stream: int, rows: Indexes
) -> Values:
    raw, chains = rows_of(data, starts[rows], size), antennas.shape[1]
    # Each subcarrier has 3 spare bits and then 8 + 8 for every chain and stream, so none starts on a byte.
    per_subcarrier = 2 * chains * streams
    bits = np.arange(30)[:, None] * (3 + 8 * per_subcarrier) + 3 + 8 * np.arange(per_subcarrier)
    bits = bits.reshape(30, chains, streams, 2).transpose(1, 2, 0, 3) + 8 * (size - 30 * per_subcarrier - 12)
    words = np.ndarray((len(raw), size - 1), "<u2", raw, strides=(size, 1))
    pairs = (words[:, bits // 8] >> (bits % 8).astype(np.uint16)).astype(np.int8, order="C")
    csi = as_complex(pairs)

    rssi = raw[:, _RSSI : _RSSI + 3]
    total = np.where(rssi > 0, 10 ** (rssi / 10), 0).sum(axis=1)
    rssi_dbm = 10 * np.log10(np.maximum(total, 1)) - _RSSI_OFFSET_DB - raw[:, _AGC]
    gain = gain_for_rssi(csi, rssi_dbm - NOISE_FLOOR_DBM)
    return csi[np.arange(len(raw))[:, None], np.argsort(antennas[rows], axis=1), stream], gain
