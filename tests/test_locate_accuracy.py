import numpy as np
import pytest

from benchmarks.locate_data import (
    cnr_fixes,
    errors_m,
    inlier_bounds_m,
    places_m,
    rms,
    share_in_ellipse,
    wsr_fixes,
)
from lodewave.estimators.locate import locate_fixes
from lodewave.simulation.fixes import simulate_fixes


def on_the_ring(outliers, method="default"):
    fixes, truths = simulate_fixes(np.random.default_rng(7), 3000, outliers=outliers)
    results = locate_fixes(fixes, method=method)
    truths_m = places_m(truths)
    return errors_m(results, truths_m), inlier_bounds_m(fixes, truths), share_in_ellipse(results, truths_m)


@pytest.mark.parametrize("method", ["default", "paper"])
def test_line_of_sight_reaches_the_bound(method):
    missed_m, bounds_m, held = on_the_ring(0, method)
    assert 0.95 < rms(missed_m) / rms(bounds_m) < 1.05
    assert 0.87 < held < 0.93


@pytest.mark.parametrize(("outliers", "most_failures"), [(2, 0.013), (4, 0.075)])
def test_outliers_seldom_spoil_a_fix(outliers, most_failures):
    missed_m, bounds_m, held = on_the_ring(outliers)
    assert np.mean(missed_m > 3 * bounds_m) < most_failures
    assert 0.87 < held < 0.93


def test_echoes_in_any_order_spoil_fewer_fixes_than_with_the_paper():
    fixes, truths = simulate_fixes(np.random.default_rng(7), 1500, outliers=2, echoes=2)
    default, paper = (
        np.mean(
            errors_m(locate_fixes(fixes, method=method), places_m(truths))
            > 3 * inlier_bounds_m(fixes, truths)
        )
        for method in ("default", "paper")
    )
    assert default < paper


def test_random_bearings_are_seldom_ok():
    results = locate_fixes(simulate_fixes(np.random.default_rng(0), 500, outliers=8)[0])
    assert np.mean([fix.status == "ok" for fix in results]) < 0.18


@pytest.mark.parametrize(
    ("layouts", "anchors", "median_m", "p90_m"),
    [("NLOS", 7, 0.68, 1.4), ("LOS", 6, 0.38, 0.56), ("", 13, 0.25, 0.42)],
)
def test_real_wifi_bearings(data_dir, layouts, anchors, median_m, p90_m):
    fixes, truths_m = wsr_fixes(data_dir, layouts, anchors)
    results = locate_fixes(fixes)
    assert (np.percentile(errors_m(results, truths_m), [50, 90]) < (median_m, p90_m)).all()
    assert share_in_ellipse(results, truths_m) > 0.78


def test_real_bluetooth_bearings(data_dir):
    fixes, truths_m, _ = cnr_fixes(data_dir)
    results = locate_fixes(fixes)
    assert (np.percentile(errors_m(results, truths_m), [50, 90]) < (1.0, 1.8)).all()
    assert 0.8 < share_in_ellipse(results, truths_m) < 0.97
