"""Gaits and observations, merged into the filter's steps."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from lodewave.estimators.fusion.gaits import Footfall, Gait
from lodewave.estimators.tracking.observations.tracker import STEP_S
from lodewave.inputs import Observation
from lodewave_core.errors import InputError

_SEAM_S = 0.01
"""Gaits this close together follow one another, whatever rounding did to their times."""


@dataclass(frozen=True, slots=True)
class Moment:
    """`gait` covers the time since the moment before, if any does. The footfall comes before the rows."""

    t_s: float
    gait: Gait | None = None
    footfall: Footfall | None = None
    rows: tuple[Observation, ...] = ()


def moments(
    gaits: Iterable[Gait], observations: Iterable[Observation], after_s: float, until_s: float
) -> list[Moment]:
    """One for each footfall, bunch of rows and end of a gait, after `after_s` and up to `until_s`."""
    ordered = sorted(
        {gait for gait in gaits if gait.t_s > after_s and gait.start_s <= until_s},
        key=lambda gait: (gait.t_s, gait.start_s, len(gait.steps)),
    )
    footfalls = {step.t_s: (gait, step) for gait in ordered for step in gait.steps}
    bunches = _bunches(observations, after_s, until_s)
    ends_s = [gait.t_s for gait in ordered]
    starts_s = [
        gait.start_s
        for gait, before_s in zip(ordered, [after_s, *ends_s], strict=False)
        if gait.start_s > before_s + _SEAM_S
    ]
    times_s = {*footfalls, *bunches, *starts_s, *(min(end_s, until_s) for end_s in ends_s)}
    found = []
    for t_s in sorted(t_s for t_s in times_s if after_s < t_s <= until_s):
        at = bisect_left(ends_s, t_s)
        covering = ordered[at] if at < len(ordered) and ordered[at].start_s < t_s else None
        gait, footfall = footfalls.get(t_s, (covering, None))
        found.append(Moment(t_s, gait, footfall, bunches.get(t_s, ())))
    return found


def measured(observations: Iterable[Observation]) -> list[Observation]:
    """The rows that measure something, in time order. Those of one time keep theirs, strongest first."""
    rows = [row for row in observations if (row.range_m, row.bearing_deg, row.rssi_dbm) != (None, None, None)]
    if any(row.t_s is None for row in rows):
        raise InputError("a track needs a time for every measurement")
    return sorted(rows, key=lambda row: (row.t_s, row.receiver))


def _bunches(
    observations: Iterable[Observation], after_s: float, until_s: float
) -> dict[float, tuple[Observation, ...]]:
    """By the time of their last row."""
    bunches: dict[float, list[Observation]] = defaultdict(list)
    first_s = -math.inf
    for row in dict.fromkeys(measured(observations)):
        if after_s < (t_s := row.t_s or 0.0) <= until_s:
            first_s = t_s if t_s - first_s > 0.999 * STEP_S else first_s
            bunches[first_s].append(row)
    return {rows[-1].t_s or 0.0: tuple(rows) for rows in bunches.values()}
