"""A phone's own walk, put on a plan."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lodewave.estimators.fusion.answer import unblocked
from lodewave.estimators.fusion.gaits import gait_of
from lodewave.estimators.fusion.hindsight import fuse
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.tracking.result import TrackResult
from lodewave.estimators.walk.resolver import WalkResult
from lodewave.inputs import Start
from lodewave.inputs.plan import Plan
from lodewave_core import Estimate, Leg, Period, TrackPoint
from lodewave_core.angles import wrap_deg

_Placed = TypeVar("_Placed", TrackPoint, Leg, Estimate)
_SAME_TIME_S = 0.005


def in_site_frame(periods: Sequence[Period], north_deg: float) -> list[Period]:
    """With headings counted from the site's +y, whose magnetic bearing is `north_deg`."""

    def turned(heading_deg: float | None) -> float | None:
        return None if heading_deg is None else wrap_deg(heading_deg - north_deg)

    return [
        replace(
            period,
            steps=tuple(replace(step, heading_deg=turned(step.heading_deg)) for step in period.steps),
            heading_deg=turned(period.heading_deg),
        )
        if north_deg and period.north_known
        else period
        for period in periods
    ]


def on_plan(
    walk: WalkResult, periods: Sequence[Period], plan: Plan, start: Start, *, seed: int = 0
) -> tuple[WalkResult, TrackResult]:
    """The walk with its places taken from the smoothed track, and that track. Headings count from +y."""
    fused = fuse([gait_of(period, 0.0) for period in periods], [], Setting(plan, start=start), seed=seed)
    if not fused.track:
        return walk.starting_at(start.x_m, start.y_m), fused
    if not all(period.north_known for period in periods if period.steps):
        warning = "the headings have no north, so only the walls tell which way the walk set off"
        fused = replace(fused, warnings=(*fused.warnings, warning))
    times_s = [position.t_s for position in fused.track]

    def placed(item: _Placed) -> _Placed:
        position = fused.track[max(bisect_right(times_s, item.t_s + _SAME_TIME_S) - 1, 0)]
        return replace(item, x_m=position.x_m, y_m=position.y_m)

    estimate = placed(walk.estimate) if walk.estimate else None
    if estimate and estimate.advice and estimate.north_known:
        here_m = np.array([estimate.x_m, estimate.y_m])
        estimate = replace(estimate, advice=unblocked(estimate.advice, here_m, plan, 0.0))
    track, legs = [placed(point) for point in walk.track], [placed(leg) for leg in walk.legs]
    return replace(walk, track=track, legs=legs, estimate=estimate), fused
