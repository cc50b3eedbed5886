"""Taking batches of periods: each is stored once, however often and in whatever order it comes.

Batches of different walks share a read and a short write, and their estimates are worked out in between.
If a walk has changed meanwhile, the write is undone and they start again.
"""

import time
import traceback
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.orm import Session

from lodewave.services.access import Caller, built_in_device
from lodewave.services.errors import (
    ConflictError,
    DeletedError,
    ForbiddenError,
    NotSignedInError,
    RefusedError,
)
from lodewave.services.fusing import phones
from lodewave.services.uploads import progress, resolving
from lodewave.services.uploads.overflow import OVERFLOW
from lodewave.services.uploads.resolving import Plain
from lodewave.services.uploads.rounds import Rounds
from lodewave.store import backlog, uploads, walks
from lodewave.store.database import Database
from lodewave.store.uploads import OpenWalk
from lodewave_core.estimates import Estimate
from lodewave_core.legs import Leg
from lodewave_core.measurements import Period
from lodewave_core.messages import Batch, Receipt
from lodewave_core.rssi import clean_bssid
from lodewave_core.state import from_plain, to_plain

_ROUNDS_APART_S = 0.04
_FEW_PERIODS, _FEW_READINGS = 8, 32


@dataclass(frozen=True)
class Upload:
    """With no `clock`, no site follows it: uploaded files are many people's walks under one device."""

    device_id: str
    session_id: str
    number: int
    batch: Batch
    clock: phones.Clock | None


@dataclass
class _Change:
    """What an upload does to its walk. `legs` are None, and so is `estimate`, if it brings nothing new."""

    upload: Upload
    before: OpenWalk
    walk: OpenWalk
    periods: list[Period]
    replay: tuple[Plain, list[Period]] | None
    fusion: phones.Fusion = field(default_factory=phones.Fusion)
    legs: list[Leg] | None = None
    estimate: Estimate | None = None
    is_repeat: bool = False


class _OvertakenError(Exception):
    pass


def take_batch(
    database: Database,
    caller: Caller,
    session_id: str,
    number: int,
    batch: Batch,
    sent_s: float | None = None,
) -> Receipt:
    """All of the batch is stored or none of it, and it is on disk before this returns."""
    clock = phones.Clock(sent_s, arrived_s=time.time()) if caller.device_id else None
    device_id = caller.device_id or built_in_device(database, "files", "Uploaded files")
    upload = Upload(device_id, session_id, number, batch, clock)
    (outcome,) = OVERFLOW.run(take_batches, database, [upload])
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def is_light(batch: Batch) -> bool:
    """Whether it can share a round without holding the others up."""
    return len(batch.periods) <= _FEW_PERIODS and sum(len(p.readings) for p in batch.periods) <= _FEW_READINGS


def in_rounds(database: Database) -> Rounds[Upload, Receipt]:
    return Rounds(lambda several: OVERFLOW.run(take_batches, database, several), _ROUNDS_APART_S)


def take_batches(database: Database, several: Sequence[Upload]) -> list[Receipt | Exception]:
    """One's refusal or failure is its own, unless the database is away."""
    outcomes: dict[int, Receipt | Exception] = {}
    while left := [place for place in range(len(several)) if place not in outcomes]:
        first_of_each_walk = list({several[place].session_id: place for place in reversed(left)}.values())
        taken = _take_surely(database, [several[place] for place in first_of_each_walk])
        outcomes |= zip(first_of_each_walk, taken, strict=True)
    return [outcomes[place] for place in range(len(several))]


def _take_surely(database: Database, several: list[Upload]) -> list[Receipt | Exception]:
    while True:
        try:
            return _take(database, several)
        except (OperationalError, PoolTimeoutError):
            raise
        except Exception as error:
            if len(several) > 1:
                break
            if not isinstance(error, _OvertakenError):
                error.add_note(traceback.format_exc())  # Its own is lost on the way out of a helper.
                return [error]
    return [outcome for upload in several for outcome in _take_surely(database, [upload])]


def _take(database: Database, several: list[Upload]) -> list[Receipt | Exception]:
    with database.read() as db:
        stored = uploads.find_all(db, [upload.session_id for upload in several])
        outcomes = [_planned(db, upload, stored.get(upload.session_id)) for upload in several]
        changes = [one for one in outcomes if isinstance(one, _Change)]
        followed = [one for one in changes if one.upload.clock]
        clues = phones.clues_to(db, [(one.walk, one.periods) for one in followed])
        for one in followed:
            one.fusion = phones.fusion_of(db, clues, one.before, one.walk, one.periods)
    for one in changes:
        _work_out(one)
    if changes:
        with database.write(*(one.walk.id for one in changes)) as db:
            _store(db, changes)
    return [_receipt(one) if isinstance(one, _Change) else one for one in outcomes]


def _planned(db: Session, upload: Upload, stored: OpenWalk | None) -> _Change | RefusedError:
    periods = sorted(map(_with_clean_bssids, upload.batch.periods), key=lambda period: period.index)
    try:
        before = _open_walk(db, upload, stored)
        periods = _not_yet_stored(db, before, periods)
    except RefusedError as refusal:
        return refusal
    walk = _with_totals(before, periods, upload.batch.last)
    walk.clock_offset_s = upload.clock.offset_s(walk) if upload.clock else None
    return _Change(
        upload, before, walk, periods, progress.to_replay(db, before, periods) if periods else None
    )


def _with_clean_bssids(period: Period) -> Period:
    readings = tuple(replace(reading, bssid=clean_bssid(reading.bssid)) for reading in period.readings)
    return replace(period, readings=readings)


def _open_walk(db: Session, upload: Upload, walk: OpenWalk | None) -> OpenWalk:
    session_id, device_id, info = upload.session_id, upload.device_id, upload.batch.walk
    if walk:
        if walk.device_id != device_id:
            raise ForbiddenError("that session id belongs to another device")
        return walk
    if uploads.is_deleted(db, session_id):
        raise DeletedError("that session has been deleted")
    started_at = datetime.fromtimestamp(info.started_unix_s, UTC)
    return OpenWalk(
        session_id, device_id, info.label, info.simulated, to_plain(info.settings), started_at, started_at
    )


def _not_yet_stored(db: Session, walk: OpenWalk, periods: list[Period]) -> list[Period]:
    stored: dict[int, Period] = {}
    if walk.key is not None and (doubtful := [one.index for one in periods if one.index <= walk.last_index]):
        stored = {period.index: period for period in walks.load_periods(db, walk.key, among=doubtful)}
    for period in periods:
        if stored.get(period.index, period) != period:
            raise ConflictError(f"period {period.index} was already stored with other values")
    return [period for period in periods if period.index not in stored]


def _with_totals(walk: OpenWalk, periods: list[Period], last: bool) -> OpenWalk:
    steps = [step for period in periods for step in period.steps]
    latest = walk.started_at + timedelta(seconds=max((period.t_s for period in periods), default=0))
    return replace(
        walk,
        finished=walk.finished or last,
        periods=walk.periods + len(periods),
        last_index=max([walk.last_index, *(period.index for period in periods)]),
        steps=walk.steps + len(steps),
        distance_m=walk.distance_m + sum(step.length_m for step in steps),
        ended_at=max(walk.ended_at, latest),
    )


def _work_out(change: _Change) -> None:
    change.walk.site_id = change.fusion.site_id
    if change.replay:
        advanced = resolving.advanced(*change.replay)
        change.walk.progress, change.legs = advanced.progress, advanced.legs
        if advanced.estimate:
            change.estimate = change.fusion.bettered(advanced.estimate)
            change.walk.estimate = to_plain(change.estimate)


def _store(db: Session, changes: list[_Change]) -> None:
    if not uploads.touch_devices(db, {one.walk.device_id for one in changes}):
        raise NotSignedInError("this device has been deleted; pair again")
    if (keys := uploads.save(db, [(one.before, one.walk) for one in changes])) is None:
        raise _OvertakenError
    by_key = dict(zip(keys, changes, strict=True))
    earlier = uploads.batch_indices(db, {key: one.upload.number for key, one in by_key.items()})
    batches = {}
    for key, one in by_key.items():
        indices, one.is_repeat = sorted(period.index for period in one.upload.batch.periods), key in earlier
        if not one.is_repeat:
            batches[key] = one.upload.number, indices
        elif earlier[key] != indices:
            raise ConflictError(f"batch {one.upload.number} was already stored with other periods")
    uploads.add_batches(db, batches)
    walks.add_periods(db, {key: one.periods for key, one in by_key.items()})
    uploads.replace_legs(db, {key: one.legs for key, one in by_key.items() if one.legs is not None})
    uploads.put_estimate(db, {key: one.walk for key, one in by_key.items() if one.estimate})
    spans = [one.fusion.span for one in changes if one.fusion.span]
    site_ids = {site_id for site_id in {span.site_id for span in spans} if phones.is_site(db, site_id)}
    backlog.note(db, [span for span in spans if span.site_id in site_ids])


def _receipt(change: _Change) -> Receipt:
    walk = change.walk
    estimate = change.estimate or (from_plain(Estimate, walk.estimate) if walk.estimate else None)
    return Receipt(
        walk.id, change.upload.number, change.is_repeat, walk.periods, walk.missing_periods, estimate
    )
