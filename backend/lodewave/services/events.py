"""Live news of positions and zones. One reader of the table serves all of a process's listeners."""

import threading
import time
from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from pydantic import TypeAdapter
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from lodewave.services.queries.answers import Position, Source, position_in, sources_in, utc
from lodewave.store.database import Database
from lodewave.store.models import Device, EventRow

POLL_S = 0.05
_UNHEARD_S = 5.0
_AT_ONCE = 2000


@dataclass(frozen=True)
class Event:
    """`kind` is `position`, `lost`, or `entered` or `left` with a `zone`."""

    id: int
    kind: str
    time: datetime
    site_id: str
    device_id: str
    device_name: str
    zone: str | None
    status: str | None
    message: str | None
    position: Position | None
    sources: tuple[Source, ...]

    @cached_property
    def json(self) -> str:
        return _EVENT.dump_json(self).decode()


_EVENT = TypeAdapter(Event)


@dataclass(frozen=True)
class EventFilter:
    site_id: str | None = None
    device_id: str | None = None
    kinds: tuple[str, ...] = ()

    def admits(self, event: Event) -> bool:
        return (
            self.site_id in (None, event.site_id)
            and self.device_id in (None, event.device_id)
            and (not self.kinds or event.kind in self.kinds)
        )


class Feed:
    """Keeps the newest events. Whoever asks first after `POLL_S` polls for all, so an idle feed is free."""

    def __init__(self, database: Database) -> None:
        self._database, self._lock = database, threading.Lock()
        self._kept: list[Event] = []
        self._floor = 0  # `_kept` holds every event after this id.
        self._polled_s = -float("inf")

    def start(self, last_id: int | None) -> tuple[int, bool]:
        """The id to follow from, and whether events after `last_id` may be gone."""
        with self._database.read() as db:
            oldest, newest = db.scalar(select(func.min(EventRow.key))), newest_id(db)
        if oldest is None:  # Or what is kept here would be told again.
            newest = max((event.id for event in self._kept[-1:]), default=0)
        if last_id is None:
            return newest, False
        if oldest is None or not oldest - 1 <= last_id <= newest:
            return newest, True
        return last_id, False

    def after(self, last_id: int) -> list[Event]:
        with self._lock:
            if time.monotonic() - self._polled_s >= POLL_S:
                self._poll()
            if last_id >= self._floor:
                return self._kept[bisect_right(self._kept, last_id, key=lambda event: event.id) :]
        with self._database.read() as db:
            return events_after(db, last_id)

    def _poll(self) -> None:
        with self._database.read() as db:
            if time.monotonic() - self._polled_s > _UNHEARD_S:  # Nobody listened: skip to the present.
                self._kept, self._floor = [], newest_id(db)
            self._kept += events_after(db, self._kept[-1].id if self._kept else self._floor)
        if len(self._kept) > 2 * _AT_ONCE:
            self._floor, self._kept = self._kept[-_AT_ONCE - 1].id, self._kept[-_AT_ONCE:]
        self._polled_s = time.monotonic()


def events_after(db: Session, last_id: int, kinds: tuple[str, ...] = ()) -> list[Event]:
    query = select(EventRow.__table__, Device.name).join(Device).where(EventRow.key > last_id)
    if kinds:
        query = query.where(EventRow.kind.in_(kinds))
    found = []
    for row in db.execute(query.order_by(EventRow.key).limit(_AT_ONCE)):
        verdict = row.verdict or {}
        said = verdict.get("status"), verdict.get("message"), position_in(verdict), sources_in(verdict)
        found.append(
            Event(row.key, row.kind, utc(row.t_s), row.site_id, row.device_id, row.name, row.zone, *said)
        )
    return found


def newest_id(db: Session) -> int:
    return db.scalar(select(func.max(EventRow.key))) or 0
