"""Each release's database, backup and phone outbox, beside what it answered then.

tests/support/release_fixtures.py writes them. The walk in the database lacks its second batch.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from lodewave.services import history
from lodewave.services.access import ADMIN, Caller, authenticate, signing_in
from lodewave.services.backup.archive import reading
from lodewave.services.backup.restoring import restore
from lodewave.services.backup.saving import back_up
from lodewave.services.fusing import settle
from lodewave.services.jobs import requests
from lodewave.services.jobs.running import run_job
from lodewave.services.uploads import take_batch
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import BacklogRow
from lodewave_app.storage.database import Database as PhoneDatabase
from lodewave_app.storage.outbox import Outbox
from lodewave_app.storage.servers import Servers
from lodewave_app.storage.walks import Walks
from lodewave_core import Batch, Period, WalkInfo, to_plain
from tests.support.apps import app_with_shared_routes
from tests.support.receivers import rows_of
from tests.support.release_fixtures import RELEASED, write_all

UNRELEASED = Path("unreleased.sql")
"""Written afresh, which shows before a release that its files can be."""


def holds(now, then):
    """Later releases may add fields, and nothing else."""
    if isinstance(then, dict):
        return all(holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.fixture(scope="module")
def unreleased(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    write_all(folder, UNRELEASED.stem)
    return folder


@pytest.fixture(params=[*sorted(RELEASED.glob("*.sql")), UNRELEASED], ids=lambda dump: dump.stem)
def dump(request):
    return (
        request.getfixturevalue("unreleased") / UNRELEASED if request.param == UNRELEASED else request.param
    )


def loaded(dump, file):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return file


def raw_rows(file):
    with closing(sqlite3.connect(file)) as connection:
        connection.row_factory = sqlite3.Row
        names = {
            row["name"] for row in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        }
        return {
            name: [dict(row) for row in connection.execute(f"SELECT * FROM {name} ORDER BY rowid")]
            for name in names - {"alembic_version"}
        }


def check_that_it_carries_on(database, then):
    now = history.whole(database, ADMIN, then["id"])
    for name in ("label", "device_name", "settings", "steps", "periods", "estimates", "estimate"):
        assert holds(to_plain(getattr(now, name)), then[name]), name
    for role, token in then.get("tokens", {}).items():
        assert authenticate(database, token).role == role
    if "sign_in" in then:
        assert signing_in.sign_in(database, "", *then["sign_in"])

    late = Batch(WalkInfo(0), tuple(Period(index, 3 * index, 3 * index + 3) for index in range(4, 8)))
    receipt = take_batch(database, Caller(then["device_id"]), then["id"], 1, late)
    assert (receipt.missing_periods, receipt.estimate.t_s) == (0, then["estimate"]["t_s"])
    settle(database)
    assert rows_of(database, BacklogRow) == []


def test_a_released_database_opens_whole_and_carries_on(dump, tmp_path):
    before = raw_rows(file := loaded(dump, tmp_path / "old.db"))
    with closing(Database(f"sqlite:///{file}")) as database:
        assert holds(raw_rows(file), before)
        check_that_it_carries_on(database, json.loads(dump.with_suffix(".json").read_text()))


def test_a_released_backup_restores_whole_and_carries_on(dump, database, tmp_path):
    backup, store = dump.with_suffix(".zip"), FileStore(tmp_path / "files")
    if not backup.exists():
        # That release had no backups. This one backs up its database without upgrading it.
        before = raw_rows(file := loaded(dump, tmp_path / "old.db"))
        with closing(Database(f"sqlite:///{file}", migrate=False)) as old:
            back_up(old, store, backup := tmp_path / "old.zip")
        assert raw_rows(file) == before
    with reading(backup) as reader:
        reader.verify()
        restore(database, store, reader)
    then = json.loads(dump.with_suffix(".json").read_text())
    admin = TestClient(
        app_with_shared_routes(database, files_url=store.url), base_url="http://testserver/api/v1"
    )
    for path, answer in then.get("answers", {}).items():
        now = admin.get(path, headers={"Authorization": f"Bearer {then['tokens']['admin']}"})
        assert holds(now.json(), answer), path
    for job in requests.search(database, "queued", None, 10).items:
        run_job(database, store, job.id)
        assert requests.get(database, store, job.id).state == "done"
    check_that_it_carries_on(database, then)


def test_each_released_outbox_opens_and_sends_what_waits(unreleased, tmp_path):
    for dump in [*(RELEASED / "outbox").glob("*.sql"), unreleased / "outbox" / UNRELEASED]:
        then = json.loads(dump.with_suffix(".json").read_text())
        with (
            closing(PhoneDatabase(loaded(dump, tmp_path / f"{dump.stem}.outbox"))) as phone,
            closing(Database(f"sqlite:///{tmp_path}/{dump.stem}.db")) as server,
        ):
            device_id, outbox, walks = Servers(phone).current.device_id, Outbox(phone), Walks(phone)
            assert (phone.set_aside, device_id) == (None, then["device_id"])
            assert {one: walks.get(one, device_id).delivery for one in then["deliveries"]} == then[
                "deliveries"
            ]
            (waiting,) = outbox.waiting(device_id)
            first = outbox.next_parcel(waiting, device_id)
            assert holds({"session_id": first.session_id, "batch": to_plain(first.batch)}, then["in_flight"])
            while parcel := outbox.next_parcel(waiting, device_id):
                receipt = take_batch(server, ADMIN, parcel.session_id, parcel.number, parcel.batch)
                outbox.mark_sent(parcel, receipt.estimate)
            assert (receipt.stored_periods, receipt.estimate.status) == (then["periods"], "resolved")
            assert walks.get(waiting, device_id).delivery == "uploaded"
