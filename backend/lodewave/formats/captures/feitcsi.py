"""FeitCSI's files from the Intel AX200 and AX210: the firmware's header of 272 bytes, then the CSI."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from lodewave.formats.captures.blocks import (
    NOISE_FLOOR_DBM,
    Batch,
    Bytes,
    Indexes,
    Layout,
    Notes,
    Values,
    gain_for_rssi,
    groups,
)
from lodewave.formats.captures.cards import intel_ax_tones, unpack_intel_ax
from lodewave.formats.captures.channels import HE_SPACING_HZ, SPACING_HZ, offsets_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import (
    PADDING,
    Framing,
    Records,
    addresses,
    holds_records,
    numbers,
    rows_of,
    split_records,
)
from lodewave.formats.captures.screening import block_of

CLOCK = 88
"""The place in the firmware's header of its count of microseconds."""
_CHAINS, _STREAMS, _TONES, _RSSI, _SENDER, _RATE, _HEADER = 46, 47, 52, 60, 68, 92, 272
_HE_MODULATION = 4
_MOST_TONES = 4096


def _size(data: Bytes, starts: Indexes) -> Indexes:
    chains, streams = numbers(data, starts + _CHAINS, "u1"), numbers(data, starts + _STREAMS, "u1")
    tones, csi_bytes = numbers(data, starts + _TONES, "<u4"), numbers(data, starts, "<u4")
    valid = (csi_bytes == 4 * chains * streams * tones) & (csi_bytes > 0)
    return np.where(valid & (chains <= 2) & (streams <= 4) & (tones <= _MOST_TONES), _HEADER + csi_bytes, 0)


def _find(data: Bytes) -> Indexes:
    less_one = data[_CHAINS:-PADDING] - np.uint8(1)
    starts = np.flatnonzero((less_one[:-1] | less_one[1:]) < 4)
    return starts[_size(data, starts) > _HEADER + 4 * 26]


_FRAMING = Framing(_find, _size, _HEADER, 2**18)


def is_feitcsi(head: bytes) -> bool:
    return holds_records(head, _FRAMING)


def read_feitcsi(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    clock = Clock(notes)
    for records in split_records(chunks, _FRAMING, notes):
        data, starts = records.data, records.starts
        t_s, senders = clock.seconds(numbers(data, starts + CLOCK, "<u4")), addresses(data, starts + _SENDER)
        shapes, counts = rows_of(data, starts + _CHAINS, 2), numbers(data, starts + _TONES, "<u4")
        efficient = data[starts + _RATE + 1] & 7 >= _HE_MODULATION
        batch = []
        for rows in groups(*shapes.T, counts, efficient):
            (chains, streams), count, is_he = (
                shapes[rows[0]].tolist(),
                int(counts[rows[0]]),
                bool(efficient[rows[0]]),
            )
            if not (plan := intel_ax_tones(count, is_he)):
                notes.add(f"packets with an unknown layout of {count} subcarriers, left out: {{}}", len(rows))
                continue
            width_mhz, tones, places = plan
            subcarrier_hz = offsets_hz(tones, HE_SPACING_HZ if is_he else SPACING_HZ)
            block = block_of(
                records,
                rows,
                Layout(subcarrier_hz, tuple(range(chains if stream < streams else 0)), streams, width_mhz),
                t_s=t_s,
                senders=senders,
                csi_starts=starts + _HEADER,
                csi_bytes=4 * chains * streams * count,
                decode=partial(_decode, records, chains, streams, places, stream),
                notes=notes,
            )
            batch.append(block)
        yield batch


def _decode(
    records: Records, chains: int, streams: int, places: Indexes, stream: int, raw: Bytes, rows: Indexes
) -> Values:
    csi = unpack_intel_ax(raw, chains, streams, places)
    below_milliwatt_db = rows_of(records.data, records.starts[rows] + _RSSI, 8)[:, ::4].astype(np.int64)
    # A chain that was off reports nothing, and the one that was on may be either.
    missing = (below_milliwatt_db == 0) | (below_milliwatt_db >= 127)
    below_milliwatt_db = np.where(missing, below_milliwatt_db[:, ::-1], below_milliwatt_db)
    return csi[:, :, stream], gain_for_rssi(csi, -below_milliwatt_db[:, :chains] - NOISE_FLOOR_DBM)
