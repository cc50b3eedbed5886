"""A track from a whole table of measurements."""

from collections.abc import Iterable

from lodewave.estimators.tracking.observations.tracker import ObservationTracker, TrackMethod
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Area, Observation, Start
from lodewave_core.pathloss import PathLoss


def track_observations(
    observations: Iterable[Observation],
    *,
    method: TrackMethod = "default",
    live: bool = False,
    seed: int = 0,
    area: Area | None = None,
    start: Start | None = None,
    path_loss: PathLoss | None = None,
) -> TrackResult:
    """From timed ranges, bearings and signal strengths, in any mix and any order.

    With `live`, each position rests only on what was measured until then.
    """
    tracker = ObservationTracker(method=method, seed=seed, area=area, start=start, path_loss=path_loss)
    for observation in sorted(observations, key=lambda row: row.t_s or 0.0):
        tracker.add(observation)
    return tracker.result(live=live)
