"""The one reader of CSV tables: streaming, tolerant of how people save them, exact about what is wrong."""

import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from lodewave_core.errors import InputError
from lodewave_core.text import MAX_LINE_LENGTH, TextFile

SEPARATORS = ",;\t|"

_MAX_LINES_IN_A_CELL = 20
_BLANK = ' \t"`\xa0'
_NO_VALUE = frozenset(["", "-", "nan", "na", "n/a", "#n/a", "null", "none"])
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_GROUPED_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' \u2019])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = re.compile(r"[-+\u2212]?\d*([.,])\d+(?:[eE][-+]?\d+)?")
_WITH_UNIT = re.compile(r"(.*\d) ?([A-Za-z°]+)")
_UNFINISHED_NUMBER = re.compile(r"-|-?[\d.,]+[eE][-+]?")


@dataclass(frozen=True, slots=True)
class Layout:
    """What the rows of a file share. `decimal_mark` is None when its first rows do not settle that."""

    file: TextFile
    index_of: Mapping[str, int]
    decimal_mark: str | None


@dataclass(slots=True)
class Row:
    """One record. A column that the file lacks reads as empty."""

    layout: Layout
    line: int
    cells: list[str]

    def text(self, column: str) -> str:
        try:
            return self.cells[self.layout.index_of[column]].strip()
        except LookupError:
            return ""

    def optional_number(self, column: str) -> float | None:
        """A finite number, or None for an empty cell, NaN, N/A and the like."""
        text = self.text(column)
        if self.layout.decimal_mark == "." and text and "_" not in text:
            try:
                value = float(text)
                if math.isfinite(value):
                    return value
            except ValueError:
                pass
        return self._untidy_number(column, text)

    def number(self, column: str) -> float:
        value = self.optional_number(column)
        if value is None:
            raise self.error(column, "a number is needed here")
        return value

    def error(self, column: str, cause: str) -> InputError:
        text = self.text(column)
        shown = repr(text if len(text) <= 40 else text[:40] + "...") if text else "empty"
        file = self.layout.file
        hint = "" if text.isascii() else file.encoding_hint
        return InputError(f"{file.name}, line {self.line}, column {column} ({shown}): {cause}{hint}")

    def _untidy_number(self, column: str, text: str) -> float | None:
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).translate(_DASHES)
        if text.lower() in _NO_VALUE:
            return None
        # Spreadsheets mark a cell as text with a leading apostrophe.
        text = text.removeprefix("'")
        if with_unit := _WITH_UNIT.fullmatch(text):
            text = with_unit[1] if _is_unit_of(column, with_unit[2]) else text
        if _GROUPED_OR_DECIMAL.fullmatch(text):
            if text[-4] != (self.layout.decimal_mark or "."):
                raise self.error(
                    column, f"{text[-4]!r} could mark decimals or thousands; write numbers without grouping"
                )
        elif grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value) or "_" in text:
            raise self.error(column, "not a finite number" if math.isinf(value) else "not a number")
        return value


@dataclass(frozen=True, slots=True)
class Table:
    """A header and what is under it. `columns` are the header's cells as `column_name` spells them."""

    file: TextFile
    columns: tuple[str, ...]
    separator: str
    header_line: int

    def require_at_most(self, most_rows: int) -> None:
        """Counting takes a small part of the time of reading, and no memory."""
        filled = (number for number, line in self.file.lines() if line.strip(self.separator + _BLANK))
        if next(islice((number for number in filled if number > self.header_line), most_rows, None), None):
            raise InputError(f"{self.file.name}: has more than the limit of {most_rows:,} rows")

    def rows(self, *wanted: str) -> Iterator[Row]:
        """The rows, with the `wanted` columns to be read from them. Other columns may hold anything."""
        for name in wanted:
            if self.columns.count(name) > 1:
                raise InputError(f"{self.file.name}, line {self.header_line}: two columns are named {name}")
        index_of = {name: self.columns.index(name) for name in wanted if name in self.columns}
        layout = Layout(self.file, index_of, self._decimal_mark(index_of.values()))
        width = len(self.columns)
        key_index, fewest_cells = min(index_of.values(), default=0), max(index_of.values(), default=0) + 1
        for line, cells in self._records():
            if len(cells) > width and "".join(cells[width:]).strip():
                raise InputError(
                    f"{self.file.name}, line {line}: {len(cells)} cells under a header of {width}; "
                    f"a value with {self.separator!r} in it, such as a decimal comma, needs quotes"
                )
            if line == self.file.unended_line and self._is_cut_off(cells, fewest_cells):
                warn_cut_off(self.file, line)
                return
            if len(cells) < fewest_cells:
                fewest_cells = len(cells)
            if key_index >= len(cells) or cells[key_index][-1:].isdigit() or not self._is_heading(cells):
                yield Row(layout, line, cells)

    def _is_heading(self, cells: list[str]) -> bool:
        """A row of units, or the header again, as in files joined end to end."""
        if any(map(_looks_numeric, cells)):
            return False
        return any(
            column_name(cell) == name != "" or _is_unit_of(name, cell)
            for name, cell in zip(self.columns, cells, strict=False)
        )

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        lines, blank = self.file.lines(), self.separator + _BLANK
        for number, line in lines:
            if number <= self.header_line or not line.strip(blank):
                continue
            cells = split_cells(line, self.separator)
            if line[0] == "#" and not any(_looks_numeric(cell) for cell in (cells or [])[1:]):
                continue
            if cells is None and number == self.file.unended_line:
                warn_cut_off(self.file, number)
                return
            yield number, cells or self._multiline_cells(number, line, lines)

    def _multiline_cells(self, number: int, line: str, lines: Iterator[tuple[int, str]]) -> list[str]:
        for later_number, later_line in lines:
            line += "\n" + later_line
            if later_number - number > _MAX_LINES_IN_A_CELL or len(line) > MAX_LINE_LENGTH:
                break
            if cells := split_cells(line, self.separator):
                return cells
        raise InputError(f"{self.file.name}, line {number}: a quote is opened and not closed")

    def _decimal_mark(self, indexes: Iterable[int]) -> str | None:
        rows = [split_cells(line, self.separator) or [] for _, line in self.file.head()]
        cells = (row[index] for index in indexes for row in rows if index < len(row))
        return decimal_mark_of(cells, self.separator)

    def _is_cut_off(self, cells: list[str], fewest_cells: int) -> bool:
        last = cells[-1].strip()
        if len(cells) < fewest_cells or _UNFINISHED_NUMBER.fullmatch(last):
            return True
        in_dbm = len(cells) <= len(self.columns) and self.columns[len(cells) - 1].endswith("dbm")
        return in_dbm and is_cut_off_dbm(last)


def find_table(file: TextFile, is_header: Callable[[Sequence[str]], bool]) -> Table | None:
    """The table under the first line whose column names satisfy `is_header`, if there is one."""
    return next((table for table in _possible_tables(file) if is_header(table.columns)), None)


def read_table(file: TextFile, *required: str) -> Table:
    """The table that has the `required` columns, or an error that says which are missing."""
    nearest = max(_possible_tables(file), key=lambda table: len({*required} & {*table.columns}), default=None)
    if nearest is None:
        raise InputError(f"{file.name}: is empty")
    missing = [name for name in required if name not in nearest.columns]
    if len(missing) == len(required):
        raise InputError(f"{file.name}: no header with the columns {', '.join(required)}")
    if missing:
        raise InputError(f"{file.name}, line {nearest.header_line}: no column {' or '.join(missing)}")
    return nearest


def column_name(cell: str) -> str:
    """Lower case with underscores, so that `RSSI (dBm)` is `rssi_dbm`."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", cell).lower()).strip("_")


def split_cells(line: str, separator: str) -> list[str] | None:
    """The cells of one line, or None if it ends inside quotes."""
    if '"' not in line:
        return line.split(separator)
    cells = next(csv.reader([line + "\n"], delimiter=separator, skipinitialspace=True))
    return None if cells[-1].endswith("\n") else cells


def decimal_mark_of(cells: Iterable[str], separator: str) -> str | None:
    """The mark used by those cells that can be read in only one way."""
    certain: set[str] = set()
    doubtful: set[str] = set()
    for cell in map(str.strip, cells):
        if decimal := _DECIMAL.fullmatch(cell):
            (doubtful if _GROUPED_OR_DECIMAL.fullmatch(cell) else certain).add(decimal[1])
    if certain:
        return "." if "." in certain else ","
    return "," if separator == ";" and doubtful == {","} else None


def is_cut_off_dbm(last_cell: str) -> bool:
    """No access point is heard above −10 dBm, so at the very end of a file -6 is what is left of -67."""
    return re.fullmatch(r"-\d?", last_cell) is not None


def warn_cut_off(file: TextFile, line: int) -> None:
    file.warn(f"the last line ({line}) is cut off and was left out")


def _possible_tables(file: TextFile) -> Iterator[Table]:
    # A comment that lists the columns must not be taken for the header, unless there is no other.
    lines = sorted(file.head(), key=lambda entry: entry[1].startswith("#"))
    declared = "".join(
        found[1] for _, line in lines[:1] if (found := re.match(r'"?sep=([^\w"])', line, re.I))
    )
    for number, line in lines:
        present = [separator for separator in declared + SEPARATORS if separator in line] or [","]
        for separator in sorted(present, key=line.count, reverse=True):
            cells = split_cells(line, separator) or []
            if line.strip() and sum(map(_looks_numeric, cells)) * 2 <= len(cells):
                yield Table(file, tuple(map(column_name, cells)), separator, number)


def _is_unit_of(column: str, text: str) -> bool:
    return column.endswith("_" + column_name(text.replace("°", "deg")))


def _looks_numeric(cell: str) -> bool:
    return cell.strip().lstrip("+-\u2212.")[:1].isdigit()
