"""The statements of an upload. They are built once and skip the ORM, which would double its cost."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, delete, insert, select, update
from sqlalchemy.orm import Session

from lodewave.store.models import Base, now
from lodewave_core.legs import Leg
from lodewave_core.state import to_plain

_SESSIONS, _DEVICES, _BATCHES, _LEGS, _ESTIMATES, _DELETED = (
    Base.metadata.tables[name]
    for name in ("sessions", "devices", "batches", "legs", "estimates", "deleted_sessions")
)


@dataclass
class OpenWalk:
    """The part of a session's row that uploads read and change. `key` is None until it is stored."""

    id: str
    device_id: str
    label: str
    simulated: bool
    settings: dict[str, Any]
    started_at: datetime
    ended_at: datetime
    key: int | None = None
    finished: bool = False
    periods: int = 0
    last_index: int = -1
    steps: int = 0
    distance_m: float = 0.0
    estimate: dict[str, Any] | None = None
    progress: dict[str, Any] | None = None
    site_id: str | None = None
    clock_offset_s: float | None = None

    @property
    def missing_periods(self) -> int:
        return self.last_index + 1 - self.periods


_CHANGING = (
    "ended_at",
    "finished",
    "periods",
    "last_index",
    "steps",
    "distance_m",
    "estimate",
    "progress",
    "site_id",
    "clock_offset_s",
)
_FIND = select(*(_SESSIONS.c[field.name] for field in fields(OpenWalk))).where(
    _SESSIONS.c.id == bindparam("id")
)
_IS_DELETED = select(_DELETED.c.id).where(_DELETED.c.id == bindparam("id"))
_UPDATE = update(_SESSIONS).where(
    _SESSIONS.c.id == bindparam("was_id"),
    _SESSIONS.c.key == bindparam("was_key"),
    _SESSIONS.c.periods == bindparam("had_periods"),
    _SESSIONS.c.finished == bindparam("was_finished"),
)
_BATCH = select(_BATCHES.c.period_indices).where(
    _BATCHES.c.session_key == bindparam("key"), _BATCHES.c.number == bindparam("number")
)
_TOUCH = update(_DEVICES).where(_DEVICES.c.id == bindparam("device_id"))
_DROP_LEGS = delete(_LEGS).where(
    _LEGS.c.session_key == bindparam("key"), _LEGS.c["index"] >= bindparam("first")
)
_DROP_ESTIMATE = delete(_ESTIMATES).where(
    _ESTIMATES.c.session_key == bindparam("key"), _ESTIMATES.c.period_index == bindparam("period")
)
_INSERT = {table: insert(table) for table in (_SESSIONS, _BATCHES, _LEGS, _ESTIMATES)}


def find(db: Session, session_id: str) -> OpenWalk | None:
    row = db.connection().execute(_FIND, {"id": session_id}).first()
    return None if row is None else OpenWalk(*row)


def is_deleted(db: Session, session_id: str) -> bool:
    return db.connection().scalar(_IS_DELETED, {"id": session_id}) is not None


def batch_indices(db: Session, key: int | None, number: int) -> list[int] | None:
    return None if key is None else db.connection().scalar(_BATCH, {"key": key, "number": number})


def touch_device(db: Session, device_id: str) -> bool:
    """False if it is gone."""
    return bool(db.connection().execute(_TOUCH, {"device_id": device_id, "last_upload_at": now()}).rowcount)


def save(db: Session, before: OpenWalk, after: OpenWalk) -> int | None:
    """Its key; or None, with nothing written, if the stored row is no longer `before`."""
    if before.key is None:
        if find(db, before.id) or is_deleted(db, before.id):
            return None
        values = {name: value for name, value in vars(after).items() if name != "key"}
        key: int | None = db.connection().scalar(_INSERT[_SESSIONS].returning(_SESSIONS.c.key), values)
        return key
    was = {
        "was_id": before.id,
        "was_key": before.key,
        "had_periods": before.periods,
        "was_finished": before.finished,
    }
    changed = (
        db.connection().execute(_UPDATE, was | {name: getattr(after, name) for name in _CHANGING}).rowcount
    )
    return before.key if changed else None


def add_batch(db: Session, key: int, number: int, indices: list[int]) -> None:
    db.connection().execute(
        _INSERT[_BATCHES], {"session_key": key, "number": number, "period_indices": indices}
    )


def replace_legs(db: Session, key: int, legs: Sequence[Leg]) -> None:
    """From the first of them on, or all if there are none."""
    db.connection().execute(_DROP_LEGS, {"key": key, "first": legs[0].index if legs else 0})
    if rows := [{"session_key": key, "index": leg.index, "leg": to_plain(leg)} for leg in legs]:
        db.connection().execute(_INSERT[_LEGS], rows)


def put_estimate(db: Session, key: int, period_index: int, estimate: dict[str, Any]) -> None:
    db.connection().execute(_DROP_ESTIMATE, {"key": key, "period": period_index})
    db.connection().execute(
        _INSERT[_ESTIMATES], {"session_key": key, "period_index": period_index, "estimate": estimate}
    )
