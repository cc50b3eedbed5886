"""Asking for an analysis, and for what became of it."""

import json
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import IO, Any, Literal, cast

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from lodewave.analyses.catalogue import Analysis, analysis_named
from lodewave.services.errors import ConflictError, NotFoundError
from lodewave.services.jobs import files, naming, queue
from lodewave.services.jobs.paging import newest
from lodewave.services.jobs.queue import Picture, Report
from lodewave.services.paging import Page
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import FileRow, FileUse, JobRow
from lodewave_core import InputError, from_plain

State = Literal["queued", "running", "done", "failed", "cancelled"]
PictureFormat = Literal["png", "svg", "pdf", "jpg"]

MAX_FILES = 1000
MAX_QUEUED = 10_000
MAX_INLINE_BYTES = 8 * 2**20


@dataclass(frozen=True)
class JobFile:
    """One that is not `analysed` is there for a scene or an option to name."""

    id: str
    name: str
    sha256: str
    analysed: bool


@dataclass(frozen=True)
class JobSummary:
    """`progress` goes from 0 to 1 as the steps end, and `stage` is the present one.

    `message` says why it failed, or why it is waiting again.
    """

    id: str
    analysis: str
    files: list[JobFile]
    options: dict[str, Any]
    state: State
    progress: float
    stage: str | None
    message: str | None
    created_at: datetime
    started_at: datetime | None
    ended_at: datetime | None


@dataclass(frozen=True)
class Job(JobSummary):
    """`results` are what the command's `--json` prints, and `version` is that of the Lodewave that ran it.

    They are null before it ends, and past 8 MiB, when only `/results` has them.
    """

    version: str | None
    result_count: int
    results: list[dict[str, Any]] | None
    warnings: list[str]
    errors: list[str]
    pictures: list[Picture]


def submit(
    database: Database,
    name: str,
    file_ids: Sequence[str],
    options: Mapping[str, object],
    plot: PictureFormat | None = "png",
) -> Job:
    analysis = analysis_named(name)
    values = analysis.complete(options)
    if not 1 <= len(file_ids) <= MAX_FILES:
        raise InputError(f"a job takes 1 to {MAX_FILES:,} files")
    option_ids = list(analysis.files_among(values).values())
    needed = {*file_ids, *option_ids}
    with database.read() as db:
        rows = _rows(db, needed)
    supporting = _supporting(analysis, [rows[file_id] for file_id in file_ids])
    analysed = [file_id for file_id in file_ids if file_id not in supporting]
    if not analysed:
        raise InputError("every file is named by a scene as a capture, so none is left to analyse")
    analysis.build(values, Path).check(len(analysed))
    listed = [
        {"id": one, "name": rows[one].name, "sha256": rows[one].sha256, "analysed": place < len(analysed)}
        for place, one in enumerate(
            [*analysed, *sorted(needed - {*analysed}, key=lambda one: rows[one].number)]
        )
    ]
    job = JobRow(id=str(uuid.uuid4()), analysis=name, files=listed, options=values, plot=plot)
    return enqueue(database, job)


def enqueue(database: Database, job: JobRow) -> Job:
    needed = {one["id"] for one in job.files}
    with database.write("jobs") as db:
        _rows(db, needed)
        if (db.scalar(select(func.count()).where(JobRow.state == "queued")) or 0) >= MAX_QUEUED:
            raise ConflictError(f"{MAX_QUEUED:,} jobs are waiting, which is the limit; try again later")
        db.add(job)
        db.flush()
        db.add_all(FileUse(job_id=job.id, file_id=file_id) for file_id in needed)
    return _job(_summary(job), None, None)


def search(database: Database, state: State | None, cursor: str | None, limit: int) -> Page[JobSummary]:
    return newest(database, JobRow, _summary, cursor, limit, *([JobRow.state == state] if state else []))


def get(database: Database, store: FileStore, job_id: str) -> Job:
    summary, report = _reported(database, job_id)
    results = None
    if report and report.results_bytes <= MAX_INLINE_BYTES:
        with open_stored(store, report.results_key) as stream:
            results = [json.loads(line) for line in stream]
    return _job(summary, report, results)


def open_results(database: Database, store: FileStore, job_id: str) -> IO[bytes]:
    """One JSON object on each line."""
    summary, report = _reported(database, job_id)
    if report is None:
        raise ConflictError(f"this job has no results: its state is {summary.state}")
    return open_stored(store, report.results_key)


def open_picture(database: Database, store: FileStore, job_id: str, number: int) -> tuple[Picture, IO[bytes]]:
    _, report = _reported(database, job_id)
    for picture in report.pictures if report else ():
        if report and picture.number == number:
            return picture, open_stored(store, report.key_of(picture))
    raise NotFoundError(f"this job has no picture {number}")


def open_stored(store: FileStore, key: str) -> IO[bytes]:
    try:
        return store.open(key)
    except FileNotFoundError:
        raise NotFoundError(
            "the store for files does not hold this; servers on one database need the same --files-url"
        ) from None


def cancel(database: Database, job_id: str) -> JobSummary:
    """Its worker stops on finding that it has lost its claim."""
    with database.write("jobs") as db:
        job = _row(db, job_id)
        if job.state in ("done", "failed"):
            raise ConflictError(f"this job has already ended: its state is {job.state}")
        if job.state != "cancelled":
            job.claim = None
            queue.end(db, job, "cancelled", None)
    return _summary(job)


def delete(database: Database, store: FileStore, job_id: str) -> None:
    """Stops it too. Its files stay."""
    with database.write("jobs") as db:
        db.delete(_row(db, job_id))
    store.remove(f"jobs/{job_id}")


def _rows(db: Session, file_ids: set[str]) -> dict[str, FileRow]:
    rows = {row.id: row for row in db.scalars(select(FileRow).where(FileRow.id.in_(file_ids)))}
    for file_id in file_ids - rows.keys():
        files.row_of(db, file_id)
    return rows


def _supporting(analysis: Analysis, rows: list[FileRow]) -> set[str]:
    """Beside a scene, captures are the scene's. So is any file that it names, however damaged."""
    scenes = [row for row in rows if row.recognised["kind"] == "scene"]
    if not scenes or "scene" not in analysis.takes:
        return set()
    named = {naming.last_part(name).casefold() for scene in scenes for name in scene.recognised["names"]}
    return {
        row.id
        for row in rows
        if row.recognised["kind"] == "capture" or naming.last_part(row.name).casefold() in named
    }


def _row(db: Session, job_id: str) -> JobRow:
    if job := queue.row_of(db, job_id):
        return job
    raise NotFoundError(f"there is no job {job_id}")


def _reported(database: Database, job_id: str) -> tuple[JobSummary, Report | None]:
    with database.read() as db:
        job = _row(db, job_id)
        return _summary(job), from_plain(Report, job.report) if job.report else None


def _summary(job: JobRow) -> JobSummary:
    return JobSummary(
        job.id,
        job.analysis,
        [JobFile(**one) for one in job.files],
        job.options,
        cast(State, job.state),
        job.progress,
        job.stage,
        job.message,
        job.created_at,
        job.started_at,
        job.ended_at,
    )


def _job(summary: JobSummary, report: Report | None, results: list[dict[str, Any]] | None) -> Job:
    failure = [summary.message or ""] if summary.state == "failed" else []
    return Job(
        **vars(summary),
        version=report.version if report else None,
        result_count=report.result_count if report else 0,
        results=results,
        warnings=list(report.warnings) if report else [],
        errors=list(report.errors) if report else failure,
        pictures=list(report.pictures) if report else [],
    )
