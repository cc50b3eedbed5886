import re
import stat
import uuid
from contextlib import closing
from datetime import timedelta

from sqlalchemy import select

from lodewave.api.app import create_app
from lodewave.services import access
from lodewave.store.database import Database
from lodewave.store.models import Base
from tests.support.site_setup import add_receiver, add_site
from tests.support.uploads import bodies, upload

ADMIN, STAFF, RECEIVERS = {"admin"}, {"admin", "viewer"}, {"receiver"}
WALKERS, WALK_READERS = {"admin", "phone"}, {"admin", "viewer", "phone"}
OWN_CREDENTIAL = None
"""The body holds the credential, so a token makes no difference."""

RULES = {
    "POST /pair": OWN_CREDENTIAL,
    "POST /sign-in": OWN_CREDENTIAL,
    "POST /password": OWN_CREDENTIAL,
    "GET /me": STAFF,
    "PUT /me/password": STAFF,
    "DELETE /me/sign-in": STAFF,
    "GET /accounts": ADMIN,
    "POST /accounts": ADMIN,
    "DELETE /accounts/{}": ADMIN,
    "POST /accounts/{}/tokens": ADMIN,
    "DELETE /accounts/{}/tokens/{}": ADMIN,
    "POST /accounts/{}/password-link": ADMIN,
    "POST /pairing-codes": ADMIN,
    "GET /devices": STAFF,
    "GET /devices/{}/matches": STAFF,
    "GET /devices/{}/position": STAFF,
    "GET /devices/{}/track": STAFF,
    "GET /devices/{}/track/export": STAFF,
    "POST /devices": ADMIN,
    "PATCH /devices/{}": ADMIN,
    "DELETE /devices/{}": ADMIN,
    "DELETE /devices/{}/token": ADMIN,
    "PUT /devices/{}/senders/{}": ADMIN,
    "DELETE /devices/{}/senders/{}": ADMIN,
    "GET /sessions": WALK_READERS,
    "GET /sessions/export": WALK_READERS,
    "GET /sessions/{}": WALK_READERS,
    "GET /sessions/{}/periods": WALK_READERS,
    "GET /sessions/{}/estimates": WALK_READERS,
    "GET /sessions/{}/export": WALK_READERS,
    "PUT /sessions/{}/batches/{}": WALKERS,
    "DELETE /sessions/{}": WALKERS,
    "GET /sessions/{}/replay": STAFF,
    "GET /sessions/{}/placement": STAFF,
    "PATCH /sessions/{}": ADMIN,
    "POST /sessions/import": ADMIN,
    "POST /sessions/{}/rerun": ADMIN,
    "GET /sites": STAFF,
    "GET /sites/{}": STAFF,
    "GET /sites/{}/image": STAFF,
    "GET /sites/{}/export": STAFF,
    "GET /sites/{}/coverage": STAFF,
    "GET /sites/{}/positions": STAFF,
    "GET /sites/{}/visits": STAFF,
    "GET /sites/{}/visits/totals": STAFF,
    "GET /sites/{}/bearings": STAFF,
    "GET /sites/{}/health": STAFF,
    "GET /bearings": STAFF,
    "GET /walkers": STAFF,
    "GET /events": STAFF,
    "GET /receivers/{}": STAFF,
    "POST /sites": ADMIN,
    "POST /sites/import": ADMIN,
    "PUT /sites/{}": ADMIN,
    "PUT /sites/{}/layout": ADMIN,
    "POST /sites/{}/coverage": ADMIN,
    "GET /bssids": STAFF,
    "DELETE /sites/{}": ADMIN,
    "PUT /sites/{}/image": ADMIN,
    "DELETE /sites/{}/image": ADMIN,
    "POST /sites/{}/recompute": ADMIN,
    "POST /sites/{}/receivers": ADMIN,
    "PUT /receivers/{}": ADMIN,
    "DELETE /receivers/{}": ADMIN,
    "POST /receivers/{}/token": ADMIN,
    "GET /receiver": RECEIVERS,
    "PUT /receiver/reports/{}": RECEIVERS,
    "POST /receiver/measurements": RECEIVERS,
    "GET /analyses": STAFF,
    "GET /examples": STAFF,
    "POST /examples/{}/files": ADMIN,
    "GET /files": STAFF,
    "GET /files/{}": STAFF,
    "GET /files/{}/content": STAFF,
    "GET /jobs": STAFF,
    "GET /jobs/{}": STAFF,
    "GET /jobs/{}/results": STAFF,
    "GET /jobs/{}/pictures/{}": STAFF,
    "POST /files": ADMIN,
    "DELETE /files/{}": ADMIN,
    "POST /jobs": ADMIN,
    "POST /jobs/{}/cancel": ADMIN,
    "DELETE /jobs/{}": ADMIN,
}
"""Who gets through each route. Every other role gets 403, and a stranger 401."""


def test_every_route_has_a_rule(tmp_path):
    with closing(Database(f"sqlite:///{tmp_path}/lodewave.db")) as database:
        paths = create_app(database).openapi()["paths"]
    routes = {
        f"{method.upper()} {re.sub(r'{[^}]+}', '{}', path.removeprefix('/api/v1'))}"
        for path, methods in paths.items()
        for method in methods
        if path.startswith("/api/v1")
    }
    assert routes == set(RULES)


def test_every_route_lets_in_only_its_roles(connect, admin, phone):
    callers = {
        "admin": admin,
        "viewer": connect(admin.post("/accounts", json={"name": "Guest"}).json()["token"]),
        "phone": phone,
        "receiver": connect(add_receiver(admin, add_site(admin))["token"]),
        "nobody": connect(),
        "guesser": connect("lw_admin_guess"),
    }
    # A broken body shows that the token is checked first, and an unknown site keeps a stream from starting.
    broken = {
        "content": "{",
        "headers": {"Content-Type": "application/json"},
        "params": {"site_id": uuid.uuid4()},
    }
    guesses = {"code": "AAAA-AAAA", "name": "Guest", "password": "not the password"}
    wrong = {}
    for route, allowed in RULES.items():
        method, path = route.replace("{}", str(uuid.uuid4())).split()
        if allowed is OWN_CREDENTIAL:
            assert admin.request(method, path, json=guesses).status_code == 401, route
            continue
        for role, caller in callers.items():
            status = caller.request(method, path, **broken).status_code
            refusal = 401 if role in ("nobody", "guesser") else 403
            if status not in ((200, 201, 204, 404, 422) if role in allowed else (refusal,)):
                wrong[route, role] = status
    assert wrong == {}


def test_a_phone_reaches_only_its_own_sessions(pair, admin):
    mine, theirs = pair(), pair()
    own, other = upload(mine), upload(theirs)
    for method, path in (
        route.split() for route in RULES if " /sessions/{}" in route and "phone" in RULES[route]
    ):
        reply = mine.request(method, path.replace("/sessions/{}", other).format(0), json=bodies()[0])
        assert reply.status_code == (403 if method == "PUT" else 404), path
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
    monkeypatch.setattr(access.tokens, "CODE_LIFETIME", timedelta(seconds=-1))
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
