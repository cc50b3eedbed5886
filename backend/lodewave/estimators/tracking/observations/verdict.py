"""Whether the readings can support a track at all."""

from collections.abc import Collection

import numpy as np

from lodewave.estimators.tracking.observations.readings import Reading
from lodewave.estimators.tracking.observations.region import Region

_SAME_PLACE_M = 0.05
_IN_LINE = 0.02
"""Receivers are in a line when their spread across it is below this share of that along it."""


def layout_fault(readings: Collection[Reading], region: Region) -> tuple[str, str] | None:
    """A status and a message, from each receiver's last readings."""
    places_m = np.array([(reading.x_m, reading.y_m) for reading in readings])
    kinds = {reading.kind for reading in readings}
    centre_m = places_m.mean(axis=0)
    variances_m2, axes = np.linalg.eigh(np.cov(places_m.T, bias=True))
    across_m, along_m = np.sqrt(np.abs(variances_m2))
    if along_m < _SAME_PLACE_M and not {"range", "bearing"} <= kinds:
        return "too_few_receivers", (
            "Everything was measured from one place, which fixes a position only with both a range and a "
            "bearing. Add receivers: two for bearings, three for ranges or signal strengths."
        )
    if "bearing" in kinds or across_m > _IN_LINE * along_m:
        return None
    low_x, low_y, high_x, high_y = region.box_m
    corners_m = np.array([(x_m, y_m) for x_m in (low_x, high_x) for y_m in (low_y, high_y)])
    sides_m = (corners_m - centre_m) @ axes[:, 0]
    if not region.margin_m and min(sides_m.max(), -sides_m.min()) < 0.1 * np.ptp(sides_m):
        return None
    return "ambiguous", (
        "The receivers stand in a line, so the track's mirror image in that line fits as well. Add a "
        "receiver off the line, or give an area on one side of it."
    )
