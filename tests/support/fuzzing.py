"""Seeded damage to files and documents. `LODEWAVE_FUZZ=50` makes every random test fifty times as long."""

import copy
import dataclasses
import os
import re

import numpy as np

SCALE = int(os.environ.get("LODEWAVE_FUZZ", "1"))

ODD_NUMBERS = (0, -1, 1, 0.5, 1e-320, 1e-9, 2**31, 2**63, -(2**63) - 1, 10**400, 1e7, -1e7, 1e11, 1e308)
ODD_TEXTS = (
    "",
    " ",
    "\0",
    "a\0b",
    "\ud800",
    "a\r\nb",
    "=1+1",
    "../../x",
    "%",
    "İ" * 64,
    "😀" * 200,
    "x" * 5000,
)
ODD_TIMES = (
    "0001-01-01T00:00:00+14:00",
    "9999-12-31T23:59:59-12:00",
    "1970-01-01",
    "9998-12-31",
    "1900-01-01",
)
ODD_VALUES = (
    *ODD_NUMBERS,
    *ODD_TEXTS,
    *ODD_TIMES,
    float("nan"),
    float("inf"),
    None,
    True,
    [],
    {},
    [[]],
    [None],
)

_ODD_WORDS = [
    *(str(number).encode() for number in ODD_NUMBERS),
    *b'nan inf -inf 1e999 -0 1,5 true null [] {} [[ \' " "" \\ = # ; , \0 \xff 0x10 1979-05-27'.split(b" "),
    *(b"", b"\n", b"\t", b"9" * 5000, b'"\\u0000"', b'"\\ud800"', "²".encode(), "٣".encode(), b"[" * 2000),
]


def seeds(count):
    return range(count * SCALE)


def damaged_bytes(content, rng):
    """One to three words, lines or bytes are changed, or a column throughout, or the file is cut."""
    for _ in range(rng.randint(1, 3)):
        lines, at = content.split(b"\n"), rng.randrange(len(content) + 1)
        # Headers decide the most.
        line = rng.randrange(len(lines) if rng.random() < 0.6 else min(len(lines), 4))
        word, column, how = rng.choice(_ODD_WORDS), rng.randrange(12), rng.randrange(10)
        if how == 0:
            return content[:at]
        if how == 1:
            content = content[:at] + rng.randbytes(2) + content[at + 2 :]
            continue
        if how == 2:
            lines[line : line + 1] = [lines[line]] * rng.choice([0, 2, 30])
        elif how == 3:
            lines.insert(rng.randrange(len(lines)), lines.pop(line))
        for changed in range(line, len(lines)) if how == 4 else [line] * (how > 4):
            if words := list(re.finditer(rb'"[^"]*"|[\w.:+-]+', lines[changed])):
                start, end = words[column % len(words)].span()
                lines[changed] = (
                    lines[changed][:start] + word[: 400 if how == 4 else None] + lines[changed][end:]
                )
        content = b"\n".join(lines)
    return content


def paths_in(document, path=()):
    """Of every value in a JSON document. Only the first two members of a list are entered."""
    yield path
    if isinstance(document, dict | list):
        for key, member in document.items() if isinstance(document, dict) else enumerate(document[:2]):
            yield from paths_in(member, (*path, key))


def with_value(document, path, value):
    if not path:
        return value
    changed = copy.copy(document)
    changed[path[0]] = with_value(document[path[0]], path[1:], value)
    return changed


def is_finite(result):
    """Whether no number anywhere in a result is NaN or infinite."""
    if dataclasses.is_dataclass(result):
        return all(is_finite(getattr(result, field.name)) for field in dataclasses.fields(result))
    if isinstance(result, list | tuple):
        return all(map(is_finite, result))
    return bool(np.isfinite(result).all()) if isinstance(result, float | np.ndarray) else True
