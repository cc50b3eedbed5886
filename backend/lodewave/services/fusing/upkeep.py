"""Noticing devices that have gone silent, and clearing away what is no longer needed."""

import time
from datetime import timedelta

from sqlalchemy import delete, select

from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.live import add_events, close_visit
from lodewave.store.database import Database
from lodewave.store.models import EventRow, ReportRow, VisitRow, WhereaboutsRow, now

EVENTS_KEPT_S = 600.0
_REPORTS_KEPT = timedelta(days=7)


class Upkeep:
    def __init__(self, database: Database) -> None:
        self._database, self._silent_before_s = database, time.time() - 2 * SILENCE_S

    def step(self) -> None:
        since_s, before_s = self._silent_before_s, time.time() - SILENCE_S
        latest = WhereaboutsRow
        with self._database.write("events") as db:
            over = select(VisitRow, latest.t_s).join(latest, latest.device_id == VisitRow.device_id)
            over = over.where(
                VisitRow.left_s.is_(None), (latest.t_s < before_s) | (latest.site_id != VisitRow.site_id)
            )
            events = []
            for visit, t_s in db.execute(over).all():
                close_visit(db, visit.key, t_s)
                events.append(
                    {
                        "kind": "left",
                        "device_id": visit.device_id,
                        "site_id": visit.site_id,
                        "t_s": t_s,
                        "zone": visit.zone,
                    }
                )
            lost = select(latest.device_id, latest.site_id, latest.t_s).where(
                latest.t_s >= since_s, latest.t_s < before_s
            )
            add_events(db, events + [{"kind": "lost", **row} for row in db.execute(lost).mappings()])
            db.execute(delete(EventRow).where(EventRow.written_s < time.time() - EVENTS_KEPT_S))
            db.execute(delete(ReportRow).where(ReportRow.received_at < now() - _REPORTS_KEPT))
        self._silent_before_s = before_s
