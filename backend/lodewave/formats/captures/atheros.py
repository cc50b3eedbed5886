"""Logs of the Atheros CSI Tool, in the byte order of the machine that wrote them.

A record is its length, a header of 25 bytes, the CSI and the frame. Some files start with one byte that
names the order; the records themselves show it anyway.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

import numpy as np

from lodewave.formats.captures.blocks import (
    UNKNOWN_SENDER,
    Batch,
    Bytes,
    Indexes,
    Layout,
    Notes,
    Values,
    gain_for_rssi,
    groups,
)
from lodewave.formats.captures.cards import unpack_atheros
from lodewave.formats.captures.channels import TONES, offsets_hz, wide_centre_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import (
    PADDING,
    Framing,
    Records,
    addresses,
    holds_records,
    numbers,
    padded,
    places_where,
    rows_of,
    split_records,
)
from lodewave.formats.captures.screening import EMPTY, block_of

_TIME, _CSI_BYTES, _CHANNEL, _TONES, _CHAINS, _STREAMS, _RSSI, _FRAME_BYTES, _HEADER = (
    2,
    10,
    12,
    18,
    19,
    20,
    21,
    25,
    27,
)
_FRAME_SENDER = 10
_WIDTH_MHZ = {56: 20, 114: 40}
_NO_RSSI = -128


def _size(order: str, data: Bytes, starts: Indexes) -> Indexes:
    sizes = numbers(data, starts, order + "u2") + 2
    parts = numbers(data, starts + _CSI_BYTES, order + "u2") + numbers(
        data, starts + _FRAME_BYTES, order + "u2"
    )
    return np.where(sizes == _HEADER + parts, sizes, 0)


def _find(order: str, data: Bytes) -> Indexes:
    """Injected frames all have one size. Checking that is much quicker than a search."""
    size = int(_size(order, data, np.array([0]))[0])
    starts = np.arange(0, len(data) - PADDING - _HEADER, size or len(data))
    if len(starts) > 100 and len(_with_csi(order, data, starts[_size(order, data, starts) == size])) == len(
        starts
    ):
        return np.append(starts[:-1], starts[-1] + _search(order, data[starts[-1] :]))
    return _search(order, data)


def _search(order: str, data: Bytes) -> Indexes:
    starts = places_where(data, _TONES, lambda counts: (counts == 56) | (counts == 114))
    starts = starts[data[starts + _CHAINS] <= 3]
    return _with_csi(order, data, starts[_size(order, data, starts) > 0])


def _with_csi(order: str, data: Bytes, starts: Indexes) -> Indexes:
    tones, chains, streams = (numbers(data, starts + field, "u1") for field in (_TONES, _CHAINS, _STREAMS))
    spare = numbers(data, starts + _CSI_BYTES, order + "u2") - tones * chains * streams * 5 // 2
    known = ((tones == 56) | (tones == 114)) & (chains * streams > 0) & (chains <= 3) & (streams <= 3)
    found: Indexes = starts[known & (spare >= 0) & (spare < 8)]
    return found


_FRAMINGS = {
    order: Framing(partial(_find, order), partial(_size, order), _HEADER, others=EMPTY) for order in "<>"
}


def is_atheros(head: bytes) -> bool:
    return any(holds_records(head, framing) for framing in _FRAMINGS.values())


def read_atheros(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    chunks = iter(chunks)
    head = next(chunks, b"")
    order = next(
        (
            order
            for size in (4096, len(head))
            for order in "<>"
            if holds_records(head[:size], _FRAMINGS[order])
        ),
        "<",
    )
    at_start, after_marker = _size(order, padded(head[:64]), np.arange(2))
    if after_marker and not at_start:
        head = head[1:]
    clock = Clock(notes)
    for records in split_records(chain([head], chunks), _FRAMINGS[order], notes):
        data, starts = records.data, records.starts
        t_s = clock.seconds(numbers(data, starts + _TIME, order + "i8"))
        frames = starts + _HEADER + numbers(data, starts + _CSI_BYTES, order + "u2")
        named = starts + records.sizes >= frames + _FRAME_SENDER + 6
        senders = np.where(named, addresses(data, frames + _FRAME_SENDER), UNKNOWN_SENDER)
        shapes, channels_mhz = (
            rows_of(data, starts + _TONES, 3),
            numbers(data, starts + _CHANNEL, order + "u2"),
        )
        batch = []
        for rows in groups(*shapes.T, channels_mhz):
            tones, chains, streams = shapes[rows[0]].tolist()
            width_mhz, antennas = _WIDTH_MHZ[tones], tuple(range(chains if stream < streams else 0))
            carrier_hz = _carrier_hz(int(channels_mhz[rows[0]]), width_mhz)
            block = block_of(
                records,
                rows,
                Layout(offsets_hz(TONES[width_mhz]), antennas, streams, width_mhz, carrier_hz),
                t_s=t_s,
                senders=senders,
                csi_starts=starts + _HEADER,
                csi_bytes=tones * chains * streams * 5 // 2,
                decode=partial(_decode, records, (chains, streams, tones), stream),
                notes=notes,
            )
            batch.append(block)
        yield batch


def _carrier_hz(primary_mhz: int, width_mhz: int) -> float | None:
    if not 2300 <= primary_mhz <= 6200:
        return None
    return primary_mhz * 1e6 if width_mhz == 20 else wide_centre_hz(primary_mhz * 1e6)


def _decode(records: Records, shape: tuple[int, int, int], stream: int, raw: Bytes, rows: Indexes) -> Values:
    csi = unpack_atheros(raw, *shape)
    # In dB above the noise: the total, then each chain's.
    snr_db = rows_of(records.data, records.starts[rows] + _RSSI, 1 + shape[0]).view(np.int8)
    return csi[:, :, stream], gain_for_rssi(
        csi, np.where(snr_db[:, 1:] == _NO_RSSI, snr_db[:, :1], snr_db[:, 1:])
    )
