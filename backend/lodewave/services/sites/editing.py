"""Making, reading, changing and deleting sites."""

import json
import uuid
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import delete, func, insert, select, update
from sqlalchemy.orm import Session

from lodewave.inputs.site import SiteSettings
from lodewave.services.errors import ConflictError
from lodewave.services.purging import thin_out
from lodewave.services.sites.images import Image, image_of
from lodewave.services.sites.loading import SITE_SETTINGS, load_site
from lodewave.services.sites.receivers import Receiver, receivers_of
from lodewave.services.sites.rows import SITES, revise, site_row
from lodewave.store.database import Database
from lodewave.store.models import Device, ReceiverRow, SiteBssid, SiteRow, WalkSession
from lodewave_core.errors import InputError

MAX_SITES = 1000

_NAME = SiteRow.settings["name"].as_string()
_BSSIDS_AT_ONCE = 5000


@dataclass(frozen=True)
class Site:
    """`revision` rises with every change to the site, its picture or its receivers."""

    id: str
    revision: int
    simulated: bool
    settings: SiteSettings
    image: Image | None
    receivers: list[Receiver]


@dataclass(frozen=True)
class SiteSummary:
    id: str
    name: str
    revision: int
    simulated: bool
    created_at: datetime
    receiver_count: int


def create_site(database: Database, settings: SiteSettings, *, simulated: bool = False) -> Site:
    check_plan(settings)
    with database.write(SITES) as db:
        row = add_site(db, settings, simulated)
        return describe(db, row, settings)


def list_sites(database: Database) -> list[SiteSummary]:
    count = select(func.count()).where(ReceiverRow.site_id == SiteRow.id).scalar_subquery()
    query = select(SiteRow.id, _NAME, SiteRow.revision, SiteRow.simulated, SiteRow.created_at, count)
    with database.read() as db:
        return [SiteSummary(*row) for row in db.execute(query.order_by(SiteRow.created_at))]


def get_site(database: Database, site_id: str) -> Site:
    with database.read() as db:
        return describe(db, site_row(db, site_id), load_site(db, site_id).settings)


def update_site(
    database: Database, site_id: str, settings: SiteSettings, revision: int | None = None
) -> Site:
    """With `revision`, only if the site is still at it."""
    check_plan(settings)
    with database.write(SITES) as db:
        row = revise(db, site_id, revision)
        replace_settings(db, row, settings)
        return describe(db, row, settings)


def delete_site(database: Database, site_id: str) -> None:
    """Its receivers, measurements and positions go with it. Phones' walks stay."""
    thin_out(database, "site_id", site_id)
    with database.write(SITES) as db:
        person_id = load_site(db, site_id).person_id
        db.execute(update(WalkSession).where(WalkSession.site_id == site_id).values(site_id=None))
        db.execute(delete(SiteRow).where(SiteRow.id == site_id))
        db.execute(delete(Device).where(Device.id == person_id))


def check_plan(settings: SiteSettings) -> None:
    if settings.plan is None:
        return
    from lodewave.formats.json_text import require_shallow
    from lodewave.formats.plan import plan_from_geojson

    require_shallow(settings.plan)
    try:
        text = json.dumps(settings.plan, allow_nan=False, ensure_ascii=False).encode()
    except ValueError:
        raise InputError("the plan must hold only finite numbers and whole characters") from None
    if rb"\u0000" in text:  # PostgreSQL would store it, and then fail to search it.
        raise InputError("the plan must not hold the NUL character")
    plan_from_geojson(settings.plan)


def add_site(db: Session, settings: SiteSettings, simulated: bool) -> SiteRow:
    """`check_plan` comes first, outside the transaction."""
    if db.execute(select(func.count(SiteRow.id))).scalar_one() >= MAX_SITES:
        raise ConflictError(f"a server holds at most {MAX_SITES:,} sites")
    site_id, plain = str(uuid.uuid4()), SITE_SETTINGS.dump_python(settings, mode="json")
    _require_free_name(db, settings.name, site_id)
    db.add(row := SiteRow(id=site_id, settings=plain, simulated=simulated))
    db.flush()
    _claim_bssids(db, site_id, settings)
    return row


def replace_settings(db: Session, row: SiteRow, settings: SiteSettings) -> None:
    """`check_plan` and `revise` come first."""
    _require_free_name(db, settings.name, row.id)
    row.settings = SITE_SETTINGS.dump_python(settings, mode="json")
    _claim_bssids(db, row.id, settings)


def describe(db: Session, row: SiteRow, settings: SiteSettings) -> Site:
    return Site(row.id, row.revision, row.simulated, settings, image_of(db, row.id), receivers_of(db, row.id))


def _require_free_name(db: Session, name: str, site_id: str) -> None:
    if db.scalar(select(SiteRow.id).where(name == _NAME, SiteRow.id != site_id)):
        raise ConflictError(f"there is already a site named {name!r}")


def _claim_bssids(db: Session, site_id: str, settings: SiteSettings) -> None:
    db.execute(delete(SiteBssid).where(SiteBssid.site_id == site_id))
    bssids = [bssid for one in settings.access_points for bssid in one.bssids]
    for first in range(0, len(bssids), _BSSIDS_AT_ONCE):
        some = bssids[first : first + _BSSIDS_AT_ONCE]
        holders = select(SiteBssid.bssid, _NAME).join(SiteRow).where(SiteBssid.bssid.in_(some))
        if taken := db.execute(holders.limit(1)).first():
            raise ConflictError(f"the BSSID {taken[0]} is already in the site {taken[1]!r}")
        db.execute(insert(SiteBssid), [{"bssid": bssid, "site_id": site_id} for bssid in some])
