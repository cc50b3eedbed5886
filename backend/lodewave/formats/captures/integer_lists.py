"""Many lines of whole numbers parsed at once, with no Python per number."""

import numpy as np

from lodewave.formats.captures.blocks import Indexes

_DIGIT, _MINUS, _GAP, _END = 1, 2, 3, 4
_KINDS = bytes(
    _DIGIT if byte in b"0123456789" else _GAP if byte in b" ,;\t" else {45: _MINUS, 10: _END}.get(byte, 0)
    for byte in range(256)
)
_MOST_DIGITS = 12


def parse_integers(texts: list[str]) -> tuple[Indexes, Indexes, Indexes]:
    """All the numbers, and where each text's start and how many they are: 0 if it holds anything else."""
    content = (
        "\n".join([" ", *texts, ""]).replace("\u2212", "-").replace("\xa0", " ").encode("ascii", "replace")
    )
    letters, kinds = np.frombuffer(content, np.uint8), np.frombuffer(content.translate(_KINDS), np.uint8)
    is_digit = kinds == _DIGIT
    edges = np.flatnonzero(is_digit[1:] != is_digit[:-1]) + 1
    firsts, digits = edges[0::2], edges[1::2] - edges[0::2]
    values = letters[firsts].astype(np.int64) - 48
    longer = np.flatnonzero(digits > 1)
    for place in range(1, _MOST_DIGITS):
        values[longer] = 10 * values[longer] + letters[firsts[longer] + place] - 48
        longer = longer[digits[longer] > place + 1]
    values *= 1 - 2 * (kinds[firsts - 1] == _MINUS).view(np.int8)
    stray_minus = (kinds[1:-1] == _MINUS) & (is_digit[:-2] | ~is_digit[2:])
    faults = np.concatenate([np.flatnonzero(stray_minus | (kinds[1:-1] == 0)) + 1, firsts[longer]])
    line_ends = np.flatnonzero(kinds == _END)
    starts = np.searchsorted(firsts, line_ends)
    counts = np.diff(starts)
    counts[np.searchsorted(line_ends, faults) - 1] = 0
    return values, starts[:-1], counts
