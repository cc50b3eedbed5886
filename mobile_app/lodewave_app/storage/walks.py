"""This phone's walks and their periods."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from lodewave_app.storage.database import Database
from lodewave_app.storage.preferences import UPLOADS, Upload
from lodewave_core import Estimate, Period, WalkInfo, from_plain, to_plain

Delivery = Literal["uploaded", "deleted", "kept", "rejected", "waiting"]


@dataclass(frozen=True, slots=True)
class StoredWalk:
    """`sent_periods` and `rejection` are as the device asked about has fared."""

    id: str
    info: WalkInfo
    periods: int
    steps: int
    distance_m: float
    duration_s: float
    finished: bool
    estimate: Estimate | None
    delivery: Delivery
    sent_periods: int
    rejection: str | None


class Walks:
    def __init__(self, database: Database) -> None:
        self._database = database

    def save(
        self, walk_id: str, info: WalkInfo, upload: Upload, periods: Sequence[Period], checkpoint: str | None
    ) -> None:
        """Add the next periods with the state that follows them, all or nothing. No checkpoint ends it."""
        steps = [step for period in periods for step in period.steps]
        with self._database.transaction() as db:
            db.execute(
                "INSERT OR IGNORE INTO walk (id, info, upload) VALUES (?, ?, ?)",
                (walk_id, as_json(info), upload),
            )
            db.executemany(
                "INSERT INTO period VALUES (?, ?, ?)",
                [(walk_id, period.index, as_json(period)) for period in periods],
            )
            db.execute(
                """UPDATE walk SET periods = periods + ?, steps = steps + ?, distance_m = distance_m + ?,
                   duration_s = max(duration_s, ?), checkpoint = ?, finished = ? WHERE id = ?""",
                (
                    len(periods),
                    len(steps),
                    sum(step.length_m for step in steps),
                    periods[-1].t_s if periods else 0.0,
                    checkpoint,
                    checkpoint is None,
                    walk_id,
                ),
            )

    def unfinished(self) -> dict[str, str]:
        """The checkpoints of walks that were cut off, by walk, newest first."""
        with self._database.transaction() as db:
            rows = db.execute("SELECT id, checkpoint FROM walk WHERE NOT finished ORDER BY rowid DESC")
            return {row["id"]: row["checkpoint"] for row in rows}

    def finish(self, walk_id: str) -> None:
        with self._database.transaction() as db:
            db.execute("UPDATE walk SET finished = 1, checkpoint = NULL WHERE id = ?", (walk_id,))

    def periods(self, walk_id: str) -> list[Period]:
        with self._database.transaction() as db:
            return load_periods(db, walk_id)

    def get(self, walk_id: str, device_id: str | None) -> StoredWalk | None:
        with self._database.transaction() as db:
            row = db.execute("SELECT * FROM walk WHERE id = ?", (walk_id,)).fetchone()
            return _stored_walk(db, row, device_id) if row else None

    def latest(self, device_id: str | None, limit: int) -> list[StoredWalk]:
        with self._database.transaction() as db:
            rows = db.execute("SELECT * FROM walk ORDER BY rowid DESC LIMIT ?", (limit,)).fetchall()
            return [_stored_walk(db, row, device_id) for row in rows]

    def set_upload(self, walk_id: str, upload: Upload) -> None:
        with self._database.transaction() as db:
            db.execute("UPDATE walk SET upload = ? WHERE id = ?", (upload, walk_id))

    def follow_setting(self, upload: Upload) -> None:
        """The walk in progress takes the new choice. Earlier walks take it only where it is stricter."""
        with self._database.transaction() as db:
            db.execute("UPDATE walk SET upload = ? WHERE NOT finished", (upload,))
            for more_open in UPLOADS[: UPLOADS.index(upload)]:
                db.execute("UPDATE walk SET upload = ? WHERE upload = ?", (upload, more_open))

    def delete(self, walk_id: str) -> None:
        with self._database.transaction() as db:
            db.execute("DELETE FROM walk WHERE id = ?", (walk_id,))


def as_json(value: object) -> str:
    return json.dumps(to_plain(value), separators=(",", ":"))


def load_periods(db: sqlite3.Connection, walk_id: str, first: int = 0, limit: int = -1) -> list[Period]:
    rows = db.execute(
        "SELECT body FROM period WHERE walk_id = ? AND number >= ? ORDER BY number LIMIT ?",
        (walk_id, first, limit),
    )
    return [from_plain(Period, json.loads(row["body"])) for row in rows]


def _stored_walk(db: sqlite3.Connection, row: sqlite3.Row, device_id: str | None) -> StoredWalk:
    sent_periods, rejection = row["periods"], None
    if row["outcome"] is None:
        sent_periods, rejection = db.execute(
            """SELECT total((state = 'sent') * (end_period - first_period)), max(reason)
               FROM batch WHERE walk_id = ? AND device_id = ?""",
            (row["id"], device_id),
        ).fetchone()
    unfinished_delivery: Delivery = "waiting" if rejection is None else "rejected"
    return StoredWalk(
        id=row["id"],
        info=from_plain(WalkInfo, json.loads(row["info"])),
        periods=row["periods"],
        steps=row["steps"],
        distance_m=row["distance_m"],
        duration_s=row["duration_s"],
        finished=bool(row["finished"]),
        estimate=from_plain(Estimate, json.loads(row["estimate"])) if row["estimate"] else None,
        delivery=row["outcome"] or ("kept" if row["upload"] == "nothing" else unfinished_delivery),
        sent_periods=int(sent_periods),
        rejection=rejection,
    )
