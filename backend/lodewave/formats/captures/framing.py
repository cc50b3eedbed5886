"""A stream of bytes becomes whole records, whatever was cut off it or thrown into it.

Records are found by their headers, all at once, and not by following lengths from the start. So the
search recovers from damage by itself, and costs no Python per record.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from lodewave.formats.captures.blocks import Bytes, Indexes, Mask, Notes

PADDING = 512
"""Zeros after the data, so that a header can be read at any place without a bounds check."""
_CACHED_BYTES = 2**18
_FEW_GAPS = 64
_ENDS_EARLY = "the file ends in the middle of a record, which was left out"
_GARBAGE = "bytes that belong to no readable record, skipped: {}"


@dataclass(frozen=True, slots=True)
class Framing:
    """`find` gives the starts of CSI records. `size` measures any kind of record, and gives 0 for none.

    `others` is the note that counts records of other kinds, if they deserve one.
    """

    find: Callable[[Bytes], Indexes]
    size: Callable[[Bytes, Indexes], Indexes]
    header_bytes: int
    longest_bytes: int = 2**17
    others: str | None = None


@dataclass(frozen=True, slots=True)
class Records:
    """CSI records in `data`. `before` is the start of a record of another kind just before each, or -1.

    `doubtful` ones are followed by garbage, which may have begun inside them.
    """

    data: Bytes
    starts: Indexes
    sizes: Indexes
    before: Indexes
    doubtful: Mask


def numbers(data: Bytes, starts: Indexes, dtype: str) -> Indexes:
    """The integer at each start, aligned or not."""
    count = len(data) - np.dtype(dtype).itemsize + 1
    return np.ndarray((count,), dtype, data, strides=(1,))[starts].astype(np.int64)


def rows_of(data: Bytes, starts: Indexes, size: int) -> Bytes:
    return np.ndarray((len(data) - size + 1, size), np.uint8, data, strides=(1, 1))[starts]


def addresses(data: Bytes, starts: Indexes) -> Indexes:
    """The MAC address at each start, as a number."""
    return (numbers(data, starts, ">u8") >> 16) & (2**48 - 1)


def places_of(data: Bytes, byte: int, offset: int) -> Indexes:
    """The starts of would-be records that have `byte` at `offset`."""
    return places_where(data, offset, lambda part: part == byte)


def places_where(data: Bytes, offset: int, test: Callable[[Bytes], Mask]) -> Indexes:
    """As `places_of`, for the bytes that pass a test."""
    searched = data[offset : len(data) - PADDING]
    firsts = range(0, max(1, len(searched)), _CACHED_BYTES)
    return np.concatenate([test(searched[at : at + _CACHED_BYTES]).nonzero()[0] + at for at in firsts])


def padded(*parts: bytes) -> Bytes:
    # NumPy asks for huge pages, which are far quicker to get than those of `bytes.join`.
    return np.concatenate([np.frombuffer(part, np.uint8) for part in (*parts, bytes(PADDING))])


def holds_records(head: bytes, framing: Framing) -> bool:
    """A record at the very start, or one that is followed by another."""
    data = padded(head)
    starts = framing.find(data)
    ends = starts + framing.size(data, starts)
    return bool((starts <= 1).any() or framing.size(data, ends[ends < len(head)]).any())


def split_records(chunks: Iterable[bytes], framing: Framing, notes: Notes) -> Iterator[Records]:
    rest = b""
    for chunk in chain(filter(None, chunks), [b""]):
        data, length = padded(rest, chunk), len(rest) + len(chunk)
        starts = framing.find(data)
        ends = starts + framing.size(data, starts)
        # A record that another starts inside was cut short. The last waits until it is known what follows.
        whole = ends <= np.append(starts[1:], length)
        waiting = bool(chunk) and len(starts) > 0 and length - starts[-1] <= 2 * framing.longest_bytes
        if waiting:
            whole[-1] = False
        last_start = int(starts[-1]) if len(starts) else 0
        cut_off = len(starts) > 0 and ends[-1] > length
        starts, ends = starts[whole], ends[whole]
        done = int(ends[-1]) if len(ends) else 0
        reached, before = _cross_gaps(data, np.append(0, ends)[:-1], starts, framing, notes)
        notes.add(_GARBAGE, (starts - reached).sum())
        if not chunk:
            _note_end(data, done, last_start if cut_off else length, framing, notes)
        elif length - done > 4 * framing.longest_bytes:
            stop = last_start if waiting else length - framing.longest_bytes
            done = _pass_over(data, done, stop, framing, notes)
        rest = data[done:length].tobytes()
        if len(starts):
            doubtful = ends <= length - framing.header_bytes
            doubtful[:-1] &= ends[:-1] != starts[1:]
            doubtful[doubtful] = framing.size(data, ends[doubtful]) == 0
            yield Records(data, starts, ends - starts, before, doubtful)


def _cross_gaps(
    data: Bytes, starts: Indexes, stops: Indexes, framing: Framing, notes: Notes
) -> tuple[Indexes, Indexes]:
    """Step over records of other kinds. Gives how far that went, and the last one of each gap crossed."""
    reached, last = starts.copy(), np.full(len(starts), -1)
    moving = np.flatnonzero(reached < stops)
    while len(moving) > _FEW_GAPS:
        sizes = framing.size(data, reached[moving])
        fits = (sizes > 0) & (reached[moving] + sizes <= stops[moving])
        moving = moving[fits]
        if framing.others:
            notes.add(framing.others, len(moving))
        last[moving] = reached[moving]
        reached[moving] += sizes[fits]
        moving = moving[reached[moving] < stops[moving]]
    for gap in moving:
        for start, size in _records_from(data, int(reached[gap]), int(stops[gap]), framing):
            last[gap], reached[gap] = start, start + size
            if framing.others:
                notes.add(framing.others)
    return reached, np.where(reached == stops, last, -1)


def _records_from(data: Bytes, start: int, stop: int, framing: Framing) -> Iterator[tuple[int, int]]:
    """Among short records, measuring every place ahead at once is quicker than a call for each."""
    ahead = 1
    while (first := start) < stop:
        sizes = framing.size(data, np.arange(first, min(stop, first + ahead))).tolist()
        while start - first < len(sizes):
            if not (size := sizes[start - first]) or start + size > stop:
                return
            yield start, size
            start, ahead = start + size, 4096 if size < 200 else 1


def _pass_over(data: Bytes, start: int, stop: int, framing: Framing, notes: Notes) -> int:
    """Get through a long stretch without CSI, so that it need not be kept."""
    reached, _ = _cross_gaps(data, np.array([start]), np.array([stop]), framing, notes)
    if stop - reached[0] < framing.size(data, reached)[0]:
        return int(reached[0])
    notes.add(_GARBAGE, stop - reached[0])
    return stop


def _note_end(data: Bytes, start: int, stop: int, framing: Framing, notes: Notes) -> None:
    length = len(data) - PADDING
    reached, _ = _cross_gaps(data, np.array([start]), np.array([stop]), framing, notes)
    left = stop - int(reached[0])
    unfinished = left > 0 and (left < framing.header_bytes or left < framing.size(data, reached)[0])
    if stop < length or unfinished:
        notes.add(_ENDS_EARLY)
    if stop < length or not unfinished:
        notes.add(_GARBAGE, left)
