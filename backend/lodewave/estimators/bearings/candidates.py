"""From the probability of each phase step to the bearings that it allows."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.bearings.geometry import STEPS, LinearArray
from lodewave.estimators.bearings.results import Candidate, CandidateKind
from lodewave_core.angles import turn_deg

_SPACING = float(STEPS[1] - STEPS[0])
_LEAST_SD_DEG = 0.3
_FAINTEST_MODE = 0.03
_FAINTEST_ALIAS = 0.05


@dataclass(frozen=True, eq=False)
class Lobe:
    """One peak's share of the probability, as `weights` at `angles_deg` from the broadside."""

    peak_deg: float
    angles_deg: Floats
    weights: Floats
    kind: CandidateKind

    @property
    def mass(self) -> float:
        return float(self.weights.sum())


def lobes_of(chances: Floats, jumped: Floats, array: LinearArray) -> list[Lobe]:
    """Each peak of `chances` at every angle that gives its step. `jumped` is the part due to phase jumps."""
    lowest = int(chances.argmin())
    steps, chances, jumped = (
        STEPS[lowest] + _SPACING * np.arange(len(STEPS)),
        *np.roll([chances, jumped], -lowest, axis=1),
    )
    valleys = 1 + np.flatnonzero((chances[1:-1] < chances[:-2]) & (chances[1:-1] <= chances[2:]))
    laps = math.ceil(array.wavelengths) + 1
    lobes = []
    for basin in np.split(np.arange(len(steps)), valleys):
        weights = chances[basin]
        if weights.sum() < 1e-4:
            continue
        peak = steps[0] + _SPACING * _summit(chances, int(basin[weights.argmax()]))
        kind: CandidateKind = "jump" if jumped[basin].sum() > weights.sum() / 2 else "path"
        for shift in sorted(2 * np.pi * np.arange(-laps, laps + 1), key=lambda shift: abs(peak + shift)):
            visible = np.abs(steps[basin] + shift) <= array.widest_step
            if weights[visible].sum() > _FAINTEST_ALIAS * weights.sum():
                angles_deg = array.angles_deg(steps[basin][visible] + shift)
                # A peak beyond the end of the array says only that the wave is near that end.
                inside = abs(peak + shift) < array.widest_step
                middle_deg = float(np.average(angles_deg, weights=weights[visible]))
                peak_deg = float(array.angles_deg(peak + shift)) if inside else middle_deg
                lobes.append(Lobe(peak_deg, angles_deg, weights[visible], kind))
                kind = "alias" if kind == "path" and array.wavelengths > 0.5 else kind
    return lobes


def with_mirrors(lobes: list[Lobe], behind: float) -> list[Lobe]:
    """A line of antennas cannot tell front from back. `behind` is the chance that the sender is there."""
    if not behind:
        return lobes
    return [replace(lobe, weights=lobe.weights * (1 - behind)) for lobe in lobes] + [
        Lobe(180 - lobe.peak_deg, 180 - lobe.angles_deg, lobe.weights * behind, "mirror") for lobe in lobes
    ]


def candidates_of(lobes: list[Lobe], array: LinearArray) -> tuple[tuple[Candidate, ...], float]:
    """Likeliest first, and the deviation of the first when all the others are allowed for."""
    total = sum(lobe.mass for lobe in lobes)
    # Aliases are equally likely but for rounding, and then the one nearest the broadside leads.
    lobes = sorted(lobes, key=lambda lobe: -lobe.mass * (1 - 1e-3 * abs(turn_deg(0, lobe.peak_deg))))
    candidates = tuple(
        Candidate(array.bearing_deg(lobe.peak_deg), _sd_deg([lobe]), lobe.mass / total, lobe.kind)
        for lobe in lobes
        if lobe.mass >= _FAINTEST_MODE * lobes[0].mass
    )
    return candidates, _sd_deg(lobes)


def _sd_deg(lobes: list[Lobe]) -> float:
    """The half-width about the first peak that holds 68%: a variance would be all tails."""
    apart_deg = np.abs(
        (np.concatenate([one.angles_deg for one in lobes]) - lobes[0].peak_deg + 180) % 360 - 180
    )
    order = np.argsort(apart_deg)
    held = np.concatenate([one.weights for one in lobes])[order].cumsum()
    return max(float(apart_deg[order][np.searchsorted(held, 0.6827 * held[-1])]), _LEAST_SD_DEG)


def _summit(chances: Floats, top: int) -> float:
    """Between grid points, by a parabola through the logarithms."""
    before, at, after = np.log(chances.take([top - 1, top, top + 1], mode="wrap") + 1e-300)
    return top + float(np.clip((before - after) / min(2 * (before - 2 * at + after), -1e-12), -0.5, 0.5))
