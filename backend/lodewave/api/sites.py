"""Setting up sites."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from lodewave.api.conventions import attachment, zoned
from lodewave.api.dependencies import Db, StaffRoute
from lodewave.formats.json_text import MOST_VALUES
from lodewave.inputs.site import SiteSettings
from lodewave.services.sites import editing, images, transfer
from lodewave.services.sites.coverage import SiteCoverage, site_coverage
from lodewave.services.sites.editing import Site, SiteSummary
from lodewave.services.sites.heard import HeardBssid, heard_bssids
from lodewave.services.sites.images import Image
from lodewave.services.sites.layouts import Layout, SavedLayout, save_layout
from lodewave.services.sites.recomputing import Correction, Recomputation, recompute
from lodewave.services.sites.transfer import SiteFile

_PICTURE = {kind: {"schema": {"type": "string", "format": "binary"}} for kind in ("image/png", "image/jpeg")}
_Cells = Annotated[int, Query(ge=2, le=200, description="Along the longer side.")]


class _PlanRoute(StaffRoute):
    max_body_bytes = images.MAX_IMAGE_BYTES
    max_values = MOST_VALUES


class _FileRoute(_PlanRoute):
    max_body_bytes = 80 * 2**20  # The largest plan, and the largest picture in base 64.


@dataclass(frozen=True)
class RecomputeRequest:
    """`until` is now by default. A time with no zone is UTC."""

    since: datetime
    until: datetime | None = None
    corrections: tuple[Correction, ...] = ()


router = APIRouter(prefix="/sites", tags=["sites"], route_class=_PlanRoute)
bssid_router = APIRouter(tags=["sites"], route_class=StaffRoute)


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


@router.put("/{site_id}/layout")
def put_site_layout(database: Db, site_id: UUID, layout: Layout, revision: int) -> SavedLayout:
    """Replace its settings and receivers, if it is still at `revision`. Receivers left out are deleted."""
    return save_layout(database, str(site_id), layout, revision)


@router.delete("/{site_id}", status_code=204)
def delete_site(database: Db, site_id: UUID) -> None:
    """With its receivers, measurements, positions and visits. Phones' walks stay."""
    editing.delete_site(database, str(site_id))


@router.put("/{site_id}/image", openapi_extra={"requestBody": {"required": True, "content": _PICTURE}})
async def put_site_image(database: Db, site_id: UUID, request: Request) -> Image:
    """The body is a PNG or JPEG. It is stored upright and without its metadata; `image_frame` places it."""
    return await run_in_threadpool(images.put_image, database, str(site_id), await request.body())


@router.get("/{site_id}/image", response_class=Response, responses={200: {"content": _PICTURE}})
def get_site_image(database: Db, site_id: UUID) -> Response:
    image, content = images.get_image(database, str(site_id))
    return Response(content, 200, {"X-Content-Type-Options": "nosniff"}, image.media_type)


@router.delete("/{site_id}/image", status_code=204)
def delete_site_image(database: Db, site_id: UUID) -> None:
    images.delete_image(database, str(site_id))


@router.get("/{site_id}/export")
def export_site(database: Db, site_id: UUID, response: Response) -> SiteFile:
    """Its settings, plan, picture and receivers as one file. It holds no token and no history."""
    response.headers.update(attachment(f"site-{site_id}.json"))
    return transfer.export_site(database, str(site_id))


def import_site(database: Db, file: SiteFile, name: str | None = None) -> Site:
    """A new site from an exported file, under another `name` if given. Its receivers need new tokens."""
    return transfer.import_site(database, file, name)


router.add_api_route(
    "/import", import_site, methods=["POST"], status_code=201, route_class_override=_FileRoute
)


@router.get("/{site_id}/coverage")
def get_site_coverage(
    database: Db,
    site_id: UUID,
    cells: _Cells = 60,
    sd_deg: float | None = None,
    range_sd_m: float | None = None,
) -> SiteCoverage:
    """The Cramér-Rao bound over the floor, for receivers with these errors: by default, typical ones."""
    return site_coverage(database, str(site_id), cells, sd_deg, range_sd_m)


@router.post("/{site_id}/coverage")
def preview_site_coverage(
    database: Db,
    site_id: UUID,
    layout: Layout,
    cells: _Cells = 60,
    sd_deg: float | None = None,
    range_sd_m: float | None = None,
) -> SiteCoverage:
    """The bound that this layout would give. Nothing is stored."""
    return site_coverage(database, str(site_id), cells, sd_deg, range_sd_m, layout)


@bssid_router.get("/bssids")
def list_heard_bssids(database: Db) -> list[HeardBssid]:
    """Up to 500 BSSIDs from the ends of the latest 50 walks: the latest first, then the strongest."""
    return heard_bssids(database)


@router.post("/{site_id}/recompute", status_code=202)
def recompute_site(database: Db, site_id: UUID, request: RecomputeRequest) -> Recomputation:
    """Have the tracks of a span worked out again, with the site as it is now."""
    since = zoned("since", request.since, 1970, 9998)
    until = zoned("until", request.until or datetime.now(UTC), 1970, 9998)
    return recompute(database, str(site_id), since, until, request.corrections)
