"""Files and jobs through the API. `run_job` is called here, as any worker would."""

import io
import json
import time
import uuid
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from fastapi.testclient import TestClient

from lodewave.analyses import calibrate
from lodewave.api import files as file_routes
from lodewave.formats.captures import write_capture
from lodewave.services.access import ensure_admin_token
from lodewave.services.jobs import naming, queue, requests
from lodewave.services.jobs.running import run_claimed, run_job
from lodewave.simulation.channels import example_range_capture
from lodewave.store.files import FileStore
from lodewave_core import InputError, __version__
from tests.support.apps import app_with_shared_routes

READINGS = b"distance_m,rssi_dbm\n1,-40\n2,-47\n4,-52\n8,-59\n16,-64\n"


@pytest.fixture
def store(tmp_path):
    return FileStore(tmp_path / "kept")


@pytest.fixture
def api(database, store, tmp_path):
    ensure_admin_token(database, tmp_path / "admin-token")
    headers = {"Authorization": f"Bearer {(tmp_path / 'admin-token').read_text().strip()}"}
    return TestClient(
        app_with_shared_routes(database, files_url=store.url), "http://testserver/api/v1", headers=headers
    )


@pytest.fixture
def upload(api):
    def send(name="readings.csv", content=READINGS):
        reply = api.post("/files", params={"name": name}, content=content)
        assert reply.status_code == 201, reply.text
        return reply.json()

    return send


@pytest.fixture
def submit(api):
    def ask(analysis, *files, plot=None, **options):
        request = {"analysis": analysis, "files": [one["id"] for one in files], "options": options}
        reply = api.post("/jobs", json=request | {"plot": plot})
        assert reply.status_code == 201, reply.text
        return reply.json()["id"]

    return ask


@pytest.fixture
def finish(api, database, store):
    def run(job_id):
        run_job(database, store, job_id)
        return api.get(f"/jobs/{job_id}").json()

    return run


@pytest.fixture(scope="module")
def capture(tmp_path_factory):
    path = tmp_path_factory.mktemp("capture") / "secret.npz"
    write_capture(path, example_range_capture(0)[0])
    return path


def scene(*captures):
    tables = (
        f"[[receiver]]\nx_m = {5 * number}\ny_m = 0\ncapture = {json.dumps(str(name))}\n"
        for number, name in enumerate(captures)
    )
    return ('measure = "toa"\n' + "".join(tables)).encode()


def kept(tmp_path):
    return [path for path in (tmp_path / "kept").rglob("*") if path.is_file()]


def test_files_are_recognised_listed_and_deleted(api, upload, capture, tmp_path):
    np.save(pilots := io.BytesIO(), np.ones(64, complex))
    contents = {
        "readings": READINGS,
        "capture": capture.read_bytes(),
        "pilots": pilots.getvalue(),
        "scene": scene("captures/door.dat"),
        "layout": b"receiver,x_m,y_m\na,0,0\n",
        "measurements": b"Receiver;X_m;Y_m;bearing_deg\na;0;0;1,5\n",
        "route": b"distance_m,power_db\n0,1\n",
        "walk": b"t_s,steps\n3,4\n",
        "path_loss": b'{"reference_dbm": -40, "exponent": 2}',
        "plan": b'{"features": [{"geometry": [' + b"1," * 2**20 + b"1]}]}",
        "unknown": bytes(range(256)),
    }
    sent = {kind: upload("data", content) for kind, content in contents.items()}
    assert [one["kind"] for one in sent.values()] == list(contents)
    assert sent["scene"]["names"] == ["captures/door.dat"]
    assert sent["scene"]["analyses"] == ["locate", "track", "coverage"]
    assert upload("data", READINGS) == sent["readings"]
    first = api.get("/files?limit=6").json()
    rest = api.get("/files", params={"cursor": first["next_cursor"]}).json()
    assert first["items"] + rest["items"] == list(sent.values())[::-1]
    for one in sent.values():
        assert api.delete(f"/files/{one['id']}").status_code == 204
    assert kept(tmp_path) == []


@pytest.mark.parametrize("name", ["../../up.csv", "..", "C:\\x\\a*.csv", '"<b>é$x^$"' + "é" * 500])
def test_a_name_is_only_text(api, upload, submit, finish, tmp_path, name):
    file = upload(name)
    assert [path.name for path in kept(tmp_path)] == [file["id"]]
    assert api.get(f"/files/{file['id']}/content").content == READINGS
    assert finish(submit("calibrate", file))["results"][0]["file"] == name


def test_a_refused_upload_leaves_nothing(api, tmp_path, monkeypatch):
    monkeypatch.setattr(file_routes._FileRoute, "max_body_bytes", 10)
    assert api.post("/files?name=a", content=iter([READINGS])).status_code == 413
    assert api.post("/files?name=a", headers={"Content-Length": str(2**31 + 1)}).status_code == 413
    assert api.post("/files?name=a%00", content=b"1").status_code == 422
    assert api.post("/files?name=a", files={"file": b"1"}).status_code == 422
    assert kept(tmp_path) == []


def test_phones_have_no_part_in_it(phone):
    for method, path in [("GET", "/files"), ("POST", "/files?name=a"), ("GET", "/jobs"), ("POST", "/jobs")]:
        assert phone.request(method, path).status_code == 403


@pytest.mark.parametrize(
    ("analysis", "options", "cause"),
    [
        ("trak", {}, "no analysis"),
        ("track", {"lives": True}, "did you mean live"),
        ("track", {"live": "yes"}, "true or false"),
        ("track", {"method": "ml"}, "one of default, paper"),
        ("track", {"area": "0,0,5"}, "--area"),
        ("track", {"seed": 1.5}, "whole number"),
        ("track", {"calibration": "readings.csv"}, "no file"),
        ("range", {"reference_distance": 3}, "go together"),
        ("range", {"offset": 10**400}, "a number"),
        ("angles", {"tilt": [20]}, "one --tilt"),
        ("coverage", {"cells": 10**6}, "cells"),
        ("calibrate", {"at": ["here"]}, "--at"),
        ("walk", {"period": 0}, "period"),
    ],
)
def test_bad_options_are_refused_at_once(api, upload, analysis, options, cause):
    reply = api.post("/jobs", json={"analysis": analysis, "files": [upload()["id"]], "options": options})
    assert reply.is_client_error
    assert cause in reply.json()["detail"]
    assert api.get("/jobs").json()["items"] == []


def test_a_result_is_kept_with_what_made_it(api, upload, submit, finish, tmp_path, monkeypatch):
    file = upload()
    job_id = submit("calibrate", file, plot="svg")
    assert api.delete(f"/files/{file['id']}").status_code == 409
    assert api.get(f"/jobs/{job_id}/results").status_code == 409
    job = finish(job_id)
    (form,) = (one for one in api.get("/analyses").json() if one["name"] == "calibrate")
    assert job["options"] == {one["name"]: one["default"] for one in form["options"]}
    assert (job["state"], job["version"], job["files"][0]["sha256"]) == ("done", __version__, file["sha256"])
    assert api.delete(f"/files/{file['id']}").status_code == 204
    assert finish(job_id) == job
    picture = api.get(f"/jobs/{job_id}/pictures/1")
    assert (picture.headers["content-type"], b"<svg" in picture.content) == ("image/svg+xml", True)
    monkeypatch.setattr(requests, "MAX_INLINE_BYTES", 10)
    assert api.get(f"/jobs/{job_id}").json()["results"] is None
    assert [api.get(f"/jobs/{job_id}/results").json()] == job["results"]
    assert api.delete(f"/jobs/{job_id}").status_code == 204
    assert api.get(f"/jobs/{job_id}").status_code == 404
    assert kept(tmp_path) == []


def test_a_scene_reaches_only_its_own_jobs_files(upload, submit, finish, capture):
    uploaded = upload(capture.name, capture.read_bytes())
    for name in (capture, f"../../../../..{capture}", f"../{uploaded['id']}/{capture.name}", capture.name):
        job = finish(submit("locate", upload("scene.toml", scene(name))))
        assert job["message"].startswith("scene.toml, in receiver 1:")
        assert "not among this job's files" in job["message"]
    job = finish(submit("locate", uploaded, upload("scene.toml", scene("captures\\Secret.npz"))))
    assert job["state"] == "done"
    assert job["results"][0]["ranges"][0]["range_m"] > 0
    job = finish(submit("coverage", upload("scene.toml", scene("a", "b")), uploaded))
    assert job["warnings"] == ["secret.npz: not used, since no scene of this job needs it"]


def test_one_capture_does_not_stand_in_for_two(upload, submit, finish, capture):
    files = upload("scene.toml", scene("door/rx.npz", "hall/rx.npz")), upload("rx.npz", capture.read_bytes())
    assert finish(submit("locate", *files))["message"].endswith("both taken for rx.npz: upload each of them")


def test_names_match_by_their_folders_or_not_at_all():
    names = {"1": "monday/rx.dat", "2": "tuesday/rx.dat"}
    assert naming.match(names, "tuesday/scene.toml", "./rx.dat") == "2"
    assert naming.match(names, "scene.toml", "/data/monday/rx.dat") == "1"
    with pytest.raises(InputError, match="any of 2"):
        naming.match(names, "scene.toml", "rx.dat")


def test_each_job_is_claimed_once(database, upload, submit):
    job_ids = [submit("calibrate", upload()) for _ in range(4)]
    with ThreadPoolExecutor(8) as threads:
        claims = list(threads.map(lambda _: queue.take(database), range(8)))
    assert sorted(claim.job_id for claim in claims if claim) == sorted(job_ids)


def test_a_silent_run_loses_its_job_to_another(database, store, upload, submit, finish, monkeypatch):
    job_id = submit("calibrate", upload())
    silent = queue.take(database)
    queue.recover(database)
    assert queue.take(database) is None
    monkeypatch.setattr(queue, "LAPSE_S", 0)
    queue.recover(database)
    job = finish(job_id)
    assert job["state"] == "done"
    run_claimed(database, store, silent)
    queue.fail(database, silent, "too late")
    assert finish(job_id) == job


def test_a_cancelled_job_stops_at_its_next_step(api, upload, submit, finish, tmp_path, monkeypatch):
    job_id, fits, fit = submit("calibrate", *[upload()] * 200), [], calibrate.fit_path_loss

    def cancelling(readings):
        fits.append(api.post(f"/jobs/{job_id}/cancel").status_code)
        time.sleep(0.1)
        return fit(readings)

    monkeypatch.setattr(calibrate, "fit_path_loss", cancelling)
    assert finish(job_id)["state"] == "cancelled"
    assert set(fits) == {200}
    assert len(fits) < 100
    assert len(kept(tmp_path)) == 1


def test_a_fault_and_a_lost_file_fail_clearly(upload, submit, finish, tmp_path, monkeypatch):
    job_id = submit("calibrate", upload())
    kept(tmp_path)[0].unlink()
    assert "upload it again" in finish(job_id)["message"]
    monkeypatch.setattr(calibrate, "fit_path_loss", lambda _: 1 / 0)
    assert "ZeroDivisionError" in finish(submit("calibrate", upload()))["errors"][0]


def test_a_store_that_is_no_plain_folder(tmp_path):
    store, key = FileStore(f"dir::file://{tmp_path}"), f"jobs/{uuid.uuid4()}"
    with store.scratch() as folder:
        (folder / "new").write_bytes(READINGS)
        store.keep(folder / "new", f"{key}/1")
    store.lend(f"{key}/1", tmp_path / "lent")
    assert (tmp_path / "lent").read_bytes() == READINGS
    store.remove(key)
    assert not store.holds(f"{key}/1")
    with pytest.raises(InputError, match="store for files"):
        FileStore("nowhere://files")
