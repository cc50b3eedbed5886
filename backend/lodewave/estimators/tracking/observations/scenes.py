"""MUSIC-PF: a track from captures with a time reference."""

from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise

from lodewave.estimators.ranging import RangeMethod, RangeResult, estimate_range
from lodewave.estimators.tracking.observations.tracker import STEP_S, ObservationTracker, TrackMethod
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Capture, Observation, Receiver, Scene
from lodewave_core.errors import InputError

MOST_BURSTS = 100_000


def track_ranges(
    scene: Scene, *, method: TrackMethod = "default", live: bool = False, seed: int = 0
) -> TrackResult:
    """Each receiver gives a range for every 0.2 s in which it heard packets. The captures share a clock."""
    observations, failures = measure_ranges(scene, method)
    missed = Counter((name, failure.status) for name, failure in failures)
    warnings = tuple(
        f"receiver {name}: {count} bursts of packets gave no range ({status})"
        for (name, status), count in missed.items()
    )
    if not observations:
        name, failure = failures[0]
        return TrackResult((), failure.status, f"Receiver {name}: {failure.message}", warnings=warnings)
    tracker = ObservationTracker(
        method=method, seed=seed, area=scene.area, start=scene.start, calibrated_ranges=True
    )
    for observation in observations:
        tracker.add(observation)
    result = tracker.result(live=live)
    return replace(result, warnings=(*warnings, *result.warnings))


def measure_ranges(
    scene: Scene, method: RangeMethod
) -> tuple[list[Observation], list[tuple[str, RangeResult]]]:
    """In time order. Also the bursts that gave none, each with its receiver's name."""
    if scene.measure != "toa":
        raise InputError(f'ranges need a scene with measure = "toa", not "{scene.measure}"')
    _require_one_clock(scene)
    heard = ((one, burst) for one in scene.receivers for burst in one.capture.windows(0.999 * STEP_S))
    bursts = list(islice(heard, MOST_BURSTS + 1))
    if len(bursts) > MOST_BURSTS:
        raise InputError(f"the captures hold more than the limit of {MOST_BURSTS:,} bursts of packets")
    observations, failures = [], []
    for receiver, burst in bursts:
        found = _range(receiver, burst, method)
        if found.range_m is None or found.sd_m is None:
            failures.append((receiver.name, found))
        else:
            place = receiver.name, receiver.x_m, receiver.y_m, receiver.z_m
            t_s = float(burst.t_s[-1])
            observations.append(
                Observation(*place, t_s, range_m=found.range_m, range_sd_m=max(found.sd_m, 1e-3))
            )
    return sorted(observations, key=lambda row: row.t_s or 0.0), failures


def _range(receiver: Receiver, burst: Capture, method: RangeMethod) -> RangeResult:
    if not burst.time_reference:
        # A few packets can look steady by chance, whatever the card does to their delays.
        message = (
            "The capture has no time reference, so it gives the delays between paths, not ranges. Use "
            "synchronised radios, or track from a table of round-trip ranges."
        )
        return RangeResult("no_time_reference", message)
    return estimate_range(burst, method=method, offset_m=receiver.range_offset_m)


def _require_one_clock(scene: Scene) -> None:
    ordered = sorted(scene.receivers, key=lambda receiver: receiver.capture.t_s[0])
    if len(ordered) > 1 and all(
        later.capture.t_s[0] - earlier.capture.t_s[-1] > 1.0 for earlier, later in pairwise(ordered)
    ):
        raise InputError("no two captures overlap in time, so their t_s are not from one clock")
