"""The access points that phones have lately heard, for whoever places them in a site."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select

from lodewave.store.database import Database
from lodewave.store.models import Device, ReadingRow, SiteBssid, WalkSession

_WALKS = 50
_READINGS_EACH = 2000
_MOST_BSSIDS = 500


@dataclass(frozen=True)
class HeardBssid:
    """Of the latest walk that heard it: `heard_at` is that walk's end, and `rssi_dbm` its strongest reading.

    `site_id` is the site that has it, if any does.
    """

    bssid: str
    rssi_dbm: float
    frequency_mhz: float | None
    heard_at: datetime
    device_name: str
    site_id: str | None


def heard_bssids(database: Database) -> list[HeardBssid]:
    """The latest walk's first, and within a walk the strongest."""
    walks = select(WalkSession.key, WalkSession.ended_at, Device.name).join(Device)
    walks = walks.order_by(WalkSession.started_at.desc(), WalkSession.key.desc()).limit(_WALKS)
    found: dict[str, tuple[float, float | None, datetime, str]] = {}
    with database.read() as db:
        for key, ended_at, device_name in db.execute(walks).all():
            readings = select(ReadingRow).where(ReadingRow.session_key == key)
            last = readings.order_by(ReadingRow.period_index.desc()).limit(_READINGS_EACH).subquery()
            strongest = func.max(last.c.rssi_dbm)
            heard = select(last.c.bssid, strongest, func.max(last.c.frequency_mhz)).group_by(last.c.bssid)
            for bssid, rssi_dbm, frequency_mhz in db.execute(heard.order_by(strongest.desc())):
                if bssid and len(found) < _MOST_BSSIDS:
                    found.setdefault(bssid, (rssi_dbm, frequency_mhz, ended_at, device_name))
        sites = {
            row.bssid: row.site_id for row in db.scalars(select(SiteBssid).where(SiteBssid.bssid.in_(found)))
        }
    return [HeardBssid(bssid, *latest, sites.get(bssid)) for bssid, latest in found.items()]
