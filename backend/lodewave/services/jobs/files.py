"""Uploaded files."""

import hashlib
import uuid
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.analyses.catalogue import ANALYSES
from lodewave.services.errors import ConflictError, NotFoundError
from lodewave.services.jobs.paging import newest
from lodewave.services.paging import Page
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import FileRow, FileUse, now
from lodewave_core.errors import InputError, require_text

MAX_NAME_LENGTH = 1000

_REPEAT = timedelta(minutes=10)
_UNFIT = {"passive": {"locate", "calibrate"}, "active": {"locate", "calibrate"}, "toa": {"calibrate"}}
"""The analyses that take scenes, but not of that measure."""


@dataclass(frozen=True)
class UploadedFile:
    """`kind` and `format` come from a look at its start; `message` says why it is `unknown`.

    `analyses` are those that take its kind, and `names` are the captures that a scene needs beside it.
    """

    id: str
    name: str
    size_bytes: int
    sha256: str
    created_at: datetime
    kind: str
    format: str | None
    message: str
    names: list[str]
    analyses: list[str]


def key_of(file_id: str) -> str:
    return f"uploads/{file_id}"


def require_name(name: str) -> None:
    require_text("a file's name", name, MAX_NAME_LENGTH)
    if not name.strip():
        raise InputError("a file needs a name")


def add(database: Database, store: FileStore, name: str, content: Path) -> UploadedFile:
    """Takes `content`. The same bytes under the same name are the same file, so this is safe to repeat."""
    from lodewave.formats.recognition import recognise

    with content.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    row = FileRow(id=str(uuid.uuid4()), name=name, size_bytes=content.stat().st_size, sha256=digest)
    with database.read() as db:
        twin = _twin(db, row)
    if twin:
        if not store.holds(key_of(twin.id)):
            store.keep(content, key_of(twin.id))
        if twin.created_at < now() - _REPEAT:
            # Retention counts from the latest upload.
            with database.write("jobs") as db:
                twin = row_of(db, twin.id)
                twin.created_at = now()
        return _described(twin)
    found = recognise(content)
    row.recognised = asdict(found) | {"message": found.message.replace(str(content), name)}
    try:
        store.keep(content, key_of(row.id))
        with database.write("jobs") as db:
            if (twin := _twin(db, row)) is None:
                db.add(row)
    except Exception:
        store.remove(key_of(row.id))
        raise
    if twin:
        store.remove(key_of(row.id))
    return _described(twin or row)


def search(database: Database, cursor: str | None, limit: int) -> Page[UploadedFile]:
    return newest(database, FileRow, _described, cursor, limit)


def get(database: Database, file_id: str) -> UploadedFile:
    with database.read() as db:
        return _described(row_of(db, file_id))


def delete(database: Database, store: FileStore, file_id: str) -> None:
    with database.write("jobs") as db:
        row = row_of(db, file_id)
        if job_id := db.scalar(select(FileUse.job_id).where(FileUse.file_id == file_id).limit(1)):
            raise ConflictError(f"job {job_id} still needs this file: wait for it, or cancel it")
        db.delete(row)
    store.remove(key_of(file_id))


def row_of(db: Session, file_id: str) -> FileRow:
    if row := db.scalar(select(FileRow).where(FileRow.id == file_id)):
        return row
    raise NotFoundError(f"there is no file {file_id}")


def _twin(db: Session, row: FileRow) -> FileRow | None:
    return db.scalar(select(FileRow).where(FileRow.sha256 == row.sha256, FileRow.name == row.name))


def _described(row: FileRow) -> UploadedFile:
    found = row.recognised
    unfit = _UNFIT.get(found["format"], ())
    analyses = [one.name for one in ANALYSES if found["kind"] in one.takes and one.name not in unfit]
    return UploadedFile(
        *(row.id, row.name, row.size_bytes, row.sha256, row.created_at),
        *(found["kind"], found["format"], found["message"], list(found["names"]), analyses),
    )
