"""Why there is no position, and what a phone is told by its walk alone."""

import time
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from lodewave.services.sites.loading import load_site
from lodewave.store.models import BacklogRow, Device, MeasurementRow, ReceiverRow, Sender
from tests.support.uploads import PERIODS, bodies, new_session, upload
from tests.support.whereabouts import NOON_S, Stage, iso

BSSID = "aa:bb:cc:dd:ee:01"
HEARING = [replace(one, readings=tuple(replace(r, bssid=BSSID) for r in one.readings)) for one in PERIODS]


@pytest.fixture
def why(admin):
    def ask(device):
        found = admin.get(f"/devices/{device}/position").json()
        assert found["position"] is None and found["message"]
        return found["status"]

    return ask


def test_each_missing_step_of_a_setup_is_named_in_turn(database, why):
    stage, now_s = Stage(database), time.time()
    device = stage.device()
    assert why(device) == "no_site"
    stage.open_site()
    assert why(device) == "sender_not_tied"
    stage.put(Sender(address="02:00:00:00:00:01", device_id=device))
    assert why(device) == "no_receivers"
    array = {
        "name": "east",
        "x_m": 0,
        "y_m": 0,
        "measure": "angle",
        "facing_deg": 0,
        "antenna_spacing_m": 0.03,
    }
    stage.put(ReceiverRow(id="r", site_id=stage.site, settings=array))
    assert why(device) == "receivers_silent"
    stage.put(ReceiverRow(id="r", last_report_at=datetime.now(UTC), health={"status": "no_fit"}))
    assert why(device) == "receivers_uncalibrated"
    stage.put(ReceiverRow(id="r", settings=array | {"phase_offsets_rad": [0, 1]}))
    assert why(device) == "receivers_failing"
    stage.put(ReceiverRow(id="r", health={"status": "ok"}))
    assert why(device) == "not_heard"
    place = {"receiver_id": "r", "receiver": "east", "x_m": 0, "y_m": 0, "z_m": 0, "clock_offset_s": 0}
    stage.add(MeasurementRow, device, {"t_s": now_s, "bearing_deg": 30} | place)
    assert why(device) == "one_bearing"
    stage.add(BacklogRow, device, {"noted_s": time.time()}, stage="live", first_s=now_s, last_s=now_s)
    assert why(device) == "pending"
    stage.latest(device, now_s, position=None, status="no_anchor", message="Nothing ties it.")
    assert why(device) == "no_anchor"
    stage.add(BacklogRow, device, {"noted_s": now_s - 40}, stage="live", first_s=now_s, last_s=now_s)
    assert why(device) == "fusion_behind"


def test_a_lost_device_is_told_from_dead_receivers(database, why):
    stage = Stage(database).open_site()
    stage.latest(device := stage.device(), time.time() - 600)
    stage.put(ReceiverRow(id="r", site_id=stage.site, settings={"name": "east", "x_m": 0, "y_m": 0}))
    assert why(device) == "receivers_silent"
    stage.put(ReceiverRow(id="r", last_report_at=datetime.now(UTC)))
    assert why(device) == "last_heard"
    with database.read() as db:
        person = load_site(db, stage.site).person_id
    stage.put(Device(id=person, name="Someone", kind="person"))
    assert why(person) == "no_transmitter"


def test_a_phone_with_no_site_has_its_own_bearing(database, admin, phone, why):
    session = upload(phone, HEARING, started_unix_s=time.time() - PERIODS[-1].t_s)
    own = admin.get(session).json()["estimate"]
    assert why(phone.device_id) == "no_site"
    walk = admin.get(f"/devices/{phone.device_id}/position").json()["walk"]
    [listed] = admin.get("/bearings", params={"bssid": "AA-BB-CC-DD-EE-01"}).json()
    for found in (walk, listed):
        assert (found["bearing_deg"], found["range_m"]) == (own["bearing_deg"], own["range_m"])
    assert (listed["basis"], listed["zero"], listed["stale"]) == ("walk", "magnetic", False)
    assert admin.get("/bearings", params={"bssid": "aa:bb:cc:dd:ee:02"}).json() == []
    Stage(database).open_site()
    assert why(phone.device_id) == "access_point_not_placed"


def test_a_past_bearing_is_the_answer_that_stood_then(admin, phone):
    session = new_session()
    for number, body in enumerate(bodies(HEARING, started_unix_s=NOON_S)):
        phone.put(f"{session}/batches/{number}", json=body).raise_for_status()
    then = admin.get(f"{session}/estimates").json()["items"][1]
    [found] = admin.get("/bearings", params={"bssid": BSSID, "at": iso(NOON_S + then["t_s"] + 1)}).json()
    assert (found["bearing_deg"], found["age_s"]) == (then["bearing_deg"], 1)


def test_bearings_in_a_site_count_from_its_own_north(database, admin, phone):
    session = upload(phone, HEARING, started_unix_s=time.time() - PERIODS[-1].t_s)
    lobby = {"name": "Lobby", "x_m": 3, "y_m": 14, "bssids": [BSSID]}
    stage = Stage(database).open_site(north_deg=30, access_points=[lobby])
    stage.latest(stage.device("A tag"), time.time())
    tag, walker = admin.get(f"/sites/{stage.site}/bearings", params={"access_point": "lobby"}).json()
    assert (tag["bearing_deg"], tag["range_m"], tag["basis"]) == (180, 10, "position")
    assert (tag["within_deg"], tag["range_high_m"]) == pytest.approx((5.2, 10.91), abs=0.01)
    magnetic_deg = admin.get(session).json()["estimate"]["bearing_deg"]
    assert (walker["bearing_deg"], walker["zero"]) == (pytest.approx((magnetic_deg - 30) % 360), "site")
    assert "Lobby" in admin.get(f"/sites/{stage.site}/bearings?access_point=Attic").json()["detail"]
