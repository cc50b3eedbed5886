import uuid

from tests.support.site_setup import PLAN, add_receiver, add_site
from tests.support.uploads import upload


def placed(name, x_m, y_m):
    return {"id": str(uuid.uuid4()), "settings": {"name": name, "x_m": x_m, "y_m": y_m}}


def test_a_layout_is_saved_whole_or_not_at_all(admin, connect):
    site = add_site(admin)
    kept, dropped = add_receiver(admin, site, "Door"), add_receiver(admin, site, "Desk")
    foreign = add_receiver(admin, add_site(admin, "Annex"), "Far")
    before, new = admin.get(site).json(), placed("Door", 20, 0)
    receivers = [placed("Desk", 1, 2) | {"id": kept["id"]}, new]

    def save(receivers, revision=before["revision"], **settings):
        layout = {"settings": {"name": "Hall", "plan": PLAN} | settings, "receivers": receivers}
        return admin.put(f"{site}/layout", json=layout, params={"revision": revision})

    assert save(receivers, before["revision"] - 1).status_code == 409
    assert save(receivers, name="Annex").status_code == 409
    assert (
        "another site's" in save([*receivers, placed("Far", 0, 0) | {"id": foreign["id"]}]).json()["detail"]
    )
    assert "two receivers are named" in save([new, placed("Door", 0, 0)]).json()["detail"]
    assert save(receivers, plan={"features": [{}]}).status_code == 422
    assert admin.get(site).json() == before

    saved = save(receivers).json()
    assert saved["site"] == admin.get(site).json()
    assert [(one["id"], one["settings"]["name"]) for one in saved["site"]["receivers"]] == [
        (kept["id"], "Desk"),
        (new["id"], "Door"),
    ]
    (created,) = saved["created"]
    assert [connect(one["token"]).get("/receiver").status_code for one in (kept, created, dropped)] == [
        200,
        200,
        401,
    ]
    assert save(receivers, saved["site"]["revision"]).json()["created"] == []


def test_a_preview_gives_the_coverage_that_saving_would(admin):
    site = add_site(admin)
    layout = {"settings": {"name": "Lab", "plan": PLAN}, "receivers": [placed("A", 0, 0), placed("B", 20, 0)]}
    before, preview = admin.get(site).json(), admin.post(f"{site}/coverage", json=layout).json()
    assert admin.get(site).json() == before
    admin.put(f"{site}/layout", json=layout, params={"revision": before["revision"]}).raise_for_status()
    assert preview["median_m"] > 0
    assert preview | {"revision": before["revision"] + 1} == admin.get(f"{site}/coverage").json()


def test_heard_bssids_say_who_heard_them_and_which_site_has_them(admin, phone):
    assert admin.get("/bssids").json() == []
    walk = upload(phone)
    readings = [one for period in admin.get(f"{walk}/export").json()["periods"] for one in period["readings"]]
    (heard,) = admin.get("/bssids").json()
    assert (heard["bssid"], heard["device_name"], heard["site_id"]) == (
        readings[0]["bssid"],
        "Test phone",
        None,
    )
    assert heard["rssi_dbm"] == max(one["rssi_dbm"] for one in readings)
    site = add_site(admin, access_points=[{"name": "Hall", "x_m": 0, "y_m": 0, "bssids": [heard["bssid"]]}])
    assert [f"/sites/{one['site_id']}" for one in admin.get("/bssids").json()] == [site]
