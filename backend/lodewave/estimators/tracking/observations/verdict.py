"""Whether the readings can support a track at all."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.observations.readings import Reading, Step
from lodewave.estimators.tracking.observations.region import Region
from lodewave.estimators.tracking.observations.sensors import Sensors

_SAME_PLACE_M = 0.05
_IN_LINE = 0.02
"""Receivers are in a line when their spread across it is below this share of that along it."""
_ENOUGH_READINGS = 10
_MOST_UNRELATED = 0.25
_ROUGHEST, _ROUGHEST_IF_LOST = 8.0, 4.5
"""Times a kind's typical deviation, unless the readings state as much."""
_MOST_DEVIATIONS = 4.0
_LONG_GAP_S = 10.0
_ADVICE = {
    "range": "that ranges and places are in metres",
    "bearing": "that bearings are degrees clockwise from +y, from the receiver to the target",
    "rssi": "that signal strengths are in dBm",
}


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


def fit_fault(sensors: Sensors, readings: Collection[Reading], *, lost: bool) -> tuple[str, str] | None:
    """A status and a message, when some kind of measurement fits no track."""
    bearings = [reading.values[0] for reading in readings if reading.kind == "bearing"]
    if len(bearings) > 2 and max(map(abs, bearings)) <= math.radians(math.tau):
        return "inconsistent", "Every receiver's bearing is below 6.3°. They must be degrees, not radians."
    for name, kind in sensors.kinds.items():
        links = [link for (of, _), link in sensors.links.items() if of == name]
        count = sum(link.count for link in links)
        if count < _ENOUGH_READINGS:
            continue
        sds = [
            (reading.sd or kind.typical_sd, not reading.sd) for reading in readings if reading.kind == name
        ]
        scales = [
            sensors.roughness[name, unstated].scale * min(sd / kind.typical_sd, 1) for sd, unstated in sds
        ]
        if sum(link.unrelated for link in links) > _MOST_UNRELATED * count or np.median(scales) > (
            _ROUGHEST_IF_LOST if lost else _ROUGHEST
        ):
            return "inconsistent", (
                f"The {name} readings agree on no track. Check the receivers' places, that there is one "
                f"target, and {_ADVICE[name]}."
            )
    return None


def gaussian_fault(log_evidence: float, steps: Sequence[Step]) -> tuple[str, str] | None:
    """The paper's model has no outliers, so all it can say is that the readings lie far from the track."""
    deviations = math.sqrt(max(-2 * log_evidence, 0) / sum(len(step.readings) for step in steps))
    if deviations < _MOST_DEVIATIONS:
        return None
    return "inconsistent", (
        f"The readings lie {deviations:.0f} deviations from the track. Check their units and deviations, or "
        "use the default method, which allows for blocked paths and offsets."
    )


def doubts(sensors: Sensors, steps: Sequence[Step], lost_at_s: Sequence[float]) -> tuple[str, ...]:
    """Warnings that leave the track standing."""
    found = [
        f"receiver {receiver}: {link.unrelated / link.count:.0%} of its {name} readings fit "
        "nothing; check its place"
        for (name, receiver), link in sensors.links.items()
        if link.count >= _ENOUGH_READINGS and link.unrelated > 0.5 * link.count
    ]
    if lost_at_s:
        found.append(
            f"the target was lost and sought again {len(lost_at_s)} times, first at {lost_at_s[0]:.1f} s"
        )
    gaps_s = np.diff([step.t_s for step in steps])
    if len(gaps_s) and gaps_s.max() > max(_LONG_GAP_S, 5 * float(np.median(gaps_s))):
        found.append(
            f"nothing was measured for {gaps_s.max():.0f} s after {steps[int(gaps_s.argmax())].t_s:.1f} s"
        )
    return tuple(found)


def far_outside(beliefs: Sequence[Belief], readings: Collection[Reading]) -> tuple[str, ...]:
    """There every receiver sees the target from one side, and an offset looks like a move."""
    receivers_m = np.array([(reading.x_m, reading.y_m) for reading in readings])
    middle_m = receivers_m.mean(axis=0)
    reach_m = np.hypot(*(receivers_m - middle_m).T).max()
    away_m = np.hypot(*(np.array([(belief.x_m, belief.y_m) for belief in beliefs]) - middle_m).T)
    share = float(np.mean(away_m > 2 * reach_m))
    if reach_m < _SAME_PLACE_M or share < 0.25:
        return ()
    return (f"{share:.0%} of the track lies far outside the receivers, where sd_m may be too small",)
