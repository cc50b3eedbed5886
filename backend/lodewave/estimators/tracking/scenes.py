"""A track from a scene of any kind."""

from collections import Counter
from dataclasses import replace
from typing import get_args

from lodewave.estimators.bearings import ArrayBearing, estimate_bearing
from lodewave.estimators.tracking.magnitudes.scenes import track_magnitudes
from lodewave.estimators.tracking.observations import track_observations, track_ranges
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Observation, Scene
from lodewave_core import InputError
from lodewave_core.settings import Method

_BEARING_WINDOW_S = 0.5
_MOST_WINDOWS = 50_000


def track_scene(
    scene: Scene, *, method: Method = "default", live: bool = False, seed: int = 0
) -> TrackResult:
    """With `live`, each position rests only on the packets heard until then."""
    if method not in get_args(Method):
        raise InputError(f"method must be one of {', '.join(get_args(Method))}, not {method!r}")
    if scene.measure == "toa":
        return track_ranges(scene, method=method, live=live, seed=seed)
    if scene.measure == "angle":
        return _track_bearings(scene, method, live, seed)
    return track_magnitudes(scene, method=method, live=live, seed=seed)


def _track_bearings(scene: Scene, method: Method, live: bool, seed: int) -> TrackResult:
    spans = [(one.capture.t_s[0], one.capture.t_s[-1]) for one in scene.receivers]
    one_clock = max(first_s for first_s, _ in spans) <= min(last_s for _, last_s in spans)
    windows = [(one, part) for one in scene.receivers for part in one.capture.windows(_BEARING_WINDOW_S)]
    if len(windows) > _MOST_WINDOWS:
        raise InputError(f"the captures hold more than the limit of {_MOST_WINDOWS:,} half seconds in all")
    observations: list[Observation] = []
    failures: list[ArrayBearing] = []
    for receiver, part in windows:
        carrier_hz = scene.carrier_hz_of(receiver)
        found = estimate_bearing(part, receiver, carrier_hz=carrier_hz, method=method, area=scene.area)
        t_s = float(part.t_s[-1] - (min(spans)[0] if one_clock else receiver.capture.t_s[0]))
        observations += [replace(row, t_s=t_s) for row in found.observations]
        failures += [] if found.observations else [found]
    warnings = [] if one_clock else ["the clocks differ, and are matched by their first packets"]
    for (name, status), count in Counter((one.receiver, one.status) for one in failures).items():
        warnings.append(f"receiver {name}: {count} half seconds gave no bearing ({status})")
    if not observations:
        message = f"Receiver {failures[0].receiver}: {failures[0].message}"
        return TrackResult((), failures[0].status, message, warnings=tuple(warnings))
    result = track_observations(
        observations, method=method, live=live, seed=seed, area=scene.area, start=scene.start
    )
    return replace(result, warnings=(*warnings, *result.warnings))
