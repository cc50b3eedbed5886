import json
from datetime import UTC, datetime

import pytest
from sqlalchemy import func, select, update

from lodewave.services import purging
from lodewave.services.sites import recomputing
from lodewave.services.sites.loading import load_site
from lodewave.store import backlog
from lodewave.store.models import Base, Device, MeasurementRow, SiteBssid, WalkSession
from tests.support.site_setup import PLAN, add_receiver, add_site, feature, picture, store_bearings
from tests.support.uploads import NOON_UNIX_S, upload

AP = {"name": "Hall", "x_m": 1, "y_m": 2, "bssids": ["AA-BB-CC-DD-EE-01"]}
HOUR = {"since": "2026-12-20T11:30:00", "until": "2026-12-20T12:30:00Z"}


def test_every_change_raises_the_revision_and_a_stale_edit_is_refused(admin, database):
    site = add_site(admin, plan=PLAN, access_points=[AP])
    first = admin.get(site).json()
    receiver = add_receiver(admin, site)
    moved = admin.put(f"/receivers/{receiver['id']}", json=receiver["settings"] | {"x_m": 7}).json()
    assert moved["settings"]["x_m"] == 7
    assert "token" not in moved

    edit = first["settings"] | {"access_points": [AP | {"bssids": ["aabbccddee02"]}]}
    assert admin.put(site, params={"revision": first["revision"]}, json=edit).status_code == 409
    assert admin.get(site).json() == first | {"revision": 3, "receivers": [moved]}
    assert admin.put(site, params={"revision": 3}, json=edit).json()["revision"] == 4
    with database.read() as db:
        assert list(db.scalars(select(SiteBssid.bssid))) == ["aa:bb:cc:dd:ee:02"]
        assert load_site(db, first["id"]).receivers[receiver["id"]].x_m == 7
    assert [(one["name"], one["receiver_count"]) for one in admin.get("/sites").json()] == [("Lab", 1)]


def test_names_and_bssids_are_not_shared(admin):
    site = add_site(admin, access_points=[AP])
    assert admin.post("/sites", json={"name": "Lab"}).status_code == 409
    refusal = admin.post("/sites", json={"name": "Other", "access_points": [AP]})
    assert (refusal.status_code, "'Lab'" in refusal.text) == (409, True)
    assert len(admin.get("/sites").json()) == 1
    one, other = add_receiver(admin, site, "Hall"), add_receiver(admin, site, "Door")
    assert admin.post(f"{site}/receivers", json=one["settings"]).status_code == 409
    assert admin.put(f"/receivers/{other['id']}", json=one["settings"]).status_code == 409


def test_bad_settings_are_refused_with_their_cause(admin):
    for settings, cause in [
        ({"name": " "}, "empty"),
        ({"north": 10}, "north"),
        ({"north_deg": float("nan")}, "north_deg"),
        ({"access_points": [AP | {"bssid": "a"}]}, "bssid"),
        ({"access_points": [AP, AP | {"name": "B"}]}, "aa:bb:cc:dd:ee:01"),
        ({"plan": {"features": [feature("room", 0, 0, 5, 5)]}}, "feature 1"),
        ({"plan": PLAN | {"note": float("inf")}}, "finite"),
        ({"plan": PLAN | {"note": "\ud800"}}, "whole characters"),
        ({"plan": PLAN | {"note": "\0"}}, "NUL"),
    ]:
        body = json.dumps({"name": "Lab"} | settings)
        reply = admin.post("/sites", content=body, headers={"Content-Type": "application/json"})
        assert (reply.status_code, cause in reply.json()["detail"]) == (422, True), reply.text
    assert admin.get("/sites").json() == []


def test_a_receivers_token_ends_when_renewed_or_deleted(admin, connect):
    receiver = add_receiver(admin, add_site(admin))
    path = f"/receivers/{receiver['id']}"
    assert connect(receiver["token"]).get("/receiver").status_code == 200
    renewed = connect(admin.post(f"{path}/token").json()["token"])
    assert connect(receiver["token"]).get("/receiver").status_code == 401
    assert renewed.get("/receiver").status_code == 200
    assert admin.delete(path).status_code == 204
    assert (renewed.get("/receiver").status_code, admin.get(path).status_code) == (401, 404)


def test_a_site_travels_as_one_file(admin):
    site = add_site(admin, plan=PLAN, access_points=[AP], image_frame={"metres_per_px": 0.1})
    token = add_receiver(admin, site, phase_offsets_rad=[0, 1.5])["token"]
    admin.put(f"{site}/image", content=picture("PNG")).raise_for_status()
    exported = admin.get(f"{site}/export")
    assert token not in exported.text
    file = exported.json()
    admin.delete(site)

    for change, cause in [
        ({"version": 2, "settings": {"floors": 3}}, "newer Lodewave"),
        ({"image": "AAAA"}, "PNG or a JPEG"),
        ({"receivers": file["receivers"] * 2}, "two receivers"),
    ]:
        assert cause in admin.post("/sites/import", json=file | change).json()["detail"]
    assert admin.get("/sites").json() == []
    imported = admin.post("/sites/import", json=file).json()
    assert imported["image"] == {"media_type": "image/png", "width_px": 40, "height_px": 20}
    assert admin.get(f"/sites/{imported['id']}/export").json() == file


def test_deleting_a_site_leaves_only_phones_and_their_walks(admin, phone, database, monkeypatch):
    monkeypatch.setattr(purging, "ROWS_AT_ONCE", 3)
    site, session = add_site(admin, access_points=[AP]), upload(phone)
    receiver = add_receiver(admin, site)
    admin.put(f"{site}/image", content=picture("PNG"))
    store_bearings(database, receiver, phone.device_id, range(10))
    with database.write("test") as db:
        db.add(Device(id=load_site(db, receiver["site_id"]).person_id, name="Person", kind="person"))
        db.execute(update(WalkSession).values(site_id=receiver["site_id"]))
    assert [admin.delete(site).status_code for _ in range(2)] == [204, 404]
    assert [device["kind"] for device in admin.get("/devices").json()] == ["phone"]
    assert phone.get(session).status_code == 200
    with database.read() as db:
        for table in Base.metadata.sorted_tables:
            if "site_id" in table.columns:
                assert db.scalar(select(func.count(table.columns.site_id))) == 0, table.name


def test_coverage_is_the_bound_over_the_floor(admin):
    site = add_site(admin, plan=PLAN)
    assert admin.get(f"{site}/coverage").json()["status"] == "too_few"
    add_receiver(admin, site, "West", x_m=0, y_m=0)
    add_receiver(admin, site, "Echoes", x_m=9, y_m=9, measure="passive")
    assert admin.get(f"{site}/coverage").json()["status"] == "too_few"
    add_receiver(admin, site, "Ranger", x_m=0, y_m=0, measure="toa")
    found = admin.get(f"{site}/coverage", params={"cells": 20, "sd_deg": 5, "range_sd_m": 0.5}).json()
    assert (found["status"], found["x_m"][3], found["y_m"][4]) == ("ok", 3.5, 4.5)
    # One bearing and one range from the same place err at right angles.
    assert found["bound_m"][4][3] == pytest.approx((0.5**2 + (3.5**2 + 4.5**2) * 0.08727**2) ** 0.5, abs=2e-3)
    assert sum(row.count(False) for row in found["on_floor"]) == 4
    assert found["bound_m"][9][19] is None
    assert found["worst_m"] == max(cell for row in found["bound_m"] for cell in row if cell)


def test_recomputing_notes_the_spans_with_data_and_corrects_a_pose(admin, phone, database, monkeypatch):
    site = add_site(admin)
    wrong, right = add_receiver(admin, site, "Wrong"), add_receiver(admin, site, "Right")
    tag = admin.post("/devices", json={"name": "Cart"}).json()["id"]
    store_bearings(database, wrong, tag, [0, 5, 1500, 9000], bearing_deg=350)
    store_bearings(database, right, tag, [1], bearing_deg=350)
    walk = phone.get(upload(phone)).json()
    with database.write("test") as db:
        db.execute(update(WalkSession).values(site_id=wrong["site_id"]))
    admin.put(f"/receivers/{wrong['id']}", json=wrong["settings"] | {"x_m": 7})

    request = HOUR | {"corrections": [{"receiver_id": wrong["id"], "turn_deg": 30}]}
    assert admin.post(f"{site}/recompute", json=request).json() == {"devices": 2, "corrected_measurements": 3}
    monkeypatch.setattr(recomputing, "MAX_CORRECTED", 2)
    assert "shorter span" in admin.post(f"{site}/recompute", json=request).text
    with database.read() as db:
        device_ids = backlog.devices_waiting(db, "smooth", wrong["site_id"])
        spans = backlog.waiting(db, "smooth", wrong["site_id"], device_ids, apart_s=60)
        rows = db.execute(select(MeasurementRow.x_m, MeasurementRow.bearing_deg).order_by(MeasurementRow.key))
        assert [tuple(row) for row in rows] == [(7, 20)] * 3 + [(0, 350)] * 2
    walked_s = datetime.fromisoformat(walk["ended_at"]).astimezone(UTC).timestamp() - NOON_UNIX_S
    assert {(one.device_id, one.first_s - NOON_UNIX_S, one.last_s - NOON_UNIX_S) for one in spans} == {
        (tag, 0, 5),
        (tag, 1500, 1500),
        (phone.device_id, 0, walked_s),
    }
    for since in ("2026-12-21", "2026-01-01", "0001-01-01"):
        assert admin.post(f"{site}/recompute", json=HOUR | {"since": since}).status_code == 422
