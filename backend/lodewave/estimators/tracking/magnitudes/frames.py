"""Cutting time into frames: how long a window suits the target's pace, and in which frames it moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.tracking.magnitudes.beats import Beats, strongest_cycles
from lodewave.estimators.tracking.magnitudes.links import Link
from lodewave.estimators.tracking.magnitudes.rates import CLEAR_CYCLES
from lodewave.estimators.tracking.magnitudes.spectra import FEWEST_PACKETS, spectra_of

HOPS_IN_A_WINDOW = 4
SLOWEST_MPS = 0.03

_WANTED_CYCLES, _MOST_CYCLES = 8.0, 24.0
_SLOWEST_CYCLES = 1.2
"""Under this a beat cannot be told from drift."""
_OPENING_PROBES = 10
_NOISE_PROBES = 40
_WELL_HEARD = 0.9
_ONSET_FRAMES = 3000


@dataclass(frozen=True, slots=True)
class Tempo:
    """`rate_mps` is how fast the fastest path typically changes its length."""

    window_s: float
    rate_mps: float


def walking_window_s(wavelength_m: float) -> float:
    return 7 * wavelength_m


def shortest_window_s(links: Sequence[Link], speed_mps: float | None) -> float:
    for_walking_s = walking_window_s(links[0].wavelength_m) / max(speed_mps or 1.0, 1.0)
    return max(
        for_walking_s, 1.6 * FEWEST_PACKETS / float(np.median([link.packet_rate_hz for link in links]))
    )


def tempo_of(links: Sequence[Link], speed_mps: float | None, *, from_opening: bool) -> Tempo | None:
    """Lengthens the window until it holds enough beats. None when nothing moves at any pace."""
    duration_s, wavelength_m = max(link.t_s[-1] for link in links), links[0].wavelength_m
    window_s = shortest_s = shortest_window_s(links, speed_mps)
    found, began_s = None, 0.0
    while window_s <= min(max(4 * wavelength_m / SLOWEST_MPS, shortest_s), duration_s / 2):
        centres_s = np.arange(window_s / 2, duration_s - window_s / 4, window_s / 2)
        beats = [strongest_cycles(spectra_of(link, centres_s, window_s, with_phase=False)) for link in links]
        fastest = np.nan_to_num(beats).max(axis=0)
        # Motion lasts, and a burst of interference does not.
        lasting = np.flatnonzero(
            np.minimum(np.minimum(fastest[:-2], fastest[2:]), fastest[1:-1]) >= CLEAR_CYCLES
        )
        if len(lasting):
            moving = fastest[lasting[0] :][fastest[lasting[0] :] >= _SLOWEST_CYCLES]
            cycles = float(np.median(moving[: _OPENING_PROBES if from_opening else None]))
            suited_s = min(max(window_s * _WANTED_CYCLES / cycles, shortest_s), duration_s / 2)
            found, began_s = Tempo(suited_s, cycles * wavelength_m / window_s), float(centres_s[lasting[0]])
            if cycles >= _WANTED_CYCLES / 2:
                break
        window_s *= 2.5
    return found and _lengthened_for_noise(links, found, began_s, from_opening)


def _lengthened_for_noise(links: Sequence[Link], tempo: Tempo, began_s: float, from_opening: bool) -> Tempo:
    """A faint beat needs a longer window to stand out, at the price of blurring the turns."""
    end_s = min(link.t_s[-1] for link in links)
    end_s = min(end_s, began_s + _OPENING_PROBES * tempo.window_s) if from_opening else end_s
    centres_s = np.linspace(began_s, end_s, _NOISE_PROBES)
    cycles = tempo.rate_mps * tempo.window_s / links[0].wavelength_m
    windows_s = [tempo.window_s * by for by in (1, 1.5, 2.2, 3) if by == 1 or by * cycles <= _MOST_CYCLES]
    shares = []
    for window_s in windows_s:
        beats = [strongest_cycles(spectra_of(link, centres_s, window_s, with_phase=False)) for link in links]
        heard, listening = np.nan_to_num(beats) > 0, ~np.isnan(beats)
        moving = heard.any(axis=0)
        shares.append(heard.sum() / max(listening[:, moving].sum(), 1))
        if shares[-1] >= _WELL_HEARD:
            break
    chosen = next(number for number, share in enumerate(shares) if share >= _WELL_HEARD * max(shares))
    return Tempo(windows_s[chosen], tempo.rate_mps)


def onset_s(link: Link, window_s: float) -> float | None:
    """When lasting motion first shows, if stillness came before it."""
    hop_s = window_s / HOPS_IN_A_WINDOW
    centres_s = np.arange(link.t_s[0], link.t_s[-1], hop_s)[:_ONSET_FRAMES]
    strongest = np.nan_to_num(strongest_cycles(spectra_of(link, centres_s, window_s, with_phase=False)))
    lasting = np.convolve(strongest >= _SLOWEST_CYCLES, np.ones(2 * HOPS_IN_A_WINDOW), "valid")
    first = int(np.argmax(lasting == 2 * HOPS_IN_A_WINDOW))
    return float(centres_s[first]) if first > HOPS_IN_A_WINDOW else None


def moving_frames(beats: Sequence[Beats], *, causal: bool) -> NDArray[np.bool_]:
    """While no receiver hears packets, the target is taken to go on as it was."""
    strongest = np.column_stack([one.strongest for one in beats])
    heard = np.isfinite(strongest).sum(axis=1) > 0
    moving = np.nan_to_num(strongest).max(axis=1) >= _SLOWEST_CYCLES
    moving = moving[np.maximum.accumulate(np.where(heard, np.arange(len(heard)), 0))]
    if causal:
        return np.asarray(moving | (np.append(False, moving[:-1]) & np.append([False] * 2, moving[:-2])))
    moving = np.convolve(np.pad(moving, 2, "edge"), np.ones(5), "valid") > 2.5
    # A window hears a walk before its centre reaches it. At that moment it has half the energy.
    energy = np.sum([np.nan_to_num(one.energy) for one in beats], axis=0)
    energy = energy - (np.median(energy[~moving]) if not moving.all() else 0.0)
    for way in (slice(None), slice(None, None, -1)):
        flags, levels = moving[way], energy[way]
        for first in np.flatnonzero(flags[1:] & ~flags[:-1]) + 1:
            flags[first : first + 2] &= levels[first : first + 2] >= 0.5 * levels[first : first + 4].max()
    return np.asarray(moving)
