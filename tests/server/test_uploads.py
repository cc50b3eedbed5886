import copy
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy.exc import OperationalError

from lodewave.estimators import resolve_walk
from lodewave.services.uploads import progress
from lodewave.store import uploads
from lodewave_core import Client, Period, from_plain, to_plain
from lodewave_core.messages import Batch
from tests.support.server import Server
from tests.support.uploads import PERIODS, bodies, new_session

EXPECTED = to_plain(resolve_walk(PERIODS))


def assert_whole(session):
    assert {name: session[name] for name in ("steps", "track", "legs", "estimate")} == {
        name: EXPECTED[name] for name in ("steps", "track", "legs", "estimate")
    }
    assert (session["stored_periods"], session["missing_periods"], session["finished"]) == (
        len(PERIODS),
        0,
        True,
    )


def test_each_reply_carries_the_estimate_so_far(phone):
    session = new_session()
    receipts = [
        phone.put(f"{session}/batches/{n}", json=body).json() for n, body in enumerate(bodies(size=2))
    ]
    assert [receipt["estimate"]["status"] for receipt in receipts[:: len(receipts) - 1]] == [
        "no_movement",
        "resolved",
    ]
    assert phone.get(f"{session}/estimates").json()["items"] == [receipt["estimate"] for receipt in receipts]
    assert_whole(phone.get(session).json())


@pytest.mark.parametrize("seed", range(3))
def test_any_order_and_any_repeats_end_alike(phone, seed):
    session, sends = new_session(), list(enumerate(bodies(size=seed + 2))) * 2
    random.Random(seed).shuffle(sends)
    receipts = [phone.put(f"{session}/batches/{number}", json=body).json() for number, body in sends]
    assert sum(receipt["duplicate"] for receipt in receipts) == len(sends) / 2
    assert_whole(phone.get(session).json())
    assert [from_plain(Period, item) for item in phone.get(f"{session}/periods").json()["items"]] == PERIODS


def test_a_batch_that_never_comes_blocks_nothing(phone):
    session = new_session()
    for number, body in enumerate(bodies()):
        if number != 1:
            receipt = phone.put(f"{session}/batches/{number}", json=body).json()
    assert (receipt["missing_periods"], receipt["estimate"]["t_s"]) == (4, PERIODS[-1].t_s)


def test_periods_batched_anew_are_stored_once(phone):
    session = new_session()
    for number, body in enumerate(bodies(size=5)[:2] + bodies(size=7)):
        phone.put(f"{session}/batches/{number}", json=body).raise_for_status()
    assert_whole(phone.get(session).json())


def test_a_resend_that_differs_is_refused_and_changes_nothing(phone):
    session, (first, second, *_) = new_session(), bodies()
    phone.put(f"{session}/batches/0", json=first)
    before = phone.get(f"{session}/export").json()
    altered = copy.deepcopy(first)
    altered["periods"][0]["readings"][0]["rssi_dbm"] = -20
    mixed = altered | {"periods": second["periods"] + altered["periods"]}
    for number, body in ((0, second), (0, altered), (1, mixed)):
        assert phone.put(f"{session}/batches/{number}", json=body).status_code == 409
    assert phone.get(f"{session}/export").json() == before


def test_a_failed_write_is_not_acknowledged_and_can_be_repeated(phone, monkeypatch):
    def disk_full(*_):
        raise OperationalError("INSERT", None, OSError("disk is full"))

    session, (body,) = new_session(), bodies(size=200)
    with monkeypatch.context() as patch:
        patch.setattr(uploads, "put_estimate", disk_full)
        assert phone.put(f"{session}/batches/0", json=body).status_code == 503
    assert phone.get(session).status_code == 404
    assert phone.put(f"{session}/batches/0", json=body).json()["duplicate"] is False
    assert_whole(phone.get(session).json())


def test_state_saved_by_another_release_is_rebuilt(phone, monkeypatch):
    session = new_session()
    for number, body in enumerate(bodies()):
        monkeypatch.setattr(progress, "STATE_VERSION", 100 + number // 3)
        phone.put(f"{session}/batches/{number}", json=body)
    monkeypatch.setattr(progress, "STATE_VERSION", 200)
    assert_whole(phone.get(session).json())


def test_bad_batches_are_refused_with_the_cause(phone):
    good = json.dumps(bodies(label="x")[0])
    for old, new, cause in [
        ('"rssi_dbm": -69.', '"rssi_dbm": NaN, "was": -69.', "rssi_dbm"),
        ('"rssi_dbm": -69.', '"rssi_dbm": -127, "was": -69.', "rssi_dbm"),
        ('"index": 1,', '"index": 0,', "same index"),
        ('"index": 1,', f'"index": {10**30},', "index"),
        ('"start_s": 3.0', '"start_s": 99', "t_s"),
        ('"label": "x"', '"label": "\\u0000"', "label"),
        ('"label": "x"', '"label": "\\ud800"', "label"),
        ('"method": "default"', '"method": "best"', "method"),
        ('"periods"', "periods", "JSON"),
    ]:
        assert old in good
        reply = phone.put(
            f"{new_session()}/batches/0",
            content=good.replace(old, new),
            headers={"Content-Type": "application/json"},
        )
        assert (reply.status_code, cause in reply.json()["detail"]) == (422, True), reply.text
    assert phone.get("/sessions").json()["items"] == []


def test_limits(phone):
    (body,) = bodies(size=200)
    crowded = body | {"periods": [body["periods"][0] | {"index": index} for index in range(201)]}
    assert "200" in phone.put(f"{new_session()}/batches/0", json=crowded).json()["detail"]
    assert phone.put(f"{new_session()}/batches/0", content=iter([b" " * 2**20] * 5)).status_code == 413


def test_two_processes_share_the_uploads_and_a_kill_loses_nothing(tmp_path, database_url):
    session = new_session()
    sends = [(number, from_plain(Batch, body)) for number, body in enumerate(bodies(size=1))] * 2
    random.Random(0).shuffle(sends)
    first, second = (Server(tmp_path, "--database-url", database_url) for _ in range(2))
    with first, second, ThreadPoolExecutor(8) as pool:
        token = Client(first.url).pair(second.pairing_code(), "Phone").token
        clients = [Client(server.url, token) for server in (first, second)] * len(sends)
        receipts = pool.map(lambda client, send: client.upload(session.split("/")[2], *send), clients, sends)
        assert sum(not receipt.duplicate for receipt in receipts) == len(PERIODS)
    with first:
        assert_whole(first.get(session))
