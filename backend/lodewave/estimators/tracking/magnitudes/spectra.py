"""Short-time spectra of a link. Frequencies are in cycles per window.

They are least-squares fits at the packets' own times, so lost packets leave no mark, and the fit includes a
constant, so a slow beat is not bent by taking out the still paths.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.links import Link

STEP_CYCLES = 0.25
CYCLES = (np.arange(144) + 0.5) * STEP_CYCLES
FEWEST_PACKETS = 10

_MOST_SAMPLES = 200
_DYNAMIC_RANGE = 1e-4
"""Noise is taken to be at least this share of the peak, which the window's own sidelobes reach."""

Matrix = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Spectra:
    """[frame, frequency], each over its frame's noise. `beat` is NaN in a frame with too few packets.

    `beat` is the spectrum of power, which cannot tell a path that shortens from one that lengthens. But an
    echo comes after the direct path, so its beat reaches one end of the band first: `lean` is the sine of
    that lead, positive for a shortening path. `closing` and `opening` are the two sides' spectra from the
    phase between antennas, and 1 where there is no such phase. `energy` [frame] is power's variance.
    """

    beat: Floats
    lean: Floats
    closing: Floats
    opening: Floats
    energy: Floats

    @property
    def cycles(self) -> Floats:
        return CYCLES[: self.beat.shape[1]]


def spectra_of(link: Link, centres_s: Floats, window_s: float, *, with_phase: bool = True) -> Spectra:
    cycles = CYCLES[: max(8, np.searchsorted(CYCLES, link.packet_rate_hz * window_s / 2))]
    shape = len(centres_s), len(cycles)
    found = Spectra(
        np.full(shape, np.nan), np.zeros(shape), np.ones(shape), np.ones(shape), np.zeros(shape[0])
    )
    edges = np.searchsorted(link.t_s, [centres_s - window_s / 2, centres_s + window_s / 2])
    for frame, (first, last) in enumerate(edges.T):
        offsets = ((link.t_s[first:last] - centres_s[frame]) / window_s).astype(np.float32)
        if not _is_covered(offsets):
            continue
        offsets = _pooled(offsets)
        roots = np.cos(np.pi * offsets)
        roots /= np.linalg.norm(roots)
        angles = np.outer((2 * np.pi * cycles).astype(np.float32), offsets)
        cosines, sines = np.cos(angles) * roots, np.sin(angles) * roots
        if link.csi is not None and with_phase:
            moving = _pooled(_moving_part(link.csi[first:last]))
            found.closing[frame], found.opening[frame] = _signed_spectra(moving, cosines, sines, roots)
        power = _pooled(link.power[first:last])
        found.beat[frame], found.lean[frame], found.energy[frame] = _beats(power, cosines, sines, roots)
    return found


def _is_covered(offsets: Matrix) -> bool:
    """Enough packets, and not all in one corner of the window."""
    taper = np.cos(np.pi * offsets) ** 2
    if taper.sum() < FEWEST_PACKETS / 2:
        return False
    taper /= taper.sum()
    return bool(taper @ (offsets - taper @ offsets) ** 2 > 0.06**2)


def _pooled(samples: NDArray[np.generic]) -> Matrix:
    """Neighbouring packets averaged, where there are far more than the band needs."""
    group = len(samples) // _MOST_SAMPLES + 1 if len(samples) > 2 * _MOST_SAMPLES else 1
    whole = samples[: len(samples) // group * group]
    return whole.reshape(-1, group, *samples.shape[1:]).mean(axis=1) if group > 1 else whole  # type: ignore[return-value]


def _orthonormal(cosines: Matrix, sines: Matrix, roots: Matrix) -> tuple[Matrix, Matrix]:
    """To each other and to a constant, under the taper."""
    cosines = cosines - np.outer(cosines @ roots, roots)
    cosines /= np.linalg.norm(cosines, axis=1, keepdims=True) + 1e-12
    sines = sines - np.outer(sines @ roots, roots)
    sines -= (sines * cosines).sum(axis=1, keepdims=True) * cosines
    sines /= np.linalg.norm(sines, axis=1, keepdims=True) + 1e-12
    return cosines, sines


def _beats(power: Matrix, cosines: Matrix, sines: Matrix, roots: Matrix) -> tuple[Matrix, Matrix, float]:
    cosines, sines = _orthonormal(cosines, sines, roots)
    antennas, power = power.shape[2], power.reshape(len(power), -1)
    level = roots**2 @ power
    ripple = (power - level) / np.maximum(level, 1e-6 * level.max()) * roots[:, None]
    even, odd = cosines @ ripple, sines @ ripple
    lag = antennas * -(-power.shape[1] // antennas // 3)
    scale = _noise(even**2 + odd**2) ** -0.5
    lead = (odd[:, lag:] * even[:, :-lag] - even[:, lag:] * odd[:, :-lag]) @ (scale[lag:] * scale[:-lag])
    lean = lead / ((even**2 + odd**2) @ scale**2 * max(1 - lag / len(scale), 0.1) + 1e-12)
    # A card's gain control moves all channels at once: confine it to one of them.
    even, odd = (
        np.hstack([common := part.mean(axis=1, keepdims=True), part - common]) for part in (even, odd)
    )
    return _over_noise(even**2 + odd**2), lean, float((ripple**2).sum(axis=0).mean())


def _noise(spectra: Matrix) -> Matrix:
    """Of each channel in [frequency, channel]. Motion can fill half the band, so not the median."""
    low = np.partition(spectra, len(spectra) // 3, axis=0)[len(spectra) // 3]
    return np.asarray(np.maximum(low, max(_DYNAMIC_RANGE * spectra.mean(axis=1).max(), 1e-12)))


def _over_noise(spectra: Matrix) -> Matrix:
    """The mean over channels, each weighed by its own noise."""
    mean = (spectra / _noise(spectra)).mean(axis=1, keepdims=True)
    return np.asarray(mean[:, 0] / max(_noise(mean)[0], 1e-3))


def _moving_part(csi: NDArray[np.complex64]) -> NDArray[np.complex64]:
    """What lies across the still paths' direction among the antennas, over what lies along it.

    The ratio cancels each packet's gain, phase and delay. No still path is left in its numerator to beat
    with the moving one, so it turns one way only: the way that path's length changes.
    """
    level = np.sqrt((np.abs(csi) ** 2).mean(axis=(0, 1)))
    csi = csi[:, ::2] / np.maximum(level, 1e-3 * level.max())
    still = (csi * csi[:, :, level.argmax(keepdims=True)].conj()).sum(axis=0)
    still /= np.linalg.norm(still, axis=1, keepdims=True) + 1e-12
    along = (csi * still.conj()).sum(axis=2, keepdims=True)
    strength = np.abs(along) ** 2
    across = (csi - along * still) * (along.conj() / (strength + 0.05 * strength.mean() + 1e-12))
    return np.asarray(across.reshape(len(csi), -1))


def _signed_spectra(moving: Matrix, cosines: Matrix, sines: Matrix, roots: Matrix) -> Matrix:
    parts = np.ascontiguousarray((moving - roots**2 @ moving) * roots[:, None]).view(np.float32)
    even, odd = (cosines @ parts).view(np.complex64), (sines @ parts).view(np.complex64)
    return _over_noise(np.abs(np.concatenate([even - 1j * odd, even + 1j * odd])) ** 2).reshape(2, -1)
