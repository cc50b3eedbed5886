"""From packets to the first path, in cells of delay, by each method."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.ranging.first_path import first_delay, is_crowded
from lodewave.estimators.ranging.music import MOST_PATHS, music_delays
from lodewave.estimators.ranging.passband import through_filter
from lodewave.estimators.ranging.paths import (
    Paths,
    arrival_order,
    find_paths,
    fit_paths,
    longest_lead,
    stands_out,
)
from lodewave.estimators.ranging.results import RangeMethod
from lodewave.estimators.subspace import Comb, power, principal_rows, wrapped

_HIDDEN_ECHO_SD = 0.04
"""Cells: what unresolved echoes typically add to a method that does not look for them."""
_PLAIN = 0.08
"""Of the correlator's peak: just above its first sidelobe."""
_LATEST_ECHO_S = 800e-9
"""The guard interval. What is fitted later is leakage, or an alias of grouped subcarriers."""


@dataclass(frozen=True, eq=False)
class Channel:
    """The `first` delay ± `sd`, and all `delays` in order of arrival. `profile` is the correlator's power,
    with its `peak`, and `nulls` MUSIC's, each over one period."""

    first: float
    sd: float
    delays: Floats
    powers: Floats
    peak: float
    profile: Floats
    nulls: Floats
    snr: float


def resolve_channel(csi: Complexes, comb: Comb, method: RangeMethod, *, wary: bool) -> Channel | None:
    """From packets of unit power that share a time origin. None when no path stands out from the noise.

    `wary` is for commodity cards, whose steps of phase and gain across the band look like weak early paths.
    """
    snapshots = csi.reshape(-1, csi.shape[2])
    components, energies = principal_rows(snapshots, 2 * MOST_PATHS)
    music = music_delays(_thinned(snapshots), comb)
    # Fixed paths leave one component, whatever each packet's phase and gain; fading ones leave one each.
    noise_edge = 1.15 * music.noise * (np.sqrt(len(snapshots)) + np.sqrt(len(comb.slots))) ** 2
    rows = components[: max(1, int((energies > noise_edge).sum()))]
    profile = power(comb.correlate(rows, len(music.nulls))).sum(axis=0)
    peak = _peak(profile) * comb.period
    bounds = _bounds(profile, peak, comb, wary)
    if method == "default":
        if (paths := find_paths(rows, comb, music.delays, music.noise)) is None:
            return None
        paths, first, sd = _flat_or_filtered(rows, comb, bounds(paths), bounds)
        delays, powers = arrival_order(paths, comb)
    else:
        start = music.delays[: len(comb.slots) // 3] if len(music.delays) else np.array([peak])
        paths = bounds(fit_paths(rows, comb, start[None], music.noise, steps=0))
        if not stands_out(rows, comb, paths) and find_paths(rows, comb, start, music.noise) is None:
            return None
        delays, powers = arrival_order(paths, comb)
        first = float(delays[0])
        bound = paths.sds[np.abs(wrapped(paths.delays - first, comb.period)).argmin()]
        sd = float(np.hypot(bound, _HIDDEN_ECHO_SD))
    if method == "correlator":
        samples = len(comb.grid(1))
        first = float(profile[:: len(profile) // samples].argmax()) * comb.period / samples
        sd = float(np.hypot(comb.period / samples / np.sqrt(12), _HIDDEN_ECHO_SD))
    echoes = delays - delays[0] < min(_LATEST_ECHO_S * comb.span_hz, comb.period - longest_lead(comb))
    return Channel(
        first, sd, delays[echoes], powers[echoes], peak, profile, music.nulls, max(1 / music.noise - 1, 1e-3)
    )


def _bounds(profile: Floats, peak: float, comb: Comb, wary: bool) -> Callable[[Paths], Paths]:
    """Tells a fit where its first path may lie."""
    if not wary:
        return lambda paths: replace(paths, onset=peak - longest_lead(comb))
    step = comb.period / len(profile)
    before = np.arange(round((peak - longest_lead(comb)) / step), round(peak / step) + 1)
    onset = float(before[(profile.take(before, mode="wrap") >= _PLAIN * profile.max()).argmax()]) * step
    return lambda paths: replace(paths, onset=onset, faintest=_PLAIN / 2)


def _flat_or_filtered(
    rows: Complexes, comb: Comb, flat: Paths, bounds: Callable[[Paths], Paths]
) -> tuple[Paths, float, float]:
    """The likelier explanation's paths and first delay, with a deviation that allows for the other."""
    first, sd = first_delay(rows, comb, flat)
    if (filtered := through_filter(rows, comb, flat)) is None:
        return flat, first, sd
    filtered_comb, paths, chance = filtered
    if is_crowded(flat, comb):
        # Among many echoes a filter can be neither shown nor ruled out.
        chance = min(max(chance, 0.25), 0.75)
    if chance < 0.02:
        return flat, first, sd
    paths = bounds(paths)
    rival, rival_sd = first_delay(rows, filtered_comb, paths)
    apart = float(wrapped(np.array(rival - first), comb.period))
    doubt = min(chance, 1 - chance) * 2 * apart
    if chance < 0.5:
        return flat, first, float(np.hypot(sd, doubt))
    # The filter may have taken up the bend by which a hidden echo shows.
    return paths, rival, float(np.linalg.norm([rival_sd, doubt, _HIDDEN_ECHO_SD]))


def _thinned(snapshots: Complexes) -> Complexes:
    """At most some hundreds of snapshots, spread over the capture: MUSIC gains little from more."""
    return snapshots[:: -(-len(snapshots) // 256)]


def _peak(profile: Floats) -> float:
    """As a share of the period, between the samples."""
    top = int(profile.argmax())
    before, after = profile[top - 1], profile[(top + 1) % len(profile)]
    return float(top + (after - before) / max(2 * (2 * profile[top] - before - after), 1e-300)) / len(profile)
