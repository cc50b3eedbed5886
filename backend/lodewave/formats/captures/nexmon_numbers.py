"""The three ways in which Broadcom chips pack a complex number into 32 bits, and which one a record uses."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import Indexes, as_complex

Words = NDArray[np.uint32]

_TOP_BIT = 10
"""Nexmon's own reader shifts each record until its largest part has this as its highest bit."""
_USUAL_SHIFT = {"4358": 10, "4366c0": 9}


@dataclass(frozen=True, slots=True)
class Packing:
    """Sign and magnitude of the real and the imaginary part, then their exponent; or two int16."""

    chip: str
    part_bits: int = 0
    exponent_bits: int = 0


INTEGERS, SHORT_FLOATS, LONG_FLOATS = Packing("43455c0"), Packing("4358", 9, 5), Packing("4366c0", 12, 6)


def packing_of(words: Words) -> Packing | None:
    """Told from `words[record, subcarrier]` alone: the header's chip field differs between builds.

    Integers have 14 bits, so the top three of each half agree. Floats leave the word's top bits empty, and
    their exponent, in its lowest bits, hardly changes from one subcarrier to the next.
    """
    words = words[words != 0]
    if not len(words):
        return None
    halves = words.view(np.int16).astype(np.int32)
    if np.mean(np.abs(halves) <= 2**13) > 0.97:
        return INTEGERS
    for packing in (SHORT_FLOATS, LONG_FLOATS):
        unused = words >> (2 * packing.part_bits + packing.exponent_bits)
        steps = np.abs(np.diff(_exponents(words, packing)))
        if np.mean(unused == 0) > 0.97 and np.mean(steps <= 1) > 0.5:
            return packing
    # Other firmware may use all 16 bits. A channel, unlike noise, changes little between neighbours.
    magnitudes = np.hypot(halves[0::2], halves[1::2])
    return INTEGERS if np.median(np.abs(np.diff(magnitudes))) < 0.15 * np.median(magnitudes) else None


def unpack(
    words: Words, bins: Indexes, packing: Packing
) -> tuple[NDArray[np.complex64], NDArray[np.float32]]:
    """The `bins` of each record as Nexmon's reader gives them, and the gain that undoes its rescaling."""
    if packing is INTEGERS:
        pairs = words.take(bins, axis=-1).view(np.int16).reshape(*words.shape[:-1], len(bins), 2)
        return as_complex(pairs), np.ones(words.shape[:-1], np.float32)
    bits, low = packing.part_bits, packing.exponent_bits
    largest = (1 << bits - 1) - 1
    either = ((words >> low + bits | words >> low) & largest).astype(np.float32)
    # A float32's exponent field is the place of the highest bit that is set, plus 127; it is 0 for zero.
    highest = (either.view(np.int32) >> 23) + _exponents(words, packing)
    shift = _TOP_BIT - np.maximum(highest.max(axis=-1) - 127, -(1 << low - 1))

    words = words.take(bins, axis=-1)
    scale = ((_exponents(words, packing) + (shift[..., None] + 127)) << 23).view(np.float32)
    csi = np.empty(words.shape, np.complex64)
    for part, place in ((csi.real, low + bits), (csi.imag, low)):
        size = np.trunc((words >> place & largest).view(np.int32).astype(np.float32) * scale)
        part[...] = (size.view(np.uint32) | words >> place + bits - 1 << 31).view(np.float32)
    return csi, np.exp2(_USUAL_SHIFT[packing.chip] - shift).astype(np.float32)


def _exponents(words: Words, packing: Packing) -> NDArray[np.int32]:
    spare = 32 - packing.exponent_bits
    return (words << spare).view(np.int32) >> spare
