"""The tracker of Karanam, Korany and Mostofi as published: section 4, with the parameters of 4.2.1."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.belief import States
from lodewave.estimators.tracking.magnitudes.follow import Following
from lodewave.estimators.tracking.magnitudes.geometry import Geometry
from lodewave.estimators.tracking.magnitudes.links import Link
from lodewave.estimators.tracking.noise import Noise, Row
from lodewave.estimators.tracking.particles import ParticleFilter

_PARTICLES = 8000
_KEEPS_HEADING = 0.9
_PSI_SD, _PLACE_SD_M, _HEADING_SD_RAD = 0.1, 0.01, float(np.radians(1))
_WINDOW_M, _SMOOTHING_M = 1.0, 0.5
# The paper gives neither of these.
_STEP_M = 0.1
_SUDDEN_PSI = 0.15
_FAR_SIGMAS = 2.0


@dataclass(frozen=True)
class _ConstantSpeed:
    """Equation 8, on x, y and the heading from the x axis."""

    geometry: Geometry

    def start(self, noise: Noise) -> States:
        places_m = self.geometry.starts_m(noise.uniform(), noise.uniform())
        return np.vstack([places_m, 2 * np.pi * noise.uniform()]).astype(np.float32)

    def move(self, states: States, dt_s: float, noise: Noise) -> None:
        states[0] += _STEP_M * np.cos(states[2]) + _PLACE_SD_M * noise.normal()
        states[1] += _STEP_M * np.sin(states[2]) + _PLACE_SD_M * noise.normal()
        heading = np.where(noise.uniform() < _KEEPS_HEADING, states[2], 2 * np.pi * noise.uniform())
        states[2] = heading + _HEADING_SD_RAD * noise.normal()


def follow_as_published(
    geometry: Geometry, links: Sequence[Link], speed_mps: float, *, live: bool, seed: int
) -> Following:
    """Live, each window and average ends at its time instead of being centred on it."""
    window_s = _WINDOW_M / speed_mps
    t_s = np.arange(0, max(link.t_s[-1] for link in links), _STEP_M / speed_mps)
    starts_s = t_s - (window_s if live else window_s / 2)
    psi = np.column_stack([_peak_psi(link, starts_s, window_s) for link in links])
    psi = smoothed_between_turns(psi, round(_WINDOW_M / _STEP_M), live=live)
    tracker = ParticleFilter(_ConstantSpeed(geometry), count=_PARTICLES, seed=seed, resample_below=1.0)
    beliefs, explained = [], []
    for now_s, row in zip(t_s.tolist(), psi, strict=True):
        before = tracker.log_evidence
        beliefs.append(tracker.step(now_s, partial(_log_likelihoods, geometry, row)))
        explained.append(tracker.log_evidence - before > -0.5 * _FAR_SIGMAS**2 * len(links))
    places_m = np.array([(belief.x_m, belief.y_m) for belief in beliefs])
    averaged = zip(
        beliefs, _moving_average(places_m, round(_SMOOTHING_M / _STEP_M), live).tolist(), strict=True
    )
    beliefs = [replace(belief, x_m=x_m, y_m=y_m) for belief, (x_m, y_m) in averaged]
    return Following(beliefs, speed_mps, [], float(np.mean(explained)))


def _peak_psi(link: Link, starts_s: Floats, window_s: float) -> Floats:
    """|ψ| from the subcarrier whose spectra are, on average, the most concentrated."""
    count = max(round(link.packet_rate_hz * window_s), 4)
    # A bin is one cycle in a metre of the target's way, and no path changes faster than twice as fast.
    bins = np.arange(1, min(count // 2, int(2.2 * _WINDOW_M / link.wavelength_m)) + 1)
    magnitudes = np.sqrt(link.power.reshape(len(link.t_s), -1))
    peaks, spreads = np.full((2, len(starts_s), magnitudes.shape[1]), np.nan)
    for frame, start_s in enumerate(starts_s):
        grid_s = start_s + np.arange(count) * window_s / count
        grid_s = grid_s[(grid_s >= link.t_s[0]) & (grid_s <= link.t_s[-1])]
        if len(grid_s) < count / 4:
            continue
        window = magnitudes[np.rint(np.interp(grid_s, link.t_s, np.arange(len(link.t_s)))).astype(np.intp)]
        # The spectrum of the autocorrelation.
        spectra = np.abs(np.fft.rfft(window - window.mean(axis=0), count, axis=0)[bins]) ** 2 + 1e-30
        spectra /= spectra.sum(axis=0)
        peaks[frame], spreads[frame] = bins[spectra.argmax(axis=0)], bins**2 @ spectra - (bins @ spectra) ** 2
    return np.asarray(peaks[:, np.nansum(spreads, axis=0).argmin()] * link.wavelength_m / _WINDOW_M)


def smoothed_between_turns(psi: Floats, length: int, *, live: bool) -> Floats:
    """A moving average of [time, receiver] that starts afresh where several receivers jump together."""
    jumps = np.abs(np.diff(psi, axis=0)) > _SUDDEN_PSI
    recent = jumps.copy()
    recent[1:] |= jumps[:-1]
    turns = np.flatnonzero((recent.sum(axis=1) > 1) & jumps.any(axis=1)) + 1
    legs = pairwise([0, *turns, len(psi)])
    return np.concatenate([_moving_average(psi[first:last], length, live) for first, last in legs])


def _moving_average(values: Floats, length: int, trailing: bool) -> Floats:
    """Down the rows, past any NaN. Centred, it shortens at the ends so as not to pull them in."""
    rows = np.arange(len(values))
    reach = np.minimum(np.minimum(rows, rows[::-1]), length // 2)
    first, last = (np.maximum(rows - length + 1, 0), rows) if trailing else (rows - reach, rows + reach)
    sums, counts = (
        np.pad(part.cumsum(axis=0), ((1, 0), (0, 0))) for part in (np.nan_to_num(values), ~np.isnan(values))
    )
    counts = counts[last + 1] - counts[first]
    return np.asarray(np.where(counts > 0, (sums[last + 1] - sums[first]) / np.maximum(counts, 1), np.nan))


def _log_likelihoods(geometry: Geometry, psi: Floats, states: States) -> Row:
    """Equations 6 and 7."""
    cosine, sine, total = np.cos(states[2]), np.sin(states[2]), np.zeros_like(states[0])
    for receiver in np.flatnonzero(~np.isnan(psi)).tolist():
        legs = geometry.legs(receiver, states[0], states[1])
        expected = np.abs(sum(east * cosine + north * sine for _, east, north in legs))
        total -= 0.5 * ((expected - float(psi[receiver])) / _PSI_SD) ** 2
    return np.asarray(total)
