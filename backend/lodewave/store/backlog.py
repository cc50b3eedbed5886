"""Fusion's work queue. A span is noted in the transaction that stores its measurements, so none is missed."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import bindparam, delete, func, insert, select
from sqlalchemy.orm import Session

from lodewave.store.models import BacklogRow, Base

Stage = Literal["live", "smooth"]
_KEYS_AT_ONCE = 5000
_APART_S = 60.0

_NOTES = Base.metadata.tables["backlog"]
_IN_SITE = BacklogRow.stage == bindparam("stage"), BacklogRow.site_id == bindparam("site_id")
_OF_DEVICES = BacklogRow.device_id.in_(bindparam("device_ids", expanding=True))
_WAITING = select(_NOTES).where(*_IN_SITE, _OF_DEVICES).order_by(BacklogRow.device_id, BacklogRow.first_s)
_DEVICES = select(BacklogRow.device_id).where(*_IN_SITE).distinct().order_by(BacklogRow.device_id)
_SITES = select(BacklogRow.site_id).where(BacklogRow.stage == bindparam("stage")).distinct()
# SQLite gives a deleted device's keys to the next notes, which are another's.
_CLEAR = delete(_NOTES).where(_OF_DEVICES, BacklogRow.key.in_(bindparam("keys", expanding=True)))


@dataclass(frozen=True)
class Span:
    """Unix times of a device's new measurements. `keys` are the notes that it sums up."""

    device_id: str
    site_id: str
    first_s: float
    last_s: float
    ends_walk: bool = False
    noted_s: float = 0.0
    keys: tuple[int, ...] = ()


def spans_over(device_id: str, site_id: str, times_s: Iterable[float]) -> list[Span]:
    """Times far apart get a span each, or one stray would have fusion redo all between."""
    stretches: list[tuple[float, float]] = []
    for t_s in sorted(times_s):
        joins = bool(stretches) and t_s - stretches[-1][1] < _APART_S
        stretches.append((stretches.pop()[0] if joins else t_s, t_s))
    return [Span(device_id, site_id, first_s, last_s) for first_s, last_s in stretches]


def note(db: Session, spans: Sequence[Span], stage: Stage = "live") -> None:
    """Only ever adds rows, so that writers never wait for each other or for fusion."""
    names, common = (
        ("device_id", "site_id", "first_s", "last_s", "ends_walk"),
        {"stage": stage, "noted_s": time.time()},
    )
    if spans:
        rows = [{name: getattr(span, name) for name in names} | common for span in spans]
        db.execute(insert(_NOTES), rows)


def waiting(
    db: Session, stage: Stage, site_id: str, device_ids: Sequence[str], *, apart_s: float
) -> list[Span]:
    """Each device's notes in time order, joined wherever they are less than `apart_s` apart."""
    wanted = {"stage": stage, "site_id": site_id, "device_ids": device_ids}
    groups: list[list[BacklogRow]] = []
    reached_s = 0.0
    for row in db.connection().execute(_WAITING, wanted).all():
        if not groups or groups[-1][0].device_id != row.device_id or row.first_s > reached_s + apart_s:
            groups.append([])
            reached_s = row.last_s
        groups[-1].append(row)  # type: ignore[arg-type]  # a plain row, with the model's columns
        reached_s = max(reached_s, row.last_s)
    return [
        Span(
            rows[0].device_id,
            site_id,
            rows[0].first_s,
            max(row.last_s for row in rows),
            any(row.ends_walk for row in rows),
            max(row.noted_s for row in rows),
            tuple(row.key for row in rows),
        )
        for rows in groups
    ]


def sites_waiting(db: Session, stage: Stage) -> list[str]:
    return list(db.connection().scalars(_SITES, {"stage": stage}))


def devices_waiting(db: Session, stage: Stage, site_id: str) -> list[str]:
    return list(db.connection().scalars(_DEVICES, {"stage": stage, "site_id": site_id}))


def devices_due(db: Session, site_id: str, quiet_since_s: float, longest_s: float) -> list[str]:
    """For smoothing: those whose walk has ended, that have gone quiet, or that have much waiting."""
    query = (
        select(BacklogRow.device_id)
        .where(BacklogRow.stage == "smooth", BacklogRow.site_id == site_id)
        .group_by(BacklogRow.device_id)
        .having(
            (func.count().filter(BacklogRow.ends_walk) > 0)
            | (func.max(BacklogRow.noted_s) <= quiet_since_s)
            | (func.max(BacklogRow.last_s) - func.min(BacklogRow.first_s) > longest_s)
        )
    )
    return list(db.scalars(query))


def clear(db: Session, spans: Sequence[Span]) -> None:
    keys = [key for span in spans for key in span.keys]
    device_ids = list({span.device_id for span in spans})
    for first in range(0, len(keys), _KEYS_AT_ONCE):
        db.execute(_CLEAR, {"device_ids": device_ids, "keys": keys[first : first + _KEYS_AT_ONCE]})
