"""Replacing all that a database holds with a backup, in one transaction."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from alembic import command
from sqlalchemy import URL, Connection, delete, exists, select
from sqlalchemy.exc import DBAPIError

from lodewave.services.backup import archive, tables
from lodewave.services.backup.archive import CHUNK_BYTES, Reader
from lodewave.services.backup.carrying_on import Survivors
from lodewave.services.backup.saving import back_up, keys_in_use
from lodewave.store.database import Database, alembic_config
from lodewave.store.files import FileStore
from lodewave.store.models import Base
from lodewave_core import InputError

_OF_ANY_SERVER = ("tokens",)
"""One that has only been started holds its admin token."""
_OF_PROCESSES = ("leases", "attempts")


def restore(
    database: Database,
    store: FileStore,
    backup: Reader,
    *,
    replace: bool = False,
    safety_copy: Path | None = None,
) -> Path | None:
    """Of a backup that has been verified. If it fails, nothing has changed.

    Returns `safety_copy` if there was data to put in it.
    """
    with database.read() as db:
        _holds_data(db.connection(), allowed=replace)
    with (
        _up_to_date(database, store, backup) as current,
        _files_added(store, backup),
        database.write_alone() as db,
    ):
        connection = db.connection()
        safety_copy = safety_copy if _holds_data(connection, allowed=replace) else None
        if safety_copy:
            # While writers wait, so that nothing acknowledged falls between the copy and the restore.
            back_up(database, store, safety_copy)
        survivors, old_keys = Survivors.of(db), keys_in_use(connection)
        for table in reversed(Base.metadata.sorted_tables):
            if table.name not in _OF_PROCESSES:
                connection.execute(delete(table))
        _load(connection, current)
        survivors.carry_on(db)
        unused = set(old_keys).difference(keys_in_use(connection))
    _remove(store, unused)
    return safety_copy


def _holds_data(connection: Connection, *, allowed: bool) -> bool:
    kept = [one for one in Base.metadata.sorted_tables if one.name not in (*tables.PASSING, *_OF_ANY_SERVER)]
    holds = any(connection.scalar(select(exists().select_from(table))) for table in kept)
    if holds and not allowed:
        raise InputError("the server already holds data. To replace all of it with the backup, add --replace")
    return holds


@contextmanager
def _up_to_date(database: Database, store: FileStore, backup: Reader) -> Iterator[Reader]:
    """An earlier release's tables go through the same migrations as its database would."""
    with database.read() as db:
        revisions = tables.known_revisions(db.connection())
    if backup.manifest.revision not in revisions:
        raise backup.too_new()
    if backup.manifest.revision == revisions[0]:
        yield backup
        return
    with store.scratch() as folder:
        with closing(Database(URL.create("sqlite", database=str(folder / "old.db")), migrate=False)) as old:
            with old.write_alone() as db:
                command.upgrade(alembic_config(db.connection()), backup.manifest.revision)
                _load(db.connection(), backup)
                command.upgrade(alembic_config(db.connection()), "head")
            back_up(old, None, folder / "migrated")
        with archive.reading(folder / "migrated") as migrated:
            yield migrated


def _load(connection: Connection, backup: Reader) -> None:
    entries, wanted = backup.manifest.tables, tables.lasting_tables(connection)
    if {one.name: set(one.c.keys()) for one in wanted} != {k: set(one.columns) for k, one in entries.items()}:
        raise backup.damaged(f"its tables are not those of revision {backup.manifest.revision}")
    driver = connection.dialect.loaded_dbapi
    unfit = (driver.IntegrityError, driver.DataError, driver.ProgrammingError, OverflowError)
    for table in wanted:
        try:
            with backup.table(table.name) as stream:
                tables.load(connection, table, entries[table.name].columns, stream)
        except Exception as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            if isinstance(cause, (*unfit, ValueError, TypeError, LookupError)):
                raise backup.damaged(f"a row of {table.name} does not fit") from error
            if isinstance(error, driver.Error):
                raise DBAPIError(None, None, error) from error
            raise


@contextmanager
def _files_added(store: FileStore, backup: Reader) -> Iterator[None]:
    """Before the rows that name them. A key's content never changes, so this disturbs nothing."""
    added = set()
    try:
        for key in backup.manifest.files:
            if not store.holds(key):
                added.add(key)
            with store.scratch() as folder:
                with backup.file(key) as content, (folder / "file").open("wb") as stream:
                    shutil.copyfileobj(content, stream, CHUNK_BYTES)
                store.keep(folder / "file", key)
        yield
    except (InputError, OSError):
        # Not after the database's errors, which can hide a commit that went through.
        _remove(store, added)
        raise


def _remove(store: FileStore, keys: set[str]) -> None:
    for key in keys:
        with suppress(OSError):
            store.remove(key)
