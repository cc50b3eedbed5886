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
    Bytes,
    Floats,
    Indexes,
    Layout,
    Mask,
    Notes,
    Values,
    gain_for_rssi,
    groups,
    set_bits,
)
from lodewave.formats.captures.cards import (
    INTEL_5300_TONES,
    in_antenna_order,
    intel_5300_antennas,
    intel_5300_bytes,
    unpack_intel_5300,
)
from lodewave.formats.captures.channels import offsets_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import (
    Framing,
    Records,
    addresses,
    holds_records,
    numbers,
    padded,
    places_of,
    split_records,
)
from lodewave.formats.captures.screening import block_of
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
_POWER_OF_RSSI = np.append(0, 10 ** (np.arange(1, 256) / 10))
"""An RSSI of 0 marks an antenna that was off."""


def _extra_bytes(data: Bytes, starts: Indexes) -> Indexes:
    """How much longer than the standard each header is; negative where there is no CSI record."""
    chains, streams = numbers(data, starts + _CHAINS, "u1"), numbers(data, starts + _STREAMS, "u1")
    csi_bytes = numbers(data, starts + _CSI_BYTES, "<u2")
    valid = (data[starts + 2] == _CSI_CODE) & (csi_bytes == intel_5300_bytes(chains, streams))
    valid &= (chains * streams > 0) & (chains <= 3) & (streams <= 3)
    return np.where(valid, numbers(data, starts, ">u2") + 2 - _HEADER - csi_bytes, -1)


def _find(data: Bytes) -> Indexes:
    starts = places_of(data, _CSI_CODE, 2)
    starts = starts[data[starts + _CHAINS] <= 3]
    extra = _extra_bytes(data, starts)
    found: Indexes = starts[(extra == 0) | (extra == _WSR_EXTRA)]
    return found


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
        widths_mhz = np.where(numbers(data, starts + _RATE, "<u2") & _WIDE_FLAG, 40, 20)
        chains, streams = numbers(data, starts + _CHAINS, "u1"), numbers(data, starts + _STREAMS, "u1")
        antennas, heard = intel_5300_antennas(numbers(data, starts + _ANTENNAS, "u1"), chains, notes)
        csi_bytes = numbers(data, starts + _CSI_BYTES, "<u2")
        senders = _senders(records, records.sizes > _HEADER + csi_bytes, notes)
        batch = []
        for rows in groups(heard, streams, widths_mhz):
            used, count, width_mhz = set_bits(heard[rows[0]]), int(streams[rows[0]]), int(widths_mhz[rows[0]])
            block = block_of(
                records,
                rows,
                Layout(
                    offsets_hz(INTEL_5300_TONES[width_mhz]), used if stream < count else (), count, width_mhz
                ),
                t_s=t_s,
                senders=senders,
                csi_starts=starts + records.sizes - csi_bytes,
                csi_bytes=int(csi_bytes[rows[0]]),
                decode=partial(_decode, records, antennas[:, : len(used)], count, stream),
                notes=notes,
            )
            batch.append(block)
        yield batch


def _senders(records: Records, extended: Mask, notes: Notes) -> Indexes:
    if extended.any():
        notes.add(
            f"records with a header {_WSR_EXTRA} bytes longer, read as the WSR driver's: {{}}", extended.sum()
        )
    frames = records.before
    named = extended | ((frames >= 0) & (records.starts - frames >= _FRAME_SENDER + 6))
    places = np.where(extended, records.starts + _WSR_SENDER, frames + _FRAME_SENDER)
    return np.where(named, addresses(records.data, places), UNKNOWN_SENDER)


def _decode(
    records: Records, antennas: Indexes, streams: int, stream: int, raw: Bytes, rows: Indexes
) -> Values:
    csi = unpack_intel_5300(raw, antennas.shape[1], streams)
    gain = gain_for_rssi(csi, _rssi_dbm(records.data, records.starts[rows]) - NOISE_FLOOR_DBM)
    return in_antenna_order(csi, antennas[rows], stream), gain


def _rssi_dbm(data: Bytes, starts: Indexes) -> Floats:
    power = sum(_POWER_OF_RSSI[data[starts + _RSSI + antenna]] for antenna in range(3))
    rssi_dbm: Floats = 10 * np.log10(np.maximum(power, 1)) - _RSSI_OFFSET_DB - data[starts + _AGC]
    return rssi_dbm
