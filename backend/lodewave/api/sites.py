"""Setting up sites."""

from uuid import UUID

from fastapi import APIRouter

from lodewave.api.dependencies import Db, StaffRoute
from lodewave.inputs.site import SiteSettings
from lodewave.services.sites import editing
from lodewave.services.sites.editing import Site, SiteSummary


class _PlanRoute(StaffRoute):
    max_body_bytes = 32 * 2**20


router = APIRouter(prefix="/sites", tags=["sites"], route_class=_PlanRoute)


@router.post("", status_code=201)
def create_site(database: Db, settings: SiteSettings) -> Site:
    return editing.create_site(database, settings)


@router.get("")
def list_sites(database: Db) -> list[SiteSummary]:
    return editing.list_sites(database)


@router.get("/{site_id}")
def get_site(database: Db, site_id: UUID) -> Site:
    return editing.get_site(database, str(site_id))


@router.put("/{site_id}")
def update_site(database: Db, site_id: UUID, settings: SiteSettings, revision: int | None = None) -> Site:
    """Replace its settings. Name the `revision` you edited, and a change made since is not overwritten."""
    return editing.update_site(database, str(site_id), settings, revision)


@router.delete("/{site_id}", status_code=204)
def delete_site(database: Db, site_id: UUID) -> None:
    """With its receivers, measurements, positions and visits. Phones' walks stay."""
    editing.delete_site(database, str(site_id))
