"""What every reader yields: batches of packets, split into blocks of one layout and decoded on demand."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Indexes = NDArray[np.int64]
Floats = NDArray[np.float64]
Complexes = NDArray[np.complex64]
Mask = NDArray[np.bool_]
Values = tuple[NDArray[Any], NDArray[np.float32] | None]
"""The card's `csi[packet, antenna, subcarrier]`, and the `gain[packet, antenna]` that levels it."""

UNKNOWN_SENDER = -1
NOISE_FLOOR_DBM = -92
_MOST_NOTES = 12


@dataclass(frozen=True, slots=True)
class Layout:
    """What packets must share to go in one array. `antennas` are those that heard the wanted stream."""

    subcarrier_hz: tuple[float, ...]
    antennas: tuple[int, ...]
    streams: int = 1
    bandwidth_mhz: int | None = None
    carrier_hz: float | None = None
    chip: str | None = None
    time_reference: bool = False
    has_phase: bool = True


@dataclass(frozen=True, slots=True)
class Block:
    """Packets of one layout. `place` numbers them within their batch; `decode` takes rows of the block."""

    layout: Layout
    place: Indexes
    t_s: Floats
    sender: Indexes
    decode: Callable[[Indexes], Values]


Batch = list[Block]


@dataclass(slots=True)
class Notes:
    """What a reader passed over. A key is a sentence, which may hold `{}` for its count."""

    counts: Counter[str] = field(default_factory=Counter)

    def add(self, sentence: str, count: int | np.integer[Any] = 1) -> None:
        if count:
            self.counts[sentence] += int(count)

    def sentences(self) -> list[str]:
        sentences = [sentence.replace("{}", f"{count:,}", 1) for sentence, count in self.counts.most_common()]
        if (more := len(sentences) - _MOST_NOTES) > 0:
            sentences[_MOST_NOTES:] = [f"and {more:,} rarer kinds of fault"]
        return sentences


def groups(*columns: NDArray[Any]) -> Iterator[Indexes]:
    """The row numbers of each set of rows that agree in every column."""
    if not len(columns[0]):
        return
    varying = [column for column in columns if (column != column[0]).any()]
    if not varying:
        yield np.arange(len(columns[0]))
        return
    order = np.lexsort(varying)
    changes = np.any([column[order[1:]] != column[order[:-1]] for column in varying], axis=0)
    yield from np.split(order, np.flatnonzero(changes) + 1)


def as_complex(pairs: NDArray[Any]) -> Complexes:
    """From a last axis of (real, imaginary)."""
    return pairs.astype(np.float32, order="C").view(np.complex64)[..., 0]


def gain_for_rssi(csi: Complexes, snr_db: NDArray[Any]) -> NDArray[np.float32]:
    """The factor that makes the power per subcarrier of `csi[packet, chain, ...]` its signal-to-noise ratio.

    Cards turn their gain up and down from packet to packet, and only the RSSI tells how strong the signal
    was. `snr_db` has a value for each packet, or for each of its chains where they have gains of their own.
    """
    parts = np.ascontiguousarray(csi).reshape(snr_db.size, -1).view(np.float32)
    power = np.einsum("pk,pk->p", parts, parts) / csi.shape[-1]
    gain = np.sqrt(10 ** (np.clip(snr_db.ravel(), -100, 140) / 10) / np.maximum(power, 1e-3))
    return np.broadcast_to(gain.reshape(len(csi), -1), csi.shape[:2]).astype(np.float32)


def set_bits(mask: int | np.integer[Any]) -> tuple[int, ...]:
    return tuple(bit for bit in range(8) if mask >> bit & 1)
