"""NaN, zeros, duplicates and extremes give a status or an `InputError`: no crash, NaN or false confidence."""

import functools
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lodewave import estimators
from lodewave.estimators.fusion import Footfall, FusedTracker, Gait, Setting, fuse
from lodewave.inputs import Area, Observation, Route, Start
from lodewave.inputs.plan import Plan
from lodewave.simulation import arrays, channels, rooms, routes
from lodewave_core import InputError, PathLoss, Period, Reading, Step, WalkSettings
from tests.support.fuzzing import SCALE, is_finite, seeds

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def spiked(values, spike):
    changed = values.astype(np.result_type(values, np.float64))
    changed.flat[changed.size // 2] = spike
    return changed


def noise(values):
    parts = np.random.default_rng(0).normal(size=(2, *values.shape))
    return parts[0] + 1j * parts[1] if np.iscomplexobj(values) else np.hypot(*parts)


EMPTY = {"zeros": np.zeros_like, "nan": lambda values: values * np.nan, "noise": noise}
"""These leave nothing to measure."""
HARMLESS = {
    "tiny": lambda values: values * np.float64(1e-200),
    "huge": lambda values: values * np.float64(1e200),
    "one nan": lambda values: spiked(values, np.nan),
    "one infinity": lambda values: spiked(values, np.inf),
    "one spike": lambda values: spiked(values, 1e300),
}
"""These leave the answer in the data."""
RESHAPED = {
    "ones": lambda one: replace(one, csi=np.ones_like(one.csi)),
    "integers": lambda one: replace(one, csi=np.abs(one.csi).astype(np.int8)),
    "one packet": lambda one: replace(one, csi=one.csi[:1], t_s=one.t_s[:1]),
    "one packet repeated": lambda one: replace(one, csi=one.csi[:1].repeat(len(one.t_s), axis=0)),
    "one subcarrier": lambda one: replace(one, csi=one.csi[..., :1], subcarrier_hz=one.subcarrier_hz[:1]),
    "one time": lambda one: replace(one, t_s=one.t_s * 0),
    "nanoseconds apart": lambda one: replace(one, t_s=one.t_s * 1e-9),
    "ages apart": lambda one: replace(one, t_s=one.t_s * 1e200),
    "subcarrier numbers": lambda one: replace(one, subcarrier_hz=np.arange(len(one.subcarrier_hz))),
    "narrow": lambda one: replace(one, subcarrier_hz=one.subcarrier_hz * 1e-200),
    "wide": lambda one: replace(one, subcarrier_hz=one.subcarrier_hz * 1e200),
}


def outcome(estimate, *arguments, **options):
    """None if the input is refused."""
    try:
        result = estimate(*arguments, **options)
    except InputError:
        return None
    assert is_finite(result), result
    assert getattr(result, "status", "ok") == "ok" or result.message
    return result


def spoilt(capture, how):
    return (
        RESHAPED[how](capture)
        if how in RESHAPED
        else replace(capture, csi=(EMPTY | HARMLESS)[how](capture.csi))
    )


def is_confident(result):
    return result is not None and result.status == "ok"


@pytest.mark.parametrize("method", ["default", "paper"])
@pytest.mark.parametrize("how", EMPTY | HARMLESS | RESHAPED)
def test_a_range(how, method):
    capture, truth = channels.example_range_capture(0)
    result = outcome(lambda: estimators.estimate_range(spoilt(capture, how), method=method))
    if (
        is_confident(result) and method == "default" and how != "ones"
    ):  # A flat channel is a range of nothing.
        assert how not in EMPTY
        assert result.range_m == pytest.approx(truth["range_m"], abs=max(1.5, 3 * result.sd_m))


@functools.cache
def array():
    receiver = arrays.example_angle_scene(0)[0].receivers[0]
    capture = replace(receiver.capture, csi=receiver.capture.csi[:20], t_s=receiver.capture.t_s[:20])
    return receiver, capture, estimators.estimate_bearing(capture, receiver).bearing_deg


@pytest.mark.parametrize("how", EMPTY | HARMLESS | RESHAPED)
def test_a_bearing_and_a_calibration(how):
    receiver, capture, bearing_deg = array()
    for method in ("default", "paper") if SCALE > 1 else ("default",):
        result = outcome(
            lambda m=method: estimators.estimate_bearing(spoilt(capture, how), receiver, method=m)
        )
        if is_confident(result) and how != "ones":
            assert how not in EMPTY
            assert result.bearing_deg == pytest.approx(bearing_deg, abs=max(3, 3 * result.sd_deg))
    calibration = outcome(lambda: estimators.calibrate_phase(spoilt(capture, how), receiver, bearing_deg))
    assert not (how in EMPTY and is_confident(calibration))


@functools.cache
def room(measure):
    return rooms.room_scene(rooms.Room(measure), rooms.Journey.along([(3, 3), (4.5, 3.5)], speed_mps=0.8), 0)


@pytest.mark.parametrize("measure", ["passive", "active"] if SCALE > 1 else ["passive"])
@pytest.mark.parametrize("how", EMPTY | HARMLESS | RESHAPED)
def test_a_track_of_magnitudes(how, measure):
    def track(scene):
        receivers = tuple(replace(one, capture=spoilt(one.capture, how)) for one in scene.receivers)
        return estimators.track_scene(replace(scene, receivers=receivers))

    result = outcome(track, room(measure))
    assert not (how in (*EMPTY, "ones", "one packet repeated", "one time") and is_confident(result))


@pytest.mark.parametrize("method", ["default", "paper"])
@pytest.mark.parametrize("how", [*EMPTY, *HARMLESS, "ones", "one place", "two places"])
def test_angles(how, method):
    (route,), truth = routes.example_routes(0)["dominant"]
    places_m = {"one place": route.distance_m * 0, "two places": route.distance_m > 0.5}.get(
        how, route.distance_m
    )
    magnitude = (EMPTY | HARMLESS | {"ones": np.ones_like}).get(how, np.copy)(route.magnitude)
    options = {"carrier_hz": truth.carrier_hz, "dominant": True, "method": method}
    result = outcome(lambda: estimators.estimate_angles([Route(places_m, magnitude)], **options))
    if is_confident(result) and method == "default":  # The paper's takes any peak for a source.
        assert how in HARMLESS
        assert all(min(abs(np.subtract(result.angles_deg, one))) < 5 for one in truth.angles_deg)


def odd_rows(rng, timed):
    """Values from the ends of what an `Observation` admits, with receivers on top of each other."""
    rows, times_s = [], rng.choice([(0,), (0, 1e-9, 1), (0, 1, 2, 3), (-1e11, 0, 1e11), (1.8e9, 1.8e9 + 2)])
    places_m = rng.choice([(0,), (0, 1e-9), (0, 5, 10), (0, 5, 10), (0, 10, 1e7), (-1e7, 1e7)])
    for _ in range(rng.choice([0, 1, 2, 3, 8])):
        values = {
            "bearing_deg": (0, 90, 180, 45, -720),
            "sd_deg": (1e-6, 3, 180),
            "range_m": (0, -1e3, 1e-9, 5, 1e5),
            "range_sd_m": (1e-6, 1, 1e5),
            "rssi_dbm": (-150, -50, 0, 50),
        }
        chosen = {name: rng.choice(choices) for name, choices in values.items() if rng.random() < 0.5}
        place_m = rng.choice(places_m), rng.choice(places_m), rng.choice([0, 0, 0, 2, 1e4])
        row = Observation(rng.choice("abcd"), *place_m, rng.choice(times_s) if timed else None, **chosen)
        rows += [row] * rng.choice([1, 1, 3])
    return sorted(rows, key=lambda row: row.t_s or 0)


def odd_surroundings(rng):
    areas = (Area(0, 0, 10, 10), Area(0, 0, 1e-9, 1e-9), Area(-1e7, -1e7, 1e7, 1e7), Area(0, 0, 1e7, 1e-3))
    losses = (PathLoss(-110, 0.5, 0, 0, 0, 1), PathLoss(20, 8, 30, 100, 10, -1))
    return {"area": rng.choice([None, None, None, *areas]), "path_loss": rng.choice([None, None, *losses])}


def odd_start(rng):
    return rng.choice([None, None, Start(0, 0, 0), Start(5, 5), Start(1e7, 1e7, 1e4)])


def odd_fix(rng):
    prior = rng.choice([None, None, estimators.GaussianPrior(0, 0, 1)])
    method = rng.choice(["default", "default", "ml", "paper"])
    return estimators.locate_fix(odd_rows(rng, False), method=method, prior=prior, **odd_surroundings(rng))


def odd_coverage(rng):
    result = estimators.map_coverage(odd_rows(rng, False), area=odd_surroundings(rng)["area"], cells=5)
    assert not np.isnan(result.bound_m).any()
    return replace(result, bound_m=None)  # It is infinite where nothing can be located.


def odd_track(rng):
    options = {"method": rng.choice(["default", "default", "paper"]), "live": rng.random() < 0.5}
    return estimators.track_observations(
        odd_rows(rng, True), start=odd_start(rng), **options, **odd_surroundings(rng)
    )


def odd_fusion(rng):
    floors = (shapely.box(0, 0, 10, 10), shapely.box(0, 0, 10, 1e-6), shapely.box(0, 0, 0.01, 0.01))
    plan = rng.choice([None, None, Plan(), Plan(floors[0], floors[:1]), *map(Plan, floors)])
    setting, rows = Setting(plan, start=odd_start(rng), **odd_surroundings(rng)), odd_rows(rng, True)
    step = Footfall(rng.choice([0, 1, 9]), rng.choice([0, 0.7, 3]), rng.choice([None, 0, 720]))
    gait = Gait(
        0, rng.choice([0, 3, 1e11]), (step,) * rng.choice([0, 1, 9]), rng.random() < 0.7, rng.choice([0, 180])
    )
    gaits = [gait] * rng.choice([0, 1, 2])
    if rng.random() < 0.5:
        return fuse(gaits, rows, setting)
    tracker = FusedTracker(setting)
    return tracker.advance(gaits, rows, rng.choice([0, 3, 1e11])), tracker.verdict()


def odd_walk(rng):
    periods, t_s = [], 0.0
    for index in range(rng.choice([0, 1, 4, 12])):
        start_s = t_s + rng.choice([0, 0, 0, 1e4])
        t_s, heading_deg = start_s + rng.choice([0, 3, 3, 600]), rng.choice([None, 0, 90, 360])
        steps = (Step(t_s, rng.choice([0, 1e-300, 0.7, 3]), heading_deg),) * rng.choice([0, 0, 1, 5, 2000])
        reading = Reading(
            t_s, rng.choice([-126, -50, -1]), rng.choice([None, "a"]), rng.choice([None, 1, 1e5])
        )
        sd_deg, readings = rng.choice([None, 0, 180]), (reading,) * rng.choice([0, 1, 1, 50])
        periods.append(Period(index, start_s, t_s, steps, heading_deg, sd_deg, readings, rng.random() < 0.9))
    path_loss = odd_surroundings(rng)["path_loss"] or PathLoss()
    return estimators.resolve_walk(
        periods, WalkSettings(method=rng.choice(["default", "paper"]), path_loss=path_loss)
    )


@pytest.mark.parametrize("seed", seeds(12))
@pytest.mark.parametrize("estimate", [odd_fix, odd_coverage, odd_track, odd_fusion, odd_walk])
def test_extremes(estimate, seed):
    outcome(estimate, random.Random(seed))


def test_a_miss_of_countless_deviations_does_not_overflow():
    outcome(odd_track, random.Random(318))


@pytest.mark.parametrize("kind", [{"bearing_deg": 40}, {"range_m": 5}, {"rssi_dbm": -60}])
def test_repeating_a_measurement_from_one_place_does_not_locate(kind):
    rows = [Observation(name, 1, 2, t_s=at // 4, **kind) for at, name in enumerate("abcd" * 8)]
    assert not is_confident(outcome(estimators.locate_fix, rows[:4]))
    assert not is_confident(outcome(estimators.track_observations, rows))
    assert not is_confident(outcome(fuse, [], rows, Setting()))
