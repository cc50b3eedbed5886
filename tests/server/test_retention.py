import time
import uuid
from datetime import timedelta

import pytest
from sqlalchemy import update

from lodewave.services import devices, retention
from lodewave.services.access import Caller
from lodewave.services.demo.walks import add_demo_walks
from lodewave.services.fusing.upkeep import Upkeep
from lodewave.services.uploads import take_batch
from lodewave.store.files import FileStore
from lodewave.store.models import BatchRow, FileRow, WalkSession, now
from lodewave_core import Batch, WalkInfo
from tests.support.populated import CALIBRATION, MAC, contents, populate, upload
from tests.support.receivers import rows_of, until
from tests.support.uploads import PERIODS, bodies

DAY_S = 86_400


@pytest.fixture
def store(tmp_path):
    return FileStore(tmp_path / "files")


@pytest.fixture
def made(database, store):
    return populate(database, store)


@pytest.fixture
def sweep(database, store, monkeypatch):
    """Returns how many transactions it took."""

    def run(keep_days, later_s=0):
        now_s = time.time()
        with monkeypatch.context() as patch:
            patch.setattr(time, "time", lambda: now_s + later_s)
            Upkeep(database).step()
            return len(list(retention.sweep(database, store, keep_days)))

    return run


def test_by_default_only_the_simulation_goes(database, made, sweep):
    shown = add_demo_walks(database).device_id
    before = contents(database, ("events", "visits"))
    sweep(None, 2 * 3600)
    assert contents(database, ("events", "visits")) == before
    sweep(None, 3000 * DAY_S)
    after = contents(database)
    assert before["rates"] and not after["rates"]
    assert {row["device_id"] for row in after["sessions"]} == {made.device_id, shown}
    for name in ("measurements", "positions", "whereabouts"):
        assert after[name] == [row for row in before[name] if row["site_id"] == made.site_id] != before[name]
    assert all(after[name] == before[name] for name in ("files", "jobs", "devices", "sites"))


def test_all_that_is_older_goes_in_small_steps(database, store, made, sweep, connect, monkeypatch):
    def real(name):
        return [row for row in contents(database)[name] if row.get("site_id", made.site_id) == made.site_id]

    growing = "measurements", "positions", "visits", "whereabouts", "sessions", "readings"
    sweep(30, 29 * DAY_S)
    assert all(map(real, growing))
    measurements = len(real("measurements"))
    monkeypatch.setattr(retention, "ROWS_AT_ONCE", 2)
    assert sweep(30, 31 * DAY_S) > measurements / 2
    after = contents(database)
    assert not any(after[name] for name in growing)
    assert [row["state"] for row in after["jobs"]] == ["queued"]
    assert not store.holds(f"jobs/{made.job_id}")
    assert [row["id"] for row in after["files"]] == [made.file_id], "the waiting job needs it"
    assert made.device_id in {row["id"] for row in after["devices"]}
    assert "unknown" not in {row["kind"] for row in after["devices"]}
    late = connect(made.tokens["phone"]).put(f"/sessions/{made.session_id}/batches/1", json=bodies()[1])
    assert late.status_code == 410


def test_a_walks_age_is_from_its_last_upload_whatever_its_clock(database, store, phone, sweep):
    for started_s in (0, time.time() + 900 * DAY_S):
        batch = Batch(WalkInfo(started_s), tuple(PERIODS[:2]))
        take_batch(database, Caller(phone.device_id), str(uuid.uuid4()), 0, batch)
    sweep(1)
    assert len(rows_of(database, WalkSession)) == 2
    with database.write("test") as db:
        db.execute(update(BatchRow).values(received_at=now() - timedelta(days=2)))
    with retention.expiring(database, store, 1):
        until(lambda: not rows_of(database, WalkSession))


def test_a_files_age_is_from_its_last_upload(database, store, sweep):
    again, old = (upload(database, store, name, CALIBRATION) for name in ("again.csv", "old.csv"))
    with database.write("test") as db:
        db.execute(update(FileRow).values(created_at=now() - timedelta(days=2)))
    upload(database, store, "again.csv", CALIBRATION)
    sweep(1)
    assert [row.id for row in rows_of(database, FileRow)] == [again]
    assert not store.holds(f"uploads/{old}")


def test_deleting_a_device_leaves_nothing_about_it_in_any_table(database, made):
    def mentions(held, words):
        return {name for name, rows in held.items() if any(word in str(rows) for word in words)}

    before = contents(database)
    assert all(before.values()), "a new table needs a row from tests/support/populated.py"
    of_devices = {name for name, rows in before.items() if {"device_id", "session_key"} & rows[0].keys()}
    (name,) = (row["name"] for row in before["devices"] if row["id"] == made.device_id)
    words = made.device_id, MAC, repr(name)[1:-1]
    assert mentions(before, words) >= {one for one in of_devices if "device_id" in before[one][0]}

    devices.delete_device(database, made.device_id)
    after = contents(database)
    assert mentions(after, words) == set()
    assert mentions(after, [made.session_id]) == {"deleted_sessions"}
    walks = {row["key"] for row in after["sessions"]}
    assert all(
        row["session_key"] in walks for one in of_devices for row in after[one] if "session_key" in row
    )

    for device in after["devices"]:
        devices.delete_device(database, device["id"])
    left = {name for name, rows in contents(database).items() if rows}
    assert left & {*of_devices, "rates"} == {"tokens"}, "those of accounts and receivers"
