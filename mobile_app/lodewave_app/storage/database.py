"""The SQLite file behind the outbox: its schema, and transactions that any thread may open."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lodewave_app.storage.errors import StorageError

# Entry n takes a file from version n to n + 1. Phones hold unsent walks: append, and never edit.
_MIGRATIONS = (
    """
    CREATE TABLE server (
        url TEXT PRIMARY KEY, device_id TEXT NOT NULL, name TEXT NOT NULL, token TEXT NOT NULL,
        current INTEGER NOT NULL, refused INTEGER NOT NULL DEFAULT 0
    );
    CREATE TABLE walk (
        id TEXT PRIMARY KEY, info TEXT NOT NULL, upload TEXT NOT NULL,
        periods INTEGER NOT NULL DEFAULT 0, steps INTEGER NOT NULL DEFAULT 0,
        distance_m REAL NOT NULL DEFAULT 0, duration_s REAL NOT NULL DEFAULT 0,
        finished INTEGER NOT NULL DEFAULT 0, checkpoint TEXT, estimate TEXT,
        outcome TEXT CHECK (outcome IN ('uploaded', 'deleted'))
    );
    CREATE TABLE period (
        walk_id TEXT NOT NULL REFERENCES walk ON DELETE CASCADE, number INTEGER NOT NULL, body TEXT NOT NULL,
        PRIMARY KEY (walk_id, number)
    );
    CREATE TABLE batch (
        walk_id TEXT NOT NULL REFERENCES walk ON DELETE CASCADE, device_id TEXT NOT NULL,
        number INTEGER NOT NULL, first_period INTEGER NOT NULL, end_period INTEGER NOT NULL,
        last INTEGER NOT NULL, body TEXT, reason TEXT,
        state TEXT NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'sent', 'rejected')),
        PRIMARY KEY (walk_id, device_id, number)
    );
    CREATE INDEX batch_by_state ON batch (walk_id, device_id, state);
    """,
)
SCHEMA_VERSION = len(_MIGRATIONS)


class Database:
    """A file that cannot be opened for damage is renamed to `set_aside`, and a new one begun."""

    def __init__(self, file: Path) -> None:
        self.set_aside: Path | None = None
        self._lock = threading.Lock()
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            try:
                self._connection = _connect(file)
            except sqlite3.DatabaseError as error:
                if error.sqlite_errorcode not in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                    raise
                self.set_aside = file.rename(file.with_suffix(f".damaged-{time.time():.0f}"))
                self._connection = _connect(file)
        except (OSError, sqlite3.Error) as error:
            raise StorageError.caused_by(error) from error

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Whatever the block wrote is on disk when it ends, or none of it is."""
        with self._lock:
            try:
                with self._connection:
                    yield self._connection
            except sqlite3.Error as error:
                raise StorageError.caused_by(error) from error

    def close(self) -> None:
        with self._lock:
            self._connection.close()


def _connect(file: Path) -> sqlite3.Connection:
    # It holds tokens.
    file.touch(0o600)
    connection = sqlite3.connect(file, check_same_thread=False)
    try:
        connection.row_factory = sqlite3.Row
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise StorageError("these walks were stored by a newer Lodewave; update the app to open them")
        connection.executescript(
            "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL;"
            "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
        )
        for reached, script in enumerate(_MIGRATIONS[version:], version + 1):
            connection.executescript(f"BEGIN; {script} PRAGMA user_version = {reached}; COMMIT;")
    except BaseException:
        connection.close()
        raise
    return connection
