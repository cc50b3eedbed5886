import csv
import io
import uuid

import pytest
from fastapi import HTTPException
from fastapi.exceptions import RequestValidationError

from lodewave.api import rates
from lodewave.api.rates import Rate, RateLimit
from lodewave.reporting.messages import MAX_REPORTS_PER_S
from lodewave.services.access import ADMIN, Caller
from tests.support.site_setup import add_receiver, add_site
from tests.support.uploads import new_session, upload

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

JSON = {"Content-Type": "application/json"}


@pytest.fixture
def receiver(admin, connect):
    return connect(add_receiver(admin, add_site(admin))["token"])


def admitted(caller, times_s):
    limit, count = RateLimit(iter(times_s).__next__), 0
    for _ in times_s:
        try:
            limit.admit(caller)
            count += 1
        except HTTPException:
            pass
    return count


def test_real_callers_never_meet_the_rate_limit_and_a_flood_does(database_url):
    for caller, times_s in {
        Caller("phone"): [0.0] * 5040 + [at / 2 for at in range(1000)],  # A week's outbox, then a walk.
        Caller(None, "receiver", receiver_id="r"): [at / MAX_REPORTS_PER_S for at in range(50_000)],
        ADMIN: [at // 1000 * 10.0 for at in range(20_000)],
    }.items():
        assert admitted(caller, times_s) == len(times_s)
    assert admitted(Caller("phone"), [at / 1000 for at in range(20_000)]) == pytest.approx(6400, abs=1)


def test_a_flood_holds_up_only_its_own_credential(pair, monkeypatch):
    monkeypatch.setitem(rates.RATES, "phone", Rate(0.01, 2))
    loud, quiet = pair(), pair()
    *served, refused = (loud.get("/sessions") for _ in range(3))
    assert [reply.status_code for reply in (*served, refused, quiet.get("/sessions"))] == [200, 200, 429, 200]
    assert 50 < int(refused.headers["Retry-After"]) <= 100
    assert "too many requests" in refused.json()["detail"]


def test_a_stranger_may_send_only_a_little(connect):
    for path in ("/pair", "/sign-in", "/password"):
        reply = connect().post(path, json={"code": "x" * 20_000})
        assert (reply.status_code, reply.json()["detail"]) == (413, "this request may be at most 16 KiB")


def test_too_many_values_are_refused_unparsed(admin, phone, receiver):
    for client, method, path, count in (
        (phone, "PUT", f"{new_session()}/batches/0", 300_000),
        (receiver, "PUT", f"/receiver/reports/{uuid.uuid4()}", 1_100_000),
        (receiver, "POST", "/receiver/measurements", 300_000),
        (admin, "POST", "/sites/import", 2_100_000),
    ):
        reply = client.request(method, path, content=b"[" + b"{}," * count, headers=JSON)
        assert (reply.status_code, "values" in reply.text) == (413, True)


def test_a_receivers_other_ways_to_waste_memory(receiver):
    many = [{"sender": "a", "range_m": 1}] * 60_000
    assert receiver.put(f"/receiver/reports/{uuid.uuid4()}", json={"measurements": many}).status_code == 413
    assert receiver.post("/receiver/measurements", json=many).status_code == 413
    assert receiver.post("/receiver/measurements", content="sender=" + "%41" * 2000).status_code == 413
    assert receiver.put(f"/receiver/reports/{uuid.uuid4()}", json={"measurements": many[:5000]}).is_success


def test_faults_are_not_listed_by_the_thousand(admin, phone, monkeypatch):
    listed, errors = [], RequestValidationError.errors
    monkeypatch.setattr(RequestValidationError, "errors", lambda self: listed.extend(errors(self)) or listed)
    reply = phone.put(f"{new_session()}/batches/0", json={"periods": [{"steps": [{}] * 100}] * 100})
    assert (reply.status_code, len(listed)) == (422, 3)
    reply = admin.post("/sites", json={"name": "Lab"} | dict.fromkeys(map(str, range(6000))))
    assert (reply.status_code, reply.json()["detail"]) == (422, "body: 6,000 of its keys are unknown")


@pytest.mark.parametrize("depth", [300, 900, 100_000])
def test_deep_json_is_refused(admin, receiver, depth):
    deep = "[" * depth + "]" * depth
    site = f'{{"name": "Deep", "plan": {{"features": [], "notes": {deep}}}}}'
    assert admin.post("/sites", content=site, headers=JSON).status_code in (400, 422)
    assert receiver.post("/receiver/measurements", content=deep).status_code == 422


def test_no_cell_of_an_export_is_a_formula_with_either_separator(admin, pair):
    upload(pair(name="=1+1;=2+2;@x"))
    text = admin.get("/sessions/export?format=csv").text
    assert "2+2" in text
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "@"))]
