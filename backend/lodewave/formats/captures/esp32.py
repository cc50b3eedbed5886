"""The CSV of ESP32-CSI-Tool and of Espressif's esp-csi, with or without a header."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from lodewave.formats.captures.blocks import (
    NOISE_FLOOR_DBM,
    Batch,
    Block,
    Complexes,
    Indexes,
    Layout,
    Notes,
    Values,
    as_complex,
    gain_for_rssi,
    groups,
)
from lodewave.formats.captures.channels import channel_hz, offsets_hz, wide_centre_hz
from lodewave.formats.captures.clock import Clock
from lodewave.formats.captures.esp32_rows import ABSENT, DAMAGED_ROWS, MARK, Rows, read_rows
from lodewave.formats.captures.esp32_tones import (
    ABOVE,
    BELOW,
    Plan,
    classic_plan,
    compact_plans,
    fitting_plan,
)
from lodewave.formats.captures.screening import EMPTY

_LEGACY_FIELD_VALUES = 128
"""ESP32-CSI-Tool prints no more than these by default, whatever its `len` says."""
_LARGEST_VALUE = 2**15


def is_esp32(head: bytes) -> bool:
    return MARK.encode() in head.replace(b"\0", b"")


def read_esp32(chunks: Iterable[bytes], stream: int, notes: Notes) -> Iterator[Batch]:
    clock = Clock(notes)
    for rows in map(partial(_plausible, notes=notes), read_rows(chunks, notes)):
        rssi_dbm, channels, ticks, _, modes, wide, secondary, first_word = rows.fields.T
        t_s, batch = clock.seconds(ticks), []
        for same in groups(rows.counts, channels, modes, wide, secondary):
            first, count = same[0], int(rows.counts[same[0]]) // 2
            pairs = np.lib.stride_tricks.sliding_window_view(rows.values, 2 * count)[rows.starts[same]]
            values = as_complex(pairs.reshape(len(same), count, 2)[..., ::-1])
            if modes[first] == ABSENT:
                plans = compact_plans(count)
                chosen = fitting_plan(values, plans)
            else:
                plan = classic_plan(
                    count, high_throughput=modes[first] > 0, wide=wide[first] > 0, secondary=secondary[first]
                )
                plans, chosen = [plan] if plan else [], np.full(len(same), 0 if plan else -1)
            notes.add(f"rows of {2 * count} values in an unknown layout, left out: {{}}", (chosen < 0).sum())
            # Where no column says so, a value on the null carrier that starts the list gives the fault away.
            spoilt = np.where(first_word[same] == ABSENT, values[:, 0] != 0, first_word[same] > 0)
            for part in groups(chosen, spoilt):
                if chosen[part[0]] >= 0:
                    plan = plans[chosen[part[0]]]
                    carrier_hz = _carrier_hz(int(channels[first]), int(secondary[first]), plan.width_mhz)
                    layout, places = _layout(plan, carrier_hz, stream, spoilt=spoilt[part[0]])
                    csi = values[part].take(places, axis=1)[:, None]
                    notes.add(EMPTY, (empty := ~csi.any(axis=(1, 2))).sum())
                    kept = same[part][~empty]
                    decode = partial(_decode, csi[~empty], rssi_dbm[kept])
                    batch.append(Block(layout, kept, t_s[kept], rows.senders[kept], decode))
        yield batch


def _plausible(rows: Rows, notes: Notes) -> Rows:
    """A row whose characters were lost on the line mostly has too few values."""
    rssi_dbm, channels, _, lengths, *_ = rows.fields.T
    counts = rows.counts
    sound = (
        (lengths == counts) | (lengths == ABSENT) | ((counts == _LEGACY_FIELD_VALUES) & (lengths > counts))
    )
    sound &= (counts % 2 == 0) & (rssi_dbm >= -128) & (rssi_dbm < 128) & (channels >= 0) & (channels < 256)
    if len(counts) and len(huge := np.flatnonzero(np.abs(rows.values) > _LARGEST_VALUE)):
        sound &= np.searchsorted(huge, rows.starts) == np.searchsorted(huge, rows.starts + counts)
    notes.add(DAMAGED_ROWS, (~sound).sum())
    return replace(
        rows,
        senders=rows.senders[sound],
        fields=rows.fields[sound],
        starts=rows.starts[sound],
        counts=counts[sound],
    )


def _carrier_hz(channel: int, secondary: int, width_mhz: int) -> float | None:
    primary_hz = channel_hz(channel)
    if primary_hz is None or width_mhz == 20:
        return primary_hz
    return {ABOVE: primary_hz + 10e6, BELOW: primary_hz - 10e6}.get(secondary) or wide_centre_hz(primary_hz)


def _layout(plan: Plan, carrier_hz: float | None, stream: int, *, spoilt: bool) -> tuple[Layout, Indexes]:
    """`spoilt` says that the hardware wrote something else over the first two values."""
    streams = len(plan.firsts)
    places = plan.places(min(stream, streams - 1))
    valid = places >= (2 if spoilt and plan.length != len(plan.tones) else 0)
    subcarrier_hz = offsets_hz(tuple(np.array(plan.tones)[valid].tolist()), plan.spacing_hz)
    return Layout(
        subcarrier_hz, (0,) if stream < streams else (), streams, plan.width_mhz, carrier_hz
    ), places[valid]


def _decode(csi: Complexes, rssi_dbm: Indexes, rows: Indexes) -> Values:
    return csi[rows], gain_for_rssi(csi[rows], rssi_dbm[rows] - NOISE_FLOOR_DBM)
