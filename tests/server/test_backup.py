import json
import random
import uuid
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from lodewave.services import access, devices
from lodewave.services.backup import saving, tables
from lodewave.services.backup.archive import reading
from lodewave.services.backup.restoring import restore
from lodewave.services.backup.saving import back_up
from lodewave.services.errors import NotSignedInError
from lodewave.services.events import Feed
from lodewave.services.fusing import live
from lodewave.services.jobs import files, queue, requests
from lodewave.services.sites.editing import get_site, update_site
from lodewave.services.sites.loading import load_site
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import EventRow
from lodewave_core import InputError
from tests.support.populated import CALIBRATION, contents, populate, upload
from tests.support.receivers import rows_of
from tests.support.uploads import upload as upload_walk


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """What was made, what its lasting tables held, and its backup."""
    folder = tmp_path_factory.mktemp("original")
    with closing(Database(f"sqlite:///{folder}/lodewave.db")) as database:
        made = populate(database, store := FileStore(folder / "files"))
        back_up(database, store, folder / "backup.zip")
        return made, contents(database, tables.PASSING), folder / "backup.zip"


@pytest.fixture
def store(tmp_path):
    return FileStore(tmp_path / "files")


@pytest.fixture
def put_back(database, store, original):
    def run(file=original[2], into=database, files=store, **options):
        with reading(file) as reader:
            reader.verify()
            return restore(into, files, reader, **options)

    return run


def stored_files(store):
    return {
        file.relative_to(store.url): file.read_bytes()
        for file in Path(store.url).rglob("*")
        if file.is_file()
    }


def altered(source, target, name, change):
    """With right checksums."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return target


def test_everything_goes_to_either_database_and_back_to_sqlite(original, database, store, put_back, tmp_path):
    made, held, _ = original
    assert all(held.values())
    put_back()
    assert contents(database, tables.PASSING) == held
    assert requests.get(database, store, made.job_id).results
    back_up(database, store, tmp_path / "again.zip")
    with closing(Database(f"sqlite:///{tmp_path}/other.db")) as other:
        put_back(tmp_path / "again.zip", other, other_store := FileStore(tmp_path / "other"))
        assert contents(other, tables.PASSING) == held
    assert stored_files(other_store) == stored_files(store)
    assert CALIBRATION in stored_files(store).values()


def test_new_rows_get_new_keys_and_the_servers_own_token_still_works(database, store, put_back, admin, pair):
    put_back()
    upload_walk(pair())
    file_id = upload(database, store, "new.csv", CALIBRATION)
    assert admin.get("/files").json()["items"][0]["id"] == file_id


def test_replacing_must_be_asked_for_and_can_be_undone(database, store, put_back, phone, admin, tmp_path):
    session, file_id = upload_walk(phone), upload(database, store, "mine.csv", b"mine")
    before = contents(database, tables.PASSING), stored_files(store)
    with pytest.raises(InputError, match="add --replace"):
        put_back()
    assert (contents(database, tables.PASSING), stored_files(store)) == before
    copy = put_back(replace=True, safety_copy=tmp_path / "copy.zip")
    assert (admin.get(session).status_code, store.holds(files.key_of(file_id))) == (404, False)
    put_back(copy, replace=True)
    assert (contents(database, tables.PASSING), stored_files(store)) == before


def test_revocations_stand_and_caches_listeners_and_workers_notice(original, database, put_back):
    made = original[0]
    put_back()
    access.revoke_device(database, made.device_id)
    settings = get_site(database, made.site_id).settings
    update_site(database, made.site_id, replace(settings, north_deg=10))
    with database.read() as db:
        edited = load_site(db, made.site_id)
    claim, feed = queue.take(database), Feed(database)

    def tell():
        with database.write("events") as db:
            live.add_events(
                db, [{"kind": "lost", "device_id": made.device_id, "site_id": made.site_id, "t_s": 1}]
            )
        return rows_of(database, EventRow)[-1].key

    feed.after(0)
    heard_id = tell()
    feed._poll()
    put_back(replace=True)
    assert feed.after(feed.start(None)[0]) == []
    assert tell() > heard_id
    assert feed.start(heard_id)[1], "a listener who resumes is told of the gap"
    with pytest.raises(NotSignedInError, match="revoked"):
        access.authenticate(database, made.tokens["phone"])
    update_site(database, made.site_id, replace(settings, north_deg=20))
    with database.read() as db:
        assert (edited.settings.north_deg, load_site(db, made.site_id).settings.north_deg) == (10, 20)
    assert queue.standing(database, claim) == "lost"


def test_a_backup_is_of_one_moment(original, database, store, put_back, tmp_path, monkeypatch):
    put_back()
    doomed = [upload(database, store, "doomed.csv", b"doomed")]
    copy_files, dump = saving._copy_files, tables.dump

    def copy_after_a_deletion(*arguments):
        if doomed:
            files.delete(database, store, doomed.pop())
        return copy_files(*arguments)

    def dump_amid_changes(*arguments):
        devices.create_tag(database, "Late", [str(uuid.uuid4())])
        return dump(*arguments)

    monkeypatch.setattr(saving, "_copy_files", copy_after_a_deletion)
    monkeypatch.setattr(tables, "dump", dump_amid_changes)
    manifest = back_up(database, store, tmp_path / "busy.zip")
    assert {name: one.rows for name, one in manifest.tables.items()} == {
        name: len(rows) for name, rows in original[1].items()
    }
    assert manifest.missing_files == []


def test_a_damaged_or_foreign_file_changes_nothing(original, database, store, put_back, phone, tmp_path):
    good, bad = original[2], tmp_path / "bad.zip"
    upload_walk(phone)
    before = contents(database), stored_files(store)

    def refused(cause):
        with pytest.raises(InputError, match=cause):
            put_back(bad, replace=True)
        assert (contents(database), stored_files(store)) == before

    for content in (b"", b"SQLite format 3\0" * 99, good.read_bytes()[:-40]):
        bad.write_bytes(content)
        refused("not a Lodewave backup")
    for change, cause in (
        ({"format": "other"}, "not a Lodewave backup"),
        ({"version": 2}, "newer"),
        ({"revision": "9999"}, "newer"),
        ({"tables": {}}, "its tables are not"),
        ({"files": ["uploads/../../escaped"]}, "outside the store"),
    ):
        altered(good, bad, "manifest.json", lambda text, change=change: json.dumps(json.loads(text) | change))
        refused(cause)
    for change, cause in (
        (lambda rows: rows.partition(b"\n")[2], "rows, not"),
        (lambda rows: rows.replace(original[0].device_id.encode(), b"nobody"), "does not fit"),
        (lambda rows: rows.replace(b"]\n", b",1]\n"), "does not fit"),
        (lambda rows: rows.replace(b"[", b"{"), "does not fit"),
    ):
        altered(good, bad, "tables/positions.jsonl", change)
        refused(cause)


def test_a_changed_byte_is_found_or_harmless(original, tmp_path):
    def read_whole(file):
        with reading(file) as reader:
            reader.verify()
            return reader.manifest, [reader.table(name).read() for name in reader.manifest.tables]

    whole, chance, bad, found = read_whole(original[2]), random.Random(0), tmp_path / "bad.zip", 0
    for _ in range(300):
        content = bytearray(original[2].read_bytes())
        content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
        bad.write_bytes(content)
        try:
            assert read_whole(bad) == whole
        except InputError:
            found += 1
    assert found > 200
