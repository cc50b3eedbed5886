"""Lists that go newest first, by the rows' numbers."""

from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import ColumnElement, select

from lodewave.services.paging import FOREIGN_CURSOR, Page
from lodewave.store.database import Database
from lodewave.store.models import FileRow, JobRow
from lodewave_core.errors import InputError

_Row = TypeVar("_Row", FileRow, JobRow)
_T = TypeVar("_T")


def newest(
    database: Database,
    table: type[_Row],
    describe: Callable[[_Row], _T],
    cursor: str | None,
    limit: int,
    *conditions: ColumnElement[bool],
) -> Page[_T]:
    query = select(table).where(*conditions).order_by(table.number.desc()).limit(limit + 1)
    if cursor:
        if not (cursor.isascii() and cursor.isdigit() and len(cursor) < 19):
            raise InputError(FOREIGN_CURSOR)
        query = query.where(table.number < int(cursor))
    with database.read() as db:
        rows = db.scalars(query).all()
        after = str(rows[limit - 1].number) if len(rows) > limit else None
        return Page([describe(row) for row in rows[:limit]], after)
