"""The measurement: how fast each receiver's moving path changes its length, frame by frame."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.beats import Beats

OVERLAP = 2.0
"""Successive frames share their packets; this many are worth one."""
CLEAR_CYCLES = 2.5

_POINTLIKE_PURITY = 0.72
"""A point's beats are about 0.9 pure, and a person's about 0.4."""
_PURITY_BEFOREHAND, _FRAMES_BEFOREHAND = 0.6, 5
_OPENING_BEATS = 60


@dataclass(frozen=True, eq=False)
class Rates:
    """[frame, receiver, component]. What the `shares` leave of 1 is the chance that none is the target's.

    `beating` [frame, receiver] is false where there was only noise, or no packet.
    """

    means_mps: Floats
    sds_mps: Floats
    shares: Floats
    beating: NDArray[np.bool_]

    def during(self, frames: slice) -> "Rates":
        return Rates(*(getattr(self, field.name)[frames] for field in fields(self)))

    def signed(self, polarities: Floats) -> "Rates":
        return replace(self, means_mps=self.means_mps * polarities[:, None])


def is_pointlike(beats: Sequence[Beats]) -> bool:
    """By its first clear beats alone, so that a live track can know it too."""
    purity = np.column_stack([one.purity for one in beats])
    clear = np.nan_to_num(np.column_stack([one.strongest for one in beats])) > CLEAR_CYCLES
    return bool(clear.any() and purity[clear][:_OPENING_BEATS].mean() > _POINTLIKE_PURITY)


def rates_of(beats: Sequence[Beats], mps_per_cycle: Sequence[float]) -> Rates:
    """A target that has so far sounded like a point is measured as one, which is far finer."""

    def stacked(name: str) -> Floats:
        return np.stack([getattr(one, name) for one in beats], axis=1)

    means, sds, purity = stacked("means"), stacked("sds"), stacked("purity")
    strongest = np.nan_to_num(stacked("strongest"))
    clear = strongest > CLEAR_CYCLES
    usual_purity = np.cumsum((purity * clear).sum(axis=1)) + _PURITY_BEFOREHAND * _FRAMES_BEFOREHAND
    usual_purity /= np.cumsum(clear.sum(axis=1)) + _FRAMES_BEFOREHAND
    tonal = (usual_purity[:, None] > _POINTLIKE_PURITY) & (purity > _PURITY_BEFOREHAND) & (strongest > 0)
    means[..., 0] = np.where(tonal, np.copysign(stacked("tone"), means[..., 0]), means[..., 0])
    means[..., 1] = -means[..., 0]
    sds[..., :2] = np.where(tonal[..., None], stacked("tone_sd")[..., None], sds[..., :2])
    scale = np.array(mps_per_cycle)[:, None]
    return Rates(means * scale, sds * scale, stacked("shares"), strongest > 0)
