"""Putting receivers that each have their own clock on one time axis."""

import numpy as np

from lodewave.estimators.arrays import Floats

_SAME_LENGTH_S = 0.3
_LONGEST_COMPARED = 40_000
_CLEAR_MATCH = 12.0
"""Times the correlation's scatter; chance reaches about 5."""


def clock_offset_s(reference_s: Floats, other_s: Floats) -> float | None:
    """What `other_s` reads more than `reference_s` at one moment, or None if the times alone do not tell."""
    if (offset_s := _offset_by_rhythm_s(reference_s, other_s)) is not None:
        return offset_s
    late_start_s, late_end_s = other_s[0] - reference_s[0], other_s[-1] - reference_s[-1]
    duration_s = min(np.ptp(reference_s), np.ptp(other_s))
    together_s = min(reference_s[-1], other_s[-1]) - max(reference_s[0], other_s[0])
    if min(abs(late_start_s), abs(late_end_s)) < _SAME_LENGTH_S / 10:
        return 0.0
    if abs(late_start_s - late_end_s) < _SAME_LENGTH_S + 1e-3 * duration_s:
        return float(late_start_s)
    return 0.0 if together_s > duration_s / 2 else None


def _offset_by_rhythm_s(reference_s: Floats, other_s: Floats) -> float | None:
    """All receivers hear the same packets, and a busy channel delays each by its own amount."""
    step_s = float(np.median(np.diff(reference_s)))
    if step_s <= 0:
        return None
    first, second = (_rhythm(t_s, step_s) for t_s in (reference_s, other_s))
    if not (first.any() and second.any()):
        return None
    size = 1 << (len(first) + len(second)).bit_length()
    cross = np.fft.rfft(second, size) * np.fft.rfft(first, size).conj()
    # Whitened, or else the sender's own timer drowns the delays that happen only once.
    match = np.fft.irfft(cross / (np.abs(cross) + 1e-9), size)
    clarity = match / match.std()
    best = int(clarity.argmax())
    # A rhythm that repeats, such as a beacon's, matches in many places and so tells nothing.
    rival = np.delete(clarity, np.arange(best - 3, best + 4) % size).max()
    if clarity[best] < max(_CLEAR_MATCH, 1.5 * rival):
        return None
    return float(other_s[0] - reference_s[0] + (best if best < len(second) else best - size) * step_s)


def _rhythm(t_s: Floats, step_s: float) -> Floats:
    """For each step of time: 1 if a packet then came after a longer gap than usual, −1 if after a shorter."""
    slots = np.round((t_s[1:] - t_s[0]) / step_s).astype(np.int64)
    excess_s = np.diff(t_s) - step_s
    rhythm = np.zeros(min(int(slots[-1]) + 1, _LONGEST_COMPARED))
    kept = slots < len(rhythm)
    rhythm[slots[kept]] = np.where(np.abs(excess_s) > 2.5e-6, np.sign(excess_s), 0.0)[kept]
    return np.asarray(rhythm - rhythm.mean() if rhythm.any() else rhythm)
