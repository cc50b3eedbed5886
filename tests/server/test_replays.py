import uuid
from dataclasses import replace

import pytest

from lodewave.services.fusing import settle
from lodewave.services.jobs.running import run_job
from lodewave.services.replay import settling, timeline
from lodewave.services.replay.settling import Settled
from lodewave.store.models import VisitRow
from lodewave_core import Estimate, Leg
from lodewave_core.angles import bearing_deg, turn_deg
from tests.support.site_setup import add_site, feature
from tests.support.uploads import NOON_UNIX_S, PERIODS, bodies, new_session, upload
from tests.support.walks import BSSID, ZIGZAG, Walk

AP_M = (12, 2)
ROOMS = {
    "type": "FeatureCollection",
    "features": [
        feature("floor", 90, 190, 130, 220),
        feature("zone", 96, 196, 104, 204, name="Hall"),
        feature("zone", 124, 214, 130, 220, name="Store"),
    ],
}


@pytest.fixture
def finish(admin, database):
    """Runs the job that a reply started, and gives what became of it."""

    def finished(reply):
        assert reply.is_success, reply.text
        run_job(database, admin.app.state.server.files, reply.json()["id"])
        return admin.get(f"/jobs/{reply.json()['id']}").json()

    return finished


def made(job):
    assert job["state"] == "done", job["message"]
    return f"/sessions/{job['results'][0]['session_id']}"


def upload_live(phone, periods):
    session = new_session()
    for number, body in enumerate(bodies(periods, size=1)):
        phone.put(f"{session}/batches/{number}", json=body).raise_for_status()
    return session


def found(admin, **wanted):
    return [f"/sessions/{one['id']}" for one in admin.get("/sessions", params=wanted).json()["items"]]


def test_a_replay_holds_the_walk_and_settles_each_leg_on_the_true_side(admin, phone):
    session = upload_live(phone, PERIODS)
    replay, detail = admin.get(f"{session}/replay").json(), admin.get(session).json()
    assert replay["periods"]["state"][:6] == ["STAT-1", "STAT-1", "MOV", "STAT-2", "STAT-2", "MOV"]
    assert sum(replay["periods"]["steps"]) == len(replay["steps"]["t_s"]) == 64
    for axis in ("x_m", "y_m"):
        assert replay["steps"][axis] == pytest.approx([point[axis] for point in detail["track"]], abs=0.006)
    assert replay["readings"]["bssids"] == [BSSID]
    assert replay["estimates"] == admin.get(f"{session}/estimates").json()["items"]
    assert [one["leg"] for one in replay["legs"]] == detail["legs"]
    settled = [(one["leg"], one["settled"]) for one in replay["legs"] if one["settled"]]
    assert len(settled) >= 5
    for leg, how in settled:
        truth_deg = bearing_deg(leg["x_m"] - AP_M[0], leg["y_m"] - AP_M[1])
        assert abs(turn_deg(leg["candidates_deg"][how["candidate"]], truth_deg)) < 1
        assert how["t_s"] >= leg["t_s"]
    assert replay["legs"][0]["settled"]["by"] == "later_walk"


def test_what_settled_a_leg_is_the_first_sure_answer_that_stood():
    leg = Leg(0, 0, 9, 0, 10, 0, 10, 8, 8, (50, 310), "two_candidates", (0.3, 0.7))
    on_the_right = Estimate(9, "resolved", "", 310, 10, 8, 7, 9, 0, 10, 5)
    on_the_left, later = replace(on_the_right, bearing_deg=50), replace(on_the_right, t_s=20, y_m=12)

    def settled(*estimates):
        return settling.settle([leg], estimates)[0].settled

    at_once = replace(on_the_right, leg_index=0, leg_probabilities=(0.05, 0.95))
    assert settled(at_once, later) == Settled(1, 9, "walk_so_far")
    assert settled(on_the_left, later) == Settled(1, 20, "later_walk")
    assert settled(replace(on_the_left, settled_by=("Door",))) == Settled(0, 9, "site", ("Door",))
    assert settled(on_the_left) is None
    assert settled(replace(on_the_right, bearing_deg=355)) is None
    assert settled(replace(on_the_right, status="uncertain"), replace(later, bssid="another")) is None


def test_a_long_walk_is_thinned_to_its_last_answer(admin, phone, monkeypatch):
    session = upload_live(phone, PERIODS)
    whole = admin.get(f"{session}/replay").json()
    monkeypatch.setattr(timeline, "_MOST_ESTIMATES", 4)
    thinned = admin.get(f"{session}/replay").json()
    assert (len(thinned["estimates"]), thinned["estimates"][-1]) == (4, whole["estimates"][-1])
    assert (thinned["steps"], thinned["periods"]) == (whole["steps"], whole["periods"])
    assert thinned["legs"][0]["settled"]["candidate"] == whole["legs"][0]["settled"]["candidate"]


def test_a_straight_walk_settles_nothing_and_an_empty_one_replays(admin, phone):
    straight = admin.get(f"{upload_live(phone, Walk().legs([(0, 8)] * 3).periods)}/replay").json()
    assert [one["settled"] for one in straight["legs"]] == [None] * 3
    empty = admin.get(f"{upload(phone, [])}/replay").json()
    assert (empty["steps"]["t_s"], empty["estimates"], empty["on_site"]) == ([], [], None)


def test_notes_are_stored_exported_and_kept_from_the_phone(admin, phone):
    session, notes = upload(phone, label="First"), "=SUM(1)\n<b>wet floor</b>"
    assert admin.patch(session, json={"notes": notes}).json()["label"] == "First"
    assert admin.patch(session, json={"label": "Second"}).json()["notes"] == notes
    assert f"'{notes}" in admin.get("/sessions/export?format=csv").text
    for path in (session, f"{session}/export", "/sessions", "/sessions/export?format=csv"):
        assert "wet floor" not in phone.get(path).text
    for bad in ({"notes": "x" * 10_001}, {"notes": "\0"}, {"label": "a\nb"}, {"note": ""}):
        assert admin.patch(session, json=bad).status_code == 422
    assert admin.patch(new_session(), json={}).status_code == 404


def test_a_walk_on_a_site_has_its_fused_track_and_is_found_by_zone(admin, phone, database):
    access_point = {"name": "AP", "x_m": 112, "y_m": 202, "bssids": [BSSID]}
    site_id = add_site(admin, plan=ROOMS, access_points=[access_point]).removeprefix("/sites/")
    session = upload(phone)
    settle(database)
    on_site = admin.get(f"{session}/replay").json()["on_site"]
    assert (on_site["site_id"], on_site["smoothed"]) == (site_id, True)
    assert 0 <= on_site["positions"]["t_s"][0] < on_site["positions"]["t_s"][-1] <= PERIODS[-1].t_s
    later = upload(phone, started_unix_s=NOON_UNIX_S + 3600)
    owner = {"device_id": phone.device_id, "site_id": site_id}
    with database.write("test") as db:
        for zone, entered_s, left_s in (("A", -50, 500), ("B", 200, 300), ("C", 3610, None)):
            span = {"entered_s": NOON_UNIX_S + entered_s, "left_s": left_s and NOON_UNIX_S + left_s}
            db.add(VisitRow(zone=zone, **owner, **span))
    assert [found(admin, zone=zone) for zone in "ABC"] == [[session], [], [later]]
    assert found(admin, site_id=site_id) == [later, session]
    assert found(admin, site_id=uuid.uuid4(), zone="A") == []


def test_a_rerun_is_a_new_session_with_the_other_settings(admin, phone, finish):
    session = upload(phone)
    before = admin.get(session).json()
    rerun = made(finish(admin.post(f"{session}/rerun", json={"step_length_m": 0.5, "method": "paper"})))
    replay = admin.get(f"{rerun}/replay").json()
    assert replay["session"]["distance_m"] == 32
    assert "paper's method" in replay["session"]["estimate"]["message"]
    assert replay["origin"]["rerun_of"] == before["id"]
    assert admin.get(session).json() == before
    assert "no fresh readings" in finish(admin.post(f"{session}/rerun", json={"bssid": "11:22"}))["message"]
    waiting = admin.post(f"{session}/rerun", json={})
    admin.delete(session)
    assert finish(waiting)["message"] == "there is no such session"


def test_a_rerun_puts_a_walk_on_a_plan(admin, phone, finish):
    walk = Walk(AP_M).legs(ZIGZAG[:3])
    site, session = add_site(admin, plan=ROOMS), upload(phone, walk.periods)
    placing = {"site_id": site.removeprefix("/sites/"), "start_x_m": 100, "start_y_m": 200}
    for bad in ({"start_x_m": 0}, {"start_y_m": None}, {"site_id": None}, {"step_length_m": 9}):
        assert admin.post(f"{session}/rerun", json=placing | bad).status_code == 422
    rerun = made(finish(admin.post(f"{session}/rerun", json=placing)))
    on_site = admin.get(f"{rerun}/replay").json()["on_site"]
    end_m = on_site["positions"]["x_m"][-1], on_site["positions"]["y_m"][-1]
    assert end_m == pytest.approx((100 + walk.x_m, 200 + walk.y_m), abs=1)
    exported = admin.get(f"{rerun}/placement").text.splitlines()
    assert (exported[0], len(exported)) == (
        "t_s,x_m,y_m,xx_m2,xy_m2,yy_m2",
        len(on_site["positions"]["t_s"]) + 1,
    )
    assert admin.get(f"{session}/placement").status_code == 404
    assert [stay["zone"] for stay in on_site["stays"]] == ["Hall"]
    assert (found(admin, zone="Hall"), found(admin, zone="Store")) == ([rerun], [])
    admin.delete(site).raise_for_status()
    assert admin.get(f"{rerun}/replay").json()["on_site"] is None
    assert found(admin, zone="Hall") == []


def test_a_recording_becomes_one_session_however_often_it_comes(admin, finish):
    def imported(name, content, **choices):
        file = admin.post("/files", params={"name": name}, content=content).json()
        return finish(admin.post("/sessions/import", json={"file_id": file["id"]} | choices))

    table = "t_s,steps,heading_deg,rssi_dbm,bssid\n3,0,,-50,aa:00\n6,5,90,-55,aa:00\n9,0,,-60,bb:00\n"
    first, second = imported("a.csv", table), imported("b.csv", table)
    assert [job["results"][0]["duplicate"] for job in (first, second)] == [False, True]
    assert found(admin) == [made(first)] == [made(second)]
    replay = admin.get(f"{made(first)}/replay").json()
    assert (replay["session"]["label"], replay["has_recording"]) == ("a.csv", True)
    assert [one["bssid"] for one in replay["origin"]["heard"]] == ["aa:00", "bb:00"]
    other = made(finish(admin.post(f"{made(first)}/rerun", json={"bssid": "BB-00"})))
    assert admin.get(f"{other}/replay").json()["readings"]["rssi_dbm"] == [-60]
    admin.delete(made(first))
    assert admin.get(made(imported("a.csv", table))).json()["steps"] == 5
    failed = imported("list.txt", "milk\neggs\n")
    assert failed["state"] == "failed"
    assert failed["message"].startswith("list.txt: unknown format")
    assert admin.post("/sessions/import", json={"file_id": str(uuid.uuid4())}).status_code == 404


def test_a_real_recording_gives_what_the_command_gives(admin, finish, data_dir):
    recording = min((data_dir / "ilc2020-mall-walks/site1/B1/path_data_files").iterdir())
    file = admin.post("/files", params={"name": recording.name}, content=recording.read_bytes()).json()
    session = admin.get(made(finish(admin.post("/sessions/import", json={"file_id": file["id"]})))).json()
    job = admin.post("/jobs", json={"analysis": "walk", "files": [file["id"]], "plot": None})
    (result,) = finish(job)["results"]
    assert (session["estimate"], session["track"]) == (result["estimate"], result["track"])
