from fastapi.testclient import TestClient

from lodewave.api.app import create_app
from tests.support.uploads import upload


def test_the_demo_shows_simulated_walks_and_never_a_real_one(database, admin, phone):
    upload(phone, label="Simulated: A straight walk, but private", simulated=True)
    assert "<article>" not in admin.get("http://testserver/").text
    create_app(database, demo=True)
    page = TestClient(create_app(database, demo=True)).get("/").text
    assert page.count("<article>") == 3
    assert "private" not in page
    demo = [walk for walk in admin.get("/sessions").json()["items"] if walk["device_id"] != phone.device_id]
    assert sorted(walk["estimate"]["status"] for walk in demo) == ["ambiguous", "resolved", "resolved"]
    assert all(walk["simulated"] for walk in demo)


def test_the_pairing_page_keeps_its_code_as_text(connect):
    page = connect().get("http://testserver/pair", params={"code": '"><b>'}).text
    assert "<b>" not in page
    assert "lodewave://pair?server=http%3A%2F%2Ftestserver&amp;code=%22%3E%3Cb%3E" in page


def test_health_needs_no_credential(connect):
    assert connect().get("http://testserver/healthz").json()["status"] == "ok"
