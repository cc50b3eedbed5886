"""The rows that ESP32 firmware prints, picked out of whatever else came down the serial line."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from io import BytesIO
from itertools import chain
from operator import itemgetter

import numpy as np

from lodewave.formats.captures.blocks import Indexes, Notes
from lodewave.formats.captures.integer_lists import parse_integers
from lodewave_core.tables import SEPARATORS, column_name
from lodewave_core.text import MAX_LINE_LENGTH, TextFile

MARK = "CSI_DATA"
FIELDS = (
    "rssi",
    "channel",
    "local_timestamp",
    "len",
    "sig_mode",
    "bandwidth",
    "secondary_channel",
    "first_word",
)
"""The first three are in every layout."""
ABSENT = -1
DAMAGED_ROWS = "rows that are cut off or damaged, left out: {}"

_CLASSIC = (
    "rssi rate sig_mode mcs bandwidth smoothing not_sounding aggregation stbc fec_coding sgi noise_floor "
    "ampdu_cnt channel secondary_channel local_timestamp ant sig_len rx_state"
)
_COLUMNS_AFTER_MAC = (
    f"{_CLASSIC} real_time_set real_timestamp len",
    f"{_CLASSIC} len first_word",
    f"{_CLASSIC} agc_gain fft_gain len first_word",
    "rssi rate noise_floor fft_gain agc_gain channel local_timestamp sig_len rx_state len first_word",
    "rssi rate noise_floor channel local_timestamp sig_len rx_state len first_word",
)
"""Up to the values, for files with no header: ESP32-CSI-Tool, then the layouts of esp-csi."""
_ALIASES = {
    "cwb": "bandwidth",
    "channel_primary": "channel",
    "channel_secondary": "secondary_channel",
    "first_word_invalid": "first_word",
    "csi_data": "data",
}
_MAC = re.compile(r"\s*[0-9a-fA-F]{2}([:-])(?:[0-9a-fA-F]{2}\1){4}[0-9a-fA-F]{2}\s*")
_GROUPED = re.compile(r'"\d{1,3}(?:,\d{3})+"')
"""A spreadsheet's thousands, whose commas would shift the columns."""
_WHOLE = re.compile(r"\.0+\b")
_CONTROLS_AS_LINE_ENDS = bytes(10 if byte < 32 and byte not in b"\t\r\x1b" else byte for byte in range(256))
_BYTES_IN_A_BATCH = 2**19
_ABSENT_CELL = str(ABSENT)


@dataclass(frozen=True, slots=True)
class Rows:
    """`fields[row, field]` follows `FIELDS`. A row's `counts` values begin at its place in `starts`."""

    senders: Indexes
    fields: Indexes
    values: Indexes
    starts: Indexes
    counts: Indexes


@dataclass(frozen=True, slots=True)
class _Columns:
    """`pick` gives the MAC and the `FIELDS` of a row's cells, once `ABSENT` has been put after them."""

    data: int
    width: int
    pick: Callable[[list[str]], tuple[str, ...]]

    @classmethod
    def named(cls, names: list[str]) -> "_Columns":
        places = [names.index(name) if name in names else -1 for name in ("mac", *FIELDS)]
        return cls(names.index("data"), max(places) + 1, itemgetter(*places))


@dataclass(slots=True)
class _SerialText(TextFile):
    """Text from a stream that is read only once, and may be of any length."""

    chunks: Iterable[bytes] = ()

    def blocks(self) -> Iterator[bytes]:
        chunks = iter(self.chunks)
        head = next(chunks, b"")
        # Noise on the line must not make the text pass for binary, or for UTF-16.
        plain = MARK.encode() in head
        # The decoder waits for two blocks before it starts.
        yield b" " if plain else b""
        for chunk in chain([head], chunks):
            for at in range(0, len(chunk), _BYTES_IN_A_BATCH):
                block = chunk[at : at + _BYTES_IN_A_BATCH]
                yield block.translate(_CONTROLS_AS_LINE_ENDS) if plain else block

    def line_batches(self) -> Iterator[list[str]]:
        """The lines that each block completes. Of an endless line only the end is kept."""
        rest = ""
        for text in self._text_blocks():
            *lines, rest = (rest[-MAX_LINE_LENGTH:] + text).split("\n")
            yield lines
        yield [rest]


def read_rows(chunks: Iterable[bytes], notes: Notes) -> Iterator[Rows]:
    splitter = _Splitter(notes)
    for lines in _SerialText("the text", BytesIO, 0, chunks=chunks).line_batches():
        if rows := list(filter(None, map(splitter.split, filter(None, lines)))):
            yield _parsed([cells for cells, _ in rows], [values for _, values in rows], notes)


@dataclass(slots=True)
class _Splitter:
    """Remembers the header and the separator from line to line."""

    notes: Notes
    header: _Columns | None = None
    separator: str = ","
    _guesses: dict[tuple[int, int], _Columns] = field(default_factory=dict)
    _latest: _Columns | None = None

    def split(self, line: str) -> tuple[tuple[str, ...], str] | None:
        """A row's MAC and `FIELDS`, and its list of values."""
        before, _, rest = line.partition("[")
        values, closed, after = rest.partition("]")
        cells, latest = before.split(self.separator), self._latest
        # Nearly every line is a clean row like the one before.
        usual = cells[0] == MARK and closed and len(after) < 2 and MARK not in values
        if usual and latest and len(cells) == latest.data + 1:
            return latest.pick([*cells, _ABSENT_CELL]), values
        return self._split_any(line)

    def _split_any(self, line: str) -> tuple[tuple[str, ...], str] | None:
        if (marks := line.count(MARK)) > 1 and "[" in line:
            # A row that lost its end runs into the next.
            self.notes.add(DAMAGED_ROWS, marks - 1)
            line = line[line.rindex(MARK) :]
        before, opened, rest = (_uncoloured(line) if "\x1b" in line else line).partition("[")
        if marks and opened and MARK in rest and MARK not in rest.partition("]")[0] and "[" in rest:
            # A terminal's "[12:00:01]" before the row.
            before, opened, rest = line[line.index(MARK) :].partition("[")
        values, closed, after = rest.partition("]")
        if not opened and (found := _header(line)):
            (self.header, self.separator), self._latest = found, None
            return None
        plain = '"' not in before[:-1]
        if not plain:
            before = _GROUPED.sub(lambda number: number[0].replace(",", ""), before)
        if before.count(self.separator) < 8 and self.header is None:
            self.separator = max(SEPARATORS, key=before.count)
        cells, data = (before + after).replace('"', "").split(self.separator), before.count(self.separator)
        columns = self.header if self.header and self.header.data == data else None
        if columns is None and marks:
            columns = _guess(cells, data, self._guesses)
        if columns and closed and len(cells) >= columns.width:
            self._latest = columns if plain and columns.width <= columns.data else None
            return columns.pick([*cells, _ABSENT_CELL]), values
        if marks or line.strip(SEPARATORS + ' "'):
            self.notes.add(DAMAGED_ROWS if marks else "lines that are not CSI, skipped: {}")
        return None


def _uncoloured(line: str) -> str:
    return re.sub(r"\x1b\[[\d;]*m", "", line)


def _header(line: str) -> tuple[_Columns, str] | None:
    if "mac" not in line.lower():
        return None
    separator = max(SEPARATORS, key=line.count)
    names = [_ALIASES.get(name, name) for name in map(column_name, line.split(separator))]
    return (_Columns.named(names), separator) if {"mac", "data", *FIELDS[:3]} <= {*names} else None


def _guess(cells: list[str], data: int, guesses: dict[tuple[int, int], _Columns]) -> _Columns | None:
    """The layouts differ in how many cells lie between the MAC and the values."""
    mac = next((at for at, cell in enumerate(cells[:12]) if len(cell) >= 17 and _MAC.fullmatch(cell)), None)
    if mac is None:
        return None
    if (mac, data) not in guesses:
        for names in map(str.split, _COLUMNS_AFTER_MAC):
            if mac + 1 + len(names) == data:
                guesses[mac, data] = _Columns.named([""] * mac + ["mac", *names, "data"])
    return guesses.get((mac, data))


def _parsed(cells: list[tuple[str, ...]], lists: list[str], notes: Notes) -> Rows:
    macs = [row[0] for row in cells]
    address_of = {
        mac: int(re.sub(r"[-:\s]", "", mac), 16) if _MAC.fullmatch(mac) else ABSENT for mac in {*macs}
    }
    senders = np.array([address_of[mac] for mac in macs])
    texts = [" ".join(row[1:]) for row in cells]
    fields, field_starts, field_counts = parse_integers(
        [_WHOLE.sub("", text) if "." in text else text for text in texts]
    )
    values, starts, counts = parse_integers(lists)
    sound = (senders != ABSENT) & (field_counts == len(FIELDS)) & (counts > 0)
    notes.add(DAMAGED_ROWS, (~sound).sum())
    table = fields[field_starts[sound, None] + np.arange(len(FIELDS))]
    return Rows(senders[sound], table, values, starts[sound], counts[sound])
