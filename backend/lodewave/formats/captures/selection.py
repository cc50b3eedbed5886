"""Which packets of a file make one capture: one sender's, in the layout that keeps the most."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import UNKNOWN_SENDER, Batch, Block, Floats, Indexes, Layout, Values
from lodewave.formats.captures.census import Census
from lodewave.inputs.capture import Capture
from lodewave_core import InputError

_MOST_NAMED = 5
_MOST_COMPARED = 50
_VALUES_IN_A_PIECE = 2**16


@dataclass(frozen=True, slots=True)
class Piece:
    """Consecutive packets of a capture. `csi` is as the card gave it; see `Values`."""

    t_s: Floats
    csi: NDArray[Any]
    gain: NDArray[np.float32] | None

    def levelled(self, out: NDArray[Any] | None = None) -> NDArray[Any]:
        """The channel with the receiver's gain control taken out, as far as the file allows."""
        out = np.empty(self.csi.shape, self.csi.dtype) if out is None else out
        if self.gain is None:
            out[...] = self.csi
        else:
            # As pairs of reals, which takes a third of the time of a complex product.
            parts = np.ascontiguousarray(self.csi).view(self.csi.real.dtype)
            np.multiply(parts, self.gain[..., None], out=out.view(parts.dtype))
        return out


@dataclass(frozen=True, slots=True)
class Selection:
    """The packets of `senders` that have one of `layouts`, each cut down to `layout`."""

    senders: tuple[int, ...]
    layout: Layout
    layouts: frozenset[Layout]
    packets: int
    streams: int
    duration_s: float
    warnings: tuple[str, ...]

    def pieces(self, batch: Batch) -> Iterator[Piece]:
        """The batch's share, decoded in parts that fit the processor's cache."""
        shares = [
            (block, np.flatnonzero((block.sender == self.senders[0]) | (block.sender == self.senders[-1])))
            for block in batch
            if block.layout in self.layouts
        ]
        if not shares:
            return
        places = [block.place[rows] for block, rows in shares]
        step = _VALUES_IN_A_PIECE // (len(self.layout.antennas) * len(self.layout.subcarrier_hz)) + 1
        firsts = np.sort(np.concatenate(places))[::step]
        bounds = [[*np.searchsorted(place, firsts).tolist(), len(place)] for place in places]
        for number in range(len(firsts)):
            yield self._joined(
                [
                    (block, rows[bound[number] : bound[number + 1]])
                    for (block, rows), bound in zip(shares, bounds, strict=True)
                    if bound[number] < bound[number + 1]
                ]
            )

    def capture(self, pieces: Iterable[Piece], format_name: str, warnings: tuple[str, ...]) -> Capture:
        """From all the pieces."""
        layout, done = self.layout, 0
        csi: NDArray[Any] = np.empty(0)
        t_s = np.empty(self.packets)
        for piece in pieces:
            if not done:
                csi = np.empty((self.packets, *piece.csi.shape[1:]), piece.csi.dtype)
            rows = slice(done, done := done + len(piece.t_s))
            t_s[rows] = piece.t_s
            piece.levelled(out=csi[rows])
        return Capture(
            csi,
            t_s,
            np.array(layout.subcarrier_hz),
            layout.carrier_hz,
            layout.time_reference,
            layout.antennas,
            format_name,
            warnings,
        )

    def _joined(self, shares: list[tuple[Block, Indexes]]) -> Piece:
        parts = [
            (block.place[rows], block.t_s[rows], *self._cut(block, block.decode(rows)))
            for block, rows in shares
        ]
        if len(parts) == 1:
            return Piece(*parts[0][1:])
        places, t_s, csi, gains = zip(*parts, strict=True)
        order = np.argsort(np.concatenate(places))
        gain = None if gains[0] is None else np.concatenate(gains)[order]
        return Piece(np.concatenate(t_s)[order], np.concatenate(csi)[order], gain)

    def _cut(self, block: Block, values: Values) -> Values:
        csi, gain = values
        if block.layout.antennas != self.layout.antennas:
            antennas = [block.layout.antennas.index(antenna) for antenna in self.layout.antennas]
            csi, gain = csi[:, antennas], None if gain is None else gain[:, antennas]
        if block.layout.subcarrier_hz != self.layout.subcarrier_hz:
            csi = csi[:, :, np.searchsorted(block.layout.subcarrier_hz, self.layout.subcarrier_hz)]
        return csi, gain


def count_senders(census: Census) -> dict[int, int]:
    """Packets by sender, the busiest first."""
    counts: Counter[int] = Counter()
    for (sender, _), count in census.packets.items():
        counts[sender] += count
    if len(counts) == 2 and UNKNOWN_SENDER in counts:
        unnamed = counts.pop(UNKNOWN_SENDER)
        counts[next(iter(counts))] += unnamed
    return dict(sorted(counts.items(), key=lambda entry: (-entry[1], entry[0])))


def address_text(address: int) -> str | None:
    return None if address == UNKNOWN_SENDER else address.to_bytes(6).hex(":")


def parse_address(text: str) -> int | None:
    digits = re.sub(r"[-:. ]", "", text)
    return int(digits, 16) if re.fullmatch(r"[0-9a-fA-F]{12}", digits) else None


def select(census: Census, wanted_sender: int | None, stream: int) -> Selection:
    counts, warnings = count_senders(census), []
    sender = next(iter(counts)) if wanted_sender is None else wanted_sender
    if sender not in counts:
        present = "names no senders" if list(counts) == [UNKNOWN_SENDER] else f"has {_listed(counts)}"
        raise InputError(f"no packets from {address_text(sender)}; the file {present}")
    if wanted_sender is None and len(counts) > 1:
        others = _listed({other: count for other, count in counts.items() if other != sender})
        warnings.append(
            f"read the busiest sender, {_listed({sender: counts[sender]})}, and left out {others}"
        )
    senders = (sender,) if len(counts) > 1 else (sender, UNKNOWN_SENDER)
    layouts: Counter[Layout] = Counter()
    for (source, layout), count in census.packets.items():
        if source in senders:
            layouts[layout] += count
    streams = max(layout.streams for layout in layouts)
    usable = Counter({layout: count for layout, count in layouts.items() if layout.antennas})
    if not usable:
        raise InputError(f"no packet has stream {stream}; the file has {streams}, numbered from 0")
    if lacking := layouts.total() - usable.total():
        warnings.append(f"packets without stream {stream}, left out: {lacking:,}")
    best = _best_layout(usable)
    kept = frozenset(layout for layout in usable if _holds(layout, best))
    warnings += _layout_warnings(usable, best, kept, stream)
    packets = sum(usable[layout] for layout in kept)
    duration_s, ticking = census.timing([(source, layout) for source in senders for layout in kept])
    if packets > 1 and not ticking:
        warnings.append("the file has no usable timestamps, so it serves for nothing that needs time")
    return Selection(senders, best, kept, packets, streams, duration_s, tuple(warnings))


def _channel(layout: Layout) -> tuple[object, ...]:
    return layout.bandwidth_mhz, layout.carrier_hz, layout.chip


def _holds(layout: Layout, part: Layout) -> bool:
    return (
        _channel(layout) == _channel(part)
        and {*layout.antennas} >= {*part.antennas}
        and {*layout.subcarrier_hz} >= {*part.subcarrier_hz}
    )


def _best_layout(layouts: Counter[Layout]) -> Layout:
    """On the channel with the most packets, the shape that keeps the most values."""
    channels: Counter[tuple[object, ...]] = Counter()
    for layout, count in layouts.items():
        channels[_channel(layout)] += count
    channel = channels.most_common(1)[0][0]
    rivals = [layout for layout, _ in layouts.most_common() if _channel(layout) == channel][:_MOST_COMPARED]

    def values_kept(shape: Layout) -> int:
        packets = sum(layouts[layout] for layout in rivals if _holds(layout, shape))
        return packets * len(shape.antennas) * len(shape.subcarrier_hz)

    return max(rivals, key=values_kept)


def _layout_warnings(
    layouts: Counter[Layout], best: Layout, kept: frozenset[Layout], stream: int
) -> list[str]:
    fates: Counter[str] = Counter()
    for layout, count in layouts.items():
        if layout not in kept:
            fates[f"packets of another layout ({_described(layout)}), left out"] += count
        elif _described(layout) != _described(best):
            fates[f"packets with more ({_described(layout)}), cut down to what the others have"] += count
    warnings = [f"{fate}: {count:,}" for fate, count in fates.most_common(_MOST_NAMED)]
    if others := sum(count for _, count in fates.most_common()[_MOST_NAMED:]):
        warnings.append(f"packets of yet other layouts, left out or cut down: {others:,}")
    if len(streams := sorted({layout.streams for layout in kept})) > 1:
        warnings.append(
            f"the number of streams changes ({', '.join(map(str, streams))}); stream {stream} of each packet "
            "was read, but senders mix their antennas differently for each number"
        )
    return warnings


def _described(layout: Layout) -> str:
    parts = [
        f"{layout.bandwidth_mhz} MHz wide" if layout.bandwidth_mhz else "",
        f"at {layout.carrier_hz / 1e6:g} MHz" if layout.carrier_hz else "",
        f"antennas {'+'.join(map(str, layout.antennas))}",
        f"{len(layout.subcarrier_hz)} subcarriers",
    ]
    return ", ".join(filter(None, parts))


def _listed(counts: dict[int, int]) -> str:
    named = [f"{address_text(sender) or 'unnamed'} ({count:,})" for sender, count in counts.items()]
    more = f" and {len(named) - _MOST_NAMED:,} more" if len(named) > _MOST_NAMED else ""
    return ", ".join(named[:_MOST_NAMED]) + more
