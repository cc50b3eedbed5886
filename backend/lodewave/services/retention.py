"""Deleting what is older than the administrator keeps, a little at a time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, delete, exists, select
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import InstrumentedAttribute

from lodewave.services import history
from lodewave.services.access import built_in_id
from lodewave.services.errors import RefusedError
from lodewave.services.jobs import files, requests
from lodewave.services.queries.answers import utc
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.leases import Leases
from lodewave.store.models import (
    BatchRow,
    Device,
    FileRow,
    JobRow,
    MeasurementRow,
    PositionRow,
    RateRow,
    SiteRow,
    VisitRow,
    WalkSession,
    WhereaboutsRow,
    now,
)
from lodewave_core.errors import require_between

SIMULATED_S = 3 * 3600.0
ROWS_AT_ONCE = 2000

_EVERY_S = 600.0
_WORK_S, _REST_S = 0.2, 0.2
_OF_SITES = (MeasurementRow.t_s, RateRow.last_s, PositionRow.t_s, VisitRow.left_s)


def require_keep_days(keep_days: float | None) -> None:
    if keep_days is not None:
        require_between("--keep-days (leave it out to keep everything)", keep_days, 0.01, 10_000)


@contextmanager
def expiring(database: Database, store: FileStore, keep_days: float | None) -> Iterator[None]:
    """Sweeps every ten minutes, and rests as long as it works."""
    leases, due_s = Leases(database, 30.0), 0.0
    steps: Iterator[None] | None = None

    def work() -> None:
        nonlocal steps, due_s
        if steps is None and time.monotonic() < due_s:
            return
        # One that fails begins again.
        current, steps, until_s = steps or sweep(database, store, keep_days), None, time.monotonic() + _WORK_S
        # Servers that keep for different times must not hold each other off.
        if leases.holds(f"retention {keep_days}"):
            for _ in current:
                if time.monotonic() > until_s:
                    steps = current
                    return
        due_s = time.monotonic() + _EVERY_S
        leases.release()

    with repeating("retention", work, _REST_S):
        yield
    if steps:
        with suppress(SQLAlchemyError):
            leases.release()


def sweep(database: Database, store: FileStore, keep_days: float | None) -> Iterator[None]:
    """Yields after each short transaction. With no `keep_days`, only the simulated site's data goes."""
    before_s = time.time() - keep_days * 86_400 if keep_days else 0.0
    simulated_before_s = max(before_s, time.time() - SIMULATED_S)
    with database.read() as db:
        sites = db.execute(select(SiteRow.id, SiteRow.simulated)).all()
    for site_id, simulated in sites:
        if simulated:
            # Real phones and tags that someone has tried out there are not the simulation's.
            yield from _of_site(database, site_id, simulated_before_s, Device.kind.in_(("demo", "person")))
        if keep_days:
            yield from _of_site(database, site_id, before_s)
    yield from _walks(database, simulated_before_s, Device.kind == "demo")
    if keep_days:
        yield from _walks(database, before_s)
        yield from _strangers(database, utc(before_s))
        yield from _analyses(database, store, utc(before_s))


def _of_site(
    database: Database, site_id: str, before_s: float, *of_devices: ColumnElement[bool]
) -> Iterator[None]:
    def owned(model: Any) -> list[ColumnElement[bool]]:
        narrowed = of_devices if model is not RateRow else ()
        return [
            model.site_id == site_id,
            *(exists().where(Device.id == model.device_id, one) for one in narrowed),
        ]

    for time_s in _OF_SITES:
        model: Any = time_s.class_
        old = *owned(model), time_s < before_s
        while times_s := _found(database, time_s, *old, order=time_s):
            with database.write("events") as db:
                db.execute(delete(model.__table__).where(*old, time_s <= times_s[-1]))
            yield
    # Closing a visit needs its device's whereabouts.
    inside = exists().where(VisitRow.device_id == WhereaboutsRow.device_id, VisitRow.left_s.is_(None))
    gone = *owned(WhereaboutsRow), WhereaboutsRow.t_s < before_s, ~inside
    while device_ids := _found(database, WhereaboutsRow.device_id, *gone):
        with database.write("events") as db:
            db.execute(delete(WhereaboutsRow).where(*gone, WhereaboutsRow.device_id.in_(device_ids)))
        yield


def _walks(database: Database, before_s: float, *of_devices: ColumnElement[bool]) -> Iterator[None]:
    """Each whole, by when its last batch came, since a phone's clock can say anything.

    Deleting keeps its id, so a phone that sends more of it is told to stop.
    """
    before = utc(before_s)
    old = (
        # The three walks that the demo shows are made once.
        WalkSession.device_id.in_(select(Device.id).where(Device.id != built_in_id("demo"), *of_devices)),
        (WalkSession.started_at < before) | (WalkSession.started_at > now()),
        ~exists().where(BatchRow.session_key == WalkSession.key, BatchRow.received_at >= before),
    )
    while session_ids := _found(database, WalkSession.id, *old):
        for session_id in session_ids:
            with database.write(session_id) as db:
                if session := db.scalar(select(WalkSession).where(WalkSession.id == session_id, *old)):
                    history.forget(db, session)
            yield


def _strangers(database: Database, before: datetime) -> Iterator[None]:
    old = Device.kind == "unknown", Device.last_upload_at < before
    for device_id in _found(database, Device.id, *old):
        # Its measurements have gone by now. It may have been heard or named meanwhile.
        with database.write("access") as db:
            db.execute(delete(Device).where(Device.id == device_id, *old))
        yield


def _analyses(database: Database, store: FileStore, before: datetime) -> Iterator[None]:
    while job_ids := _found(database, JobRow.id, JobRow.ended_at < before):
        for job_id in job_ids:
            with suppress(RefusedError):
                requests.delete(database, store, job_id)
            yield
    with database.read() as db:
        old = set(db.scalars(select(FileRow.id).where(FileRow.created_at < before)))
        if old:
            old -= {one["id"] for listed in db.scalars(select(JobRow.files)) for one in listed}
            old -= set(db.scalars(select(WalkSession.origin["file_id"].as_string()).distinct()))
    for file_id in old:
        with suppress(RefusedError):
            if files.get(database, file_id).created_at < before:
                files.delete(database, store, file_id)
        yield


def _found(
    database: Database,
    column: InstrumentedAttribute[Any],
    *conditions: ColumnElement[bool],
    order: InstrumentedAttribute[Any] | None = None,
) -> list[Any]:
    with database.read() as db:
        return list(db.scalars(select(column).where(*conditions).order_by(order).limit(ROWS_AT_ONCE)))
