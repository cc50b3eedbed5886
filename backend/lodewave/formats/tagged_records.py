"""Logs with no header, where one cell of each line says what kind of record it is."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from lodewave_core.errors import InputError
from lodewave_core.tables import (
    SEPARATORS,
    Layout,
    Row,
    decimal_mark_of,
    is_cut_off_dbm,
    split_cells,
    warn_cut_off,
)
from lodewave_core.text import TextFile


@dataclass(frozen=True, slots=True)
class TaggedRecords:
    """`columns` gives, for each tag that is read, where its cells are. Negative places count from the end."""

    tag_index: int
    columns: Mapping[str, Mapping[str, int]]

    def separator_in(self, file: TextFile, tags: tuple[str, ...] = ()) -> str | None:
        """None unless the file's first lines hold one of the records, or one whose tag starts with `tags`."""
        for _, line in file.head():
            for separator in SEPARATORS:
                cells = _cells(line, separator)
                if len(cells) < 4 or not cells[1 - self.tag_index].strip()[:1].isdigit():
                    continue
                tag = cells[self.tag_index].strip()
                if tag in self.columns or tag.startswith(tags):
                    return separator
        return None

    def rows(self, file: TextFile, usual_separator: str) -> Iterator[tuple[str, Row]]:
        separator = self.separator_in(file) or usual_separator
        head_cells = (cell for _, line in file.head() for cell in _cells(line, separator))
        decimal_mark = decimal_mark_of(head_cells, separator)
        layouts = {tag: Layout(file, index_of, decimal_mark) for tag, index_of in self.columns.items()}
        needed = {tag: _cells_needed(index_of) for tag, index_of in self.columns.items()}
        usual_width: dict[str, int] = {}
        for number, line in file.lines():
            cells = _cells(line, separator)
            tag = cells[self.tag_index].strip() if len(cells) > self.tag_index else ""
            if tag not in layouts or line[0] in "#%":
                continue
            if number == file.unended_line and (
                len(cells) < usual_width.get(tag, needed[tag]) or is_cut_off_dbm(cells[-1])
            ):
                warn_cut_off(file, number)
                return
            if len(cells) < needed[tag] and line.count(separator) + 1 < needed[tag]:
                raise InputError(f"{file.name}, line {number}: too few values for a {tag} record")
            usual_width.setdefault(tag, len(cells))
            yield tag, Row(layouts[tag], number, cells)


def _cells(line: str, separator: str) -> list[str]:
    line = line.rstrip(separator + " ")
    # Loggers do not quote, so a network's name can hold a stray quote.
    return split_cells(line, separator) or line.split(separator)


def _cells_needed(index_of: Mapping[str, int]) -> int:
    return max(index_of.values()) + 1 - min(0, *index_of.values())
