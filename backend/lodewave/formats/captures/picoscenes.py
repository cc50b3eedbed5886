"""PicoScenes files from the QCA9300, the Intel 5300 and the Intel AX200 and AX210.

A frame is a header, named segments that each have their own versions, and what was received. The CSI
segment holds the card's own bytes.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from struct import Struct

import numpy as np

from lodewave.formats.captures import cards, feitcsi
from lodewave.formats.captures.blocks import (
    NOISE_FLOOR_DBM,
    UNKNOWN_SENDER,
    Batch,
    Block,
    Bytes,
    Complexes,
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
from lodewave.formats.captures.channels import HE_SPACING_HZ, SPACING_HZ, TONES, offsets_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.framing import (
    Framing,
    Records,
    addresses,
    holds_records,
    numbers,
    places_of,
    rows_of,
    split_records,
)
from lodewave.formats.captures.screening import DAMAGED, block_of

_MAGIC, _LONGEST_BYTES = 0x20150315, 2**23
_QCA9300, _INTEL_5300 = 0x9300, 0x5300
_CHIPS = {_QCA9300: "QCA9300", _INTEL_5300: "Intel 5300", 0x2000: "AX200", 0x2100: "AX210"}
_CSI_HEADERS = {
    1: Struct("<HbHQ12xHBBBx0sI"),
    2: Struct("<HbHQ12xHBBBx2sI"),
    3: Struct("<HbHQ12xHBBB3x2sI"),
    4: Struct("<HxbHQ12xHBBB3x2sI"),
    5: Struct("<HxbHQ21xHBBB3x2sI"),
}
"""By version: device, format, width, carrier, tones, streams, chains, extra streams, tone offset, size."""
_RSSI_BY_VERSION = np.array([0, 22, 24, 28, 36, 38])
"""In RxSBasic: the total, then each chain's. Up to version 2 they count from the noise, later in dBm."""
_HE_FORMAT = 3
_FRAME_SENDER = 10
_NO_RSSI = -128


@dataclass(frozen=True, slots=True)
class _Segment:
    """One kind of segment in each frame. The version is 0 where a frame lacks it."""

    starts: Indexes
    sizes: Indexes
    versions: Indexes


@dataclass(frozen=True, slots=True)
class _Frames:
    records: Records
    csi: _Segment
    t_s: Floats
    senders: Indexes
    snr_db: Indexes


def _size(data: Bytes, starts: Indexes) -> Indexes:
    sizes = numbers(data, starts, "<u4") + 4
    valid = (numbers(data, starts + 4, "<u4") == _MAGIC) & (sizes > 13) & (sizes <= _LONGEST_BYTES)
    return np.where(valid, sizes, 0)


def _find(data: Bytes) -> Indexes:
    starts = places_of(data, _MAGIC & 0xFF, 4)
    starts = starts[data[starts + 5] == _MAGIC >> 8 & 0xFF]
    # A frame that PicoScenes sent repeats the magic word inside; there no segment's name follows it.
    names = starts + np.where(data[starts + 8] == 1, 16, 18)
    found: Indexes = starts[
        (_size(data, starts) > 0) & (numbers(data, names, "<i8") == int.from_bytes(b"RxSBasic", "little"))
    ]
    return found


_FRAMING = Framing(_find, _size, 26, _LONGEST_BYTES)


def is_picoscenes(head: bytes) -> bool:
    return holds_records(head, _FRAMING)


def read_picoscenes(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    clock = Clock(notes)
    for records in split_records(chunks, _FRAMING, notes):
        data = records.data
        (basic, firmware, csi), senders = _walk(records, (b"RxSBasic", b"MVMExtra", b"CSI"))
        known_basic = (basic.versions > 0) & (basic.versions < len(_RSSI_BY_VERSION))
        notes.add(DAMAGED, (damaged := (basic.versions == 0) | (csi.versions == 0)).sum())
        known = ~damaged & known_basic & np.isin(csi.versions, list(_CSI_HEADERS))
        notes.add(
            "frames of a newer PicoScenes than this reader knows, left out: {}", (~damaged & ~known).sum()
        )
        # Early versions time only the AX cards' legacy frames. The firmware's own header times them all.
        ticks = numbers(data, basic.starts + 2, "<i8")
        from_firmware = firmware.sizes >= feitcsi.CLOCK + 6
        ticks = np.where(from_firmware, numbers(data, firmware.starts + 2 + feitcsi.CLOCK, "<u4"), ticks)
        t_s = np.zeros(len(ticks))
        t_s[known] = clock.seconds(ticks[known])
        frames = _Frames(records, csi, t_s, senders, _snr_db(data, basic))
        batch = []
        for version, header in _CSI_HEADERS.items():
            rows = np.flatnonzero(known & (csi.versions == version))
            headers = rows_of(data, csi.starts[rows], header.size)
            for same in groups(*headers.T[(headers != headers[:1]).any(axis=0)], csi.sizes[rows]):
                batch += _blocks(frames, rows[same], version, stream, notes)
        yield batch


def _walk(records: Records, names: tuple[bytes, ...]) -> tuple[list[_Segment], Indexes]:
    """The segments of these names, and the sender in the header of what was received after them."""
    data, ends = records.data, records.starts + records.sizes
    first_version = numbers(data, records.starts + 8, "<u2") == 1
    at, left = records.starts + np.where(first_version, 11, 13), numbers(data, records.starts + 10, "u1")
    segments = [_Segment(*np.zeros((3, len(at)), np.int64)) for _ in names]
    while len(rows := np.flatnonzero(left > 0)):
        following = at[rows] + 4 + numbers(data, at[rows], "<u4")
        content = at[rows] + 7 + data[at[rows] + 4]
        fits = (content <= following) & (following <= ends[rows])
        for name, segment in zip(names, segments, strict=True):
            found = fits & _is_named(data, at[rows], name)
            segment.starts[rows[found]] = content[found]
            segment.sizes[rows[found]] = (following - content)[found]
            segment.versions[rows[found]] = numbers(data, content[found] - 2, "<u2")
        at[rows], left[rows] = np.where(fits, following, ends[rows]), np.where(fits, left[rows] - 1, 0)
    sender = at + np.where(first_version, 0, 4) + _FRAME_SENDER
    return segments, np.where(sender + 6 <= ends, addresses(data, sender), UNKNOWN_SENDER)


def _is_named(data: Bytes, segments: Indexes, name: bytes) -> Mask:
    """Later versions end a name with a NUL, and count it."""
    lengths, letters = data[segments + 4], rows_of(data, segments + 5, len(name) + 1)
    ended = (lengths == len(name)) | ((lengths == len(name) + 1) & (letters[:, -1] == 0))
    named: Mask = ended & (letters[:, :-1] == np.frombuffer(name, np.uint8)).all(axis=1)
    return named


def _snr_db(data: Bytes, basic: _Segment) -> Indexes:
    places = basic.starts + _RSSI_BY_VERSION.take(basic.versions, mode="clip")
    rssi = rows_of(data, places, 4).view(np.int8).astype(np.int64)
    return (
        np.where(rssi == _NO_RSSI, rssi[:, :1], rssi)
        - np.where(basic.versions > 2, NOISE_FLOOR_DBM, 0)[:, None]
    )


def _blocks(frames: _Frames, rows: Indexes, version: int, stream: int, notes: Notes) -> list[Block]:
    """Of frames whose CSI segments have the same header."""
    data, header, start = frames.records.data, _CSI_HEADERS[version], int(frames.csi.starts[rows[0]])
    device, kind, width_mhz, carrier_hz, count, streams, chains, extra, offset, size = header.unpack_from(
        data.data, start
    )
    if device not in _CHIPS:
        notes.add(
            f"frames from a software radio or an unknown card ({device:#06x}), left out: {{}}", len(rows)
        )
        return []
    streams, used, order, spacing_hz = streams + extra, tuple(range(chains)), None, SPACING_HZ
    unpack: Callable[[Bytes], Complexes]
    if device == _QCA9300:
        tones, streams = TONES.get(width_mhz, ()), 2 * size // max(1, 5 * count * chains)
        sound, unpack = (
            len(tones) == count,
            partial(cards.unpack_atheros, chains=chains, streams=streams, tones=count),
        )
    elif device == _INTEL_5300:
        tones, streams = cards.INTEL_5300_TONES.get(width_mhz, ()), (size - 12) // max(1, 60 * chains)
        sound, unpack = len(tones) == count, partial(cards.unpack_intel_5300, chains=chains, streams=streams)
        permutation = numbers(data, np.array([start + header.size - 5 - len(offset)]), "u1")
        order, heard = cards.intel_5300_antennas(permutation, np.array([chains]), notes)
        used = set_bits(heard[0])
    else:
        plan = cards.intel_ax_tones(count, kind >= _HE_FORMAT) if count <= 2048 else None
        width_mhz, tones, places = plan or (0, (), rows[:0])
        sound, spacing_hz = (
            size == 4 * chains * streams * count,
            HE_SPACING_HZ if kind >= _HE_FORMAT else SPACING_HZ,
        )
        unpack = partial(cards.unpack_intel_ax, chains=chains, streams=streams, places=places)
    if not (
        sound
        and tones
        and 1 <= chains <= 3
        and 1 <= streams <= 4
        and header.size + size <= frames.csi.sizes[rows[0]]
    ):
        notes.add("frames whose CSI has an unknown layout, left out: {}", len(rows))
        return []
    shift = int.from_bytes(offset, "little", signed=True)
    subcarrier_hz = offsets_hz(tuple(tone + shift for tone in tones), spacing_hz)
    carrier_hz = float(carrier_hz) if 1e8 <= carrier_hz <= 1e10 else None
    block = block_of(
        frames.records,
        rows,
        Layout(
            subcarrier_hz, used if stream < streams else (), streams, width_mhz, carrier_hz, _CHIPS[device]
        ),
        t_s=frames.t_s,
        senders=frames.senders,
        csi_starts=frames.csi.starts + header.size,
        csi_bytes=size,
        decode=partial(_decode, unpack, order, frames.snr_db, stream),
        notes=notes,
    )
    return [block]


def _decode(
    unpack: Callable[[Bytes], Complexes],
    order: Indexes | None,
    snr_db: Indexes,
    stream: int,
    raw: Bytes,
    rows: Indexes,
) -> Values:
    """Only the Intel 5300 has an `order` of antennas, and one gain for them all."""
    csi = unpack(raw)
    if order is None:
        return csi[:, :, stream], gain_for_rssi(csi, snr_db[rows, 1 : 1 + csi.shape[1]])
    return cards.in_antenna_order(csi, order, stream), gain_for_rssi(csi, snr_db[rows, 0])
