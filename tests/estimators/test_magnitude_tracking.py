from dataclasses import replace

import numpy as np
import pytest

from benchmarks.magnitudes import errors_m, matched_distance_m, places_m, real_walks, without_phase
from lodewave.estimators.tracking.magnitudes.banded import PathEquations, place_covariances
from lodewave.estimators.tracking.magnitudes.clocks import clock_offset_s
from lodewave.estimators.tracking.magnitudes.paper import smoothed_between_turns
from lodewave.estimators.tracking.scenes import track_scene
from lodewave.formats.scene import read_scene
from lodewave.inputs import Area, Start
from lodewave.simulation.rooms import ROUTES_M, Journey, Room, room_scene
from lodewave_core import InputError

L_WALK = Journey.along(ROUTES_M["L"], 0.8)


def with_packets(scene, choose):
    """`choose(number, t_s)` gives each receiver's new times and which packets it keeps."""
    receivers = []
    for number, one in enumerate(scene.receivers):
        t_s, kept = choose(number, one.capture.t_s)
        receivers.append(replace(one, capture=replace(one.capture, t_s=t_s[kept], csi=one.capture.csi[kept])))
    return replace(scene, receivers=tuple(receivers))


@pytest.fixture(scope="module")
def scene():
    return room_scene(Room(), L_WALK, 1)


@pytest.fixture(scope="module")
def walks(data_dir, tmp_path_factory):
    return [(read_scene(file), path_m) for file, path_m in real_walks(tmp_path_factory.mktemp("w")).values()]


@pytest.mark.parametrize("measure", ["passive", "active"])
def test_the_papers_room_without_speed_or_heading(measure):
    means_m = []
    for seed, route_m in enumerate(ROUTES_M.values()):
        journey = Journey.along(route_m, 0.8)
        result = track_scene(room_scene(Room(measure), journey, seed))
        assert result.status == "ok"
        assert result.speed_mps == pytest.approx(0.8, rel=0.03)
        means_m.append(errors_m(result, journey).mean())
    assert np.mean(means_m) < 0.06


def test_the_paper_follows_too_but_less_closely(scene):
    paper, default = (track_scene(scene, method=method) for method in ("paper", "default"))
    assert 2 * errors_m(default, L_WALK).mean() < errors_m(paper, L_WALK).mean() < 0.6


@pytest.mark.parametrize("prepare", [lambda scene: scene, without_phase], ids=["with phase", "magnitudes"])
def test_real_walks(walks, prepare):
    results = [(track_scene(prepare(scene)), path_m) for scene, path_m in walks]
    distances_m = [matched_distance_m(places_m(result), path_m) for result, path_m in results]
    assert {result.status for result, _ in results} == {"ok"}
    assert np.median(distances_m) < 0.25
    assert max(distances_m) < 0.5


def test_a_real_person_standing_still_is_no_motion(walks):
    standing = with_packets(walks[3][0], lambda _, t_s: (t_s, t_s < t_s[0] + 1.25))
    assert track_scene(standing).status == "no_motion"


@pytest.mark.parametrize(
    ("room", "speed_mps"),
    [
        (Room("active", packet_rate_hz=50, subcarriers=1), 0.1),
        (Room(carrier_hz=2.437e9), 0.8),
        (Room(lost_share=0.4), 0.8),
        (Room(antennas=3, with_phase=True), 1.4),
    ],
    ids=["slow robot", "2.4 GHz", "lost packets", "running, with phase"],
)
def test_other_targets_and_radios(room, speed_mps):
    journey = Journey.along(ROUTES_M["L"], speed_mps)
    assert errors_m(track_scene(room_scene(room, journey, 3)), journey).mean() < 0.25


def test_a_target_that_stops_stays_put():
    journey = L_WALK.pausing(3, 3)
    result = track_scene(room_scene(Room(), journey, 2))
    stood_m = places_m(result)[[3.5 < position.t_s < 5.5 for position in result.track]]
    assert np.ptp(stood_m, axis=0).max() < 0.02
    assert errors_m(result, journey).mean() < 0.2


@pytest.mark.parametrize(
    "choose",
    [
        lambda number, t_s: (t_s + 1e5 * number, t_s >= 0),
        lambda number, t_s: (t_s + 0.7 * number, t_s < 10 - 0.5 * number),
        lambda number, t_s: (t_s, (t_s >= 0.6 * number) & (t_s < 8.5 + 0.6 * number)),
        lambda number, t_s: (t_s, abs(t_s - 2 - number) > 0.5),
    ],
    ids=["far clocks", "near clocks", "one clock, started in turn", "outages"],
)
def test_receivers_are_matched_in_time(scene, choose):
    result = track_scene(with_packets(scene, choose))
    assert np.median(errors_m(result, L_WALK)) < 0.15


def test_clocks_are_matched_by_the_packets_rhythm():
    generator = np.random.default_rng(0)
    sent_s = np.arange(4000) / 400 + generator.exponential(2e-4, 4000)
    assert clock_offset_s(sent_s[:3500], sent_s[700:] + 55) == pytest.approx(55, abs=0.003)
    assert clock_offset_s(sent_s, np.arange(4000) / 400 + generator.exponential(2e-4, 4000)) is None


def test_live_positions_do_not_depend_on_later_packets(scene):
    whole = track_scene(scene, live=True)
    early = track_scene(with_packets(scene, lambda _, t_s: (t_s, t_s < 8)), live=True)
    assert len(early.track) > 40
    np.testing.assert_allclose(places_m(early), places_m(whole)[: len(early.track)], atol=1e-3)
    assert errors_m(whole, L_WALK)[-10:].mean() < 0.3


def test_a_wrong_start_is_given_up():
    journey = Journey.along([*ROUTES_M["U"], (2, 6), (2, 2)], 0.8)
    # One walk would be a lottery: the particles' fate turns on the processor's rounding, and some get lost.
    scenes = [replace(room_scene(Room("active"), journey, n), start=Start(6.5, 2, 0.3)) for n in range(5)]
    assert np.median([errors_m(track_scene(one), journey)[-20:].mean() for one in scenes]) < 0.35


def test_a_far_origin_only_shifts_the_track(scene):
    far = replace(
        scene,
        receivers=tuple(replace(one, x_m=one.x_m + 5e5) for one in scene.receivers),
        start=replace(scene.start, x_m=scene.start.x_m + 5e5),
        area=Area(5e5, 0, 5e5 + 8, 8),
        transmitter_m=(5e5, 0.0),
    )
    np.testing.assert_allclose(places_m(track_scene(far)) - (5e5, 0), places_m(track_scene(scene)), atol=0.02)


@pytest.mark.parametrize("room", [Room(), Room(subcarriers=1), Room(antennas=3, with_phase=True)])
@pytest.mark.parametrize("method", ["default", "paper"])
def test_an_empty_room_is_no_motion(room, method):
    still = Journey(np.array([0.0, 20.0]), np.full((2, 2), 4.0))
    result = track_scene(room_scene(room, still, 0), method=method)
    assert (result.status, result.track) == ("no_motion", ())


@pytest.mark.parametrize(
    ("change", "status"),
    [
        (lambda s: replace(s, receivers=s.receivers[:1]), "too_few_receivers"),
        (lambda s: with_packets(s, lambda _, t_s: (t_s, t_s < 0.5)), "too_short"),
        (lambda s: with_packets(s, lambda _, t_s: (t_s, slice(None, None, 20))), "too_few_packets"),
        (lambda s: with_packets(s, lambda _, t_s: (t_s * 0, t_s >= 0)), "too_few_receivers"),
        (
            lambda s: replace(s, receivers=(replace(s.receivers[0], x_m=3, y_m=8), *s.receivers[1:])),
            "poor_fit",
        ),
    ],
)
def test_what_cannot_be_tracked_says_why(scene, change, status):
    result = track_scene(change(scene))
    assert result.status == status
    assert result.message


def test_packets_of_nan_and_zeros_are_passed_over(scene):
    csi = scene.receivers[0].capture.csi.copy()
    csi[::7], csi[3::11] = np.nan, 0
    spoilt = replace(scene.receivers[0], capture=replace(scene.receivers[0].capture, csi=csi))
    assert (
        errors_m(track_scene(replace(scene, receivers=(spoilt, *scene.receivers[1:]))), L_WALK).mean() < 0.15
    )


def test_times_in_microseconds_are_refused(scene):
    with pytest.raises(InputError, match="t_s is in seconds"):
        track_scene(with_packets(scene, lambda _, t_s: (t_s * 1e6, t_s >= 0)))


def test_the_papers_smoothing_keeps_a_turn_sharp():
    psi = np.repeat([[0.2, 1.5, 0.9], [1.0, 0.4, 0.9]], 15, axis=0)
    np.testing.assert_allclose(smoothed_between_turns(psi, 10, live=False), psi)
    psi[:, 1] = 1.5
    assert 0.3 < smoothed_between_turns(psi, 10, live=False)[14, 0] < 0.9


def test_the_banded_solver_agrees_with_a_dense_one():
    generator, equations, dense = np.random.default_rng(0), PathEquations(7), []
    for _ in range(4):
        slopes = generator.normal(size=(5, 6))
        equations.add(slopes, np.ones(5), 1.0)
        dense += [np.pad(row, (2 * at, 8 - 2 * at)) for at, row in enumerate(slopes)]
    change, factor = equations.solve()
    inverse = np.linalg.inv(np.transpose(dense) @ dense)
    np.testing.assert_allclose(change.ravel(), np.linalg.lstsq(dense, np.ones(20))[0], rtol=1e-6)
    np.testing.assert_allclose(place_covariances(factor)[3], inverse[6:8, 6:8], rtol=1e-6)
