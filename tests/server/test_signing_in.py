from datetime import timedelta

import pytest
from sqlalchemy import select

from lodewave.services.access import attempts, signing_in
from lodewave.store.models import Base

PASSWORD = "correct horse battery"


@pytest.fixture
def browser(database, connect):
    signed_in = connect()
    welcome = {"code": signing_in.first_run_code(database), "name": "Ops", "password": PASSWORD}
    assert signed_in.post("/password", json=welcome).status_code == 204
    signed_in.headers["X-CSRF-Token"] = signed_in.get("/me").json()["csrf_token"]
    return signed_in


def sign_in(client, name="Ops", password=PASSWORD):
    return client.post("/sign-in", json={"name": name, "password": password})


def test_the_first_runs_link_makes_one_administrator(database, connect):
    first, second, client = (
        signing_in.first_run_code(database),
        signing_in.first_run_code(database),
        connect(),
    )
    assert "8 to" in client.post("/password", json={"code": first, "password": "short"}).json()["detail"]
    cookie = client.post("/password", json={"code": first, "password": PASSWORD}).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert client.get("/me").json()["role"] == "admin"
    for code in (first, second):
        assert connect().post("/password", json={"code": code, "password": PASSWORD}).status_code == 401
    assert signing_in.first_run_code(database) is None


def test_a_link_is_no_cookie(database, connect):
    client = connect()
    client.cookies[signing_in.COOKIE] = signing_in.first_run_code(database)
    assert client.get("/devices").status_code == 401


def test_a_change_by_cookie_needs_its_own_csrf_token(browser, connect):
    other = connect()
    assert sign_in(other, " OPS ").status_code == 204
    for headers in ({}, {"X-CSRF-Token": browser.headers["X-CSRF-Token"]}):
        assert other.post("/pairing-codes", headers=headers).status_code == 403
    assert browser.post("/pairing-codes").status_code == 201


def test_another_sites_form_cannot_sign_in(browser, connect):
    body = f'{{"name": "Ops", "password": "{PASSWORD}"}}'
    reply = connect().post("/sign-in", content=body, headers={"Content-Type": "text/plain"})
    assert reply.status_code in (403, 422)
    assert "Set-Cookie" not in reply.headers


def test_signing_out_and_a_new_password_end_cookies(browser, connect):
    other, copied = connect(), connect()
    sign_in(other)
    assert browser.put("/me/password", json={"old": "wrong", "new": "another password"}).status_code == 403
    assert browser.put("/me/password", json={"old": PASSWORD, "new": "another password"}).status_code == 204
    assert (other.get("/me").status_code, sign_in(other).status_code) == (401, 401)
    copied.cookies.update(browser.cookies)
    browser.delete("/me/sign-in", headers={"X-CSRF-Token": browser.get("/me").json()["csrf_token"]})
    assert copied.get("/me").status_code == 401


def test_a_viewer_sets_a_password_by_link_and_changes_nothing_else(browser, connect):
    account, viewer = browser.post("/accounts", json={"name": "Desk"}).json(), connect()
    assert sign_in(viewer, "Desk", "").status_code == 401
    code = browser.post(f"/accounts/{account['id']}/password-link").json()["code"]
    viewer.post("/password", json={"code": code, "password": PASSWORD, "name": "Root"})
    me = viewer.get("/me").json()
    assert (me["name"], me["role"]) == ("Desk", "viewer")
    assert viewer.post("/pairing-codes", headers={"X-CSRF-Token": me["csrf_token"]}).status_code == 403
    browser.delete(f"/accounts/{account['id']}")
    assert viewer.get("/me").status_code == 401


def test_guessing_is_limited_for_a_while(browser, connect, monkeypatch):
    monkeypatch.setattr(attempts, "FROM_ONE_ADDRESS", 2)
    guesser, code = connect(), browser.post("/pairing-codes").json()["code"]
    assert [sign_in(guesser, name, "guess").status_code for name in ("Ops", "x", "y")] == [401, 401, 429]
    assert sign_in(guesser).status_code == 429
    tries = [guesser.post("/pair", json={"code": one}).status_code for one in ("A", "B", code)]
    assert tries == [401, 401, 429]
    monkeypatch.setattr(attempts, "WINDOW", timedelta(0))
    assert (sign_in(guesser).status_code, guesser.post("/pair", json={"code": code}).status_code) == (
        204,
        201,
    )


def test_no_password_or_cookie_is_stored(database, browser, connect):
    sign_in(connect(), name=PASSWORD)
    with database.read() as db:
        stored = str([db.execute(select(table)).all() for table in Base.metadata.sorted_tables])
    assert "Ops" in stored
    assert PASSWORD not in stored
    assert browser.cookies[signing_in.COOKIE] not in stored


def test_the_console_is_served_only_once_signed_in(browser, connect):
    for client, script in ((connect(), "gate.js"), (browser, "main.js")):
        page = client.get("http://testserver/history/any")
        assert script in page.text
        assert "unsafe" not in page.headers["Content-Security-Policy"]
