"""Turning or moving a scene, or changing its clock or its gain, does the same to the answer or nothing."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely
from shapely import affinity

from lodewave import estimators
from lodewave.estimators.fusion import Footfall, Gait, Setting, fuse
from lodewave.inputs import Observation, Route, Start
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.inputs.plan import Plan
from lodewave.simulation import arrays, channels, fixes, rooms, routes, stations
from lodewave_core.angles import turn_deg
from tests.support.fuzzing import seeds
from tests.support.walks import ZIGZAG, Walk

pytestmark = [pytest.mark.parametrize("seed", seeds(1)), pytest.mark.filterwarnings("error::RuntimeWarning")]

UNIX_S = 1.8e9


@dataclass(frozen=True)
class Move:
    """Clockwise round the origin, and then as far as a map grid's coordinates."""

    turn_deg: float
    shift_m: complex

    def place_m(self, x_m, y_m):
        moved = complex(x_m, y_m) * cmath.rect(1, -math.radians(self.turn_deg)) + self.shift_m
        return moved.real, moved.imag

    def __call__(self, thing):
        changes = dict(zip(("x_m", "y_m"), self.place_m(thing.x_m, thing.y_m), strict=True))
        for name in ("bearing_deg", "facing_deg"):
            if getattr(thing, name, None) is not None:
                changes[name] = (getattr(thing, name) + self.turn_deg) % 360
        if isinstance(thing, Observation) and thing.t_s is not None:
            changes["t_s"] = thing.t_s + UNIX_S
        return replace(thing, **changes)

    def miss_m(self, before, after):
        return math.dist(self.place_m(before.x_m, before.y_m), (after.x_m, after.y_m))

    def median_miss_m(self, before, after):
        assert after.status == before.status == "ok"
        times_s = [np.array([one.t_s for one in result.track]) for result in (before, after)]
        nearest = np.abs(times_s[0][:, None] - times_s[0][0] - (times_s[1] - times_s[1][0])).argmin(axis=1)
        return np.median([self.miss_m(a, after.track[b]) for a, b in zip(before.track, nearest, strict=True)])


@pytest.fixture
def move(seed):
    rng = np.random.default_rng(seed)
    return Move(rng.uniform(0, 360), complex(*rng.uniform(-5e6, 5e6, 2)))


def rescaled(capture, seed):
    """Another gain, phase and clock."""
    rng = np.random.default_rng(seed)
    gain = 10 ** rng.uniform(-9, 9) * (np.exp(1j * rng.uniform(0, 6)) if capture.has_phase else 1)
    return replace(capture, csi=capture.csi * gain, t_s=capture.t_s + UNIX_S)


def moved_scene(scene, move, seed):
    return replace(
        scene,
        receivers=tuple(replace(move(one), capture=rescaled(one.capture, seed)) for one in scene.receivers),
        start=scene.start and move(scene.start),
        transmitter_m=scene.transmitter_m and move.place_m(*scene.transmitter_m),
    )


def test_a_walk(move):
    turned = Move(move.turn_deg, 0)
    legs = [((heading_deg + move.turn_deg) % 360, steps) for heading_deg, steps in ZIGZAG]
    before = estimators.resolve_walk(Walk((12, 2)).legs(ZIGZAG).periods).estimate
    after = estimators.resolve_walk(Walk(turned.place_m(12, 2)).legs(legs).periods).estimate
    assert after.status == before.status
    assert turn_deg(before.bearing_deg + move.turn_deg, after.bearing_deg) == pytest.approx(0, abs=2)
    assert after.within_deg == pytest.approx(before.within_deg, rel=0.2)


def test_angles_along_a_route(seed):
    (route,), truth = routes.example_routes(seed)["dominant"]
    before, after = (
        estimators.estimate_angles([one], carrier_hz=truth.carrier_hz, dominant=True)
        for one in (route, Route(route.distance_m[::-1] + 1e4, route.magnitude[::-1] * 1e-9))
    )
    assert before.angles_deg
    assert (after.status, after.angles_deg) == (before.status, pytest.approx(before.angles_deg, abs=0.1))


@pytest.mark.parametrize("method", ["default", "paper"])
def test_a_delay_adds_to_a_range(seed, method):
    capture = channels.example_range_capture(seed)[0]
    delayed = replace(capture, csi=capture.csi * np.exp(-2j * np.pi * capture.subcarrier_hz * 7 / LIGHT_MPS))
    before, after = (
        estimators.estimate_range(one, method=method) for one in (capture, rescaled(delayed, seed))
    )
    assert (after.status, after.range_m) == ("ok", pytest.approx(before.range_m + 7, abs=0.1))


def test_arrays_bearings_and_their_fix(move, seed):
    scene = replace(arrays.example_angle_scene(seed)[0], area=None)
    before, after = estimators.locate_scene(scene), estimators.locate_scene(moved_scene(scene, move, seed))
    for first, second in zip(before.observations, after.observations, strict=True):
        assert turn_deg(first.bearing_deg + move.turn_deg, second.bearing_deg) == pytest.approx(0, abs=0.05)
    assert after.status == before.status
    assert move.miss_m(before, after) < 0.05


@pytest.mark.parametrize("method", ["default", "ml", "paper"])
def test_fixes(move, seed, method):
    for rows in fixes.example_fixes(seed)[0].values():
        before, after = (estimators.locate_fix(one, method=method) for one in (rows, [*map(move, rows)]))
        if "ok" in (before.status, after.status):
            assert move.miss_m(before, after) < 0.25 * math.sqrt(np.trace(before.covariance_m2))
            # It is summed on a grid, which does not turn with the scene.
            assert np.trace(after.covariance_m2) == pytest.approx(np.trace(before.covariance_m2), rel=0.6)


def test_coverage(move, seed):
    places_m = np.random.default_rng(seed).uniform(0, 20, (4, 2))
    layout = [Observation(str(at), *place, sd_deg=3, range_sd_m=1) for at, place in enumerate(places_m)]
    bound_m = estimators.cramer_rao_bound_m([*map(move, layout)], *move.place_m(7, 9))
    assert bound_m == pytest.approx(estimators.cramer_rao_bound_m(layout, 7, 9), rel=1e-6)
    shifted = [*map(Move(0, move.shift_m), layout)]
    before, after = (estimators.map_coverage(one, cells=20) for one in (layout, shifted))
    assert after.median_m == pytest.approx(before.median_m, rel=0.02)


def test_a_track_of_measurements(move, seed):
    rows = stations.example_timed_measurements(seed)[0][:150]
    before, after = estimators.track_observations(rows), estimators.track_observations(map(move, rows))
    assert move.median_miss_m(before, after) < 0.2


def test_a_track_of_magnitudes(move, seed):
    journey = rooms.Journey.along(rooms.ROUTES_M["U"][:3], speed_mps=0.8)
    scene = replace(rooms.room_scene(rooms.Room("passive"), journey, seed, start_radius_m=0.3), area=None)
    before, after = estimators.track_scene(scene), estimators.track_scene(moved_scene(scene, move, seed))
    assert move.median_miss_m(before, after) < 0.4


def test_fusion_with_walls(move, seed):
    def fused(move, origin_s):
        floor = affinity.rotate(shapely.box(0, 0, 3, 30), -move.turn_deg, origin=(0, 0))
        plan = Plan(affinity.translate(floor, move.shift_m.real, move.shift_m.imag))
        steps = tuple(Footfall(origin_s + at / 2, 0.7, 8) for at in range(1, 25))
        ranges = [
            Observation("a", *move.place_m(1.5, 0), 0, origin_s + t, range_m=1 + 1.4 * t) for t in range(12)
        ]
        setting = Setting(plan, north_deg=-move.turn_deg, start=move(Start(1.5, 1)))
        return fuse([Gait(origin_s, origin_s + 12, steps)], ranges, setting, seed=seed)

    assert move.median_miss_m(fused(Move(0, 0), 0), fused(move, UNIX_S)) < 0.3
