"""Any capture file, read twice: once to count what it holds, then piece by piece."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from lodewave.formats.captures.blocks import Batch, Layout, Notes
from lodewave.formats.captures.census import Census
from lodewave.formats.captures.detection import detect
from lodewave.formats.captures.occupancy import occupancy_warnings
from lodewave.formats.captures.selection import (
    Piece,
    Selection,
    address_text,
    count_senders,
    parse_address,
    select,
)
from lodewave.inputs.capture import Capture
from lodewave_core import InputError
from lodewave_core.text import TextFile

MAX_VALUES_IN_MEMORY = 2**28
_KEPT_BATCHES, _KEPT_BATCHES_TO_LOAD = 4, 256
"""A file of no more batches than this, each of up to 4 MiB, is parsed only once."""


@dataclass(frozen=True, eq=False)
class CaptureFile:
    """What a file holds for one sender and stream. `senders` counts everyone's packets, the busiest first."""

    name: str
    format: str
    sender: str | None
    senders: dict[str, int]
    warnings: tuple[str, ...]
    _selection: Selection = field(repr=False)
    _batches: Callable[[], Iterable[Batch]] = field(repr=False)

    @property
    def layout(self) -> Layout:
        return self._selection.layout

    @property
    def streams(self) -> int:
        return self._selection.streams

    @property
    def duration_s(self) -> float:
        return self._selection.duration_s

    @property
    def shape(self) -> tuple[int, int, int]:
        """Packets, antennas and subcarriers."""
        return self._selection.packets, len(self.layout.antennas), len(self.layout.subcarrier_hz)

    def pieces(self) -> Iterator[Piece]:
        """The packets in order, in memory that does not grow with the file."""
        left = self._selection.packets
        with _naming(self.name):
            for piece in chain.from_iterable(map(self._selection.pieces, self._batches())):
                if (left := left - len(piece.t_s)) < 0:
                    break
                yield piece
            if left:
                raise InputError("changed while it was being read")

    def read(self) -> Capture:
        if (values := math.prod(self.shape)) > MAX_VALUES_IN_MEMORY:
            raise InputError(
                f"{self.name}: has {values:,} values, over the limit of {MAX_VALUES_IN_MEMORY:,} that are "
                "loaded at once; split it"
            )
        with _naming(self.name):
            return self._selection.capture(self.pieces(), self.format, self.warnings)


def read_capture(path: str | Path, *, sender: str | None = None, stream: int = 0) -> Capture:
    """One transmit stream of one sender, by default the busiest. The format is told from the content."""
    return _open(path, sender, stream, _KEPT_BATCHES_TO_LOAD).read()


def open_capture(path: str | Path, *, sender: str | None = None, stream: int = 0) -> CaptureFile:
    """As `read_capture`, without loading the packets: for files of any size."""
    return _open(path, sender, stream, _KEPT_BATCHES)


def _open(path: str | Path, sender: str | None, stream: int, most_kept: int) -> CaptureFile:
    address = None if sender is None else parse_address(sender)
    if sender is not None and address is None:
        raise InputError(f"the sender must be a MAC address such as 00:16:ea:12:34:56, not {sender[:40]!r}")
    if not 0 <= stream < 8:
        raise InputError(f"the stream must be from 0 to 7, not {stream}")
    file, notes, census = TextFile.at(path), Notes(), Census()
    kept: list[Batch] | None = []

    def batches() -> Iterable[Batch]:
        return read(file, stream, Notes()) if kept is None else kept

    with _naming(file.name):
        name, read = detect(file)
        for batch in read(file, stream, notes):
            census.count(batch)
            kept = [*kept, batch] if kept is not None and len(kept) < most_kept else None
        if not census.packets:
            raise InputError("; ".join([f"holds no readable CSI ({name})", *notes.sentences()]))
        selection = select(census, address, stream)
        warnings = [*notes.sentences(), *selection.warnings]
        if name == "nexmon":
            for first in islice(chain.from_iterable(map(selection.pieces, batches())), 1):
                warnings += occupancy_warnings(first.csi[:: len(first.csi) // 16 + 1], selection.layout)
    senders = {
        text: count for source, count in count_senders(census).items() if (text := address_text(source))
    }
    return CaptureFile(
        file.name, name, address_text(selection.senders[0]), senders, tuple(warnings), selection, batches
    )


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(name) else f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}") from None
