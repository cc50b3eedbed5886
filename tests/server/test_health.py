import time
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.optimize import least_squares

from lodewave.store.models import MeasurementRow, RateRow, ReceiverRow
from tests.support.whereabouts import Stage

CORNERS_M = np.array([[0.0, 0], [20, 0], [20, 10], [0, 10]])


def bearings_deg(place_m, receivers_m):
    return np.degrees(np.arctan2(*(place_m - receivers_m).T))


def misfit_deg(place_m, receivers_m, read_deg):
    return (read_deg - bearings_deg(place_m, receivers_m) + 180) % 360 - 180


def health_with(database, admin, errors_deg, roaming=True):
    """Positions are least-squares fits to the faulty bearings, so that each receiver pulls on them."""
    stage, rng, now_s = Stage(database).open_site(), np.random.default_rng(1), time.time()
    device, receivers_m, track, rows = stage.device(), CORNERS_M[: errors_deg.shape[1]], [], []
    for step, error_deg in enumerate(errors_deg):
        true_m = rng.uniform([2, 2], [18, 8]) if roaming else np.array([7.0, 4.0])
        read_deg, t_s = (
            bearings_deg(true_m, receivers_m) + error_deg + rng.normal(0, 3, len(error_deg)),
            now_s - 3 * step,
        )
        fit = least_squares(misfit_deg, true_m, args=(receivers_m, read_deg), loss="soft_l1", f_scale=6)
        track.append((t_s, *map(float, fit.x)))
        rows += [
            {
                "t_s": t_s,
                "receiver_id": str(at),
                "x_m": x_m,
                "y_m": y_m,
                "bearing_deg": float(read_deg[at] % 360),
            }
            for at, (x_m, y_m) in enumerate(receivers_m.tolist())
        ]
    stage.track(device, track)
    stage.add(MeasurementRow, device, *rows, receiver="", z_m=0, sd_deg=3, clock_offset_s=0)
    for at in range(len(receivers_m)):
        alive = {"last_report_at": datetime.now(UTC), "health": {"last_measured_s": now_s}}
        stage.put(
            ReceiverRow(
                id=str(at), site_id=stage.site, settings={"name": str(at), "x_m": 0, "y_m": 0}, **alive
            )
        )
    found = admin.get(f"/sites/{stage.site}/health").json()
    return [one["status"] for one in found], [one["agreement"][0] for one in found]


def test_a_turned_receiver_gets_all_the_blame(database, admin):
    statuses, agreements = health_with(database, admin, np.tile([8.0, 0, 0, 0], (200, 1)))
    assert statuses == ["biased", "ok", "ok", "ok"]
    assert [one["bias"] for one in agreements] == pytest.approx([8, 0, 0, 0], abs=1.5)
    assert agreements[0]["residual"] < 6 and agreements[0]["count"] == 200


def test_a_blocked_receiver_disagrees(database, admin):
    errors_deg = np.zeros((120, 4))
    errors_deg[:, 2] = np.random.default_rng(2).uniform(-90, 90, 120)
    statuses, agreements = health_with(database, admin, errors_deg)
    assert statuses == ["ok", "ok", "disagrees", "ok"] and agreements[2]["rejected_share"] > 0.5


@pytest.mark.parametrize(("errors_deg", "roaming"), [([8.0, 0], True), ([8.0, 0, 0], False)])
def test_no_bias_is_claimed_where_the_geometry_hides_it(database, admin, errors_deg, roaming):
    statuses, agreements = health_with(database, admin, np.tile(errors_deg, (60, 1)), roaming)
    assert set(statuses) == {"ok"} and {one["bias"] for one in agreements} == {None}


def test_each_receiver_has_a_verdict(database, admin):
    stage, now = Stage(database).open_site(), datetime.now(UTC)
    busy = {"last_measured_s": now.timestamp()}
    array = {"measure": "angle", "facing_deg": 0, "antenna_spacing_m": 0.03}
    cases = {
        "never_seen": (None, None, {}),
        "offline": (now - timedelta(minutes=5), busy, {}),
        "no_carrier": (now, {"status": "no_carrier", "message": "Set it."}, {}),
        "catching_up": (now, busy | {"condition": {"queued_reports": 500}}, {}),
        "hears_nothing": (now, {"reports": 3}, {}),
        "uncalibrated": (now, busy, array),
        "ok": (now, busy, {}),
    }
    for name, (at, health, more) in cases.items():
        settings = {"name": name, "x_m": 0, "y_m": 0} | more
        stage.put(
            ReceiverRow(id=name, site_id=stage.site, settings=settings, last_report_at=at, health=health)
        )
    span = {"first_s": now.timestamp() - 3, "last_s": now.timestamp()}
    stage.put(RateRow(site_id=stage.site, receiver_id="ok", frames={"t_s": list(range(30))}, **span))
    found = admin.get(f"/sites/{stage.site}/health").json()
    assert {one["name"]: one["measurements_per_s"] for one in found if one["measurements_per_s"]} == {
        "ok": 0.5
    }
    assert [one["status"] for one in found] == [one["name"] for one in found] == sorted(cases)
    assert [one["name"] for one in found if not one["online"]] == ["never_seen", "offline"]
