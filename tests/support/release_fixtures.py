"""Writes this version's database, backup and phone outbox, which every later version must open.

Run it once the version is set: python -m tests.support.release_fixtures
"""

import json
import sqlite3
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

from fastapi.testclient import TestClient

from lodewave.api.app import create_app
from lodewave.services.backup.saving import back_up
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave_app.storage.database import Database as PhoneDatabase
from lodewave_app.storage.outbox import Outbox
from lodewave_app.storage.servers import Server, Servers
from lodewave_app.storage.walks import Walks
from lodewave_core import WalkInfo, __version__, to_plain
from tests.support.populated import ACCOUNT, PASSWORD, contents, populate
from tests.support.uploads import NOON_UNIX_S, PERIODS

RELEASED = Path(__file__).parents[1] / "server" / "released"


def write_all(folder, version):
    with tempfile.TemporaryDirectory() as scratch:
        _write_server(Path(scratch), folder, version)
        _write_outbox(Path(scratch, "outbox.sqlite"), folder / "outbox", version)


def _write_server(scratch, folder, version):
    store = FileStore(scratch / "files")
    with closing(Database(f"sqlite:///{scratch}/lodewave.db")) as database:
        made = populate(database, store)
        empty = [name for name, rows in contents(database).items() if not rows]
        assert not empty, f"tests/support/populated.py puts nothing in {empty}"
        admin = TestClient(
            create_app(database, files_url=store.url),
            base_url="http://testserver/api/v1",
            headers={"Authorization": f"Bearer {made.tokens['admin']}"},
        )
        paths = "/devices", "/accounts", "/files", f"/sites/{made.site_id}/export", f"/jobs/{made.job_id}"
        then = admin.get(f"/sessions/{made.session_id}/export?format=json").raise_for_status().json() | {
            "answers": {path: admin.get(path).raise_for_status().json() for path in paths},
            "tokens": made.tokens,
            "sign_in": [ACCOUNT, PASSWORD],
        }
        (folder / f"{version}.json").write_text(json.dumps(then) + "\n", encoding="ascii")
        back_up(database, store, folder / f"{version}.zip")
        (folder / f"{version}.zip").chmod(0o644)
    _dump(scratch / "lodewave.db", folder / f"{version}.sql")


def _write_outbox(file, folder, version):
    """One walk sent, one refused, and one cut short with a batch in flight and more behind it."""
    with closing(PhoneDatabase(file)) as database:
        walks, outbox, device_id = Walks(database), Outbox(database), str(uuid.uuid4())
        Servers(database).choose(Server("http://lab.example:8000", device_id, "Phone", "lw_phone_test"))
        sent, refused, waiting = (str(uuid.uuid4()) for _ in range(3))
        for walk_id in (sent, refused):
            walks.save(walk_id, WalkInfo(NOON_UNIX_S), "everything", PERIODS[:4], None)
        outbox.mark_sent(outbox.next_parcel(sent, device_id), None)
        outbox.mark_rejected(outbox.next_parcel(refused, device_id), "too large")
        info = WalkInfo(NOON_UNIX_S + 600, "Second floor")
        walks.save(waiting, info, "no_address", PERIODS[:4], "{}")
        in_flight = outbox.next_parcel(waiting, device_id)
        walks.save(waiting, info, "no_address", PERIODS[4:], None)
    then = {
        "device_id": device_id,
        "deliveries": {sent: "uploaded", refused: "rejected", waiting: "waiting"},
        "in_flight": {"session_id": in_flight.session_id, "batch": to_plain(in_flight.batch)},
        "periods": len(PERIODS),
    }
    folder.mkdir(exist_ok=True)
    (folder / f"{version}.json").write_text(json.dumps(then) + "\n", encoding="ascii")
    _dump(file, folder / f"{version}.sql")


def _dump(file, dump):
    with closing(sqlite3.connect(file)) as connection:
        (schema,) = connection.execute("PRAGMA user_version").fetchone()
        lines = [*connection.iterdump(), f"PRAGMA user_version = {schema};\n"]
    dump.write_text("\n".join(lines), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if (RELEASED / f"{__version__}.sql").exists():
        raise SystemExit(f"{RELEASED} already has {__version__}. A release's files never change.")
    write_all(RELEASED, __version__)
    print(f"Wrote {__version__} in {RELEASED}")
