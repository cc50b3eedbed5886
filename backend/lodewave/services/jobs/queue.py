"""The queue. A run holds a job by a claim, which lapses when its heartbeat stops, for any process to take."""

import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from lodewave.store.database import Database
from lodewave.store.models import FileUse, JobRow, now
from lodewave_core import to_plain

HEARTBEAT_S = 3.0
LAPSE_S = 15.0
MAX_DEATHS = 3

_UNFINISHED = select(JobRow.__table__.c.number).where(JobRow.state.in_(("queued", "running"))).limit(1)


@dataclass(frozen=True)
class Claim:
    job_id: str
    token: str

    @property
    def folder(self) -> str:
        """Each run has its own, so that one which has lost its claim cannot spoil its successor's outputs."""
        return f"jobs/{self.job_id}/{self.token}"


@dataclass(frozen=True)
class Picture:
    """`number` is the place of its `file` among those analysed, from 1."""

    number: int
    file: str
    format: str


@dataclass(frozen=True)
class Report:
    """What a run left in `folder` of the store."""

    folder: str
    version: str
    result_count: int
    results_bytes: int
    warnings: tuple[str, ...]
    errors: tuple[str, ...]
    pictures: tuple[Picture, ...]

    @property
    def results_key(self) -> str:
        return f"{self.folder}/results.jsonl"

    def key_of(self, picture: Picture) -> str:
        return f"{self.folder}/{picture.number}.{picture.format}"


def needs_tending(database: Database) -> bool:
    """Whether any job is waiting or running."""
    return database.glance(_UNFINISHED) is not None


def take(database: Database, job_id: str | None = None) -> Claim | None:
    """That job, or else the oldest, if it is waiting."""
    query = select(JobRow).where(JobRow.state == "queued").order_by(JobRow.number).limit(1)
    query = query.where(JobRow.id == job_id) if job_id else query
    with database.read() as db:
        if db.scalar(query.with_only_columns(JobRow.number)) is None:
            return None
    with database.write("jobs") as db:
        if (job := db.scalar(query)) is None:
            return None
        claim = Claim(job.id, str(uuid.uuid4()))
        job.state, job.claim, job.heartbeat_s, job.started_at = "running", claim.token, time.time(), now()
        job.stage, job.message = "Starting", None
    return claim


def standing(database: Database, claim: Claim) -> Literal["held", "ended", "lost"]:
    with database.read() as db:
        state = db.scalar(select(JobRow.state).where(JobRow.id == claim.job_id, JobRow.claim == claim.token))
    return "lost" if state is None else "held" if state == "running" else "ended"


def beat(database: Database, claim: Claim, progress: tuple[float, str] | None = None) -> bool:
    """Whether the claim still holds."""
    with _held(database, claim) as (_, job):
        if job:
            job.heartbeat_s = time.time()
            job.progress, job.stage = progress or (job.progress, job.stage)
    return job is not None


def finish(database: Database, claim: Claim, report: Report) -> bool:
    """Whether the report was taken. As with the command's exit status, one bad file makes it a failure."""
    with _held(database, claim) as (db, job):
        if job:
            job.report, job.progress = to_plain(report), 1.0
            end(db, job, "failed" if report.errors else "done", next(iter(report.errors), None))
    return job is not None


def fail(database: Database, claim: Claim, message: str) -> None:
    with _held(database, claim) as (db, job):
        if job:
            end(db, job, "failed", message)


def give_back(database: Database, claim: Claim) -> None:
    """Through no fault of the job's."""
    with _held(database, claim) as (_, job):
        if job:
            requeue(job, "its server stopped, so it will start again")


def bury(database: Database, claim: Claim, how: str) -> None:
    """The run died. `how` completes "its worker ..."."""
    with _held(database, claim) as (db, job):
        if job:
            _count_death(db, job, how)


def recover(database: Database) -> None:
    """Frees the jobs whose runs have gone silent."""
    now_s = time.time()
    # One implausibly far ahead was written before the clock was set back.
    silent = select(JobRow).where(
        JobRow.state == "running", ~JobRow.heartbeat_s.between(now_s - LAPSE_S, now_s + 3600)
    )
    with database.read() as db:
        if db.scalar(silent.with_only_columns(JobRow.number).limit(1)) is None:
            return
    with database.write("jobs") as db:
        for job in db.scalars(silent).all():
            _count_death(db, job, "stopped answering")


def row_of(db: Session, job_id: str) -> JobRow | None:
    return db.scalar(select(JobRow).where(JobRow.id == job_id))


def end(db: Session, job: JobRow, state: str, message: str | None) -> None:
    job.state, job.message, job.stage, job.ended_at = state, message and storable(message), None, now()
    db.execute(delete(FileUse).where(FileUse.job_id == job.id))


def storable(text: str) -> str:
    """A message may quote a file, which can hold what a database's text cannot."""
    return "".join(letter if letter.isprintable() else "?" for letter in text[:4000])


@contextmanager
def _held(database: Database, claim: Claim) -> Iterator[tuple[Session, JobRow | None]]:
    with database.write("jobs") as db:
        job = row_of(db, claim.job_id)
        yield db, job if job and (job.state, job.claim) == ("running", claim.token) else None


def _count_death(db: Session, job: JobRow, how: str) -> None:
    job.deaths += 1
    requeue(job, f"its worker {how}, so it will start again")
    if job.deaths >= MAX_DEATHS:
        cause = f"its worker died {job.deaths} times (the last one {how})"
        end(db, job, "failed", f"{cause}; the machine may lack the memory for it, so try smaller files")


def requeue(job: JobRow, message: str) -> None:
    job.state, job.message, job.progress = "queued", message, 0.0
    job.claim = job.stage = job.started_at = None
