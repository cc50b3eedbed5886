"""Files become lines of text, however they were compressed and encoded. `tables` is built on this."""

import codecs
import gzip
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import IO

from lodewave_core.errors import InputError

MAX_BYTES = 2**30
MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 65_536
MAX_EXPANSION = 100
"""Changing times and sensor noise keep real logs far below this."""

_ALWAYS_ALLOWED_BYTES = 8 * 2**20
_BLOCK_BYTES = 2**16
_HEAD_LINES = 500
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that are not UTF-8. Digits and separators are the same in every legacy code page, but letters are not.
_LEGACY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_LEGACY_RUN = re.compile("[\udc80-\udcff]+")
_WESTERN_PUNCTUATION = dict.fromkeys(map(ord, "\xa0\xad«»\u2018\u2019“”„–—…•·°±²µ€§©®™×¡"))
_WESTERN_LETTERS = re.compile("[À-ÿŠšŒœŽžªº]{1,2}")
_NOT_WESTERN = (
    "it is not UTF-8, and does not look like Western text (Windows-1252), as which it was read: "
    "names may be garbled; save it as UTF-8"
)
_CONTROL_CHARACTERS = dict.fromkeys([*range(1, 9), *range(14, 26), *range(28, 32)])
# Byte-order marks also turn up inside files that were joined; a power cut leaves NULs; DOS ends with Ctrl-Z.
_INVISIBLE = "\ufeff\u200b\0\x1a"


class NotTextError(InputError):
    """The file is binary."""


@dataclass(slots=True)
class TextFile:
    """A file that can be read any number of times. What its readers pass over collects in `warnings`.

    `stored_bytes` is its size on disk or in its archive. `unended_line` is the number of a last line that
    has no line end, and is set before that line is handed out.
    """

    name: str
    open_bytes: Callable[[], IO[bytes]]
    stored_bytes: int
    warnings: list[str] = field(default_factory=list)
    unended_line: int | None = None
    _truncated: bool = False
    _head: list[tuple[int, str]] | None = None

    @classmethod
    def at(cls, path: str | Path) -> "TextFile":
        try:
            status = Path(path).stat()
        except FileNotFoundError:
            raise InputError(f"{path}: no such file or folder") from None
        except (OSError, ValueError) as error:
            raise InputError(f"{path}: cannot be read: {_reason(error)}") from None
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or device"
            raise InputError(f"{path}: is {kind}, not a file")
        return cls(str(path), lambda: Path(path).open("rb"), status.st_size)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    @property
    def encoding_hint(self) -> str:
        """To end a refusal with: in some code pages half a letter is a backslash or a separator."""
        return f"; {_NOT_WESTERN}" if _NOT_WESTERN in self.warnings else ""

    def head(self) -> list[tuple[int, str]]:
        """The first few hundred of `lines`, to tell the format by."""
        if self._head is None:
            self._head = list(islice(self._lines(), _HEAD_LINES))
        return self._head

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not empty, with their numbers and without their ends."""
        if self.stored_bytes * MAX_EXPANSION > MAX_LINES:
            # Counting is far quicker than parsing, so a file over a limit is refused before the slow part.
            for _ in self._text_blocks():
                pass
        return self._lines()

    def whole(self, most_characters: int) -> str:
        """All the text, for formats whose lines may be of any length."""
        blocks, size = [], 0
        for block in self._text_blocks():
            blocks.append(block)
            if (size := size + len(block)) > most_characters:
                raise InputError(f"{self.name}: is larger than the limit of {most_characters // 2**20} MiB")
        return "".join(blocks)

    def blocks(self) -> Iterator[bytes]:
        """The content, decompressed if it is gzip."""
        allowed_bytes = min(MAX_BYTES, max(_ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * self.stored_bytes))
        total_bytes = 0
        for block in self._unlimited_blocks():
            total_bytes += len(block)
            if max(total_bytes, self.stored_bytes) > MAX_BYTES:
                raise InputError(f"{self.name}: is larger than the limit of {MAX_BYTES // 2**20} MiB")
            if total_bytes > allowed_bytes:
                raise InputError(
                    f"{self.name}: expands to over {MAX_EXPANSION} times its size, which is the limit; "
                    "if it is real data, unpack it first"
                )
            yield block

    def _unlimited_blocks(self) -> Iterator[bytes]:
        try:
            with ExitStack() as stack:
                stream = stack.enter_context(self.open_bytes())
                compressed = stream.read(2) == b"\x1f\x8b"
                stream.seek(0)
                # `read` would throw away what it had gathered when a gzip stream ends early.
                read = stack.enter_context(gzip.GzipFile(fileobj=stream)).read1 if compressed else stream.read
                while block := read(_BLOCK_BYTES):
                    yield block
        except EOFError:
            self._truncated = True
            self.warn("the compressed data ends early; what comes before the cut was read")
        except (OSError, zlib.error, zipfile.BadZipFile) as error:
            raise InputError(f"{self.name}: cannot be read: {_reason(error)}") from None

    def _text_blocks(self) -> Iterator[str]:
        """Decoded, with every kind of line end as a line feed."""
        blocks = self.blocks()
        first = b"".join(islice(blocks, 2))
        encoding = _encoding_of(first[:4096])
        decoder = codecs.getincrementaldecoder(encoding)(
            "surrogateescape" if encoding == "utf-8" else "replace"
        )
        line_count, after_return = 0, False
        for block in chain([first], blocks):
            text = decoder.decode(block)
            if not text.isascii():
                if _NOT_WESTERN not in self.warnings and not _looks_western(text):
                    self.warn(_NOT_WESTERN)
                text = text.translate(_LEGACY_BYTES)
            if block is first and _is_binary(text[:4096]):
                raise NotTextError(f"{self.name}: is binary, not text; save a spreadsheet as CSV")
            text, after_return = text.removeprefix("\n") if after_return else text, text.endswith("\r")
            text = text.replace("\r\n", "\n").replace("\r", "\n")
            line_count += text.count("\n")
            if line_count > MAX_LINES:
                raise InputError(f"{self.name}: has more than the limit of {MAX_LINES:,} lines")
            for character in _INVISIBLE:
                text = text.replace(character, "")
            yield text

    def _lines(self) -> Iterator[tuple[int, str]]:
        number, rest = 0, ""
        for text in self._text_blocks():
            *lines, rest = (rest + text).split("\n")
            for line in lines:
                number += 1
                if len(line) > MAX_LINE_LENGTH:
                    raise self._too_long(number)
                if line:
                    yield number, line
            if len(rest) > MAX_LINE_LENGTH:
                raise self._too_long(number + 1)
        if rest and not self._truncated:
            self.unended_line = number + 1
            yield number + 1, rest

    def _too_long(self, line: int) -> InputError:
        return InputError(
            f"{self.name}, line {line}: longer than the limit of {MAX_LINE_LENGTH:,} characters"
        )


def _encoding_of(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    even_zeros, odd_zeros = start[0::2].count(0), start[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(start) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return "utf-8"


def _looks_western(text: str) -> bool:
    """Western words have an accent or two among plain letters. Other scripts come as runs and symbols."""
    for run in islice(_LEGACY_RUN.finditer(text), 1000):
        rest = run[0].translate(_LEGACY_BYTES).translate(_WESTERN_PUNCTUATION)
        before, after = text[run.start() - 1 : run.start()], text[run.end() : run.end() + 1]
        if not (before + after).isascii():  # Its neighbours passed for UTF-8 by chance.
            return False
        if _WESTERN_LETTERS.fullmatch(rest):
            if len(rest) > 1 and not (before.isalpha() or after.isalpha()):
                return False
        elif rest == "¿":  # It opens a Spanish question, and is a letter in Polish.
            if before.isalpha():
                return False
        elif rest and not (rest in "£¥¢³¼½¾" and not after.isalpha()):
            return False
    return True


def _is_binary(start: str) -> bool:
    written = start.rstrip("\0")
    controls = len(written) - len(written.translate(_CONTROL_CHARACTERS)) + written.count("\0")
    return controls > len(written) / 50 or (bool(start) and not written)


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
