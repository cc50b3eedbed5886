"""Matching receivers' clocks by the rhythm of their packets.

All receivers hear the same packets, and a busy channel delays each packet by its own amount.
"""

import numpy as np

from lodewave.estimators.arrays import Floats

_LONGEST_COMPARED = 40_000
_FEWEST_DELAYS = 200
_CLOCK_TICK_S = 1e-6
_CLEAR_MATCH = 12.0
"""Times the correlation's scatter; chance reaches about 5."""


def clock_offset_s(reference_s: Floats, other_s: Floats) -> float | None:
    """What `other_s` reads more than `reference_s` at one moment, or None if their rhythms do not tell."""
    step_s = float(np.median(np.diff(reference_s)))
    if step_s <= 0:
        return None
    first, second = (_rhythm(t_s, step_s) for t_s in (reference_s, other_s))
    if min(np.count_nonzero(first), np.count_nonzero(second)) < _FEWEST_DELAYS:
        return None
    size = 1 << (len(first) + len(second)).bit_length()
    cross = np.fft.rfft(second, size) * np.fft.rfft(first, size).conj()
    # Whitened, or else the sender's own timer drowns the delays that happen only once.
    match = np.fft.irfft(cross / (np.abs(cross) + 1e-9), size)
    best = int(match.argmax())
    # A rhythm that repeats, such as a beacon's, matches in many places and so tells nothing.
    rival = np.delete(match, np.arange(best - 3, best + 4) % size).max()
    if match[best] < max(_CLEAR_MATCH * match.std(), 1.5 * rival):
        return None
    return float(other_s[0] - reference_s[0] + (best if best < len(second) else best - size) * step_s)


def _rhythm(t_s: Floats, step_s: float) -> Floats:
    """For each step of time: 1 if a packet then came after a longer gap than usual, −1 if after a shorter."""
    slots = np.round((t_s[1:] - t_s[0]) / step_s).astype(np.int64)
    excess_s = np.diff(t_s) - step_s
    rhythm = np.zeros(min(int(slots[-1]) + 1, _LONGEST_COMPARED))
    kept = (slots < len(rhythm)) & (np.abs(excess_s) > 2.5 * _CLOCK_TICK_S)
    rhythm[slots[kept]] = np.sign(excess_s[kept])
    return rhythm
