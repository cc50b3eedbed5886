"""Nexmon CSI: one UDP payload for each core and stream of a packet, joined here.

A payload is 0x1111, two bytes (0x1111 again, or RSSI and frame control), the sender, the sequence number,
core and stream, the chanspec, a chip number, and a word for each FFT bin.
"""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from lodewave.formats.captures.blocks import (
    NOISE_FLOOR_DBM,
    Batch,
    Block,
    Bytes,
    Indexes,
    Layout,
    Mask,
    Notes,
    Values,
    gain_for_rssi,
    groups,
    set_bits,
)
from lodewave.formats.captures.channels import LEGACY_TONES, TONES, channel_hz, offsets_hz
from lodewave.formats.captures.framing import addresses, numbers, padded, rows_of
from lodewave.formats.captures.nexmon_numbers import INTEGERS, Packing, Words, packing_of, unpack
from lodewave.formats.captures.pcap import Datagrams, read_datagrams
from lodewave.formats.captures.screening import EMPTY, is_filled, without_damaged

_RSSI, _SENDER, _SEQUENCE, _SLOT, _CHANSPEC, _CHIP, _HEADER = 2, 4, 10, 12, 14, 16, 18
_WIDTH_MHZ = np.array([0, 0, 20, 40, 80, 160, 0, 0])
"""By bits 11 to 13 of the chanspec."""
_EDGE_BINS = np.array([-28, -27, 27, 28, -26, -25, 25, 26]) % 64
_INTEGER_CHIPS = {0x0001: "4339", 0x0065: "43455c0", 0xA6DC: "43455c0"}
_PADDING_BYTES = 4
"""Some 43455c0 records have one word too many."""
_UBILOCATE_BYTES = 128
_LONGEST_PACKET_S = 0.05
"""Between two records of one packet."""


def read_nexmon(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    return join_datagrams(read_datagrams(chunks, notes), stream, notes)


def join_datagrams(source: Iterable[Datagrams], stream: int, notes: Notes) -> Iterator[Batch]:
    """From payloads, whether a file or a socket gave them. The last packet waits for its other records."""
    waiting: Datagrams | None = None
    for arrived in source:
        datagrams = _readable(arrived, notes)
        if waiting is not None:
            head, datagrams = _completed(waiting, datagrams)
            if not len(datagrams.starts):
                waiting = head
                continue
            yield _batch(head, _packet_starts(head), stream, notes)
        if len(datagrams.starts):
            firsts = _packet_starts(datagrams)
            waiting = _part(datagrams, slice(firsts[-1], None))
            yield _batch(_part(datagrams, slice(firsts[-1])), firsts[:-1], stream, notes)
    if waiting is not None:
        yield _batch(waiting, _packet_starts(waiting), stream, notes)


def _part(whole: Datagrams, rows: slice | Indexes) -> Datagrams:
    return Datagrams(whole.data, whole.starts[rows], whole.sizes[rows], whole.t_s[rows], whole.doubtful[rows])


def _completed(waiting: Datagrams, following: Datagrams) -> tuple[Datagrams, Datagrams]:
    """The waiting packet with those of the following records that belong to it, and the others."""
    parts = (waiting, _part(following, slice(64)))
    payloads = [
        part.data[start : start + size].tobytes()
        for part in parts
        for start, size in zip(part.starts, part.sizes, strict=True)
    ]
    sizes = np.concatenate([part.sizes for part in parts])
    t_s = np.concatenate([part.t_s for part in parts])
    doubtful = np.concatenate([part.doubtful for part in parts])
    both = Datagrams(padded(*payloads), np.cumsum(sizes) - sizes, sizes, t_s, doubtful)
    count = np.append(_packet_starts(both), len(sizes))[1]
    return _part(both, slice(count)), _part(following, slice(count - len(waiting.starts), None))


def _widths_mhz(datagrams: Datagrams) -> Indexes:
    """By the payload's size where that is a standard one, or else by the chanspec."""
    widths_mhz: Indexes = _WIDTH_MHZ[datagrams.data[datagrams.starts + _CHANSPEC + 1] >> 3 & 7]
    for width_mhz in TONES:
        extra = datagrams.sizes - _HEADER - width_mhz * 64 // 5
        widths_mhz[(extra == 0) | (extra == _PADDING_BYTES)] = width_mhz
    return widths_mhz


def _readable(datagrams: Datagrams, notes: Notes) -> Datagrams:
    widths_mhz = _widths_mhz(datagrams)
    extra = datagrams.sizes - _HEADER - widths_mhz * 64 // 5
    known = (widths_mhz > 0) & ((extra == 0) | (extra == _PADDING_BYTES) | (extra == _UBILOCATE_BYTES))
    notes.add("records of a size that no known Nexmon firmware writes, left out: {}", (~known).sum())
    notes.add(
        f"records {_UBILOCATE_BYTES} bytes longer, read as those of UbiLocate's modified firmware: {{}}",
        (known & (extra == _UBILOCATE_BYTES)).sum(),
    )
    rows = np.flatnonzero(known)
    for same in groups(widths_mhz[rows]):
        size = int(widths_mhz[rows[same[0]]]) * 64 // 5
        known[rows[same]] = is_filled(datagrams.data, datagrams.starts[rows[same]] + _HEADER, size)
    notes.add(EMPTY, len(rows) - known.sum())
    return _part(datagrams, np.flatnonzero(known))


def _slots(datagrams: Datagrams) -> Indexes:
    """Core + 8 × stream. The 4366c0 writes this in the field's second byte, the others in its first."""
    data, starts = datagrams.data, datagrams.starts
    slots = ((data[starts + _SLOT] | data[starts + _SLOT + 1]) & 0x3F).astype(np.int64)
    # UbiLocate's firmware counts 4 × core + stream instead.
    modified = (datagrams.sizes - _HEADER) % 256 == _UBILOCATE_BYTES
    return np.where(modified, slots >> 2 & 3 | (slots & 3) << 3, slots)


def _packet_starts(datagrams: Datagrams) -> Indexes:
    sender_and_sequence = numbers(datagrams.data, datagrams.starts + _SENDER, "<i8")
    chanspecs, slots = numbers(datagrams.data, datagrams.starts + _CHANSPEC, "<u2"), _slots(datagrams)
    is_first = np.ones(len(slots), bool)
    is_first[1:] = (np.diff(sender_and_sequence) != 0) | (np.diff(chanspecs) != 0) | (np.diff(slots) == 0)
    is_first[1:] |= (np.diff(datagrams.t_s) > _LONGEST_PACKET_S) | (np.diff(_widths_mhz(datagrams)) != 0)
    firsts = np.flatnonzero(is_first)
    # Retries, control frames and many injectors repeat a sequence number: there a repeated slot starts anew.
    counts = np.diff(firsts, append=len(slots))
    seen = np.bitwise_or.reduceat(np.uint64(1) << slots.astype(np.uint64), firsts)
    repeating = np.bitwise_count(seen) != counts
    for first, count in zip(firsts[repeating].tolist(), counts[repeating].tolist(), strict=True):
        taken: set[int] = set()
        run = slots[first : first + count].tolist()
        for row, slot in enumerate(run, start=first):
            if slot in taken or (taken and slot < min(taken)):
                is_first[row], taken = True, set()
            taken.add(slot)
    return np.flatnonzero(is_first)


def _batch(datagrams: Datagrams, firsts: Indexes, stream: int, notes: Notes) -> Batch:
    if not len(firsts):
        return []
    data, starts, slots = datagrams.data, datagrams.starts, _slots(datagrams)
    packets = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(slots)))
    wanted = slots >> 3 == stream
    start_of = np.zeros((len(firsts), 8), np.int64)
    start_of[packets[wanted], slots[wanted] & 7] = starts[wanted]
    cores = np.bitwise_or.reduceat(np.where(wanted, 1 << (slots & 7), 0), firsts)
    streams = np.maximum.reduceat(slots >> 3, firsts) + 1
    doubtful = np.logical_or.reduceat(datagrams.doubtful, firsts)
    starts, widths_mhz = starts[firsts], _widths_mhz(datagrams)[firsts]
    chanspecs, chips = numbers(data, starts + _CHANSPEC, "<u2"), numbers(data, starts + _CHIP, "<u2")
    batch = []
    for rows in groups(cores, streams, widths_mhz, chanspecs & 0xFF, chips):
        first, width_mhz = rows[0], int(widths_mhz[rows[0]])
        sample = _words(data, starts[rows[:: len(rows) // 16 + 1]], width_mhz)
        packing = packing_of(sample[:, _bins(TONES[width_mhz], width_mhz)])
        if packing is None:
            notes.add("packets whose numbers are packed as no known chip packs them, left out: {}", len(rows))
            continue
        chip = _INTEGER_CHIPS.get(chips[first], "4339 or 43455c0") if packing is INTEGERS else packing.chip
        used, carrier_hz = set_bits(cores[first]), channel_hz(int(chanspecs[first] & 0xFF))
        legacy = _is_legacy(data, starts[rows], packing) if width_mhz == 20 else np.zeros(len(rows), bool)
        for tones, kept in ((LEGACY_TONES, rows[legacy]), (TONES[width_mhz], rows[~legacy])):
            if len(kept):
                layout = Layout(offsets_hz(tones), used, int(streams[first]), width_mhz, carrier_hz, chip)
                decode = partial(_decode, data, start_of[kept][:, used], width_mhz, tones, packing)
                senders = addresses(data, starts[kept] + _SENDER)
                block = Block(layout, kept, datagrams.t_s[firsts[kept]], senders, decode)
                batch.append(without_damaged(block, doubtful[kept], notes))
    return batch


def _is_legacy(data: Bytes, starts: Indexes, packing: Packing) -> Mask:
    """The header does not say; but an 802.11a/g frame leaves the two outer subcarriers of each side empty."""
    words = _words(data, starts, 20).take(_EDGE_BINS, axis=1)
    outer, inner = np.abs(unpack(words, np.arange(8), packing)[0]).reshape(-1, 2, 4).sum(axis=2).T
    legacy: Mask = outer < 0.2 * inner
    return legacy


def _bins(tones: tuple[int, ...], width_mhz: int) -> Indexes:
    bins: Indexes = np.array(tones) % (width_mhz * 16 // 5)
    return bins


def _words(data: Bytes, starts: Indexes, width_mhz: int) -> Words:
    return rows_of(data, starts + _HEADER, width_mhz * 64 // 5).view("<u4")


def _decode(
    data: Bytes, starts: Indexes, width_mhz: int, tones: tuple[int, ...], packing: Packing, rows: Indexes
) -> Values:
    csi, gain = unpack(_words(data, starts[rows], width_mhz), _bins(tones, width_mhz), packing)
    # The older header has more magic in this place, which reads as +17 dBm.
    rssi_dbm = numbers(data, starts[rows, 0] + _RSSI, "i1")
    if (known := rssi_dbm < 0).any():
        levelled = csi if packing is INTEGERS else csi * gain[..., None]
        gain *= np.where(known[:, None], gain_for_rssi(levelled, rssi_dbm - NOISE_FLOOR_DBM), 1)
    return csi, gain
