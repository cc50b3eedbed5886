"""Who is where, and who was."""

import time
from dataclasses import replace
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import StreamingResponse

from lodewave.api.conventions import Limit, attachment, zoned
from lodewave.api.dependencies import Db, StaffRoute
from lodewave.services.paging import Page
from lodewave.services.queries import bearings, health, tracks, visits, walking, whereabouts
from lodewave.services.queries.answers import Whereabouts
from lodewave_core.errors import InputError, require_text
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.messages import MAX_NAME_LENGTH

router = APIRouter(tags=["positions"], route_class=StaffRoute)

_DAY_S = 86400.0
_NEVER_S = 1e10
_Within = Annotated[float, Query(gt=0, le=366 * _DAY_S, description="Leaves out those silent for longer.")]
_MEDIA_TYPES = {"csv": "text/csv", "geojson": "application/geo+json"}
_FILES: dict[int | str, dict[str, Any]] = {200: {"content": {kind: {} for kind in _MEDIA_TYPES.values()}}}


def _unix_s(name: str, moment: datetime | None) -> float | None:
    return None if moment is None else zoned(name, moment, 1900, 2200).timestamp()


async def _at(at: datetime | None = None) -> float | None:
    return _unix_s("at", at)


async def _span(since: datetime | None = None, until: datetime | None = None) -> tuple[float, float]:
    since_s, until_s = _unix_s("since", since), _unix_s("until", until)
    span = -_NEVER_S if since_s is None else since_s, _NEVER_S if until_s is None else until_s
    if span[0] > span[1]:
        raise InputError("since is later than until")
    return span


_At = Annotated[float | None, Depends(_at)]
_Span = Annotated[tuple[float, float], Depends(_span)]


async def _track_filter(
    device_id: UUID,
    span: _Span,
    site_id: UUID | None = None,
    every_s: Annotated[
        float, Query(ge=0, le=366 * _DAY_S, description="The least time between positions.")
    ] = 0,
) -> tracks.TrackFilter:
    return tracks.TrackFilter(str(device_id), str(site_id) if site_id else None, *span, every_s)


async def _visit_filter(
    site_id: UUID, span: _Span, zone: str | None = None, device_id: UUID | None = None
) -> visits.VisitFilter:
    require_text("zone", zone or "", MAX_NAME_LENGTH)
    return visits.VisitFilter(str(site_id), zone, str(device_id) if device_id else None, *span)


_Track = Annotated[tracks.TrackFilter, Depends(_track_filter)]
_Visits = Annotated[visits.VisitFilter, Depends(_visit_filter)]


@router.get("/devices/{device_id}/position")
def get_position(database: Db, device_id: UUID, at_s: _At) -> Whereabouts:
    """Where it is, or was `at` a time, or why that is not known. A time with no zone is UTC."""
    return whereabouts.of_device(database, str(device_id), at_s)


@router.get("/devices/{device_id}/track")
def get_track(
    database: Db,
    wanted: _Track,
    cursor: str | None = None,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 1000,
    max_points: Annotated[int | None, Query(ge=2, le=10_000)] = None,
) -> Page[tracks.TrackPosition]:
    """Oldest first. With `max_points`, the whole span comes as one page, thinned to fit."""
    if max_points is None:
        return tracks.page(database, wanted, cursor, limit)
    if cursor:
        raise InputError("max_points gives a single page, so it takes no cursor")
    return tracks.overview(database, wanted, max_points)


@router.get("/devices/{device_id}/track/export", response_class=Response, responses=_FILES)
def export_track(database: Db, wanted: _Track, format: Literal["csv", "geojson"] = "csv") -> Response:
    """The whole span as one file. The GeoJSON is in the site's metres, as its plan is."""
    headers = attachment(f"track-{wanted.device_id}.{format}")
    return StreamingResponse(tracks.export(database, wanted, format), 200, headers, _MEDIA_TYPES[format])


@router.get("/sites/{site_id}/positions")
def list_positions(
    database: Db, site_id: UUID, at_s: _At, within_s: _Within = 600
) -> whereabouts.SiteWhereabouts:
    """Everyone heard lately, or everyone who had a position `at` a time."""
    return whereabouts.in_site(database, str(site_id), at_s, within_s)


@router.get("/sites/{site_id}/visits")
def list_visits(
    database: Db,
    wanted: _Visits,
    present: Annotated[bool, Query(description="Only those that still last.")] = False,
    cursor: str | None = None,
    limit: Limit = 100,
) -> Page[visits.Visit]:
    """Stays in zones that overlap the span: those that still last, then the latest to end."""
    return visits.search(database, wanted, present, cursor, limit)


@router.get("/sites/{site_id}/visits/totals")
def total_visits(database: Db, wanted: _Visits) -> visits.ZoneTotals:
    """Each device's time in each zone. `until` defaults to now, and `since` to a day before it."""
    until_s = max(time.time(), wanted.since_s) if wanted.until_s == _NEVER_S else wanted.until_s
    since_s = until_s - _DAY_S if wanted.since_s == -_NEVER_S else wanted.since_s
    return visits.totals(database, replace(wanted, since_s=since_s, until_s=until_s))


@router.get("/sites/{site_id}/bearings")
def list_site_bearings(
    database: Db, site_id: UUID, at_s: _At, access_point: str | None = None, within_s: _Within = _DAY_S
) -> list[bearings.DeviceBearing]:
    """Each device from an access point, given by name or BSSID unless the site has only one."""
    require_text("access_point", access_point or "", MAX_NAME_LENGTH)
    return bearings.from_access_point(database, str(site_id), access_point, at_s, within_s)


@router.get("/bearings")
def list_bearings(
    database: Db, bssid: str, at_s: _At, within_s: _Within = _DAY_S
) -> list[bearings.DeviceBearing]:
    """Each phone from an access point, by its latest walk there. This needs no site."""
    require_text("bssid", bssid, MAX_BSSID_LENGTH)
    return bearings.from_bssid(database, bssid, at_s, within_s)


@router.get("/walkers")
def list_walkers(database: Db, within_s: _Within = 600) -> walking.Walkers:
    """Each phone that has walked lately, from whichever access point it is on. This needs no site."""
    return walking.walkers(database, within_s)


@router.get("/sites/{site_id}/health")
def list_health(
    database: Db,
    site_id: UUID,
    within_s: Annotated[float, Query(gt=0, le=366 * _DAY_S, description="How far back biases look.")] = 3600,
) -> list[health.ReceiverState]:
    """How each receiver is doing, and its bias against the others."""
    return health.of_receivers(database, str(site_id), within_s)
