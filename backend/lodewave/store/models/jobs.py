"""Uploaded files, and the analyses asked of them. The bytes are in a `FileStore`."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from lodewave.store.models.base import LONG_KEY, Base, now


class FileRow(Base):
    """`number` counts up, to list them in order."""

    __tablename__ = "files"

    number: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    size_bytes: Mapped[int] = mapped_column(BigInteger)
    sha256: Mapped[str] = mapped_column(index=True)
    recognised: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=now)


class JobRow(Base):
    """`claim` names one run of the job, which alone may write to it. `deaths` counts runs that vanished.

    `files` are copies of the files' descriptions, which outlive the files. `report` is set when it ends.
    """

    __tablename__ = "jobs"
    __table_args__ = (Index(None, "state", "number"),)

    number: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    analysis: Mapped[str]
    files: Mapped[list[Any]]
    options: Mapped[dict[str, Any]]
    plot: Mapped[str | None]
    state: Mapped[str] = mapped_column(default="queued")
    progress: Mapped[float] = mapped_column(default=0.0)
    stage: Mapped[str | None]
    message: Mapped[str | None]
    claim: Mapped[str | None]
    heartbeat_s: Mapped[float | None]
    deaths: Mapped[int] = mapped_column(default=0)
    report: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    started_at: Mapped[datetime | None]
    ended_at: Mapped[datetime | None]


class FileUse(Base):
    """A file that a job still needs. The row goes when the job ends."""

    __tablename__ = "file_uses"

    job_id: Mapped[str] = mapped_column(ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True)
    file_id: Mapped[str] = mapped_column(ForeignKey("files.id"), primary_key=True, index=True)
