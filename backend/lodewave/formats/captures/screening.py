"""Records become a block, less those that are empty or damaged."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import Block, Bytes, Floats, Indexes, Layout, Mask, Notes, Values
from lodewave.formats.captures.framing import Records, numbers, rows_of

DAMAGED = "damaged records left out: {}"
EMPTY = "records without CSI left out: {}"


def block_of(
    records: Records,
    rows: Indexes,
    layout: Layout,
    *,
    t_s: Floats,
    senders: Indexes,
    csi_starts: Indexes,
    csi_bytes: int,
    decode: Callable[[Bytes, Indexes], Values],
    notes: Notes,
) -> Block:
    """The arrays cover all the `records`. `decode` takes the CSI's bytes of some, and their rows."""
    data = records.data
    filled = is_filled(data, csi_starts[rows], csi_bytes)
    notes.add(EMPTY, (~filled).sum())
    kept = rows[filled]

    def decode_rows(wanted: Indexes) -> Values:
        return decode(rows_of(data, csi_starts[kept[wanted]], csi_bytes), kept[wanted])

    block = Block(layout, kept, t_s[kept], senders[kept], decode_rows)
    return without_damaged(block, records.doubtful[kept], notes)


def is_filled(data: Bytes, starts: Indexes, size: int) -> Mask:
    filled: Mask = numbers(data, starts + size // 3, "<i8") != 0
    if not filled.all():
        filled[~filled] = rows_of(data, starts[~filled], size).any(axis=1)
    return filled


def without_damaged(block: Block, doubtful: Mask, notes: Notes) -> Block:
    """Drop the doubtful packets whose magnitudes jump between subcarriers as no sound packet's do."""
    if not doubtful.any() or not block.layout.antennas:
        return block
    suspects, sound = np.flatnonzero(doubtful), np.flatnonzero(~doubtful)
    kept = ~doubtful
    if len(sound):
        usual = _jumps(block.decode(sound[:: len(sound) // 200 + 1])[0])
        allowed = np.maximum(1.5 * usual.max(axis=0), np.quantile(usual, 0.99))
        kept[suspects] = (_jumps(block.decode(suspects)[0]) <= allowed).all(axis=1)
    notes.add(DAMAGED, (~kept).sum())
    rows = np.flatnonzero(kept)
    return replace(
        block,
        place=block.place[rows],
        t_s=block.t_s[rows],
        sender=block.sender[rows],
        decode=lambda wanted: block.decode(rows[wanted]),
    )


def _jumps(csi: NDArray[Any]) -> NDArray[Any]:
    magnitudes = np.abs(csi).astype(np.float64)
    level = np.maximum(magnitudes.mean(axis=(1, 2)), 1e-30)
    jumps: NDArray[Any] = np.abs(np.diff(magnitudes, axis=2)).max(axis=1) / level[:, None]
    return jumps
