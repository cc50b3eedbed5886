import sqlite3
import uuid

import pytest

from lodewave_app.storage import database as schema
from lodewave_app.storage.database import SCHEMA_VERSION, Database
from lodewave_app.storage.errors import StorageError
from lodewave_app.storage.outbox import PERIODS_PER_BATCH, Outbox
from lodewave_app.storage.walks import Walks
from lodewave_core import Period, Reading, WalkInfo

INFO, WALK = WalkInfo(1_790_000_000), str(uuid.uuid4())


def periods(first, end, bssid="aa:bb:cc:00:00:01"):
    return [
        Period(n, 3 * n, 3 * n + 3, readings=(Reading(3 * n + 1, -50, bssid),)) for n in range(first, end)
    ]


def indices(parcel):
    return [period.index for period in parcel.batch.periods]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "outbox.sqlite"


@pytest.fixture
def walks(file):
    return Walks(Database(file))


@pytest.fixture
def outbox(file, walks):
    return Outbox(Database(file))


def test_a_batch_is_frozen_until_it_is_answered_even_across_a_restart(file, walks, outbox):
    walks.save(WALK, INFO, "everything", periods(0, 2), "{}")
    first = outbox.next_parcel(WALK, "device")
    walks.save(WALK, INFO, "everything", periods(2, 5), None)
    assert Outbox(Database(file)).next_parcel(WALK, "device") == first
    outbox.mark_sent(first, None)
    second = outbox.next_parcel(WALK, "device")
    assert (first.number, indices(first), first.batch.last) == (0, [0, 1], False)
    assert (second.number, indices(second), second.batch.last) == (1, [2, 3, 4], True)


def test_hours_offline_go_in_full_batches_and_each_period_once(walks, outbox):
    walks.save(WALK, INFO, "everything", periods(0, 2400), None)
    sent = []
    while outbox.waiting("device"):
        sent.append(outbox.next_parcel(WALK, "device"))
        outbox.mark_sent(sent[-1], None)
    assert [index for parcel in sent for index in indices(parcel)] == list(range(2400))
    assert [parcel.batch.last for parcel in sent] == [False] * (2400 // PERIODS_PER_BATCH - 1) + [True]
    assert walks.get(WALK, "device").delivery == "uploaded" and not outbox.waiting("another device")


def test_a_walk_closed_after_its_periods_went_ends_with_an_empty_batch(walks, outbox):
    walks.save(WALK, INFO, "everything", periods(0, 2), "{}")
    outbox.mark_sent(outbox.next_parcel(WALK, "device"), None)
    assert not outbox.waiting("device")
    walks.finish(WALK)
    closing = outbox.next_parcel(WALK, "device")
    assert (indices(closing), closing.batch.last) == ([], True)


def test_a_rejected_batch_is_kept_and_blocks_nothing(walks, outbox):
    walks.save(WALK, INFO, "everything", periods(0, PERIODS_PER_BATCH + 1), None)
    rejected = outbox.next_parcel(WALK, "device")
    outbox.mark_rejected(rejected, "too odd")
    outbox.mark_sent(outbox.next_parcel(WALK, "device"), None)
    stored = walks.get(WALK, "device")
    assert (stored.delivery, stored.rejection, stored.sent_periods) == ("rejected", "too odd", 1)
    assert not outbox.waiting("device")
    outbox.retry_rejected(WALK)
    assert outbox.next_parcel(WALK, "device") == rejected
    outbox.mark_sent(rejected, None)
    assert walks.get(WALK, "device").delivery == "uploaded"


def test_hidden_addresses_still_show_roaming_and_differ_between_walks(walks, outbox):
    aliases = []
    for walk_id in (WALK, str(uuid.uuid4())):
        walks.save(walk_id, INFO, "no_address", periods(0, 2) + periods(2, 3, "aa:bb:cc:00:00:02"), None)
        parcel = outbox.next_parcel(walk_id, "device")
        assert "aa:bb" not in repr(parcel.batch) and parcel.session_id != walk_id
        aliases += [period.readings[0].bssid for period in parcel.batch.periods]
    assert aliases[0] == aliases[1] and len(set(aliases)) == 4


def test_a_stricter_choice_covers_waiting_walks_and_a_looser_one_does_not(walks, outbox):
    walks.save(WALK, INFO, "everything", periods(0, 2), None)
    walks.save("live", INFO, "everything", periods(0, 2), "{}")
    assert outbox.waiting("device") == ["live", WALK]
    walks.follow_setting("nothing")
    assert not outbox.waiting("device") and outbox.next_parcel(WALK, "device") is None
    walks.follow_setting("everything")
    assert outbox.waiting("device") == ["live"] and walks.get(WALK, "device").delivery == "kept"


def test_periods_and_their_checkpoint_are_stored_together_or_not_at_all(walks):
    walks.save(WALK, INFO, "everything", periods(0, 2), "first")
    with pytest.raises(StorageError):
        walks.save(WALK, INFO, "everything", periods(2, 4) + periods(0, 1), "second")
    assert walks.periods(WALK) == periods(0, 2) and walks.unfinished() == {WALK: "first"}


def test_a_later_release_opens_the_file_and_an_earlier_one_refuses_it(file, walks, monkeypatch):
    walks.save(WALK, INFO, "everything", periods(0, 2), None)
    with monkeypatch.context() as later:
        later.setattr(schema, "_MIGRATIONS", (*schema._MIGRATIONS, "ALTER TABLE walk ADD COLUMN note TEXT;"))
        later.setattr(schema, "SCHEMA_VERSION", SCHEMA_VERSION + 1)
        assert Walks(Database(file)).periods(WALK) == periods(0, 2)
    with pytest.raises(StorageError, match="newer Lodewave"):
        Database(file)
    assert sqlite3.connect(file).execute("SELECT count(*) FROM period").fetchone() == (2,)


def test_a_damaged_file_is_set_aside(file):
    file.write_bytes(b"no database" * 100)
    database = Database(file)
    assert database.set_aside.read_bytes() == b"no database" * 100 and Walks(database).latest(None, 5) == []
