"""Tables as lines of JSON, alike for both databases. They are read by reflection, so any revision will do."""

import base64
import json
import warnings
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from itertools import islice
from typing import IO, Any

from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import JSON, Boolean, Connection, DateTime, LargeBinary, MetaData, Table, Text, cast, select

from lodewave.services.backup.archive import TableEntry
from lodewave.store.database import alembic_config
from lodewave.store.models import Base

PASSING = frozenset({"attempts", "events", "leases", "pairing_codes", "sign_ins"})
"""Left out of backups: they are stale within minutes, or are codes that must not work a second time."""

_ROWS_AT_ONCE = 1000
_MAX_LINE_BYTES = 256 * 2**20
_as_line = json.JSONEncoder(separators=(",", ":")).encode


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def known_revisions(connection: Connection) -> list[str]:
    """Newest first."""
    return [one.revision for one in ScriptDirectory.from_config(alembic_config(connection)).walk_revisions()]


def lasting_tables(connection: Connection) -> list[Table]:
    """Each after those that it refers to."""
    found = MetaData()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Skipped unsupported reflection")  # Of an index.
        found.reflect(connection)
    # At an older revision, a table that the models lack may be one that has since been dropped.
    is_current = revision_of(connection) == known_revisions(connection)[0]
    wanted = set(Base.metadata.tables if is_current else found.tables) - PASSING - {"alembic_version"}
    return [table for table in found.sorted_tables if table.name in wanted]


def dump(connection: Connection, table: Table, stream: IO[bytes]) -> TableEntry:
    """A JSON column goes as its text, which keeps NULL apart from `null`."""
    columns = [cast(one, Text) if isinstance(one.type, JSON) else one for one in table.c]
    query = select(*columns).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
    encode = _converter(
        table,
        list(table.c.keys()),
        {DateTime: _stored_time, LargeBinary: lambda content: base64.b64encode(content).decode()},
    )
    count = 0
    with connection.execute(query) as result:
        for rows in result.partitions():
            stream.write("".join(_as_line(encode(list(row))) + "\n" for row in rows).encode())
            count += len(rows)
    return TableEntry(list(table.c.keys()), count)


def load(connection: Connection, table: Table, columns: list[str], stream: IO[bytes]) -> None:
    """Raises ValueError, TypeError or LookupError for a line that is no row of the table."""
    decode = _converter(
        table,
        columns,
        {
            DateTime: lambda text: _stored_time(datetime.fromisoformat(text)),
            LargeBinary: base64.b64decode,
            Boolean: bool,
        },
    )
    lines = iter(partial(stream.readline, _MAX_LINE_BYTES), b"")
    rows: Iterator[tuple[Any, ...]] = (tuple(decode(json.loads(line))) for line in lines)
    quote = connection.dialect.identifier_preparer.quote
    place = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    if connection.dialect.name == "sqlite":
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            connection.exec_driver_sql(f"INSERT INTO {place} VALUES ({', '.join('?' * len(columns))})", some)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {place} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def _stored_time(value: datetime) -> str:
    """As SQLite holds it, since there times are compared as text."""
    return value.isoformat(" ", "microseconds")


def _converter(
    table: Table, columns: list[str], by_type: dict[type, Callable[[Any], Any]]
) -> Callable[[list[Any]], list[Any]]:
    special = [
        (place, convert)
        for place, name in enumerate(columns)
        for kind, convert in by_type.items()
        if isinstance(table.c[name].type, kind)
    ]

    def converted(row: list[Any]) -> list[Any]:
        for place, convert in special:
            if row[place] is not None:
                row[place] = convert(row[place])
        return row

    return converted
