"""Stored periods become numbered batches, which never change and so are safe to send again.

Batches are made for one device, that is, one identity on one server. A phone that pairs as another sends
the whole of each incomplete walk there, and takes up where it left off if it comes back.
"""

import hashlib
import json
import sqlite3
import uuid
from dataclasses import dataclass, replace

from lodewave_app.storage.database import Database
from lodewave_app.storage.walks import as_json, load_periods
from lodewave_core import Batch, Estimate, Period, WalkInfo, from_plain
from lodewave_core.messages import in_batches

PERIODS_PER_BATCH = 40
"""Small enough that a backlog's batch does not keep the live walk's waiting for long."""

_OF_WALK = "walk_id = :walk_id AND device_id = :device_id"
_THIS_BATCH = f"{_OF_WALK} AND number = :number"


@dataclass(frozen=True)
class Parcel:
    walk_id: str
    device_id: str
    number: int
    batch: Batch

    @property
    def session_id(self) -> str:
        """A server refuses a session that another device began, so each device has its own."""
        return str(uuid.uuid5(uuid.UUID(self.walk_id), self.device_id))


def alias_of(bssid: str, walk_id: str) -> str:
    """Stands in for an address so that roaming still shows. The walk's id never leaves the phone."""
    return "hidden-" + hashlib.sha256(f"{walk_id} {bssid}".encode()).hexdigest()[:8]


class Outbox:
    def __init__(self, database: Database) -> None:
        self._database = database

    def waiting(self, device_id: str) -> list[str]:
        """The walks with something to send: the one in progress first, then the newest."""
        own = "FROM batch WHERE walk_id = walk.id AND device_id = :device_id"
        with self._database.transaction() as db:
            rows = db.execute(
                f"""SELECT id FROM walk WHERE outcome IS NULL AND upload != 'nothing' AND (
                        EXISTS (SELECT 1 {own} AND state = 'pending')
                        OR periods + finished
                           > coalesce((SELECT end_period + last {own} ORDER BY number DESC LIMIT 1), 0)
                    ) ORDER BY finished, rowid DESC""",
                {"device_id": device_id},
            )
            return [row["id"] for row in rows]

    def next_parcel(self, walk_id: str, device_id: str) -> Parcel | None:
        """The batch that awaits an answer, or else a new one, which is on disk before this returns."""
        key = {"walk_id": walk_id, "device_id": device_id}
        with self._database.transaction() as db:
            walk = db.execute(
                "SELECT * FROM walk WHERE id = :walk_id AND outcome IS NULL AND upload != 'nothing'", key
            ).fetchone()
            if walk is None:
                return None
            row = db.execute(
                f"SELECT number, body FROM batch WHERE {_OF_WALK} AND state = 'pending' ORDER BY number", key
            ).fetchone()
            if row is None:
                return _freeze(db, walk, device_id)
            return Parcel(walk_id, device_id, row["number"], from_plain(Batch, json.loads(row["body"])))

    def mark_sent(self, parcel: Parcel, estimate: Estimate | None) -> None:
        values = vars(parcel) | {"estimate": estimate and as_json(estimate)}
        with self._database.transaction() as db:
            db.execute(f"UPDATE batch SET state = 'sent', body = NULL WHERE {_THIS_BATCH}", values)
            db.execute("UPDATE walk SET estimate = coalesce(:estimate, estimate) WHERE id = :walk_id", values)
            db.execute(
                f"""UPDATE walk SET outcome = 'uploaded' WHERE id = :walk_id AND finished
                    AND (SELECT max(last) AND min(state = 'sent') FROM batch WHERE {_OF_WALK})""",
                values,
            )

    def mark_rejected(self, parcel: Parcel, reason: str) -> None:
        with self._database.transaction() as db:
            db.execute(
                f"UPDATE batch SET state = 'rejected', reason = :reason WHERE {_THIS_BATCH}",
                vars(parcel) | {"reason": reason},
            )

    def mark_deleted(self, parcel: Parcel) -> None:
        with self._database.transaction() as db:
            db.execute("UPDATE walk SET outcome = 'deleted' WHERE id = ?", (parcel.walk_id,))

    def retry_rejected(self, walk_id: str) -> None:
        with self._database.transaction() as db:
            db.execute(
                "UPDATE batch SET state = 'pending', reason = NULL WHERE walk_id = ? AND state = 'rejected'",
                (walk_id,),
            )


def _freeze(db: sqlite3.Connection, walk: sqlite3.Row, device_id: str) -> Parcel | None:
    number, first, closed = db.execute(
        f"SELECT number + 1, end_period, last FROM batch WHERE {_OF_WALK} ORDER BY number DESC",
        {"walk_id": walk["id"], "device_id": device_id},
    ).fetchone() or (0, 0, False)
    periods = load_periods(db, walk["id"], first, PERIODS_PER_BATCH)
    if closed or not (periods or walk["finished"]):
        return None
    if walk["upload"] == "no_address":
        periods = [_without_address(period, walk["id"]) for period in periods]
    batch = next(in_batches(from_plain(WalkInfo, json.loads(walk["info"])), periods, PERIODS_PER_BATCH))
    end = first + len(batch.periods)
    batch = replace(batch, last=bool(walk["finished"]) and end == walk["periods"])
    db.execute(
        """INSERT INTO batch (walk_id, device_id, number, first_period, end_period, last, body)
           VALUES (?, ?, ?, ?, ?, ?, ?)""",
        (walk["id"], device_id, number, first, end, batch.last, as_json(batch)),
    )
    return Parcel(walk["id"], device_id, number, batch)


def _without_address(period: Period, walk_id: str) -> Period:
    readings = (replace(one, bssid=one.bssid and alias_of(one.bssid, walk_id)) for one in period.readings)
    return replace(period, readings=tuple(readings))
