"""TOML as people write it, with errors that name the key."""

import difflib
import math
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lodewave_core import InputError
from lodewave_core.text import TextFile

MAX_BYTES = 2**20

_MOST_KEY_PARTS = 100
_DOT_IN_A_KEY = re.compile(r"\.(?!\d+ *[,\]}])")
_TYPOGRAPHY = str.maketrans({"\u201c": '"', "\u201d": '"', "\u2212": "-", "\xa0": " "})


class Section:
    """One TOML table. Keys match in any letter case."""

    def __init__(self, file: TextFile, place: str, values: dict[str, Any]) -> None:
        self.file, self.place = file, place
        self._values = {key.lower(): value for key, value in values.items()}
        if len(self._values) < len(values):
            raise self.error("a key is given twice, in different letter case")

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file.name}{self.place}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Adds this section's place to an error that has none."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(self.file.name):
                raise
            raise self.error(str(error)) from None

    def expect(self, *known: str) -> None:
        for key in self._values:
            if key not in known:
                near = difflib.get_close_matches(key, known, n=1)
                hint = f"; did you mean {near[0]}?" if near else ""
                self.file.warn(f"the key {key[:40]}{self.place} is not used{hint}")

    def text(self, key: str) -> str | None:
        value = self._values.get(key)
        if value is not None and (isinstance(value, bool) or not isinstance(value, str | int)):
            raise self.error(f"{key} must be text in quotes")
        return None if value is None else str(value).strip()

    def optional_number(self, key: str) -> float | None:
        return self._as_number(key, self._values[key]) if key in self._values else None

    def number(self, key: str, default: float | None = None) -> float:
        if key in self._values:
            return self._as_number(key, self._values[key])
        if default is None:
            raise self.error(f"{key} is missing")
        return default

    def numbers(self, key: str) -> tuple[float, ...]:
        values = self._values.get(key, [])
        if not isinstance(values, list):
            raise self.error(f"{key} must be a list of numbers in square brackets")
        return tuple(self._as_number(key, value) for value in values)

    def whole(self, key: str, value: float) -> int:
        if not value.is_integer():
            raise self.error(f"{key} takes whole numbers, not {value:g}")
        return int(value)

    def section(self, key: str) -> "Section | None":
        values = self._values.get(key)
        if values is not None and not isinstance(values, dict):
            raise self.error(f"{key} must be written like {key} = {{ x_m = 1, y_m = 2 }}")
        return None if values is None else Section(self.file, f", in {key}", values)

    def sections(self, key: str) -> list["Section"]:
        entries = self._values.get(key, [])
        entries = [entries] if isinstance(entries, dict) else entries
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise self.error(f"each {key} must be a table under the heading [[{key}]]")
        return [Section(self.file, f", in {key} {n}", entry) for n, entry in enumerate(entries, start=1)]

    def _as_number(self, key: str, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise self.error(f"{key} must be a number, with no quotes or unit")
        if abs(value) > 1e300 or math.isnan(value):
            raise self.error(f"{key} must be a finite number")
        return float(value)


def read_toml(file: TextFile) -> Section:
    file.whole(MAX_BYTES)
    lines: list[str] = []
    for number, line in file.lines():
        # The parser's time and memory grow with the square of a key's parts.
        if len(_DOT_IN_A_KEY.findall(line)) > _MOST_KEY_PARTS and not line.lstrip().startswith("#"):
            raise InputError(f"{file.name}, line {number}: not valid TOML: a key has too many parts")
        lines += [""] * (number - 1 - len(lines))
        lines.append(_with_literal_backslashes(line.translate(_TYPOGRAPHY)))
    try:
        return Section(file, "", tomllib.loads("\n".join(lines) + "\n"))
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = lines[int(found[1]) - 1] if found and int(found[1]) <= len(lines) else ""
        hint = "; write decimals with a point" if re.search(r"= *-?\d+,\d", line) else ""
        raise InputError(f"{file.name}: not valid TOML: {error}{hint}{file.encoding_hint}") from None


def _with_literal_backslashes(line: str) -> str:
    r"""In a pasted Windows path such as "data\new.dat", TOML would read a line feed."""
    if found := re.fullmatch(r'(\s*capture\s*=\s*")([^"]*)(".*)', line, re.IGNORECASE):
        return found[1] + re.sub(r"\\+(?!u[0-9a-fA-F]{4})", "/", found[2]) + found[3]
    return line
