"""From packets to the first path, in cells of delay, by each method."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Complexes, Floats
from lodewave.estimators.ranging.first_path import first_delay
from lodewave.estimators.ranging.music import MOST_PATHS, music_delays
from lodewave.estimators.ranging.paths import arrival_order, find_paths, fit_paths, stands_out
from lodewave.estimators.ranging.results import RangeMethod
from lodewave.estimators.subspace import Comb, power, principal_rows, wrapped

_HIDDEN_ECHO_SD = 0.04
"""Cells: what unresolved echoes typically add to a method that does not look for them."""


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


def resolve_channel(csi: Complexes, comb: Comb, method: RangeMethod) -> Channel | None:
    """From packets of unit power that share a time origin. None when no path stands out from the noise."""
    snapshots = csi.reshape(-1, csi.shape[2])
    components, energies = principal_rows(snapshots, 2 * MOST_PATHS)
    music = music_delays(_thinned(snapshots), comb)
    # Fixed paths leave one component, whatever each packet's phase and gain; fading ones leave one each.
    noise_edge = 1.15 * music.noise * (np.sqrt(len(snapshots)) + np.sqrt(len(comb.slots))) ** 2
    rows = components[: max(1, int((energies > noise_edge).sum()))]
    profile = power(comb.correlate(rows, len(music.nulls))).sum(axis=0)
    peak = _peak(profile) * comb.period
    if method == "default":
        if (paths := find_paths(rows, comb, music.delays, music.noise)) is None:
            return None
        first, sd = first_delay(rows, comb, paths)
        delays, powers = arrival_order(paths.delays, paths.powers, comb.period)
    else:
        start = music.delays[: len(comb.slots) // 3] if len(music.delays) else np.array([peak])
        paths = fit_paths(rows, comb, start[None], music.noise, steps=0)
        if not stands_out(rows, comb, paths):
            return None
        delays, powers = arrival_order(paths.delays, paths.powers, comb.period)
        first = float(delays[0])
        bound = paths.sds[np.abs(wrapped(paths.delays - first, comb.period)).argmin()]
        sd = float(np.hypot(bound, _HIDDEN_ECHO_SD))
    if method == "correlator":
        samples = len(comb.grid(1))
        first = float(profile[:: len(profile) // samples].argmax()) * comb.period / samples
        sd = float(np.hypot(comb.period / samples / np.sqrt(12), _HIDDEN_ECHO_SD))
    return Channel(first, sd, delays, powers, peak, profile, music.nulls, max(1 / music.noise - 1, 1e-3))


def _thinned(snapshots: Complexes) -> Complexes:
    """At most some hundreds of snapshots, spread over the capture: MUSIC gains little from more."""
    return snapshots[np.linspace(0, len(snapshots) - 1, min(len(snapshots), 256)).astype(int)]


def _peak(profile: Floats) -> float:
    """As a share of the period, between the samples."""
    top = int(profile.argmax())
    before, after = profile[top - 1], profile[(top + 1) % len(profile)]
    return float(top + (after - before) / max(2 * (2 * profile[top] - before - after), 1e-300)) / len(profile)
