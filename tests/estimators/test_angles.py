from dataclasses import replace

import numpy as np
import pytest

from benchmarks.angles import CHANGES, TWO_ROUTES, all_paper_scenes, paper_scenes, score
from lodewave.estimators.angles import estimate_angles, route_from_capture
from lodewave.estimators.angles.aperture import Aperture
from lodewave.estimators.angles.model import Fits, Model
from lodewave.estimators.angles.paper import all_beat_sets
from lodewave.formats.captures import read_capture
from lodewave.inputs import Capture, Route
from lodewave.inputs.limits import LIGHT_MPS
from lodewave.simulation.routes import RouteScene, simulate_routes
from lodewave_core import InputError

CARRIER_HZ = 5.24e9
WAVELENGTH_M = LIGHT_MPS / CARRIER_HZ
ACTIVE = RouteScene((66.42, 120.0, 143.13), (0.9, 1.1, 0.8), (25.0,))
PASSIVE = RouteScene((45.0, 69.0, 90.0), (0.25, 0.2, 0.22))


def routes_of(scene, seed=0):
    return simulate_routes(scene, np.random.default_rng(seed))


def solved(scene, seed=0, **options):
    settings = {"carrier_hz": scene.carrier_hz, "tilts_deg": scene.tilts_deg, "dominant": not scene.tilts_deg}
    return estimate_angles(routes_of(scene, seed), **(settings | options))


@pytest.mark.parametrize("scene", [ACTIVE, PASSIVE, RouteScene((90.0, 120.0), (1.0, 1.0), (25.0,))])
def test_exact_magnitudes_give_exact_angles_and_powers(scene):
    result = solved(replace(scene, echoes=0, snr_db=200))
    assert result.status == "ok"
    assert result.angles_deg == pytest.approx(scene.angles_deg, abs=0.02)
    assert result.power_db == pytest.approx(20 * np.log10(scene.amplitudes), abs=0.2)


def test_the_geometry_is_that_of_transmitters_placed_on_a_floor():
    """Independent of the simulator: the second route turns clockwise, away from sources on the left."""
    sources = 500 * np.exp(1j * np.radians([0, 50, 105]))
    distance_m = np.linspace(0, 1, 400)
    routes = []
    for heading in np.radians([0, -30]):
        ranges_m = np.abs(sources - distance_m[:, None] * np.exp(1j * heading))
        routes.append(
            Route(distance_m, np.abs(np.exp(-2j * np.pi * ranges_m / WAVELENGTH_M) @ [1, 1.2, 0.8]))
        )
    result = estimate_angles(routes, carrier_hz=CARRIER_HZ, tilts_deg=[30])
    assert (result.status, result.warnings) == ("ok", ())
    assert result.angles_deg == pytest.approx([50, 105], abs=0.1)
    flipped = estimate_angles(routes, carrier_hz=CARRIER_HZ, tilts_deg=[-30])
    assert flipped.angles_deg == pytest.approx([50, 105], abs=0.1)
    assert "wrong sign" in flipped.warnings[0]


def test_error_and_stated_deviation_are_at_the_bound_for_a_tone():
    scene = RouteScene((90.0,), (0.25,), echoes=0, samples=400)
    noise_variance = (1 + 0.25**2) / 100 / 2
    bound_deg = np.degrees(np.sqrt(24 * noise_variance / (0.25**2 * 400)) * WAVELENGTH_M / (2 * np.pi))
    results = [solved(scene, seed) for seed in range(40)]
    errors = [result.angles_deg[0] - 90 for result in results]
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx(bound_deg, rel=0.3)
    assert np.mean([result.sd_deg for result in results]) == pytest.approx(bound_deg, rel=0.3)


def test_the_slopes_are_those_of_the_cost():
    rng = np.random.default_rng(0)
    apertures = [
        Aperture.of(route, WAVELENGTH_M, tilt)
        for route, tilt in zip(routes_of(ACTIVE), (0, 0.4), strict=True)
    ]
    model = Model(apertures, curved=True)
    amplitudes = (rng.normal(size=(1, 2, 3)) + 1j * rng.normal(size=(1, 2, 3))) / 2
    fits = Fits.starting_at(np.array([[0, 1.1, 2.0]]), amplitudes)
    slope = model.normal_equations(fits)[1][0]
    for index, step in list(enumerate(3e-4 * np.eye(len(slope))))[1:]:
        up, down = (model.normal_equations(model._moved(fits, sign * step[None]))[2][0] for sign in (1, -1))
        assert (down - up) / 12e-4 == pytest.approx(slope[index], rel=0.02, abs=1e-3)


def test_the_papers_angles_are_found_more_often_than_by_its_method():
    scenes = all_paper_scenes(48, np.random.default_rng(1))
    ours, paper = score(scenes, "default", 1), score(scenes, "paper", 1)
    assert ours.right_count >= 0.95 > paper.right_count > 0.6
    assert ours.error_deg < 0.08
    assert paper.error_deg < 0.4
    assert ours.within_two_sd > 0.85


@pytest.mark.parametrize("change", [name for name in CHANGES if "echoes" not in name])
def test_accuracy_holds_in_other_conditions(change):
    rng = np.random.default_rng(2)
    found = score([CHANGES[change](scene, rng) for scene in all_paper_scenes(8, rng)], "default", 2)
    assert found.right_count >= 7 / 8
    assert found.error_deg < 0.25


def test_one_route_lists_the_mirror_solution_too():
    scene = replace(ACTIVE, tilts_deg=())
    for method in ("default", "paper"):
        result = solved(scene, dominant=False, method=method)
        assert result.status == "ambiguous"
        assert np.array(sorted(result.solutions_deg)) == pytest.approx(
            np.array([(45.57, 101.54, 143.13), scene.angles_deg]), abs=0.6
        )
        assert result.max_tilt_deg == pytest.approx(36.9, abs=0.6)


def test_algorithm_1_finds_both_sets_of_a_homometric_pair():
    first, second = np.array([0, 1, 4, 10, 12, 17]), np.array([0, 1, 8, 11, 13, 17])
    distances = np.unique(np.abs(first[:, None] - first))[:0:-1].astype(float)
    found = {tuple(points) for points in all_beat_sets(distances, 6, 0.1)}
    assert found == {tuple(np.sort(points)[1:]) for points in (first, second, 17 - first, 17 - second)}


def test_three_routes_of_different_gains_and_origins():
    scene = replace(ACTIVE, tilts_deg=(15.0, 30.0))
    routes = [
        Route(route.distance_m[::-1] + 7 * number, route.magnitude[::-1] * gain)
        for number, (route, gain) in enumerate(zip(routes_of(scene), (1e-200, 1, 1e200), strict=True))
    ]
    result = estimate_angles(routes, carrier_hz=CARRIER_HZ, tilts_deg=scene.tilts_deg)
    assert result.angles_deg == pytest.approx(scene.angles_deg, abs=0.3)


def test_spikes_a_hole_and_a_drifting_gain_do_no_harm():
    (route,) = routes_of(PASSIVE)
    magnitude = route.magnitude * (1 + 0.3 * route.distance_m)
    magnitude[::47] *= 6
    kept = np.abs(route.distance_m - 0.4) > 0.06
    result = estimate_angles([Route(route.distance_m[kept], magnitude[kept], CARRIER_HZ)], dominant=True)
    assert result.status == "ok"
    assert result.angles_deg == pytest.approx(PASSIVE.angles_deg, abs=0.4)


def test_a_slightly_wrong_tilt_is_corrected_and_a_very_wrong_one_named():
    assert (
        score(list(paper_scenes(3, np.random.default_rng(0), TWO_ROUTES)), "default", 0, 2.0).error_deg < 0.2
    )
    (warning,) = solved(ACTIVE, tilts_deg=[27]).warnings
    assert float(warning.split("tilt of ")[1].split("°")[0]) == pytest.approx(25, abs=0.3)
    assert solved(ACTIVE, tilts_deg=[45]).status == "routes_disagree"


def test_the_floor_says_what_counts_as_a_source():
    scene = RouteScene((60.0, 110.0), (0.3, 0.04), echoes=0)
    result = solved(scene)
    assert result.angles_deg == pytest.approx([60], abs=0.3)
    assert result.echoes[0].angle_deg == pytest.approx(110, abs=1)
    assert solved(scene, floor_db=22).angles_deg == pytest.approx(scene.angles_deg, abs=1)


@pytest.mark.parametrize(
    ("scene", "status"),
    [
        (replace(PASSIVE, length_m=0.15), "route_too_short"),
        (RouteScene((90.0, 92.0), (1.0, 0.9), (25.0,), echoes=0), "route_too_short"),
        (replace(PASSIVE, samples=51), "route_too_coarse"),
        (replace(PASSIVE, samples=25, uneven=True), "route_too_coarse"),
        (RouteScene((), (), echoes=0), "no_sources"),
        (RouteScene((70.0,), (0.03,), echoes=0), "uncertain_count"),
        (RouteScene((70.0, 120.0), (0.3, 0.0845), echoes=0, snr_db=40), "uncertain_count"),
        (RouteScene((66.0, 120.0), (1.5, 0.8)), "not_dominant"),
    ],
)
def test_what_cannot_be_answered_is_named(scene, status):
    assert solved(scene).status == status


def test_a_room_of_nothing_but_echoes_gives_no_confident_angles():
    scene = RouteScene((70.0,), (0.3,), echoes=200, echo_db=-5)
    statuses = {solved(scene, seed).status for seed in range(6)}
    assert "poor_fit" in statuses
    assert "ok" not in statuses


@pytest.mark.parametrize("method", ["default", "paper"])
@pytest.mark.parametrize("level", [0.0, 3.0])
def test_a_constant_magnitude_has_no_sources(method, level):
    route = Route(np.linspace(0, 1, 300), np.full(300, level), CARRIER_HZ)
    assert estimate_angles([route], method=method).status == "no_sources"


@pytest.mark.parametrize("method", ["default", "paper"])
def test_noise_alone_has_no_sources(method):
    scene = RouteScene((), (), echoes=0)
    assert {solved(scene, seed, method=method).status for seed in range(10)} == {"no_sources"}


def test_a_capture_is_read_at_its_best_antenna_and_that_subcarriers_wavelength():
    rng = np.random.default_rng(0)
    (route,) = routes_of(replace(PASSIVE, carrier_hz=CARRIER_HZ + 30e6, uneven=True))
    csi = rng.rayleigh(size=(1000, 2, 3))
    csi[:, 1, 2] = route.magnitude
    csi[5] = 0
    made = route_from_capture(Capture(csi, 9 + route.distance_m / 0.2, [-30e6, 0, 30e6], CARRIER_HZ), 0.2)
    assert made.warnings == ("packets with no magnitude, left out: 1",)
    assert estimate_angles([made], dominant=True).angles_deg == pytest.approx(PASSIVE.angles_deg, abs=0.2)


def test_real_receivers_that_stood_still_give_no_confident_angles(data_dir):
    """Someone walks through these recordings, so the magnitude fades, but not as fixed sources make it."""
    files = sorted((data_dir / "witraj-passive-3rx").glob("circle/los*"))[:3]
    assert files
    for file in files:
        capture = read_capture(file)
        route = route_from_capture(capture, 1 / np.ptp(capture.t_s), carrier_hz=CARRIER_HZ)
        assert estimate_angles([route], dominant=True).status != "ok"


@pytest.mark.parametrize(
    ("distance_m", "magnitude"),
    [([], []), ([0, 1], [1]), ([0, np.nan], [1, 1]), ([0, 1], [1, -1]), ([0, 1], [1, np.inf]), ([0], [1j])],
)
def test_a_route_checks_itself(distance_m, magnitude):
    with pytest.raises(InputError):
        Route(distance_m, magnitude)
