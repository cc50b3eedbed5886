"""A site as the estimators take it. Reading its plan is costly, so it is kept until the site changes."""

import threading
import time
import uuid
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from pydantic import TypeAdapter
from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.inputs.site import AccessPoint, ReceiverSettings, SiteSettings
from lodewave.services.sites.rows import site_row
from lodewave.store.models import ReceiverRow, SiteRow

if TYPE_CHECKING:
    from lodewave.estimators.fusion import Setting
    from lodewave.inputs.plan import Plan

SITE_SETTINGS, RECEIVER_SETTINGS = TypeAdapter(SiteSettings), TypeAdapter(ReceiverSettings)
"""`dump_python(..., mode="json")` gives what a row's `settings` hold."""

_MOST_KEPT = 64
_TRUSTED_S = 5.0
"""While one goes unused, its site could be deleted, restored, and edited up to the same revision."""
_kept = threading.local()  # Shapely's prepared shapes must not be shared between threads.


@dataclass(frozen=True)
class LoadedSite:
    """`receivers` are by id."""

    id: str
    revision: int
    simulated: bool
    settings: SiteSettings
    receivers: dict[str, ReceiverSettings]

    @cached_property
    def plan(self) -> "Plan | None":
        from lodewave.formats.plan import plan_from_geojson

        return plan_from_geojson(self.settings.plan) if self.settings.plan else None

    @cached_property
    def setting(self) -> "Setting":
        from lodewave.estimators.fusion import Setting

        return Setting(plan=self.plan, north_deg=self.settings.north_deg, path_loss=self.settings.path_loss)

    @cached_property
    def access_points(self) -> dict[str, AccessPoint]:
        """By BSSID."""
        return {bssid: one for one in self.settings.access_points for bssid in one.bssids}

    def access_point(self, bssid: str | None) -> AccessPoint | None:
        """A reading whose BSSID Android withheld can only be of a site's one access point."""
        if bssid is None and len(self.settings.access_points) == 1:
            return self.settings.access_points[0]
        return self.access_points.get(bssid or "")

    @property
    def person_id(self) -> str:
        """The device that stands for whoever moves here with none."""
        return str(uuid.uuid5(uuid.NAMESPACE_OID, f"lodewave person {self.id}"))


def load_site(db: Session, site_id: str) -> LoadedSite:
    """Not for use after changing the site in the same transaction, which might yet be rolled back."""
    row = site_row(db, site_id)
    sites: dict[object, tuple[LoadedSite, float]] = vars(_kept).setdefault("sites", {})
    site, used_s = sites.get(key := (site_id, row.created_at), (None, 0.0))
    if site is None or site.revision != row.revision or time.monotonic() - used_s > _TRUSTED_S:
        query = select(ReceiverRow).where(ReceiverRow.site_id == site_id).order_by(ReceiverRow.created_at)
        receivers = {one.id: RECEIVER_SETTINGS.validate_python(one.settings) for one in db.scalars(query)}
        if len(sites) >= _MOST_KEPT:
            sites.clear()
        settings = SITE_SETTINGS.validate_python(row.settings)
        stored = LoadedSite(site_id, row.revision, row.simulated, settings, receivers)
        site = site if site and site == stored else stored
    sites[key] = site, time.monotonic()
    return site


def is_unchanged(db: Session, site: LoadedSite) -> bool:
    """If not, it was edited, restored or deleted, and what has been worked out from it is void."""
    return db.scalar(select(SiteRow.revision).where(SiteRow.id == site.id)) == site.revision
