"""The statements of uploads. They are built once and skip the ORM, which would double their cost.

Each takes several walks, by their keys.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from sqlalchemy import Executable, bindparam, delete, insert, select, update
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
    _SESSIONS.c.id.in_(bindparam("ids", expanding=True))
)
_IS_DELETED = select(_DELETED.c.id).where(_DELETED.c.id == bindparam("id"))
_UPDATE = update(_SESSIONS).where(
    _SESSIONS.c.id == bindparam("was_id"),
    _SESSIONS.c.key == bindparam("was_key"),
    _SESSIONS.c.periods == bindparam("had_periods"),
    _SESSIONS.c.finished == bindparam("was_finished"),
)
_BATCH = select(_BATCHES.c.session_key, _BATCHES.c.number, _BATCHES.c.period_indices).where(
    _BATCHES.c.session_key.in_(bindparam("keys", expanding=True)),
    _BATCHES.c.number.in_(bindparam("numbers", expanding=True)),
)
_TOUCH = update(_DEVICES).where(_DEVICES.c.id == bindparam("device_id"))
_DROP_LEGS = delete(_LEGS).where(
    _LEGS.c.session_key == bindparam("key"), _LEGS.c["index"] >= bindparam("first")
)
_DROP_ESTIMATE = delete(_ESTIMATES).where(
    _ESTIMATES.c.session_key == bindparam("key"), _ESTIMATES.c.period_index == bindparam("period")
)
_OPEN = insert(_SESSIONS).returning(_SESSIONS.c.key)
_INSERT = {table: insert(table) for table in (_BATCHES, _LEGS, _ESTIMATES)}


def find_all(db: Session, session_ids: Sequence[str]) -> dict[str, OpenWalk]:
    return {row.id: OpenWalk(*row) for row in db.connection().execute(_FIND, {"ids": session_ids}).all()}


def is_deleted(db: Session, session_id: str) -> bool:
    return db.connection().scalar(_IS_DELETED, {"id": session_id}) is not None


def batch_indices(db: Session, numbers: Mapping[int, int]) -> dict[int, list[int]]:
    """Of those batches that are stored."""
    wanted = {"keys": list(numbers), "numbers": list(set(numbers.values()))}
    rows = db.connection().execute(_BATCH, wanted).all()
    return {key: indices for key, number, indices in rows if numbers[key] == number}


def touch_devices(db: Session, device_ids: Collection[str]) -> bool:
    """False if any is gone. In one order, or two transactions could deadlock on PostgreSQL."""
    rows = [{"device_id": device_id, "last_upload_at": now()} for device_id in sorted(device_ids)]
    return _each(db, _TOUCH, rows) == len(rows)


def save(db: Session, changes: Sequence[tuple[OpenWalk, OpenWalk]]) -> list[int] | None:
    """Each is a walk before and after. Their keys; or None, to be rolled back, if any has changed since."""
    rows = [
        {"was_id": was.id, "was_key": was.key, "had_periods": was.periods, "was_finished": was.finished}
        | {name: getattr(walk, name) for name in _CHANGING}
        for was, walk in changes
        if was.key is not None
    ]
    if _each(db, _UPDATE, rows) < len(rows):
        return None
    keys = [_opened(db, walk) if was.key is None else was.key for was, walk in changes]
    return None if None in keys else [key for key in keys if key is not None]


def add_batches(db: Session, batches: Mapping[int, tuple[int, list[int]]]) -> None:
    rows = [
        {"session_key": key, "number": number, "period_indices": indices}
        for key, (number, indices) in batches.items()
    ]
    _each(db, _INSERT[_BATCHES], rows)


def replace_legs(db: Session, legs: Mapping[int, Sequence[Leg]]) -> None:
    """A walk's, from the first of them on, or all if there are none."""
    _each(db, _DROP_LEGS, [{"key": key, "first": own[0].index if own else 0} for key, own in legs.items()])
    rows = [
        {"session_key": key, "index": leg.index, "leg": to_plain(leg)}
        for key, own in legs.items()
        for leg in own
    ]
    _each(db, _INSERT[_LEGS], rows)


def put_estimate(db: Session, walks: Mapping[int, OpenWalk]) -> None:
    """Each walk's own, as of its last period."""
    _each(db, _DROP_ESTIMATE, [{"key": key, "period": walk.last_index} for key, walk in walks.items()])
    rows = [
        {"session_key": key, "period_index": walk.last_index, "estimate": walk.estimate}
        for key, walk in walks.items()
    ]
    _each(db, _INSERT[_ESTIMATES], rows)


def _opened(db: Session, walk: OpenWalk) -> int | None:
    if find_all(db, [walk.id]) or is_deleted(db, walk.id):
        return None
    values = {name: value for name, value in vars(walk).items() if name != "key"}
    key: int | None = db.connection().scalar(_OPEN, values)
    return key


def _each(db: Session, statement: Executable, rows: list[dict[str, Any]]) -> int:
    return db.connection().execute(statement, rows).rowcount if rows else 0
