import numpy as np
from sqlalchemy import func, select

from lodewave.services import purging
from lodewave.simulation.fused import heard, site_walk
from lodewave.store import backlog
from lodewave.store.models import Base, Device, MeasurementRow, Sender
from tests.support.site_setup import PLAN, add_receiver, add_site, store_bearings
from tests.support.uploads import NOON_UNIX_S, bodies, upload

MAC = "aa:bb:cc:00:00:01"
RECEIVERS_M = {"West": (0, 0), "East": (20, 0), "North": (10, 10)}
ROUTE_M = [(2, 2), (16, 2), (16, 7), (4, 7), (4, 3), (12, 3)]


def add_unknown(database, address):
    with database.write("access") as db:
        db.add(
            Device(
                id=(device_id := f"00000000-0000-0000-0000-{address.replace(':', '')}"),
                name=address,
                kind="unknown",
            )
        )
        db.flush()
        db.add(Sender(address=address, device_id=device_id))
    return device_id


def test_a_sender_belongs_to_one_device(admin, phone):
    tag = admin.post("/devices", json={"name": "Cart", "senders": ["AA-BB-CC-00-00-01", MAC]}).json()
    path = f"/devices/{tag['id']}"
    assert (tag["kind"], tag["senders"]) == ("tag", [MAC])
    assert admin.put(f"{path}/senders/Bay%2F7").json()["senders"] == [MAC, "bay/7"]
    assert admin.put(f"{path}/senders/{MAC}").status_code == 200
    assert admin.put(f"{path}/senders/02:00:00:00:00:00").status_code == 422
    assert "'Cart'" in admin.put(f"/devices/{phone.device_id}/senders/{MAC}").json()["detail"]
    assert admin.post("/devices", json={"name": "Twin", "senders": [MAC]}).status_code == 409
    assert admin.delete(f"/devices/{phone.device_id}/senders/{MAC}").status_code == 404

    assert admin.delete(f"{path}/senders/{MAC.upper()}").status_code == 204
    admin.put(f"/devices/{phone.device_id}/senders/{MAC}")
    admin.patch(path, json={"name": "Trolley"})
    found = {device["name"]: device["senders"] for device in admin.get("/devices").json()}
    assert found == {"Test phone": [MAC], "Trolley": ["bay/7"]}


def test_tying_an_unknown_sender_brings_its_measurements(admin, phone, database, monkeypatch):
    monkeypatch.setattr(purging, "ROWS_AT_ONCE", 3)
    receiver = add_receiver(admin, add_site(admin))
    store_bearings(database, receiver, add_unknown(database, MAC), [0, 1, 2, 2, 3, 4, 5, 900])
    assert admin.put(f"/devices/{phone.device_id}/senders/{MAC}").json()["senders"] == [MAC]
    assert len(admin.get("/devices").json()) == 1
    with database.read() as db:
        assert list(db.scalars(select(MeasurementRow.device_id))) == [phone.device_id] * 8
        device_ids = backlog.devices_waiting(db, "live", receiver["site_id"])
        spans = backlog.waiting(db, "live", receiver["site_id"], device_ids, apart_s=60)
    assert [(one.first_s - NOON_UNIX_S, one.last_s - NOON_UNIX_S) for one in spans] == [(0, 5), (900, 900)]


def test_naming_an_unknown_sender_makes_it_a_tag(admin, database):
    assert (
        admin.patch(f"/devices/{add_unknown(database, MAC)}", json={"name": "Cart"}).json()["kind"] == "tag"
    )
    add_unknown(database, other := "aa:bb:cc:00:00:02")
    assert admin.post("/devices", json={"name": "Crate", "senders": [other]}).json()["senders"] == [other]
    assert [device["name"] for device in admin.get("/devices").json()] == ["Cart", "Crate"]


def test_deleting_a_device_removes_all_about_it(admin, pair, phone, database, monkeypatch):
    monkeypatch.setattr(purging, "ROWS_AT_ONCE", 3)
    receiver, session, other = add_receiver(admin, add_site(admin)), upload(phone), pair()
    admin.put(f"/devices/{phone.device_id}/senders/{MAC}")
    store_bearings(database, receiver, phone.device_id, range(10))
    store_bearings(database, receiver, other.device_id, range(10))
    assert [admin.delete(f"/devices/{phone.device_id}").status_code for _ in range(2)] == [204, 404]
    assert phone.get("/sessions").status_code == 401
    assert other.put(f"{session}/batches/0", json=bodies()[0]).status_code == 410
    with database.read() as db:
        assert phone.device_id not in str(
            [db.execute(select(table)).all() for table in Base.metadata.sorted_tables]
        )
        assert db.scalar(select(func.count(MeasurementRow.key))) == 10


def test_a_phone_is_matched_with_the_sender_that_walked_its_walk(admin, phone, connect):
    def matches():
        return admin.get(f"/devices/{phone.device_id}/matches").json()

    def hear(sender, walk):
        rows = heard(walk, RECEIVERS_M, rng, rate_hz=1)
        for name, receiver in receivers.items():
            measurements = [
                {"sender": sender, "t_s": NOON_UNIX_S + row.t_s, "bearing_deg": row.bearing_deg, "sd_deg": 8}
                for row in rows
                if row.receiver == name
            ]
            receiver.post("/receiver/measurements", json=measurements).raise_for_status()

    rng, site = np.random.default_rng(0), add_site(admin, plan=PLAN, north_deg=40, keep_unknown_senders=True)
    receivers = {
        name: connect(add_receiver(admin, site, name, x_m=x_m, y_m=y_m)["token"])
        for name, (x_m, y_m) in RECEIVERS_M.items()
    }
    assert matches()["status"] == "no_walk"
    walk = site_walk(ROUTE_M, rng, north_deg=40)
    upload(phone, walk.periods)
    assert matches()["status"] == "no_senders"
    hear("other way", site_walk(ROUTE_M[::-1], rng))
    assert matches()["status"] == "no_match"
    hear(MAC, walk)
    found = matches()
    assert (found["status"], [one["sender"] for one in found["matches"]]) == ("ok", [MAC, "other way"]), found
    hear("companion", walk)
    assert matches()["status"] == "ambiguous"
