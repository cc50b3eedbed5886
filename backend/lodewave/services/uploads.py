"""Taking a batch of periods: stored once, however often and in whatever order it comes.

The estimate is worked out between a read and a short write, so that no upload waits for another's arithmetic.
If the walk has changed meanwhile, the upload starts again.
"""

import threading
import time
import weakref
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from sqlalchemy.orm import Session

from lodewave.services import progress, resolving
from lodewave.services.access import Caller, built_in_device
from lodewave.services.errors import ConflictError, DeletedError, ForbiddenError, NotSignedInError
from lodewave.services.fusing import phones
from lodewave.services.overflow import OVERFLOW
from lodewave.services.resolving import Advanced
from lodewave.store import backlog, uploads, walks
from lodewave.store.database import Database
from lodewave.store.uploads import OpenWalk
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.messages import Batch, Receipt, WalkInfo
from lodewave_core.rssi import clean_bssid
from lodewave_core.state import from_plain, to_plain

_turns: weakref.WeakValueDictionary[str, threading.Lock] = weakref.WeakValueDictionary()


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
    clock = phones.Clock(sent_s, arrived_s=time.time())
    device_id = caller.device_id or built_in_device(database, "files", "Uploaded files")
    periods = sorted(map(_with_clean_bssids, batch.periods), key=lambda period: period.index)
    batch = replace(batch, periods=tuple(periods))
    # Only saves work: a walk's batches would otherwise keep overtaking each other.
    with _turns.setdefault(session_id, threading.Lock()):
        while True:
            try:
                # Uploaded files are many people's walks under one device, so no site follows them.
                return _take(
                    database, device_id, session_id, number, batch, clock if caller.device_id else None
                )
            except _OvertakenError:
                continue


def _take(
    database: Database, device_id: str, session_id: str, number: int, batch: Batch, clock: phones.Clock | None
) -> Receipt:
    with database.read() as db:
        before = _open_walk(db, session_id, device_id, batch.walk)
        new_periods = _not_yet_stored(db, before, batch.periods)
        walk = _with_totals(before, new_periods, batch.last)
        walk.clock_offset_s = clock.offset_s(walk) if clock else None
        replay = progress.to_replay(db, before, new_periods) if new_periods else None
        fusion = phones.fusion_of(db, before, walk, new_periods) if clock else phones.Fusion()
    advanced = OVERFLOW.run(resolving.advanced, *replay) if replay else None
    walk.site_id = fusion.site_id
    if advanced:
        walk.progress = advanced.progress
        walk.estimate = to_plain(fusion.bettered(advanced.estimate)) if advanced.estimate else walk.estimate

    indices = [period.index for period in batch.periods]
    with database.write(session_id) as db:
        if not uploads.touch_device(db, device_id):
            raise NotSignedInError("this device has been deleted; pair again")
        if (key := uploads.save(db, before, walk)) is None:
            raise _OvertakenError
        earlier = uploads.batch_indices(db, key, number)
        if earlier is None:
            uploads.add_batch(db, key, number, indices)
        elif earlier != indices:
            raise ConflictError(f"batch {number} was already stored with other periods")
        if advanced:
            _store(db, key, walk, new_periods, advanced)
        if fusion.span and phones.is_site(db, fusion.span.site_id):
            backlog.note(db, [fusion.span])
    estimate = from_plain(Estimate, walk.estimate) if walk.estimate else None
    return Receipt(session_id, number, earlier is not None, walk.periods, walk.missing_periods, estimate)


def _with_clean_bssids(period: Period) -> Period:
    readings = tuple(replace(reading, bssid=clean_bssid(reading.bssid)) for reading in period.readings)
    return replace(period, readings=readings)


def _open_walk(db: Session, session_id: str, device_id: str, info: WalkInfo) -> OpenWalk:
    if walk := uploads.find(db, session_id):
        if walk.device_id != device_id:
            raise ForbiddenError("that session id belongs to another device")
        return walk
    if uploads.is_deleted(db, session_id):
        raise DeletedError("that session has been deleted")
    started_at = datetime.fromtimestamp(info.started_unix_s, UTC)
    return OpenWalk(
        session_id, device_id, info.label, info.simulated, to_plain(info.settings), started_at, started_at
    )


def _not_yet_stored(db: Session, walk: OpenWalk, periods: tuple[Period, ...]) -> list[Period]:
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


def _store(db: Session, key: int, walk: OpenWalk, periods: list[Period], advanced: Advanced) -> None:
    walks.add_periods(db, key, periods)
    uploads.replace_legs(db, key, advanced.legs)
    if advanced.estimate and walk.estimate:
        uploads.put_estimate(db, key, walk.last_index, walk.estimate)
