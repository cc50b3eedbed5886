"""The rows that ESP32 firmware prints, picked out of whatever else came down the serial line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BytesIO
from itertools import chain
from operator import itemgetter

import numpy as np

from lodewave.formats.captures.blocks import Indexes, Notes
from lodewave.formats.captures.integer_lists import parse_integers
from lodewave_core.tables import SEPARATORS, column_name
from lodewave_core.text import TextFile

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
_WHOLE = re.compile(r"\.0+\b")
_CONTROLS_AS_LINE_ENDS = bytes(10 if byte < 32 and byte not in b"\t\r\x1b" else byte for byte in range(256))
_CHARACTERS_IN_A_BATCH = 2**19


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
    pick: "itemgetter[tuple[str, ...]]"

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
        if MARK.encode() not in head:
            return chain([head], chunks)
        # Noise on the line must not make the text pass for binary, or for UTF-16.
        return (chunk.translate(_CONTROLS_AS_LINE_ENDS) for chunk in chain([b" " + head], chunks))


def read_rows(chunks: Iterable[bytes], notes: Notes) -> Iterator[Rows]:
    header: _Columns | None = None
    guesses: dict[tuple[int, int], _Columns] = {}
    cells_kept: list[tuple[str, ...]] = []
    lists: list[str] = []
    separator, characters = ",", 0
    for _, line in _SerialText("the text", BytesIO, 0, chunks=chunks).lines():
        if (marks := line.count(MARK)) > 1 and "[" in line:
            # A row that lost its end runs into the next.
            notes.add(DAMAGED_ROWS, marks - 1)
            line = line[line.rindex(MARK) :]
        before, opened, rest = line.partition("[") if "\x1b" not in line else _uncoloured(line).partition("[")
        if marks and opened and MARK in rest and MARK not in rest.partition("]")[0] and "[" in rest:
            # A terminal's "[12:00:01]" before the row.
            before, opened, rest = line[line.index(MARK) :].partition("[")
        values, closed, after = rest.partition("]")
        if not opened and (found := _header(line)):
            header, separator = found
            continue
        if before.count(separator) < 8 and header is None:
            separator = max(SEPARATORS, key=before.count)
        cells = (before + after).replace('"', "").split(separator)
        columns = header if header and header.data == before.count(separator) else None
        if columns is None and marks:
            columns = _guess(cells, before.count(separator), guesses)
        if columns and closed and len(cells) >= columns.width:
            cells_kept.append(columns.pick([*cells, str(ABSENT)]))
            lists.append(values)
            characters += len(line)
        elif marks or line.strip(SEPARATORS + ' "'):
            notes.add(DAMAGED_ROWS if marks else "lines that are not CSI, skipped: {}")
        if characters > _CHARACTERS_IN_A_BATCH:
            yield _parsed(cells_kept, lists, notes)
            cells_kept, lists, characters = [], [], 0
    if lists:
        yield _parsed(cells_kept, lists, notes)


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
