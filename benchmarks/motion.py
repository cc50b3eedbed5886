"""Steps, heading and dead reckoning, each beside the paper's method: `python -m benchmarks.motion`."""

import math
import time
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from benchmarks import recordings
from benchmarks.recordings import CapturedWalk, CountedWalk, Rows, SurveyedWalk
from benchmarks.report import DATA_DIR, print_table
from lodewave.formats import read_walk
from lodewave_core.measurements import Step
from lodewave_core.periods import PeriodRecorder
from lodewave_core.reckoning import DeadReckoner
from lodewave_core.samples import MotionSample, Sample
from lodewave_core.settings import Method, WalkSettings

_METHODS: tuple[Method, ...] = ("paper", "default")
_MUSEUM_HANDLING_S = 55.0


def steps_of(samples: Iterable[Sample], method: Method) -> list[Step]:
    recorder = PeriodRecorder(WalkSettings(method=method))
    periods = [period for sample in samples for period in recorder.add(sample)] + recorder.finish()
    return [step for period in periods for step in period.steps]


def step_count(accel: Rows, method: Method) -> int:
    return len(steps_of(recordings.motion_samples("accel", accel), method))


def resampled(accel: Rows, rate_hz: float) -> Rows:
    """With no anti-alias filter, each time off by up to 40% of the interval, and one sample in 50 lost."""
    rng = np.random.default_rng(0)
    t_s = np.arange(accel[0, 0], accel[-1, 0], 1 / rate_hz)
    t_s = (t_s + rng.uniform(0, 0.8 / rate_hz, len(t_s)))[rng.random(len(t_s)) > 0.02]
    return np.column_stack([t_s, *(np.interp(t_s, accel[:, 0], axis) for axis in accel[:, 1:].T)])


def count_errors_percent(walks: list[CountedWalk], method: Method, rate_hz: float | None = None) -> Rows:
    counts = [step_count(resampled(walk.accel, rate_hz) if rate_hz else walk.accel, method) for walk in walks]
    return np.array(
        [100 * abs(count / walk.true_steps - 1) for count, walk in zip(counts, walks, strict=True)]
    )


def short_legs_counted_percent(accel: Rows, steps: int, method: Method) -> float:
    """Cuts a steady walk into legs of so many steps, each faded in and out between two stops."""
    t_s, axes = accel[:, 0], accel[:, 1:]
    rate_hz = len(t_s) / (t_s[-1] - t_s[0])
    troughs, _ = find_peaks(-gaussian_filter1d(np.linalg.norm(axes, axis=1), 0.12 * rate_hz))
    cuts = troughs[10:-10:steps]
    exact = []
    for first, last in pairwise(cuts):
        near = (t_s > t_s[first] - 2) & (t_s < t_s[last] + 2)
        fade = np.interp(t_s[near], [t_s[first], t_s[first] + 0.2, t_s[last] - 0.2, t_s[last]], [0, 1, 1, 0])
        gravity = axes[first:last].mean(axis=0)
        leg = np.column_stack([t_s[near], gravity + fade[:, None] * (axes[near] - gravity)])
        exact.append(step_count(leg, method) == steps)
    return 100 * float(np.mean(exact))


def heading_errors_deg(walk: CapturedWalk, method: Method) -> Rows:
    compass = PeriodRecorder(WalkSettings(method=method)).compass
    add = {"accel": compass.add_accel, "gyro": compass.add_gyro, "mag": compass.add_mag}
    errors_deg, position = [], 0
    for true_s, true_deg in walk.truth.tolist():
        while position < len(walk.samples) and walk.samples[position].t_s <= true_s:
            t_s, sensor, x, y, z = walk.samples[position]
            add[sensor](t_s, x, y, z)
            position += 1
        heading_deg = compass.heading_deg
        errors_deg.append(180 if heading_deg is None else abs((heading_deg - true_deg + 180) % 360 - 180))
    return np.array(errors_deg)


def waypoint_errors_m(walks: Iterable[SurveyedWalk], method: Method) -> Rows:
    """At every waypoint but the first, which is given. The walker is where the latest step ended."""
    errors_m = []
    for surveyed in walks:
        track = DeadReckoner().advance(steps_of(surveyed.walk.samples(), method))
        places_m = np.array([(0.0, 0.0), *((point.x_m, point.y_m) for point in track)])
        taken = np.searchsorted([point.t_s for point in track], surveyed.waypoints[:, 0], side="right")
        offsets_m = places_m[taken] - surveyed.waypoints[:, 1:]
        errors_m.append(np.linalg.norm(offsets_m[1:] - offsets_m[0], axis=1))
    return np.concatenate(errors_m)


def corridor_loop(data_dir: Path, method: Method) -> DeadReckoner:
    reckoner = DeadReckoner()
    reckoner.advance(
        steps_of(read_walk(data_dir / "app-exports" / "phyphox-corridor-loop").samples(), method)
    )
    return reckoner


def steps_while_waved(walks: Iterable[SurveyedWalk], method: Method) -> int:
    """Each museum log begins with the phone waved about to calibrate it, and then held still."""
    steps = (step for surveyed in walks for step in steps_of(surveyed.walk.samples(), method))
    return sum(step.t_s < _MUSEUM_HANDLING_S for step in steps)


def _minute_of_circling(start_s: float) -> Iterator[MotionSample]:
    rate_radps = 0.1
    for t_s in (start_s + np.arange(3000) / 50).tolist():
        turned_rad = rate_radps * t_s
        yield MotionSample(t_s, "accel", 0.0, 0.0, 9.81 + 2 * math.sin(2 * math.pi * 1.8 * t_s))
        yield MotionSample(t_s, "gyro", 0.0, 0.0, rate_radps)
        yield MotionSample(t_s, "mag", 20 * math.sin(turned_rad), 20 * math.cos(turned_rad), -42.0)


def _processor_s_for_an_hour(method: Method) -> float:
    recorder, total_s = PeriodRecorder(WalkSettings(method=method)), 0.0
    for minute in range(60):
        samples = list(_minute_of_circling(60.0 * minute))
        began_s = time.process_time()
        for sample in samples:
            recorder.add(sample)
        total_s += time.process_time() - began_s
    return total_s


def _figures(data_dir: Path, method: Method) -> Iterator[tuple[str, str, str, str]]:
    """Each is what was measured, the kind of data, the target and the figure."""
    oxford = list(recordings.oxford_walks(data_dir))
    for rate_hz in (None, 20, 50, 200):
        errors = count_errors_percent(oxford, method, rate_hz)
        kind = f"real, resampled to {rate_hz} Hz" if rate_hz else "real"
        figure = f"{errors.mean():.1f}%, {errors.max():.1f}%"
        yield "oxford-steps: count error, mean and worst", kind, "1.5%, 4%", figure
    in_hand = next(walk.accel for walk in oxford if "hand" in walk.name)
    figure = ", ".join(f"{short_legs_counted_percent(in_hand, steps, method):.0f}%" for steps in (3, 4))
    yield "oxford-steps in hand: legs of 3 and 4 steps exact", "real, stops simulated", "", figure

    for disturbed, label, target in ((False, "clean", "4°"), (True, "disturbed", "5°")):
        walks = recordings.tyrex_walks(data_dir, disturbed=disturbed)
        median_deg = np.median(np.concatenate([heading_errors_deg(walk, method) for walk in walks]))
        yield f"tyrex-attitude, {label}: median heading error", "real", target, f"{median_deg:.1f}°"

    museum = list(recordings.museum_walks(data_dir))
    malls = map(recordings.mall_walk, recordings.mall_paths(data_dir))
    for name, surveyed, target in (("ilc2020-mall-walks", malls, "3.0 m, 6.5 m"), ("ipin2023", museum, "")):
        median_m, p80_m = np.percentile(waypoint_errors_m(surveyed, method), [50, 80])
        yield f"{name}: waypoints, median and p80", "real", target, f"{median_m:.2f} m, {p80_m:.2f} m"

    loop = corridor_loop(data_dir, method)
    figure = f"{loop.steps}, {loop.distance_m:.0f} m, {math.hypot(loop.x_m, loop.y_m):.1f} m"
    yield "phyphox loop: steps, length, gap at the end", "real", "168, 116 m, 0 m", figure
    yield "ipin2023: steps while the phone is waved", "real", "0", str(steps_while_waved(museum, method))
    turned = step_count(recordings.turned_iphone(data_dir), method)
    yield "iPhone being turned: steps", "real, gravity added", "0", str(turned)
    yield "an hour at 50 Hz: processor time", "simulated", "10 s", f"{_processor_s_for_an_hour(method):.1f} s"


def main() -> None:
    paper, default = (list(_figures(DATA_DIR, method)) for method in _METHODS)
    rows = [
        (what, kind, theirs, ours, target)
        for (what, kind, target, theirs), (*_, ours) in zip(paper, default, strict=True)
    ]
    print_table("Steps and heading", ("figure", "data", "paper", "default", "target"), rows)


if __name__ == "__main__":
    main()
