"""Uploads that are taken together fare exactly as each would alone."""

import pickle
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import event

from lodewave.inputs.site import AccessPoint, SiteSettings
from lodewave.services.devices import delete_device
from lodewave.services.errors import BusyError, ConflictError, DeletedError, ForbiddenError, NotSignedInError
from lodewave.services.fusing.phones import Clock
from lodewave.services.sites.editing import create_site
from lodewave.services.uploads import resolving, rounds
from lodewave.services.uploads.taking import Upload, take_batches
from lodewave.store.models import BacklogRow, WalkSession
from lodewave_core import Batch, Receipt, WalkInfo, to_plain
from lodewave_core.messages import in_batches
from tests.support.receivers import rows_of, until
from tests.support.uploads import NOON_UNIX_S, PERIODS, bodies, new_session
from tests.support.walks import BSSID, ZIGZAG, Walk

BATCHES = list(in_batches(WalkInfo(NOON_UNIX_S), PERIODS, 4))


def upload_of(phone, number=0, session_id=None, batch=None):
    clock = Clock(None, NOON_UNIX_S + 1000)
    return Upload(phone.device_id, session_id or str(uuid.uuid4()), number, batch or BATCHES[number], clock)


def held_rounds():
    """Each round waits for the gate, and doubles its numbers or refuses the negative ones."""
    gate, seen = threading.Event(), []

    def serve(numbers):
        seen.append(numbers)
        assert gate.wait(60)
        return [ValueError(one) if one < 0 else 2 * one for one in numbers]

    return rounds.Rounds(serve, 0.0), gate, seen


def occupy(serving, seen):
    for count in range(1, rounds._ROUNDS_AT_ONCE + 1):
        serving.submit(0)
        until(lambda count=count: len(seen) == count)


def test_what_waits_is_served_together_and_each_gets_its_own_answer():
    serving, gate, seen = held_rounds()
    occupy(serving, seen)
    futures = [serving.submit(number) for number in range(-1, 39)]
    gate.set()
    assert isinstance(futures[0].exception(60), ValueError)
    assert [future.result(60) for future in futures[1:]] == list(range(0, 78, 2))
    assert sorted(map(len, seen))[-2:] == [8, 32]


def test_too_many_waiting_are_refused_until_there_is_room(monkeypatch):
    monkeypatch.setattr(rounds, "MAX_WAITING", 3)
    serving, gate, seen = held_rounds()
    occupy(serving, seen)
    waiting = [serving.submit(1) for _ in range(3)]
    with pytest.raises(BusyError):
        serving.submit(1)
    gate.set()
    assert [future.result(60) for future in waiting] == [2, 2, 2]
    assert serving.submit(4).result(60) == 8


def test_a_phone_is_told_to_come_back_when_the_server_is_full(phone, monkeypatch):
    session, (first, *_) = new_session(), bodies()
    with monkeypatch.context() as patch:
        patch.setattr(rounds, "MAX_WAITING", 0)
        reply = phone.put(f"{session}/batches/0", json=first)
    assert (reply.status_code, reply.headers["Retry-After"]) == (503, "5")
    assert phone.put(f"{session}/batches/0", json=first).json()["duplicate"] is False


def test_walks_taken_together_end_as_they_do_alone(database, pair):
    walks = [(pair(), Walk((12, y_m)).legs(ZIGZAG).periods) for y_m in (-6, 2, 9)]
    several = [
        upload_of(phone, number, session_id, batch)
        for (phone, periods), session_id in zip(walks, (str(uuid.uuid4()) for _ in walks), strict=True)
        for number, batch in enumerate(in_batches(WalkInfo(NOON_UNIX_S), periods, 4))
    ]
    twins = {one.session_id: str(uuid.uuid4()) for one in several}
    together = take_batches(database, several + several[:1])
    alone = [take_batches(database, [replace(one, session_id=twins[one.session_id])])[0] for one in several]
    assert [replace(one, session_id=twins[one.session_id]) for one in together[:-1]] == alone
    assert together[-1].duplicate
    for (phone, _), (first, second) in zip(walks, twins.items(), strict=True):
        for part in ("periods", "estimates"):
            assert (
                phone.get(f"/sessions/{first}/{part}").json()
                == phone.get(f"/sessions/{second}/{part}").json()
            )
        assert (
            phone.get(f"/sessions/{first}").json()["legs"] == phone.get(f"/sessions/{second}").json()["legs"]
        )


def test_a_round_asks_the_database_no_more_often_than_one_upload(database, phone):
    def statements(count):
        several, asked = [upload_of(phone) for _ in range(count)], []
        take_batches(database, several)
        event.listen(database.engine, "before_cursor_execute", note := lambda *call: asked.append(call[2]))
        take_batches(database, [replace(one, number=1, batch=BATCHES[1]) for one in several])
        event.remove(database.engine, "before_cursor_execute", note)
        return asked

    assert len(statements(12)) == len(statements(1)) > 5


def test_a_refusal_or_a_failure_is_one_uploads_own(database, pair, monkeypatch):
    phone, other, gone = pair(), pair(), pair()
    taken, deleted = upload_of(phone), upload_of(phone)
    take_batches(database, [taken, deleted])
    phone.delete(f"/sessions/{deleted.session_id}").raise_for_status()
    delete_device(database, gone.device_id)
    advanced = resolving.advanced
    monkeypatch.setattr(resolving, "advanced", lambda *given: advanced(*given) if given[1][1:] else 1 / 0)
    cases = [
        (upload_of(phone), Receipt),
        (replace(taken, batch=BATCHES[1]), ConflictError),
        (replace(taken, device_id=other.device_id), ForbiddenError),
        (deleted, DeletedError),
        (upload_of(gone), NotSignedInError),
        (upload_of(phone, batch=Batch(WalkInfo(NOON_UNIX_S), tuple(PERIODS[:1]))), ZeroDivisionError),
        (upload_of(other), Receipt),
    ]
    outcomes = pickle.loads(pickle.dumps(take_batches(database, [upload for upload, _ in cases])))
    assert list(map(type, outcomes)) == [kind for _, kind in cases]
    assert not outcomes[0].duplicate and not outcomes[-1].duplicate
    assert sorted(walk.periods for walk in rows_of(database, WalkSession)) == [4, 4, 4]


def test_each_phone_of_a_round_joins_its_own_site(database, pair):
    def heard_as(bssid):
        periods = [
            replace(p, readings=tuple(replace(r, bssid=bssid) for r in p.readings)) for p in PERIODS[:4]
        ]
        return Batch(WalkInfo(NOON_UNIX_S), tuple(periods))

    bssids, phones = (BSSID, "02:00:00:00:00:aa", "02:00:00:00:00:bb"), [pair() for _ in range(3)]
    site_ids = [
        create_site(database, SiteSettings(one, access_points=(AccessPoint("AP", 0, 0, 0, (one,)),))).id
        for one in bssids[:2]
    ]
    take_batches(database, [upload_of(p, batch=heard_as(b)) for p, b in zip(phones, bssids, strict=True)])
    noted = {row.device_id: row.site_id for row in rows_of(database, BacklogRow)}
    assert [noted.get(phone.device_id) for phone in phones] == [*site_ids, None]


def test_rounds_that_cross_store_everything_once(database, pair):
    firsts = [upload_of(pair()) for _ in range(4)]
    crossing = [
        [replace(one, number=number, batch=batch) for one in firsts[::way]]
        for number, batch in enumerate(BATCHES)
        for way in (1, -1)
    ]
    with ThreadPoolExecutor(4) as pool:
        receipts = [one for taken in pool.map(lambda s: take_batches(database, s), crossing) for one in taken]
    assert sum(not one.duplicate for one in receipts) == len(firsts) * len(BATCHES)
    (expected,) = take_batches(database, [upload_of(pair(), batch=Batch(BATCHES[0].walk, tuple(PERIODS)))])
    for walk in rows_of(database, WalkSession):
        assert (walk.periods, walk.estimate) == (len(PERIODS), to_plain(expected.estimate))
