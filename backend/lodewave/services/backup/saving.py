"""Writing a backup, from one view of the database. It holds up no writer."""

import shutil
from pathlib import Path

from sqlalchemy import Connection, inspect, select

from lodewave.services.backup import archive, tables
from lodewave.services.backup.archive import CHUNK_BYTES, Manifest, Writer
from lodewave.services.jobs.files import key_of
from lodewave.services.jobs.queue import Report
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import FileRow, JobRow, now
from lodewave_core import InputError, __version__, from_plain

_TRIES = 5


class _FileDeletedError(Exception):
    """Since the view was taken, which so no longer matches the store."""


def back_up(database: Database, store: FileStore | None, path: Path) -> Manifest:
    """With no `store`, of the tables alone."""
    for _ in range(_TRIES):
        try:
            with database.read() as db, archive.writing(path) as writer:
                return _write(database, db.connection(), store, writer)
        except _FileDeletedError:
            continue
    raise InputError("files kept being deleted while they were backed up; try again in a moment")


def keys_in_use(connection: Connection) -> list[str]:
    """Of every upload, result and picture."""
    if not inspect(connection).has_table(FileRow.__tablename__):
        return []
    keys = [key_of(file_id) for file_id in connection.scalars(select(FileRow.id).order_by(FileRow.number))]
    for plain in connection.scalars(select(JobRow.report).where(JobRow.report.is_not(None))):
        report = from_plain(Report, plain)
        keys += [report.results_key, *map(report.key_of, report.pictures)]
    return keys


def _write(database: Database, connection: Connection, store: FileStore | None, writer: Writer) -> Manifest:
    created_at, revision = now(), tables.revision_of(connection)
    if revision is None:
        raise InputError(f"no Lodewave server has used the database {database}")
    if revision not in tables.known_revisions(connection):
        raise InputError(f"the database {database} is from a newer Lodewave; back it up with that")
    # Files first, since the view keeps rows from going but not them.
    copied, missing = _copy_files(connection, store, writer) if store else ([], [])
    if missing:
        with database.read() as db:
            if set(missing).difference(keys_in_use(db.connection())):
                raise _FileDeletedError
    entries = {}
    for table in tables.lasting_tables(connection):
        with writer.table(table.name) as stream:
            entries[table.name] = tables.dump(connection, table, stream)
    return writer.finish(Manifest(__version__, revision, created_at, entries, copied, missing))


def _copy_files(connection: Connection, store: FileStore, writer: Writer) -> tuple[list[str], list[str]]:
    copied, missing = [], []
    for key in keys_in_use(connection):
        try:
            content = store.open(key)
        except FileNotFoundError:
            missing.append(key)
            continue
        with content, writer.file(key) as stream:
            shutil.copyfileobj(content, stream, CHUNK_BYTES)
        copied.append(key)
    return copied, missing
