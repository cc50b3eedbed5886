import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import least_squares

from lodewave.estimators.locate import (
    GaussianPrior,
    SequentialFix,
    cramer_rao_bound_m,
    locate_fix,
    locate_fixes,
    map_coverage,
)
from lodewave.estimators.locate.batch import MAX_RECEIVERS
from lodewave.estimators.locate.paper import bootstrap_failure, bootstraps_needed, largest_error
from lodewave.inputs import Area, Observation
from lodewave.simulation.fixes import ring, simulate_fixes
from lodewave_core import InputError, PathLoss, from_plain, to_plain

METHODS = ("default", "paper", "ml")
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
TARGET = (3, 4)


def bearings(places, target=TARGET, sd_deg=2.0):
    def towards(x, y):
        return math.degrees(math.atan2(target[0] - x, target[1] - y)) % 360

    return [
        Observation(f"r{n}", x, y, bearing_deg=towards(x, y), sd_deg=sd_deg)
        for n, (x, y) in enumerate(places)
    ]


def ranges(places, z_m=0.0):
    return [
        Observation(f"r{n}", *place, z_m, range_m=math.hypot(math.dist(place, TARGET), z_m), range_sd_m=0.3)
        for n, place in enumerate(places)
    ]


def turned(row, by_deg):
    return replace(row, bearing_deg=(row.bearing_deg + by_deg) % 360)


def place(fix):
    return fix.x_m, fix.y_m


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("origin_m", [0, 5e6])
@pytest.mark.parametrize("sd_deg", [None, 0.01, 2])
def test_exact_bearings_give_the_exact_place(method, origin_m, sd_deg):
    target = (origin_m + 3, origin_m + 4)
    fix = locate_fix(bearings(np.add(SQUARE, origin_m).tolist(), target, sd_deg), method=method)
    assert (fix.status, fix.rejected, fix.rival) == ("ok", (), None)
    assert place(fix) == pytest.approx(target, abs=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_wrong_bearings_are_named_and_move_nothing(method):
    rows = bearings(ring(8, 10).tolist())
    rows[1], rows[5] = turned(rows[1], 50), turned(rows[5], -40)
    fix = locate_fix(rows, method=method)
    assert (fix.status, fix.rejected) == ("ok", ("r1", "r5"))
    assert place(fix) == pytest.approx(TARGET, abs=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_the_covariance_is_the_bound(method):
    rows = bearings(ring(8, 10).tolist())
    covariance_m2 = locate_fix(rows, method=method, outlier_fraction=0.01).covariance_m2
    assert math.sqrt(np.trace(covariance_m2)) == pytest.approx(cramer_rao_bound_m(rows, *TARGET), rel=0.08)


def test_maximum_likelihood_agrees_with_scipy():
    for rows in simulate_fixes(np.random.default_rng(0), 10)[0]:

        def misfits(at, rows=rows):
            return [
                (row.bearing_deg - math.degrees(math.atan2(at[0] - row.x_m, at[1] - row.y_m)) + 180) % 360
                - 180
                for row in rows
            ]

        fix = locate_fix(rows, method="ml", outlier_fraction=0)
        assert place(fix) == pytest.approx(least_squares(misfits, [0.0, 0.0]).x, abs=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_a_bearing_with_a_small_deviation_counts_for_more(method):
    rows = bearings(SQUARE, sd_deg=6)
    vague, sharp = ([replace(turned(rows[0], 5), sd_deg=sd_deg), *rows[1:]] for sd_deg in (6, 0.5))
    moved_m = [math.dist(place(locate_fix(each, method=method)), TARGET) for each in (vague, sharp)]
    assert moved_m[0] < 0.9 * moved_m[1]
    assert moved_m[1] == pytest.approx(5 * math.radians(5), rel=0.2)


@pytest.mark.parametrize("method", METHODS)
def test_one_of_a_receivers_paths_counts(method):
    rows = bearings(SQUARE)
    fix = locate_fix([turned(rows[0], 35), turned(rows[1], 1), *rows], method=method)
    assert fix.rejected == ()
    assert place(fix) == pytest.approx(TARGET, abs=0.12)
    assert {path.receiver: path.rank for path in fix.direct_paths}["r0"] == 2
    assert locate_fix([rows[0], turned(rows[0], 30)], method=method).status == "too_few"


@pytest.mark.parametrize("method", METHODS)
def test_a_walls_mirror_image_is_a_rival_until_an_area_excludes_it(method):
    rows = bearings(SQUARE) + bearings(SQUARE, (3, -4))
    fix = locate_fix(rows, method=method)
    assert fix.status == "ambiguous"
    assert sorted([fix.y_m, fix.rival.y_m]) == pytest.approx([-4, 4], abs=0.05)
    inside = locate_fix(rows, method=method, area=Area(0, 0, 10, 10))
    assert inside.status == "ok"
    assert place(inside) == pytest.approx(TARGET, abs=0.05)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ([], "too_few"),
        (bearings(SQUARE[:1]), "too_few"),
        ([Observation("a", 0, 0, bearing_deg=0), Observation("b", 5, 0, bearing_deg=0)], "parallel"),
        (bearings([(0, 4), (10, 4), (20, 4)]), "parallel"),
        ([turned(row, 180) for row in bearings(SQUARE)], "no_crossing"),
    ],
)
def test_what_fixes_no_place_gives_a_status_and_no_point(method, rows, status):
    fix = locate_fix(rows, method=method)
    assert (fix.status, fix.x_m, fix.covariance_m2) == (status, None, None)


@pytest.mark.parametrize("method", METHODS)
def test_doubtful_places_are_not_ok(method):
    anticlockwise = [replace(row, bearing_deg=(90 - row.bearing_deg) % 360) for row in bearings(SQUARE)]
    assert locate_fix(anticlockwise, method=method).status == "inconsistent"
    assert locate_fix(bearings(SQUARE, (60, 45)), method=method).status == "imprecise"


def test_a_wrong_area_or_prior_is_noticed():
    fix = locate_fix(bearings(SQUARE), area=Area(6, 6, 10, 10))
    assert fix.status == "outside_area"
    assert "(3.00, 4.00)" in fix.message
    assert locate_fix(bearings(SQUARE), prior=GaussianPrior(30, 5, 1)).status == "inconsistent"


def test_a_prior_gives_one_bearing_its_distance():
    fix = locate_fix(bearings(SQUARE[:1], sd_deg=0.5), prior=GaussianPrior(3.4, 3.7, 0.5))
    assert place(fix) == pytest.approx(TARGET, abs=0.1)


def test_ranges_allow_for_height_and_survive_an_echo():
    rows = ranges([*SQUARE, (5, -3)], z_m=2.5)
    rows[2] = replace(rows[2], range_m=rows[2].range_m + 6)
    fix = locate_fix(rows)
    assert (fix.status, fix.rejected) == ("ok", ("r2",))
    assert place(fix) == pytest.approx(TARGET, abs=0.02)
    assert locate_fix(ranges([(0, 0), (5, 0), (10, 0)])).status == "ambiguous"
    assert (
        locate_fix([replace(row, range_sd_m=None) for row in ranges([(0, 1), (9, 1)])]).status == "ambiguous"
    )


def test_one_receiver_with_a_bearing_and_a_range_is_enough():
    assert place(locate_fix([replace(bearings(SQUARE)[0], range_m=5.0)])) == pytest.approx(TARGET, abs=0.01)


def test_calibrated_rssi_locates():
    curve = PathLoss(-40, 3, shadowing_db=1, reference_sd_db=0.5, exponent_sd=0.05)
    rows = [
        Observation(f"r{n}", *at, rssi_dbm=curve.rssi_dbm(math.dist(at, TARGET)))
        for n, at in enumerate(SQUARE)
    ]
    fix = locate_fix(rows, path_loss=curve)
    assert (fix.status, fix.warnings) == ("ok", ())
    assert place(fix) == pytest.approx(TARGET, abs=0.1)
    assert "calibration" in locate_fix(rows).warnings[0]


def test_deviations_that_are_too_small_are_noticed():
    fixes = simulate_fixes(np.random.default_rng(0), 50, receivers=16, sd_deg=8)[0]
    results = locate_fixes([replace(row, sd_deg=0.5) for row in fix] for fix in fixes)
    assert np.mean([any("widened" in text for text in fix.warnings) for fix in results]) > 0.8


@pytest.mark.parametrize("method", METHODS)
def test_company_changes_no_result(method):
    fixes = simulate_fixes(np.random.default_rng(0), 6, outliers=2)[0]
    fixes += [fixes[0][:5], [replace(row, sd_deg=None) for row in fixes[1]], []]
    for rows, together in zip(fixes, locate_fixes(fixes, method=method), strict=True):
        alone = locate_fix(rows, method=method)
        assert (alone.status, alone.rejected) == (together.status, together.rejected)
        assert place(alone) == pytest.approx(place(together), abs=1e-3)


@pytest.mark.parametrize("method", ["default", "paper"])
def test_two_hundred_receivers(method):
    (rows,), (truth,) = simulate_fixes(np.random.default_rng(0), 1, receivers=200, outliers=80)
    assert math.dist(place(locate_fix(rows, method=method)), place(truth)) < 0.15


def test_too_many_receivers_are_refused():
    with pytest.raises(InputError, match="`fix` column"):
        locate_fix(bearings(ring(MAX_RECEIVERS + 1, 10).tolist()))


def test_the_papers_constants():
    assert [bootstraps_needed(8, 8 - outliers) for outliers in (1, 2)] == [5, 8]
    assert bootstrap_failure(8, 4, 15) == pytest.approx(math.comb(22, 15) / math.comb(28, 15))
    sd = math.radians(2)
    limit = float(largest_error(np.array(sd), 0.25))
    assert 0.75 * math.exp(-((limit / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi)) == pytest.approx(
        0.25 / math.pi
    )


def test_the_sequential_state_passes_as_json_and_ends_at_maximum_likelihood():
    rows = simulate_fixes(np.random.default_rng(1), 13, sd_deg=1)[0][12]
    state = SequentialFix.from_bearings(rows[0], rows[2])
    for row in (rows[1], *rows[3:]):
        state = from_plain(SequentialFix, json.loads(json.dumps(to_plain(state)))).updated(row)
    best = locate_fix(rows, method="ml", outlier_fraction=0)
    assert place(state) == pytest.approx(place(best), abs=0.01)
    assert np.array(state.covariance_m2) == pytest.approx(np.array(best.covariance_m2), abs=5e-4)


def test_the_sequential_state_takes_a_prior_and_ranges_but_no_parallel_start():
    state = SequentialFix.from_prior(GaussianPrior(3.5, 4.5, 3))
    for row in ranges(SQUARE, z_m=1):
        state = state.updated(row)
    assert place(state) == pytest.approx(TARGET, abs=0.05)
    with pytest.raises(InputError, match="parallel"):
        SequentialFix.from_bearings(*bearings([(0, 4), (10, 4)]))


def test_the_bound_at_the_centre_of_a_ring():
    places = ring(8, 10).tolist()
    assert cramer_rao_bound_m(bearings(places), 0, 0) == pytest.approx(
        2 * 10 * math.radians(2) / math.sqrt(8)
    )
    assert cramer_rao_bound_m(ranges(places), 0, 0) == pytest.approx(2 * 0.3 / math.sqrt(8))


def test_coverage_maps_the_bound_and_finds_gaps():
    rows = bearings(SQUARE)
    result = map_coverage(rows, area=Area(0, 0, 10, 5), cells=20)
    assert (result.status, result.bound_m.shape) == ("ok", (10, 20))
    assert result.bound_m[2, 7] == pytest.approx(cramer_rao_bound_m(rows, 3.75, 1.25))
    assert result.worst_m == pytest.approx(cramer_rao_bound_m(rows, result.worst_x_m, result.worst_y_m))
    in_a_line = map_coverage([Observation("a", 0, 0), Observation("b", 10, 0)])
    assert in_a_line.status == "gaps"
    assert abs(in_a_line.worst_y_m) < 0.1
    assert map_coverage(rows[:1]).status == "too_few"
