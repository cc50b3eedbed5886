"""Taking a batch of periods: stored once, however often and in whatever order it comes."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from sqlalchemy.orm import Session

from lodewave.services import progress
from lodewave.services.access import Caller, built_in_device
from lodewave.services.errors import ConflictError, DeletedError, ForbiddenError
from lodewave.services.fusing.phones import note_walk, with_fusion
from lodewave.store import walks
from lodewave.store.database import Database
from lodewave.store.models import BatchRow, DeletedSession, EstimateRow, WalkSession, now
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.messages import Batch, Receipt, WalkInfo
from lodewave_core.rssi import clean_bssid
from lodewave_core.state import from_plain, to_plain


def take_batch(database: Database, caller: Caller, session_id: str, number: int, batch: Batch) -> Receipt:
    """All of the batch is stored or none of it, and it is on disk before this returns."""
    device_id = caller.device_id or built_in_device(database, "files", "Uploaded files")
    periods = sorted(map(_with_clean_bssids, batch.periods), key=lambda period: period.index)
    indices = [period.index for period in periods]
    with database.write(session_id) as db:
        session = _open_session(db, session_id, device_id, batch.walk)
        earlier = db.get(BatchRow, (session.key, number))
        if earlier is None:
            db.add(BatchRow(session_key=session.key, number=number, period_indices=indices))
        elif earlier.period_indices != indices:
            raise ConflictError(f"batch {number} was already stored with other periods")
        if new_periods := _not_yet_stored(db, session, periods):
            _store(db, session, new_periods)
        note_walk(db, session, new_periods, ended=batch.last and not session.finished)
        session.finished |= batch.last
        session.device.last_upload_at = now()
        estimate = from_plain(Estimate, session.estimate) if session.estimate else None
        return Receipt(
            session_id, number, earlier is not None, session.periods, session.missing_periods, estimate
        )


def _with_clean_bssids(period: Period) -> Period:
    readings = tuple(replace(reading, bssid=clean_bssid(reading.bssid)) for reading in period.readings)
    return replace(period, readings=readings)


def _open_session(db: Session, session_id: str, device_id: str, walk: WalkInfo) -> WalkSession:
    session = walks.find_session(db, session_id)
    if session is not None:
        if session.device_id != device_id:
            raise ForbiddenError("that session id belongs to another device")
        return session
    if db.get(DeletedSession, session_id) is not None:
        raise DeletedError("that session has been deleted")
    started_at = datetime.fromtimestamp(walk.started_unix_s, UTC)
    session = WalkSession(
        id=session_id,
        device_id=device_id,
        label=walk.label,
        simulated=walk.simulated,
        settings=to_plain(walk.settings),
        started_at=started_at,
        ended_at=started_at,
    )
    db.add(session)
    db.flush()
    return session


def _not_yet_stored(db: Session, session: WalkSession, periods: list[Period]) -> list[Period]:
    new_periods = []
    for period in periods:
        stored = (
            walks.load_periods(db, session.key, period.index, 1) if period.index <= session.last_index else []
        )
        if not stored or stored[0].index != period.index:
            new_periods.append(period)
        elif stored[0] != period:
            raise ConflictError(f"period {period.index} was already stored with other values")
    return new_periods


def _store(db: Session, session: WalkSession, periods: list[Period]) -> None:
    walks.add_periods(db, session.key, periods)
    estimate = progress.advance(db, session, periods).estimate()
    steps = [step for period in periods for step in period.steps]
    session.periods += len(periods)
    session.last_index = max(session.last_index, periods[-1].index)
    session.steps += len(steps)
    session.distance_m += sum(step.length_m for step in steps)
    latest = session.started_at + timedelta(seconds=max(period.t_s for period in periods))
    session.ended_at = max(session.ended_at, latest)
    if estimate is not None:
        session.estimate = to_plain(with_fusion(db, session, estimate))
        db.merge(
            EstimateRow(session_key=session.key, period_index=session.last_index, estimate=session.estimate)
        )
