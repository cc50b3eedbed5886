"""How receivers' recent bearings and ranges agree with the positions, and with each other."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.services.queries.answers import LONGEST_GAP_S
from lodewave.services.queries.bias import Misfits, fit_biases
from lodewave.store import positions
from lodewave.store.models import MeasurementRow
from lodewave.store.positions import Stored

Kind = Literal["bearing", "range"]

USUAL_SDS: dict[Kind, float] = {"bearing": 5.0, "range": 1.0}
_MOST_MEASUREMENTS = 20_000
_MOST_CELLS = 500_000
_REJECTED_SDS = 3.0
_NEAREST_M = 1.0
_NEAR_IN_TIME_S = 2.0


@dataclass(frozen=True)
class Agreement:
    """Of `count` readings of one kind, in degrees (clockwise) or metres.

    `residual` is their median less what the positions imply, which understates a bias. `bias` allows for the
    receiver's own pull; it is null until enough receivers have heard targets at enough places.
    `rejected_share` lie over three deviations from the positions.
    """

    kind: Kind
    unit: Literal["deg", "m"]
    count: int
    residual: float
    rejected_share: float
    bias: float | None
    bias_sd: float | None


class _Reading(NamedTuple):
    residual: float
    sd: float
    slope: tuple[float, float]
    rejected: bool
    cell: tuple[int, int]


_Channel = tuple[str, Kind]
_Moments = dict[tuple[str, int], dict[_Channel, _Reading]]


def by_receiver(db: Session, site_id: str, first_s: float, last_s: float) -> dict[str, list[Agreement]]:
    query = select(MeasurementRow.__table__).where(
        MeasurementRow.site_id == site_id, MeasurementRow.t_s.between(first_s, last_s)
    )
    rows = db.execute(query.order_by(MeasurementRow.t_s.desc()).limit(_MOST_MEASUREMENTS)).all()
    if not rows:
        return {}
    span_s = rows[-1].t_s - LONGEST_GAP_S, rows[0].t_s + LONGEST_GAP_S
    tracks = positions.in_site(db, site_id, *span_s, 3 * _MOST_MEASUREMENTS)
    readings: dict[tuple[str, float, _Channel], _Reading] = {}
    for row in rows:
        for kind, reading in _compared(row, tracks.get(row.device_id, ())):
            key = row.device_id, row.t_s, (row.receiver_id, kind)
            # Of alternative paths, the one that fits is the direct one.
            if key not in readings or abs(reading.residual) < abs(readings[key].residual):
                readings[key] = reading
    moments: _Moments = defaultdict(dict)
    channels: dict[_Channel, list[_Reading]] = defaultdict(list)
    for (device_id, t_s, channel), reading in readings.items():
        moments[device_id, int(t_s // _NEAR_IN_TIME_S)].setdefault(channel, reading)
        channels[channel].append(reading)
    biases = _biases(moments)
    found: dict[str, list[Agreement]] = {}
    for (receiver_id, kind), own in sorted(channels.items()):
        found.setdefault(receiver_id, []).append(
            Agreement(
                kind,
                "deg" if kind == "bearing" else "m",
                len(own),
                round(float(np.median([one.residual for one in own])), 2),
                round(sum(one.rejected for one in own) / len(own), 3),
                *biases.get((receiver_id, kind), (None, None)),
            )
        )
    return found


def _biases(moments: _Moments) -> dict[_Channel, tuple[float, float]]:
    telling = [moment for moment in moments.values() if len(moment) > 2]
    if not telling:
        return {}
    telling = telling[:: math.ceil(len(telling) * len(set().union(*telling)) / _MOST_CELLS)]
    columns = {channel: at for at, channel in enumerate(sorted({one for each in telling for one in each}))}
    shape = len(telling), len(columns)
    cells = [next(iter(moment.values())).cell for moment in telling]
    crowds = Counter(cells)
    shares = np.array([1 / crowds[cell] for cell in cells])
    misfits = Misfits(np.zeros(shape), np.full(shape, np.inf), np.zeros((*shape, 2)), shares)
    for number, moment in enumerate(telling):
        for channel, reading in moment.items():
            at = number, columns[channel]
            misfits.residuals[at], misfits.sds[at], misfits.slopes[at] = reading[:3]
    usual = np.array([USUAL_SDS[kind] for _, kind in columns])
    biases, sds = fit_biases(misfits, usual)
    return {
        channel: (round(float(biases[at]), 2), round(float(sds[at]), 2))
        for channel, at in columns.items()
        if sds[at] < usual[at]
    }


def _compared(row: Any, track: Sequence[Stored]) -> Iterator[tuple[Kind, _Reading]]:
    split = bisect_left(track, row.t_s, key=lambda one: one.t_s)
    near = [one for one in track[max(split - 1, 0) : split + 1] if abs(one.t_s - row.t_s) <= _NEAR_IN_TIME_S]
    if not near:
        return
    first, last = near[0], near[-1]
    share = (row.t_s - first.t_s) / (last.t_s - first.t_s) if len(near) > 1 else 0.0
    x_m, y_m = first.x_m + share * (last.x_m - first.x_m), first.y_m + share * (last.y_m - first.y_m)
    east_m, north_m = x_m - row.x_m, y_m - row.y_m
    if (flat_m := math.hypot(east_m, north_m)) < _NEAREST_M:
        return

    def reading(residual: float, sd: float, by_x: float, by_y: float) -> _Reading:
        variance = sd**2 + by_x**2 * first.xx_m2 + 2 * by_x * by_y * first.xy_m2 + by_y**2 * first.yy_m2
        rejected = residual**2 > _REJECTED_SDS**2 * variance
        return _Reading(residual, sd, (by_x, by_y), rejected, (round(x_m), round(y_m)))

    if row.bearing_deg is not None:
        off_deg = (row.bearing_deg - math.degrees(math.atan2(east_m, north_m)) + 180) % 360 - 180
        sd_deg, scale = max(row.sd_deg or USUAL_SDS["bearing"], 1.0), math.degrees(flat_m**-2)
        yield "bearing", reading(off_deg, sd_deg, north_m * scale, -east_m * scale)
    if row.range_m is not None:
        slant_m, sd_m = math.hypot(flat_m, row.z_m), max(row.range_sd_m or USUAL_SDS["range"], 0.1)
        yield "range", reading(row.range_m - slant_m, sd_m, east_m / slant_m, north_m / slant_m)
