import itertools
import threading
from dataclasses import replace

import pytest

from lodewave_app.storage.servers import Server
from lodewave_core import Client, ServerError, to_plain


@pytest.fixture
def requests(monkeypatch):
    """Every request as (client, path, body). `intercept` may raise before or after the real one."""

    class Log(list):
        intercept = staticmethod(lambda send, path: send())

    log, real = Log(), Client.request

    def request(client, method, path, body=None):
        if method != "PUT" and path != "/pair":
            return real(client, method, path, body)
        route = path.partition("?")[0]
        log.append((client, route, body))
        return log.intercept(lambda: real(client, method, path, body), route)

    monkeypatch.setattr(Client, "request", request)
    return log


def refuse(status):
    def intercept(_send, _path):
        raise ServerError("no", status)

    return intercept


def sessions(server, device):
    return server.get(f"/sessions?device_id={device.device_id}")["items"]


def assert_delivered(phone, server, device):
    phone.app.finish_walk()
    phone.wait(10)
    (session,) = sessions(server, device)
    on_server = server.get(f"/sessions/{session['id']}/periods")["items"]
    assert session["finished"] and on_server == to_plain(phone.app.walks.periods(phone.app.walk.id))
    assert phone.app.history(1)[0].delivery == "uploaded"


def test_lost_replies_store_nothing_twice(phone, shared_server, requests):
    def lose_every_other_reply(send, _path):
        reply = send()
        if len(requests) % 2:
            raise ServerError("connection reset")
        return reply

    device = phone.pair(shared_server)
    requests.intercept = lose_every_other_reply
    phone.app.start_walk()
    phone.walk_a_leg()
    assert_delivered(phone, shared_server, device)
    assert len(requests) > len({path for _, path, _ in requests}) + 3


def test_it_backs_off_but_less_for_the_live_walk(phone, requests):
    phone.app.servers.choose(Server("http://127.0.0.1:1", "device", "Phone", "token"))
    times_s = []
    requests.intercept = lambda send, path: times_s.append(phone.clock()) or refuse(503)(send, path)
    phone.app.start_walk()
    phone.wait(30)
    assert "The server cannot be reached" in phone.notices
    phone.app.finish_walk()
    phone.app.sender.live_walk_id = None
    phone.wait(190)
    waits_s = [round(later - earlier) for earlier, later in itertools.pairwise(times_s)]
    assert waits_s == [1, 2, 4, 8, 8, 8, 16, 32, 60, 60]


def test_the_live_walk_goes_first_and_a_walk_that_fails_holds_up_no_other(phone, shared_server, requests):
    for _ in range(3):
        phone.app.finish_walk()
        phone.app.start_walk()
        phone.wait(7)
    device = phone.pair(shared_server)
    live, failing, oldest = (
        phone.app.outbox.next_parcel(walk.id, device.device_id).session_id for walk in phone.app.history(3)
    )
    requests.clear()
    requests.intercept = lambda send, path: refuse(500)(send, path) if failing in path else send()
    phone.wait(4)
    assert [path.split("/")[2] for _, path, _ in requests[:3]] == [live, failing, oldest]
    assert {session["id"] for session in sessions(shared_server, device)} == {live, oldest}
    assert phone.app.expects_answers and not phone.notices


def test_a_revoked_token_asks_to_pair_again_and_drops_nothing(phone, shared_server, requests):
    device = phone.pair(shared_server)
    phone.app.start_walk()
    phone.wait(7)
    shared_server.admin.request("DELETE", f"/devices/{device.device_id}/token")
    requests.clear()
    phone.wait(12)
    assert phone.notices == ["Pair again"] and len(requests) == 1
    assert phone.pair(shared_server).device_id == device.device_id
    phone.app.servers.mark_refused(device)
    assert_delivered(phone, shared_server, device)
    assert not phone.notices


def test_another_server_gets_the_whole_walk_and_never_the_first_ones_token(
    phone, shared_server, server, requests
):
    first = phone.pair(shared_server)
    phone.app.start_walk()
    phone.wait(10)
    second = phone.pair(server)
    phone.wait(10)
    assert sessions(server, second)[0]["stored_periods"] == phone.app.history(1)[0].periods == 6
    assert phone.pair(shared_server).device_id == first.device_id
    assert_delivered(phone, shared_server, first)
    to_second = [(client.token, body) for client, _, body in requests if client.url == server.url]
    assert to_second and first.token not in repr(to_second)


def test_a_new_device_on_the_same_server_gets_a_session_of_its_own(phone, shared_server):
    phone.pair(shared_server)
    phone.app.start_walk()
    phone.wait(7)
    with phone.app.database.transaction() as db:
        db.execute("UPDATE server SET url = 'http://the-address-that-it-used-to-have'")
    assert_delivered(phone, shared_server, phone.pair(shared_server))


def test_a_walk_deleted_on_the_server_is_not_sent_again(phone, shared_server, requests):
    device = phone.pair(shared_server)
    phone.app.start_walk()
    phone.wait(4)
    shared_server.admin.request("DELETE", f"/sessions/{sessions(shared_server, device)[0]['id']}")
    requests.clear()
    phone.wait(12)
    assert len(requests) == 1 and phone.notices == ["Deleted on the server"]
    assert phone.app.history(1)[0].periods == 5


def test_a_refused_batch_leaves_a_gap_that_a_retry_fills(phone, shared_server, requests):
    device = phone.pair(shared_server)
    requests.intercept = lambda send, path: refuse(422)(send, path) if path.endswith("/1") else send()
    phone.app.start_walk()
    phone.wait(13)
    assert sessions(shared_server, device)[0]["missing_periods"] == 1
    assert phone.notices == ["Part of the walk was refused"]
    del requests.intercept
    phone.app.outbox.retry_rejected(phone.app.walk.id)
    assert_delivered(phone, shared_server, device)


def test_nothing_is_sent_until_asked_and_then_without_the_address(phone, shared_server, requests):
    device = phone.pair(shared_server)
    phone.app.change_preferences(replace(phone.app.preferences, upload="nothing"))
    phone.app.start_walk()
    phone.wait(10)
    assert not sessions(shared_server, device) and phone.notices == ["Uploads are off"]
    phone.app.change_preferences(replace(phone.app.preferences, upload="no_address"))
    phone.wait(4)
    assert phone.app.walk.estimate.bssid.startswith("hidden-") and "02:00" not in repr(requests)


def test_the_thread_sends_what_is_left_as_the_app_closes(phone, shared_server):
    phone.app.start_walk()
    phone.wait(7)
    phone.app.finish_walk()
    device, threads = phone.pair(shared_server), set()
    phone.host.prefer_wifi = lambda: threads.add(threading.current_thread())
    phone.app.sender.start()
    phone.app.sender.stop(patience_s=60)
    assert sessions(shared_server, device)[0]["finished"]
    assert len(threads) == 1 and threading.current_thread() not in threads
