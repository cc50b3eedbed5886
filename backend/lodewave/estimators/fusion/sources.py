"""Which sources have had a say lately, and which of them the rest outvote."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, cast

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.fusion.cloud import Cloud
from lodewave.estimators.fusion.moments import Moment
from lodewave.estimators.fusion.verdict import Source, SourceKind
from lodewave.estimators.tracking.belief import Belief
from lodewave.estimators.tracking.observations.readings import Reading

LATELY_S = 6.0
_MISFIT_SDS = 2.5
_KEPT = 0.85
"""Of a source's record, from one reading to the next."""
_REJECTED_ABOVE, _PARDONED_BELOW = 0.5, 0.3
_LOOSENESS = 25.0
"""The position's covariance, this many times over, stands for what is known apart from the last readings."""
_LEAST_COVARIANCE_M2 = 0.01 * np.eye(2)


class _Fit(NamedTuple):
    """A reading's path nearest to a position: its value, its error there, and the prediction's gradient."""

    value: float
    error: float
    slope: Floats
    sd: float


class Record(NamedTuple):
    """`misfits` is the recent share of readings that were far off, or the walls' recent toll for a step."""

    misfits: float = 0.0
    rejected: bool = False

    def after(self, misfit: float) -> "Record":
        misfits = _KEPT * self.misfits + (1 - _KEPT) * misfit
        return Record(misfits, misfits > (_PARDONED_BELOW if self.rejected else _REJECTED_ABOVE))


@dataclass(slots=True)
class Ledger:
    """`heard_s` is the last time that anything at all was known of the target."""

    records: dict[tuple[str, str], Record] = field(default_factory=dict)
    steps_s: tuple[float, ...] = ()
    gait_s: float = -math.inf
    heard_s: float = -math.inf
    walls: Record = field(default_factory=Record)

    def note(self, moment: Moment, cloud: Cloud, belief: Belief | None) -> None:
        # The very first moment may be the start of a gait, which covers no time yet.
        if moment.gait or moment.rows or self.heard_s == -math.inf:
            self.heard_s = moment.t_s
        if moment.gait:
            self.gait_s = moment.t_s
        if moment.footfall:
            self.steps_s = (*(t_s for t_s in self.steps_s if moment.t_s - t_s < LATELY_S), moment.t_s)
            self.walls = self.walls.after(cloud.wall_toll if cloud.began else 0.0)
        if belief is None or not moment.rows:
            return
        fits = _fits(
            cloud, belief, _lately(cloud, moment.t_s) if self._has_rssi(moment) else cloud.steps[-1].readings
        )
        for reading in cloud.steps[-1].readings:
            fit = fits[key := (reading.kind, reading.receiver)]
            allowed = _MISFIT_SDS * math.sqrt(fit.sd**2 + fit.slope @ _covariance_m2(belief) @ fit.slope)
            self.records[key] = self.records.get(key, Record()).after(
                abs(fit.error) > allowed or cloud.outvotes(reading)
            )
        if len(self.records) > len(cloud.latest):
            self.records = {key: record for key, record in self.records.items() if key in cloud.latest}

    def sources(self, cloud: Cloud, belief: Belief | None, t_s: float) -> tuple[Source, ...]:
        found = []
        if t_s - self.gait_s < LATELY_S:
            count = sum(t_s - step_s < LATELY_S for step_s in self.steps_s)
            found.append(Source("steps", "steps", value=count, t_s=self.gait_s))
        if belief is None:
            return tuple(found)
        readings = _lately(cloud, t_s)
        # Each reading is compared with where the target was when it was made.
        fits = _fits(cloud, belief, readings, cloud.beliefs_by_reading())
        for reading in sorted(readings, key=lambda reading: (reading.kind, reading.receiver)):
            key = reading.kind, reading.receiver
            others = [fit for other, fit in fits.items() if other != key and not self.records[other].rejected]
            unit = math.degrees(1) if reading.kind == "bearing" else 1.0
            checked = sum(other[0] == "rssi" for other in fits) > 1 if reading.kind == "rssi" else others
            residual = round(unit * _left_out(fits[key], others, belief), 2) if checked else None
            value = unit * fits[key].value % 360 if reading.kind == "bearing" else fits[key].value
            kind = cast(SourceKind, reading.kind)
            found.append(
                Source(
                    reading.receiver, kind, self.records[key].rejected, residual, round(value, 2), reading.t_s
                )
            )
        if cloud.walls and found:
            found.append(Source("walls", "walls", self.walls.rejected, t_s=t_s))
        return tuple(found)

    @staticmethod
    def _has_rssi(moment: Moment) -> bool:
        return any(row.rssi_dbm is not None for row in moment.rows)


def _lately(cloud: Cloud, t_s: float) -> tuple[Reading, ...]:
    return tuple(reading for reading in cloud.latest.values() if t_s - reading.t_s < LATELY_S)


def _fits(
    cloud: Cloud, belief: Belief, readings: tuple[Reading, ...], earlier: dict[int, Belief] | None = None
) -> dict[tuple[str, str], _Fit]:
    fits = {}
    for reading in readings:
        kind, then = cloud.sensors.kinds[reading.kind], (earlier or {}).get(id(reading), belief)
        east, north = np.array(then.x_m - reading.x_m), np.array(then.y_m - reading.y_m)
        errors = kind.errors(np.array(reading.values), east, north, reading.z_m)
        best = int(np.abs(errors).argmin())
        sd = max(reading.sd or 0.0, kind.typical_sd * float(kind.widening(east, north)))
        slope = np.array(kind.slopes(east, north, reading.z_m), np.float64)
        fits[reading.kind, reading.receiver] = _Fit(reading.values[best], float(errors[best]), slope, sd)
    # The sender's power is unknown, so a signal strength is off only against the other ones.
    signals = {key: fit for key, fit in fits.items() if key[0] == "rssi"}
    for key, fit in signals.items():
        others = sorted(other.error for name, other in signals.items() if name != key) or [fit.error]
        fits[key] = fit._replace(
            error=fit.error - (others[len(others) // 2] + others[~(len(others) // 2)]) / 2
        )
    return fits


def _left_out(fit: _Fit, others: list[_Fit], belief: Belief) -> float:
    """The error at the place that the others point to, by one Gauss-Newton step from the position."""
    precision = _inverse(_LOOSENESS * _covariance_m2(belief) + _LEAST_COVARIANCE_M2)
    pull = np.zeros(2)
    for other in others:
        slope = other.slope / other.sd
        precision += slope[:, None] * slope
        pull += slope * min(max(other.error / other.sd, -_MISFIT_SDS), _MISFIT_SDS)
    return float(fit.error - fit.slope @ _inverse(precision) @ pull)


def _inverse(matrix: Floats) -> Floats:
    """Of a 2 × 2, for which LAPACK is slow."""
    (xx, xy), (yx, yy) = matrix.tolist()
    return np.asarray(np.array([[yy, -xy], [-yx, xx]]) / (xx * yy - xy * yx))


def _covariance_m2(belief: Belief) -> Floats:
    return np.array([[belief.xx_m2, belief.xy_m2], [belief.xy_m2, belief.yy_m2]])
