"""JSON as people save it, and a bound on the memory that parsing it takes."""

import json
from typing import Any

from lodewave_core.errors import InputError
from lodewave_core.text import TextFile

MOST_VALUES = 4_000_000
"""A plan of as many features and vertices as are allowed has fewer."""
MOST_LEVELS = 32


def count_values(content: bytes) -> int:
    """Never too few, and without parsing, which can take thirty times the text's size in memory."""
    return sum(map(content.count, (b",", b"[", b"{"))) + 1


def require_shallow(document: object) -> None:
    """What is stored as it came has to be written out again, and that recurses."""
    level = [document]
    for _ in range(MOST_LEVELS + 1):
        nests = [
            one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list)
        ]
        if not nests:
            return
        level = [member for nest in nests for member in nest]
    raise InputError(f"the JSON is nested more deeply than the limit of {MOST_LEVELS} levels")


def read_json(file: TextFile, most_characters: int, kind: str = "JSON") -> Any:
    """In any text encoding, gzipped or not. `kind` is what to call the format in a refusal."""
    text = file.whole(most_characters)
    if count_values(text.encode()) > MOST_VALUES:
        raise InputError(f"{file.name}: has more than the limit of {MOST_VALUES:,} values")
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError:  # Pasted from a page, it is indented with no-break spaces.
            return json.loads(text.replace("\xa0", " "))
    except json.JSONDecodeError as error:
        place = f"{file.name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not {kind}: {error.msg.lower()}{file.encoding_hint}") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{file.name}: not {kind}: it is nested too deeply, or a number is too long"
        ) from None
