"""The phone's answer, from the fused position."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from lodewave.estimators.arrays import Floats, bearings_deg
from lodewave.estimators.fusion.gaits import Gait
from lodewave.estimators.fusion.setting import Setting
from lodewave.estimators.fusion.verdict import VAGUE_M, Source, Verdict
from lodewave.estimators.walk.sector import CONFIDENCE
from lodewave.estimators.walk.status import RESOLVED_WITHIN_DEG
from lodewave.inputs.plan import Plan
from lodewave_core.angles import displacement_m, turn_deg, wrap_deg
from lodewave_core.estimates import Advice, Estimate

_SPEED_MPS, _STRIDE_SD = 0.7, 0.1
_NORTH_SD_DEG = 3.0
"""The site's north and the access point's place are set by hand."""
_LONGEST_LEAD_S = 10.0
_NAMED_SOURCES = 3
_SHOULDER_M, _FEWEST_STEPS = 0.3, 2
_HEADINGS_DEG = np.arange(0.0, 360.0, 22.5).tolist()


def fused_estimate(
    own: Estimate, verdict: Verdict, ap_m: tuple[float, float], setting: Setting, since: Sequence[Gait]
) -> Estimate:
    """`own`, or the fused position's bearing and range from its access point, whichever is narrower.

    The steps of `since` that are later than the verdict carry the position on. Directions stay in the
    phone's frame. Either way the advice avoids the walls round the position, when there is one.
    """
    position = verdict.position
    if position is None or verdict.status in ("inconsistent", "against_walls"):
        return own
    if since and max(gait.t_s for gait in since) < position.t_s - _LONGEST_LEAD_S:
        return own
    places_m = _carried_on(verdict, setting, since)
    north_deg = setting.north_deg - (0.0 if own.north_known else verdict.turn_deg)
    north_sd_deg = _NORTH_SD_DEG if own.north_known else verdict.turn_sd_deg
    fused = _answered(own, places_m - ap_m, north_deg, north_sd_deg)
    helpers = _helpers(verdict.sources)
    between_rivals = own.status == "ambiguous" and fused.within_deg <= RESOLVED_WITHIN_DEG
    estimate = own
    if helpers and (fused.within_deg < own.within_deg or between_rivals):
        estimate = _explained(fused, own, helpers)
    spread_m = math.sqrt(places_m.var(axis=0).sum())
    if setting.plan and estimate.advice and spread_m <= VAGUE_M and north_sd_deg <= RESOLVED_WITHIN_DEG:
        known_m, here_m = np.array([position.x_m, position.y_m]), places_m.mean(axis=0)
        if shapely.intersects(shapely.LineString([known_m, here_m]), setting.plan.walls).any():
            # The later steps were not checked against the walls.
            here_m = known_m
        estimate = replace(estimate, advice=unblocked(estimate.advice, here_m, setting.plan, north_deg))
    return estimate


def _carried_on(verdict: Verdict, setting: Setting, since: Sequence[Gait]) -> Floats:
    """[case, 2], spread by the doubt of the steps and by any time that no gait covers."""
    position, rng = verdict.position, np.random.default_rng(0)
    assert position is not None
    places_m = np.array(verdict.places_m)
    if not len(places_m):
        places_m = rng.multivariate_normal((position.x_m, position.y_m), position.covariance_m2, 64)
    later = sorted({gait for gait in since if gait.t_s > position.t_s}, key=lambda gait: gait.t_s)
    move_m, unknown_m, reached_s = np.zeros(2), 0.0, position.t_s
    for gait in later:
        unknown_m += _SPEED_MPS * max(gait.start_s - reached_s, 0.0)
        for step in gait.steps:
            if step.t_s > position.t_s and step.heading_deg is None:
                unknown_m += step.length_m / 2
            elif step.t_s > position.t_s and step.heading_deg is not None:
                heading_deg = step.heading_deg - setting.north_deg + verdict.turn_deg
                move_m += displacement_m(heading_deg, step.length_m * verdict.stride)
        reached_s = gait.t_s
    noise = rng.standard_normal((4, len(places_m), 1))
    noise -= noise.mean(axis=1, keepdims=True)
    across_m = math.radians(verdict.turn_sd_deg) * np.array([move_m[1], -move_m[0]])
    moved_m = move_m * (1 + _STRIDE_SD * noise[0]) + across_m * noise[1]
    return np.asarray(places_m + moved_m + unknown_m * noise[2:, :, 0].T)


def _answered(own: Estimate, offsets_m: Floats, north_deg: float, north_sd_deg: float) -> Estimate:
    directions_deg = bearings_deg(offsets_m)
    middle_deg = math.degrees(np.angle(np.exp(1j * np.radians(directions_deg)).mean()))
    apart_deg = np.abs((directions_deg - middle_deg + 180) % 360 - 180)
    within_deg = math.hypot(np.quantile(apart_deg, CONFIDENCE), 1.28 * north_sd_deg)
    tail = (1 - CONFIDENCE) / 2
    low_m, range_m, high_m = np.quantile(np.hypot(*offsets_m.T), [tail, 0.5, 1 - tail]).round(2).tolist()
    return replace(
        own,
        bearing_deg=wrap_deg(round(wrap_deg(middle_deg + north_deg), 1)),
        within_deg=round(min(within_deg, 180.0), 1),
        range_m=range_m,
        range_low_m=low_m,
        range_high_m=high_m,
    )


def _helpers(sources: Sequence[Source]) -> list[Source]:
    """What the site knows and the phone does not, the most telling first."""
    kept = [source for source in sources if not source.rejected]
    signals = [source for source in kept if source.kind == "rssi"]
    found = [source for kind in ("bearing", "range") for source in kept if source.kind == kind]
    found += signals if len(signals) > 1 else []
    return found or [source for source in kept if source.kind == "walls"]


def _explained(fused: Estimate, own: Estimate, helpers: Sequence[Source]) -> Estimate:
    if fused.within_deg > RESOLVED_WITHIN_DEG:
        if own.status == "ambiguous":
            return own
        message = (
            "The site narrows the direction down, but not enough yet. Walk on to new places, with turns."
        )
        return replace(fused, status="uncertain", message=message)
    names = tuple(dict.fromkeys(source.name for source in helpers))
    words = {"bearing": "the bearing from", "range": "the range from", "rssi": "the signal of"}
    parts = [
        "the plan's walls" if source.kind == "walls" else f"{words[source.kind]} {source.name}"
        for source in helpers[:_NAMED_SOURCES]
    ]
    parts += [f"{len(helpers) - _NAMED_SOURCES} more"] if len(helpers) > _NAMED_SOURCES else []
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    return replace(fused, status="resolved", message=f"Settled by {listed}.", candidates=(), settled_by=names)


def unblocked(advice: Advice, here_m: Floats, plan: Plan, north_deg: float) -> Advice | None:
    """The best advised heading that is open, or else the open one nearest to it, or else a shorter walk."""
    here, walls = shapely.Point(here_m), np.array(plan.walls, dtype=object)
    near = walls[shapely.intersects(walls, here.buffer(advice.distance_m + _SHOULDER_M).envelope)]
    if not len(near):
        return advice
    advised_deg = [advice.heading_deg, *advice.alternatives_deg]
    others_deg = sorted(
        set(_HEADINGS_DEG) - set(advised_deg), key=lambda deg: abs(turn_deg(advised_deg[0], deg))
    )
    headings_deg = advised_deg + others_deg
    ends_m = [
        here_m + displacement_m(deg - north_deg, advice.distance_m + _SHOULDER_M) for deg in headings_deg
    ]
    rays = np.asarray(shapely.linestrings([[here_m, end_m] for end_m in ends_m]))
    hits, struck = np.nonzero(shapely.intersects(rays[:, None], near))
    open_m = np.full(len(rays), np.inf)
    np.minimum.at(open_m, hits, shapely.distance(here, shapely.intersection(rays[hits], near[struck])))
    step_m = advice.distance_m / max(advice.steps, 1)
    steps = np.minimum((open_m - _SHOULDER_M) / step_m, advice.steps).astype(int)
    if (most := int(steps.max())) < min(_FEWEST_STEPS, advice.steps):
        return None
    best, *rest = np.flatnonzero(steps == most).tolist()
    alternatives_deg = tuple(headings_deg[at] for at in rest if at < len(advised_deg))
    return Advice(headings_deg[best], round(most * step_m, 2), most, alternatives_deg)
