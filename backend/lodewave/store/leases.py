"""Lets one of several processes do a duty, and another take over when that one dies."""

import time
import uuid

from sqlalchemy import delete

from lodewave.store.database import Database
from lodewave.store.models import LeaseRow


class Leases:
    """One holder's. Ask `holds` before each piece of work, and keep a piece well under `length_s`."""

    def __init__(self, database: Database, length_s: float = 15.0, holder: str | None = None) -> None:
        self._database, self._length_s, self._holder = database, length_s, holder or str(uuid.uuid4())
        self._asked: dict[str, tuple[float, bool]] = {}

    def holds(self, duty: str) -> bool:
        asked_s, held = self._asked.get(duty, (0.0, False))
        now_s = time.time()
        if 0 <= now_s - asked_s < (self._length_s / 3 if held else 1.0):
            return held
        with self._database.write("leases") as db:
            lease = db.get(LeaseRow, duty)
            # One that ends implausibly late was taken before the clock was set back.
            held = lease is None or lease.holder == self._holder or not now_s < lease.until_s < now_s + 3600
            if held:
                db.merge(LeaseRow(duty=duty, holder=self._holder, until_s=now_s + self._length_s))
        self._asked[duty] = now_s, held
        return held

    def release(self) -> None:
        self._asked.clear()
        with self._database.write("leases") as db:
            db.execute(delete(LeaseRow).where(LeaseRow.holder == self._holder))
