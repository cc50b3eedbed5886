"""Reports wait on disk until the server has them."""

import json
import sqlite3
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lodewave_core import InputError

_SETUP = """
PRAGMA locking_mode = EXCLUSIVE;
PRAGMA auto_vacuum = FULL;
PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
BEGIN EXCLUSIVE;
CREATE TABLE IF NOT EXISTS reports (key INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT, body BLOB);
CREATE TABLE IF NOT EXISTS notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);
COMMIT;
"""


class Waiting(NamedTuple):
    key: int
    id: str
    report: dict[str, Any]


class Buffer:
    """For one process at a time. Past `most_bytes` the oldest reports make room."""

    def __init__(self, folder: Path, most_bytes: int) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.file, self.most_bytes, self._lock = folder / "buffer.db", most_bytes, threading.Lock()
        with self._explained():
            self._db = sqlite3.connect(self.file, timeout=1, check_same_thread=False)
            try:
                self._db.executescript(_SETUP)
                totals = self._db.execute("SELECT count(*), total(length(body)) FROM reports").fetchone()
            except sqlite3.Error:
                self._db.close()
                raise
        self.reports, self.held_bytes = int(totals[0]), int(totals[1])

    def add(self, report: dict[str, Any]) -> int:
        """Returns how many older ones were dropped for it."""
        body, dropped = json.dumps(report, separators=(",", ":"), allow_nan=False).encode(), 0
        with self._transaction():
            while self.reports and self.held_bytes + len(body) > self.most_bytes:
                self._delete(self._db.execute("SELECT min(key) FROM reports").fetchone()[0])
                dropped += 1
            self._db.execute("INSERT INTO reports (id, body) VALUES (?, ?)", (str(uuid.uuid4()), body))
            self.reports, self.held_bytes = self.reports + 1, self.held_bytes + len(body)
        return dropped

    def oldest(self) -> Waiting | None:
        with self._transaction():
            row = self._db.execute("SELECT key, id, body FROM reports ORDER BY key LIMIT 1").fetchone()
        return Waiting(row[0], row[1], json.loads(row[2])) if row else None

    def remove(self, key: int) -> None:
        with self._transaction():
            self._delete(key)

    def remember(self, name: str, value: object) -> None:
        with self._transaction():
            self._db.execute("REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(value)))

    def recall(self, name: str) -> Any:
        with self._transaction():
            row = self._db.execute("SELECT value FROM notes WHERE name = ?", (name,)).fetchone()
        return json.loads(row[0]) if row else None

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def _delete(self, key: int) -> None:
        if row := self._db.execute("SELECT length(body) FROM reports WHERE key = ?", (key,)).fetchone():
            self._db.execute("DELETE FROM reports WHERE key = ?", (key,))
            self.reports, self.held_bytes = self.reports - 1, self.held_bytes - row[0]

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._lock, self._explained(), self._db:
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if "locked" in str(error):
                raise InputError(
                    f"another `lodewave receiver` is using {self.file}; each receiver needs its own token"
                ) from None
            raise InputError(f"{self.file}: {error}; free some space, or choose another --buffer") from None
