"""The first pass over a file: how many packets each sender has in each layout, and when."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from lodewave.formats.captures.blocks import Batch, Layout, groups
from lodewave_core import InputError

MAX_KINDS = 100_000
Kind = tuple[int, Layout]
"""A sender and a layout."""


@dataclass(slots=True)
class Census:
    packets: Counter[Kind] = field(default_factory=Counter)
    _repeated_times: Counter[Kind] = field(default_factory=Counter)
    _spans_s: dict[Kind, tuple[float, float]] = field(default_factory=dict)
    _layouts: dict[Layout, Layout] = field(default_factory=dict)

    def count(self, batch: Batch) -> None:
        for block in batch:
            layout = self._layouts.setdefault(block.layout, block.layout)
            for rows in groups(block.sender):
                kind, t_s = (int(block.sender[rows[0]]), layout), block.t_s[rows]
                self.packets[kind] += len(rows)
                self._repeated_times[kind] += int(np.count_nonzero(t_s[1:] == t_s[:-1]))
                self._spans_s[kind] = self._spans_s.get(kind, t_s)[0], t_s[-1]
        if len(self.packets) > MAX_KINDS:
            raise InputError(f"has more than the limit of {MAX_KINDS:,} pairs of sender and layout")

    def timing(self, kinds: list[Kind]) -> tuple[float, bool]:
        """The seconds that these packets span, and whether their clock runs at all."""
        spans_s = np.array([self._spans_s[kind] for kind in kinds if kind in self._spans_s])
        repeated = sum(self._repeated_times[kind] for kind in kinds)
        duration_s = float(np.ptp(spans_s))
        return duration_s, duration_s > 0 and repeated < 0.9 * sum(self.packets[kind] for kind in kinds)
