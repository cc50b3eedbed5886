import re
import stat
import uuid
from datetime import timedelta

from sqlalchemy import select

from lodewave.services import access
from lodewave.store.models import Base
from tests.support.uploads import bodies, upload


def routes(client):
    for path, methods in client.app.openapi()["paths"].items():
        if path.startswith("/api/v1"):
            yield from ((method, path.removeprefix("/api/v1")) for method in methods)


def filled(path, session=""):
    path = path.replace("/sessions/{session_id}", session or "/sessions/{id}").replace("{number}", "0")
    return re.sub(r"{\w+}", str(uuid.uuid4()), path)


def test_every_route_needs_a_credential(connect):
    found = list(routes(connect()))
    assert len(found) > 10
    for stranger in (connect(), connect("lw_admin_guess")):
        for method, path in found:
            assert stranger.request(method, filled(path), json={"code": "AAAA-AAAA"}).status_code == 401, path
        broken = {"content": "{", "headers": {"Content-Type": "application/json"}}
        assert stranger.put(filled("/sessions/{session_id}/batches/0"), **broken).status_code == 401


def test_a_phone_reaches_only_its_own_sessions(pair, admin):
    mine, theirs = pair(), pair()
    own, other = upload(mine), upload(theirs)
    for method, path in routes(mine):
        if path not in ("/pair", "/sessions", "/sessions/export"):
            reply = mine.request(method, filled(path, other), json=bodies()[0])
            assert reply.status_code == (404 if "session_id" in path and method != "put" else 403), path
    assert [f"/sessions/{walk['id']}" for walk in mine.get("/sessions/export").json()] == [own]
    assert mine.get("/sessions", params={"device_id": theirs.device_id}).json()["items"] == []
    assert len(admin.get("/sessions").json()["items"]) == 2


def test_a_code_works_once_however_it_is_typed(admin, connect):
    offer = admin.post("/pairing-codes", json={"name": "Front desk"}).json()
    assert offer["links"] == [f"http://lab.example:8000/pair?code={offer['code']}"]
    typed = offer["code"].lower().replace("-", " ").replace("0", "o").replace("1", "l")
    assert connect().post("/pair", json={"code": typed, "name": "Pixel"}).json()["name"] == "Front desk"
    assert connect().post("/pair", json={"code": offer["code"]}).status_code == 401


def test_a_code_expires(admin, connect, monkeypatch):
    monkeypatch.setattr(access, "CODE_LIFETIME", timedelta(seconds=-1))
    assert (
        connect().post("/pair", json={"code": admin.post("/pairing-codes").json()["code"]}).status_code == 401
    )


def test_a_revoked_phone_pairs_again_and_keeps_its_walks(admin, pair, phone):
    session = upload(phone)
    assert admin.delete(f"/devices/{phone.device_id}/token").status_code == 204
    assert [device["paired"] for device in admin.get("/devices").json()] == [False]
    assert "pair again" in phone.get(session).json()["detail"]
    assert pair(previous_token=phone.token).get(session).status_code == 200
    assert phone.get(session).status_code == 401


def test_secrets_are_stored_only_as_digests(database, admin, phone, tmp_path):
    code, token_file = admin.post("/pairing-codes").json()["code"], tmp_path / "admin-token"
    with database.read() as db:
        stored = str([db.execute(select(table)).all() for table in Base.metadata.sorted_tables])
    assert "Test phone" in stored
    for secret in (code, code.replace("-", ""), phone.token, token_file.read_text().strip()):
        assert secret not in stored
    assert stat.S_IMODE(token_file.stat().st_mode) == 0o600


def test_the_admin_token_is_made_once_and_can_be_renewed(database, admin, connect, tmp_path):
    token_file = tmp_path / "admin-token"
    access.ensure_admin_token(database, token_file)
    assert admin.get("/devices").status_code == 200
    access.ensure_admin_token(database, token_file, renew=True)
    assert admin.get("/devices").status_code == 401
    assert connect(token_file.read_text().strip()).get("/devices").status_code == 200
