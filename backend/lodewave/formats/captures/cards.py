"""How each family of cards packs its CSI, whichever tool recorded it.

Every function takes `raw[packet, byte]` and gives `csi[packet, chain, stream, subcarrier]`.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import Bytes, Complexes, Indexes, Notes, as_complex
from lodewave.formats.captures.channels import HE_PILOTS, HE_TONES, LEGACY_TONES, PILOTS, TONES

INTEL_5300_TONES = {20: (*range(-28, 0, 2), -1, *range(1, 28, 2), 28), 40: tuple(range(-58, 59, 4))}
_AX_FILLER = {498: range(242, 256), 2020: range(996, 1024)}
"""By the count of values: where some firmware leaves a gap between the halves of 160 MHz."""


def intel_5300_bytes(chains: int | Indexes, streams: int | Indexes) -> int | Indexes:
    return 60 * chains * streams + 12


def unpack_intel_5300(raw: Bytes, chains: int, streams: int) -> Complexes:
    """Each subcarrier has 3 spare bits, then 8 real and 8 imaginary for each chain and stream."""
    parts = 2 * chains * streams
    bits = np.arange(30)[:, None] * (3 + 8 * parts) + 3 + 8 * np.arange(parts)
    return as_complex(
        _from_bit(raw, bits.reshape(30, chains, streams, 2).transpose(1, 2, 0, 3)).astype(np.int8)
    )


def intel_5300_antennas(permutations: Indexes, chains: Indexes, notes: Notes) -> tuple[Indexes, Indexes]:
    """The antenna that each of the three chains listened to (3 if it was off), and their set as bits."""
    chain = np.arange(3)[:, None]
    antennas = np.where(chain < chains, permutations >> 2 * chain & 3, 3)
    heard = np.bitwise_or.reduce(1 << antennas) & 0b111
    if (invalid := np.bitwise_count(heard) != chains).any():
        notes.add(
            "records with an impossible antenna permutation, kept in the card's order: {}", invalid.sum()
        )
        antennas = np.where(invalid & (chain < chains), chain, antennas)
        heard = np.bitwise_or.reduce(1 << antennas) & 0b111
    return antennas.T, heard


def in_antenna_order(csi: Complexes, antennas: Indexes, stream: int) -> Complexes:
    packets, chains, streams, subcarriers = csi.shape
    chain = np.argsort(antennas[:, :chains], axis=1) + chains * np.arange(packets)[:, None]
    ordered: Complexes = csi.reshape(-1, subcarriers).take(chain * streams + stream, axis=0)
    return ordered


def unpack_atheros(raw: Bytes, chains: int, streams: int, tones: int) -> Complexes:
    """10 bits imaginary, then 10 real. The chain changes fastest, then the stream, then the subcarrier."""
    bits = 10 * np.arange(tones * streams * chains * 2).reshape(tones, streams, chains, 2)
    words = _from_bit(raw, bits.transpose(2, 1, 0, 3)[..., ::-1])
    return as_complex((words << 6).view(np.int16) >> 6)


@cache
def intel_ax_tones(count: int, high_efficiency: bool) -> tuple[int, tuple[int, ...], Indexes] | None:
    """The width in MHz, the subcarriers measured, and their places. These cards do not measure pilots."""
    places = np.delete(np.arange(count), _AX_FILLER.get(count, []))
    plans = [(width, tones, HE_PILOTS) for width, tones in HE_TONES.items()]
    if not high_efficiency:
        plans = [(width, tones, PILOTS) for width, tones in [(20, LEGACY_TONES), *TONES.items()]]
    for width_mhz, tones, pilots in plans:
        if len(tones) == len(places):
            measured = ~np.isin(tones, pilots[width_mhz])
            return width_mhz, tuple(np.array(tones)[measured].tolist()), places[measured]
    return None


def unpack_intel_ax(raw: Bytes, chains: int, streams: int, places: Indexes) -> Complexes:
    """Two int16, the imaginary part first: read the other way round, echoes arrive before the direct path."""
    words = raw.view("<u4").reshape(len(raw), chains, streams, -1).take(places, axis=3)
    return as_complex((words << 16 | words >> 16).view(np.int16).reshape(*words.shape, 2))


def _from_bit(raw: Bytes, bits: Indexes) -> NDArray[np.uint16]:
    """What follows each of `bits` in the two bytes that it lies in, least significant bit first."""
    words = np.ndarray((len(raw), raw.shape[1] - 1), "<u2", raw, strides=(raw.shape[1], 1)).copy()
    picked: NDArray[np.uint16] = words.take((bits // 8).ravel(), axis=1)
    picked >>= (bits % 8).ravel().astype(np.uint16)
    return picked.reshape(len(raw), *bits.shape)
