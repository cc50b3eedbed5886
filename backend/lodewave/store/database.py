"""Connections, transactions and migrations, alike on SQLite and PostgreSQL."""

import functools
import json
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pydantic_core
from sqlalchemy import (
    URL,
    Connection,
    Engine,
    Executable,
    Row,
    create_engine,
    event,
    func,
    make_url,
    select,
    text,
)
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session

from lodewave.store.urls import without_secrets
from lodewave_core.errors import InputError

if TYPE_CHECKING:
    from alembic.config import Config

_BUSY_TIMEOUT_S = 30
# An overflow connection is closed after one use, which would slow the server just when it is busy.
_POOL = {"pool_size": 15, "max_overflow": 0, "pool_use_lifo": True}
_ALL_SUBJECTS = (0, 0)  # A lock of two numbers never meets a lock of one.
_TAKE_TURNS = text(
    f"SELECT pg_advisory_xact_lock_shared{_ALL_SUBJECTS}, pg_advisory_xact_lock(turn) "
    "FROM unnest(CAST(:turns AS bigint[])) AS turn"
)


class Database:
    """Opening one brings its tables up to date, unless `migrate` is false."""

    def __init__(self, url: str | URL, *, migrate: bool = True) -> None:
        url = _with_driver(url)
        self._sqlite = url.get_backend_name() == "sqlite"
        self.is_local = self._sqlite and url.database not in (None, "", ":memory:")
        """Whether a `glance` waits for nothing but the disk."""
        try:
            pool = _POOL if self.is_local or not self._sqlite else {}
            self.engine = create_engine(url, pool_pre_ping=not self._sqlite, **_ENGINE, **pool)
        except ImportError as error:
            raise InputError('PostgreSQL needs its driver: pip install "psycopg[binary]"') from error
        # SQLite has one writer. Threads queue for it more fairly here than by polling the file's lock.
        self._writer: AbstractContextManager[Any] = threading.Lock() if self._sqlite else nullcontext()
        if self._sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)
        snapshot = {} if self._sqlite else {"isolation_level": "REPEATABLE READ"}
        self._reading = self.engine.execution_options(**snapshot)
        self._glancing: Engine = self.engine.execution_options(isolation_level="AUTOCOMMIT")
        if self.is_local:
            self._glancing = create_engine(
                url, isolation_level="AUTOCOMMIT", max_overflow=-1, pool_reset_on_return=None, **_ENGINE
            )
        self._writing = self.engine.execution_options(writing=True)
        try:
            if migrate:
                self._migrate()
            else:
                self.engine.connect().close()
        except DBAPIError as error:
            raise InputError(f"cannot open the database {self}: {str(error.orig).splitlines()[0]}") from error

    def __str__(self) -> str:
        return without_secrets(str(self.engine.url))

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens it for itself, once."""
        return _opened_here, (self.engine.url,)

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view of the data."""
        with Session(self._reading) as db:
            yield db

    def glance(self, query: Executable, values: Mapping[str, Any] | None = None) -> Row[Any] | None:
        """The first row of one query, without the cost of a transaction."""
        with self._glancing.connect() as connection:
            return connection.execute(query, values).first()

    @contextmanager
    def write(self, *subjects: str) -> Iterator[Session]:
        """A transaction, on disk once the block ends. Those on one subject take turns, across processes."""
        with self._writer, Session(self._writing, expire_on_commit=False) as db, db.begin():
            if not self._sqlite:
                # In one order, so that two never wait for each other.
                turns = sorted({zlib.crc32(subject.encode()) for subject in subjects})
                db.connection().execute(_TAKE_TURNS, {"turns": turns})
            yield db

    @contextmanager
    def write_alone(self) -> Iterator[Session]:
        """As `write`, but it holds off every other writer. Readers carry on."""
        with self._writer, Session(self._writing) as db, db.begin():
            if not self._sqlite:
                db.execute(select(func.pg_advisory_xact_lock(*_ALL_SUBJECTS)))
            yield db

    def close(self) -> None:
        self._glancing.dispose()
        self.engine.dispose()

    def _migrate(self) -> None:
        # Only here, since a server's other processes start sooner without it.
        from alembic import command
        from alembic.util import CommandError

        try:
            with self.write("migrations") as db:
                command.upgrade(alembic_config(db.connection()), "head")
        except CommandError as error:
            raise InputError(f"the database {self} is from a newer Lodewave; upgrade to open it") from error


def alembic_config(connection: Connection) -> "Config":
    from alembic.config import Config

    in_wheel, in_checkout = Path(__file__).with_name("migrations"), Path(__file__).parents[3] / "alembic"
    config = Config(attributes={"connection": connection})
    scripts = in_wheel if in_wheel.is_dir() else in_checkout
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config


@functools.cache
def _opened_here(url: URL) -> Database:
    return Database(url, migrate=False)


def _to_json(value: Any) -> str:
    """Pydantic's writer is several times faster, but Python's escapes what a database might not hold."""
    try:
        return pydantic_core.to_json(value).decode("ascii")
    except ValueError:
        return json.dumps(value)


def _from_json(saved: str | bytes) -> Any:
    """Pydantic's parser is several times faster, but refuses a lone surrogate that Python's has written."""
    try:
        return pydantic_core.from_json(saved)
    except ValueError:
        return json.loads(saved)


_ENGINE: dict[str, Any] = {
    "hide_parameters": True,
    "json_serializer": _to_json,
    "json_deserializer": _from_json,
}


def _with_driver(url: str | URL) -> URL:
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError) as error:
        raise InputError("the database URL should look like postgresql://user:password@host/name") from error
    if "@" in (parsed.host or ""):
        raise InputError("in the password of the database URL, write @ as %40")
    if parsed.drivername in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed.get_backend_name() not in ("sqlite", "postgresql"):
        raise InputError(f"the database must be SQLite or PostgreSQL, not {parsed.get_backend_name()}")
    return parsed


def _prepare_sqlite(connection: Any, _record: object) -> None:
    connection.isolation_level = None  # The driver's own BEGIN comes too late, and not at all for DDL.
    connection.execute(f"PRAGMA busy_timeout = {_BUSY_TIMEOUT_S * 1000}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute(f"PRAGMA journal_size_limit = {64 * 2**20}")  # A backup or a restore swells the log.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    # A writer takes the lock before it reads, or what it read could be stale by the time it writes.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if connection.get_execution_options().get("writing") else "BEGIN"
    )
