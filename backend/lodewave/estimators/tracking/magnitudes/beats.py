"""What stands out in a link's spectra: in each frame, a mixture of a few bell curves over signed frequency.

A body is not a point, so its beat is a lobe whose width says how far to trust its centre. Frequencies are in
cycles per window, positive for a path that lengthens.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.links import Link
from lodewave.estimators.tracking.magnitudes.spectra import STEP_CYCLES, Spectra, spectra_of

_LOBES = 2
_FRAMES_AT_ONCE = 1000
_CLEAR_SIGMAS = 5.0
_DRIFT_CYCLES = 2.0
_HANN_VARIANCE = 1 / 3
"""Of a pure tone under the window, in cycles squared."""
_FINEST_CYCLES = 0.02
_NOISE_VARIANCE = 0.3
"""Of a peak's place, in cycles squared, when it is as high as the noise scatters."""
_POWER_WEIGHT = 0.3
"""Of power's spectrum against that of the phase between antennas, which has no mirror image."""
_SKEW = 0.2
_WRONG_SIGN, _CLUTTER = 0.03, 0.05


@dataclass(frozen=True, eq=False)
class Beats:
    """`means`, `sds` and `shares` are [frame, component]: each lobe, its mirror image, and last no beat.

    The rest are [frame]. `strongest` is 0 in noise and NaN without packets. `tone`, `tone_sd` and `purity`
    describe the highest peak as a single sine, and how much of the spectrum that accounts for.
    """

    means: Floats
    sds: Floats
    shares: Floats
    strongest: Floats
    tone: Floats
    tone_sd: Floats
    purity: Floats
    energy: Floats


def beats_of(link: Link, centres_s: Floats, window_s: float, *, is_echo: bool) -> Beats:
    """`is_echo` says that the moving path is longer than the still one, which gives its beat a sign."""
    parts = []
    for first in range(0, len(centres_s), _FRAMES_AT_ONCE):
        spectra = spectra_of(link, centres_s[first : first + _FRAMES_AT_ONCE], window_s)
        strongest = strongest_cycles(spectra)
        parts.append(
            Beats(*_mixture(spectra, strongest, is_echo), strongest, *_tone(spectra), spectra.energy)
        )
    return Beats(*(np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(Beats)))


def strongest_cycles(spectra: Spectra) -> Floats:
    power = np.nan_to_num(spectra.beat, nan=1.0)
    clear = _stands_out(power)
    strongest = spectra.cycles[(power * clear * _emphasis(spectra.cycles)).argmax(axis=1)]
    return np.where(np.isnan(spectra.beat[:, 0]), np.nan, strongest * clear.any(axis=1))


def _emphasis(cycles: Floats) -> Floats:
    """Shadowing and drift crowd the lowest frequencies, and say nothing of the rate."""
    return np.asarray(cycles**2 / (cycles**2 + _DRIFT_CYCLES**2))


def _stands_out(power: Floats) -> NDArray[np.bool_]:
    # The cube root of noise power is close to normal, however many channels were averaged.
    low, middle = np.cbrt(np.quantile(power, [0.1, 0.5], axis=1, keepdims=True))
    spread = np.clip((middle - low) / 1.28, 0.03 * middle, 0.36 * middle)
    return np.asarray(power > np.maximum((middle + _CLEAR_SIGMAS * spread) ** 3, 3 * middle**3))


def _over_the_floor(spectra: Spectra) -> tuple[Floats, Floats]:
    """What power's spectrum has above its noise, and that noise's scatter [frame]."""
    beat = np.nan_to_num(spectra.beat, nan=1.0)
    low, noise = np.quantile(beat, [0.1, 0.5], axis=1)
    scatter = np.maximum(noise - low, 0.02)
    return np.maximum(beat - (noise + scatter)[:, None], 0) + 1e-9, scatter


def _noise_variance(peak: Floats, scatter: Floats) -> Floats:
    return _FINEST_CYCLES**2 + _NOISE_VARIANCE * scatter**2 / (peak + 0.1 * scatter)


def _tone(spectra: Spectra) -> tuple[Floats, Floats, Floats]:
    beat, (excess, scatter) = np.nan_to_num(spectra.beat, nan=1.0), _over_the_floor(spectra)
    top = beat.argmax(axis=1).clip(1, beat.shape[1] - 2)
    before, peak, after = np.log(np.take_along_axis(beat, top[:, None] + [-1, 0, 1], axis=1).T + 1e-9)
    bend = np.maximum(2 * (2 * peak - before - after), 1e-9)
    tone = spectra.cycles[top] + STEP_CYCLES * np.clip((after - before) / bend, -1, 1)
    # The window spreads a sine's power over 1.5 cycles.
    purity = np.minimum(1.5 * excess.max(axis=1) / (excess.sum(axis=1) * STEP_CYCLES), 1)
    variance = _noise_variance(excess.max(axis=1), scatter) + 0.2**2 * (1 - purity)
    # Less than a cycle or so is hard to tell from a constant.
    variance = variance * (1 + (1.3 / np.maximum(tone, 0.3)) ** 4) + 0.4**2 * np.exp(-((tone / 0.6) ** 2))
    return tone, np.sqrt(variance), purity


def _bell(cycles: Floats, centre: Floats, sd: Floats | float) -> Floats:
    return np.asarray(np.exp(-0.5 * ((cycles - centre) / sd) ** 2))


def _two_sided(spectra: Spectra, beat: Floats, is_echo: bool) -> Floats:
    """All that stands above the noise, shared out from closing fast to opening fast."""
    floor = 1.5 * np.median(np.hstack([spectra.closing, spectra.opening]), axis=1, keepdims=True)
    closing, opening = np.maximum(spectra.closing - floor, 0), np.maximum(spectra.opening - floor, 0)
    blur = _bell(spectra.cycles, spectra.cycles[:, None], 1.0)
    by_power = beat @ blur + 1e-9
    lean = (closing - opening) @ blur
    if is_echo:
        lean += 0.8 * _POWER_WEIGHT * by_power * np.tanh(3 * ((spectra.lean * beat) @ blur) / by_power)
    lean /= (closing + opening) @ blur + _POWER_WEIGHT * by_power
    both = beat + (closing + opening) / _POWER_WEIGHT
    return np.asarray(np.hstack([(both * (1 + lean))[:, ::-1], both * (1 - lean)]) / 2 + 1e-9)


def _heaviest_lobe(cycles: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """By mean shift, with a reach that adapts: each [frame, 1] its centre, reach and own variance."""
    centre = cycles[(weights @ _bell(cycles, cycles[:, None], 1.5)).argmax(axis=1), None]
    reach = np.full_like(centre, 2.0)
    for _ in range(8):
        lobe = weights * _bell(cycles, centre, reach) + 1e-30
        lobe /= lobe.sum(axis=1, keepdims=True)
        centre = lobe @ cycles[:, None]
        spread = (lobe * (cycles - centre) ** 2).sum(axis=1, keepdims=True)
        reach = np.clip(2 * np.sqrt(spread), 1.0, 4.0)
    width = np.maximum(spread - _HANN_VARIANCE, 0)
    # Emphasis would push a slow, narrow lobe outwards.
    plain = lobe / _emphasis(cycles)
    centre += ((plain @ cycles / plain.sum(axis=1))[:, None] - centre) * np.exp(-width / 0.2)
    # Limbs and second bounces drag a wide lobe down, more than they push it up.
    return centre + _SKEW * np.sqrt(width) * np.tanh(centre / 3), reach, width


def _mixture(spectra: Spectra, strongest: Floats, is_echo: bool) -> tuple[Floats, Floats, Floats]:
    cycles = np.concatenate([-spectra.cycles[::-1], spectra.cycles])
    beat, scatter = _over_the_floor(spectra)
    excess = _two_sided(spectra, beat, is_echo)
    left = excess * _emphasis(cycles)
    left /= left.sum(axis=1, keepdims=True)
    means, sds, shares = [], [], []
    for _ in range(_LOBES):
        centre, reach, width = _heaviest_lobe(cycles, left)
        inside = np.exp(-0.5 * (((cycles - centre) / (1.7 * reach)) ** 2) ** 2)
        covered = np.maximum(inside, inside[:, ::-1])
        own, mirrored, mass = (
            (left * part).sum(axis=1) + 1e-30 for part in (inside, inside[:, ::-1], covered)
        )
        variance = _noise_variance((excess * _bell(cycles, centre, reach)).max(axis=1), scatter)
        variance += (0.6**2 * width**2 / (width + 0.3) + np.exp(-((centre / 1.3) ** 2)))[:, 0] + (
            1 - mass
        ) ** 2
        sure = _WRONG_SIGN + (1 - 2 * _WRONG_SIGN) * own / (own + mirrored)
        means += [centre[:, 0], -centre[:, 0]]
        sds += [np.sqrt(variance)] * 2
        shares += [mass * sure, mass * (1 - sure)]
        left = left * (1 - covered)
    heard = np.nan_to_num(strongest) > 0
    lobes = np.array(shares) / np.sum(shares, axis=0) * np.where(heard, 0.99 - _CLUTTER, 0.0)
    # No beat: the path keeps its length, or its echo is too weak to hear.
    still = np.where(heard, 0.01, np.where(np.isnan(strongest), 0.0, 0.4))
    return (
        np.column_stack([*means, np.zeros(len(still))]),
        np.column_stack([*sds, np.full(len(still), 0.7)]),
        np.column_stack([*lobes, still]),
    )
