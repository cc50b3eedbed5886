"""A phone's walk as a site sees it: periods with a walker's errors, and what receivers measure of it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs import Observation
from lodewave_core.angles import bearing_deg, wrap_deg
from lodewave_core.measurements import Period, Step

Place = tuple[float, float]

_STEP_M, _STEP_S, _PERIOD_S = 0.7, 0.55, 3.0


@dataclass(frozen=True)
class SiteWalk:
    """`truth` is [time, (t_s, x_m, y_m)], straight between its rows."""

    periods: list[Period]
    truth: NDArray[np.float64]

    def place_m(self, t_s: float) -> Place:
        x_m, y_m = (float(np.interp(t_s, self.truth[:, 0], axis)) for axis in self.truth[:, 1:].T)
        return x_m, y_m


def site_walk(
    corners_m: Sequence[Place], rng: np.random.Generator, *, north_deg: float = 0.0, stand_s: float = 3.0
) -> SiteWalk:
    """Stand, walk from corner to corner, and stand again. Headings and step lengths are a little off."""
    bias_deg, stride, sway_deg = rng.normal(0, 5), math.exp(rng.normal(0, 0.08)), rng.normal(0, 5)
    truth, steps = [(0.0, *corners_m[0]), (stand_s, *corners_m[0])], []
    for corner_m in corners_m[1:]:
        t_s, x_m, y_m = truth[-1]
        east_m, north_m = corner_m[0] - x_m, corner_m[1] - y_m
        count = max(round(math.hypot(east_m, north_m) / _STEP_M), 1)
        for number in range(1, count + 1):
            share, sway_deg = number / count, 0.95 * sway_deg + rng.normal(0, 1.6)
            truth.append((t_s + number * _STEP_S, x_m + share * east_m, y_m + share * north_m))
            heading_deg = bearing_deg(east_m, north_m) + north_deg + bias_deg + sway_deg + rng.normal(0, 3)
            steps.append(
                Step(truth[-1][0], stride * math.hypot(east_m, north_m) / count, wrap_deg(heading_deg))
            )
    periods = []
    for index in range(math.ceil((truth[-1][0] + stand_s) / _PERIOD_S)):
        start_s, t_s = index * _PERIOD_S, (index + 1) * _PERIOD_S
        periods.append(
            Period(index, start_s, t_s, tuple(each for each in steps if start_s < each.t_s <= t_s))
        )
    return SiteWalk(periods, np.array([*truth, (periods[-1].t_s + 1e-6, *corners_m[-1])]))


def heard(
    walk: SiteWalk,
    receivers_m: Mapping[str, Place],
    rng: np.random.Generator,
    *,
    kind: str = "bearing",
    sd: float = 8.0,
    rate_hz: float = 2.0,
    blocked: Collection[str] = (),
) -> list[Observation]:
    """Bearings, ranges or signal strengths with a deviation of `sd`. Half the variance lasts for seconds.

    A `blocked` receiver hears an echo: 50° aside, 6 m longer or 20 dB weaker.
    """
    rows = []
    kept = math.exp(-1 / rate_hz / 2)
    for name, (x_m, y_m) in receivers_m.items():
        lasting, echo = rng.normal(), name in blocked
        for t_s in np.arange(rng.uniform(0.01, 1 / rate_hz), walk.periods[-1].t_s, 1 / rate_hz).tolist():
            lasting = kept * lasting + math.sqrt(1 - kept**2) * rng.normal()
            error = sd * (lasting + rng.normal()) / math.sqrt(2)
            east_m, north_m = np.subtract(walk.place_m(t_s), (x_m, y_m)).tolist()
            distance_m = max(math.hypot(east_m, north_m), 0.5)
            values: dict[str, dict[str, float]] = {
                "bearing": {
                    "bearing_deg": wrap_deg(bearing_deg(east_m, north_m) + error + 50 * echo),
                    "sd_deg": sd,
                },
                "range": {"range_m": distance_m + error + 6 * echo, "range_sd_m": sd},
                "rssi": {"rssi_dbm": round(-42 - 25 * math.log10(distance_m) + error - 20 * echo)},
            }
            rows.append(Observation(name, x_m, y_m, t_s=t_s, **values[kind]))
    return sorted(rows, key=lambda row: row.t_s or 0.0)
