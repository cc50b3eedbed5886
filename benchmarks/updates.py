"""What one resolver update costs, early and late in a walk: `python -m benchmarks.updates`."""

import json
import math
import random
import time
from collections.abc import Iterator
from itertools import count, islice
from statistics import median

from benchmarks.report import print_table
from lodewave.estimators import WalkResolver
from lodewave_core import PathLoss, Period, Reading, Step, WalkSettings, to_plain
from lodewave_core.angles import bearing_deg, displacement_m, wrap_deg

_BSSID = "02:00:00:00:00:01"
_TIMED_UPDATES = 40
_WALKED_S = {"5 minutes": 300, "8 hours": 8 * 3600}


def endless_walk(seed: int = 0) -> Iterator[Period]:
    """The costliest walk, with a new place each period: it wanders near an access point without a stop."""
    chance, x_m, y_m, heading_deg = random.Random(seed), 5.0, 5.0, 0.0
    for index in count():
        heading_deg = bearing_deg(-x_m, -y_m) if math.hypot(x_m, y_m) > 20 else heading_deg
        heading_deg = wrap_deg(chance.gauss(heading_deg, 30))
        east_m, north_m = displacement_m(heading_deg, 3.5)
        x_m, y_m, t_s = x_m + east_m, y_m + north_m, 3.0 * (index + 1)
        heard = Reading(t_s, round(chance.gauss(PathLoss().rssi_dbm(math.hypot(x_m, y_m, 2)), 4)), _BSSID)
        yield Period(index, t_s - 3, t_s, (Step(t_s, 0.7, heading_deg),) * 5, heading_deg, 5.0, (heard,))


def _costs(settings: WalkSettings) -> list[str]:
    """The two walks are timed turn by turn, so that whatever else the machine does weighs on both alike."""
    walks = [(WalkResolver(settings), endless_walk(), list[float]()) for _ in _WALKED_S]
    for (resolver, periods, _), walked_s in zip(walks, _WALKED_S.values(), strict=True):
        for period in islice(periods, walked_s // 3):
            resolver.add_period(period)
    for resolver, periods, times_ms in walks * _TIMED_UPDATES:
        period, began_s = next(periods), time.process_time()
        resolver.add_period(period)
        resolver.estimate()
        times_ms.append(1000 * (time.process_time() - began_s))
    return [
        f"{median(times_ms):.1f} ms, {len(json.dumps(to_plain(resolver))) / 1000:.0f} kB"
        for resolver, _, times_ms in walks
    ]


def main() -> None:
    paper, default = _costs(WalkSettings(method="paper")), _costs(WalkSettings())
    print_table(
        "One resolver update (simulated walk): median processor time, and saved state",
        ("after", "paper", "default", "target"),
        [(*row, "about 10 ms") for row in zip(_WALKED_S, paper, default, strict=True)],
    )


if __name__ == "__main__":
    main()
