"""Uploading walks, and their history."""

import asyncio
import time
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from pydantic import TypeAdapter

from lodewave.api.conventions import Limit, attachment, zoned
from lodewave.api.dependencies import Db, SignedIn, WalkRoute
from lodewave.services import exports, history, uploads
from lodewave.services.fusing.phones import Clock
from lodewave.services.history import SessionDetail, SessionSummary, WholeSession
from lodewave.services.paging import Page
from lodewave.store.walks import SessionFilter
from lodewave_core.errors import require_text
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import MAX_BSSID_LENGTH, MAX_INDEX, Period
from lodewave_core.messages import MAX_NAME_LENGTH, Batch, Receipt
from lodewave_core.rssi import clean_bssid

router = APIRouter(prefix="/sessions", tags=["sessions"], route_class=WalkRoute)

_Format = Literal["json", "csv"]
_Index = Annotated[int, Query(ge=0, le=MAX_INDEX)]
_MEDIA_TYPES = {"json": "application/json", "csv": "text/csv"}
_ALSO_CSV: dict[int | str, dict[str, Any]] = {200: {"content": {"text/csv": {}}}}
_SUMMARY, _WHOLE = TypeAdapter(SessionSummary), TypeAdapter(WholeSession)


async def _filter(
    device_id: UUID | None = None,
    bssid: str | None = None,
    since: datetime | None = None,
    until: datetime | None = None,
    site_id: UUID | None = None,
    zone: str | None = None,
) -> SessionFilter:
    require_text("bssid", bssid or "", MAX_BSSID_LENGTH)
    require_text("zone", zone or "", MAX_NAME_LENGTH)
    return SessionFilter(
        device_id=str(device_id) if device_id else None,
        bssid=clean_bssid(bssid) or bssid or None,
        since=since and zoned("since", since, 2, 9998),
        until=until and zoned("until", until, 2, 9998),
        site_id=str(site_id) if site_id else None,
        zone=zone or None,
    )


_Filter = Annotated[SessionFilter, Depends(_filter)]


@router.put("/{session_id}/batches/{number}")
async def upload_batch(
    request: Request,
    session_id: UUID,
    number: Annotated[int, Path(ge=0, le=MAX_INDEX)],
    batch: Batch,
    sent_s: Annotated[float | None, Query(ge=0, le=1e11, description="The phone's Unix time now.")] = None,
) -> Receipt:
    """Store some periods of a walk. The sender chooses the session's id. Safe to repeat, in any order."""
    # Not as dependencies, which are costly on the busiest route.
    state, caller = request.app.state, request.state.caller
    if caller.device_id and uploads.is_light(batch):
        upload = uploads.Upload(caller.device_id, str(session_id), number, batch, Clock(sent_s, time.time()))
        receipt: Receipt = await asyncio.wrap_future(state.uploads.submit(upload))
        return receipt
    return await run_in_threadpool(
        uploads.take_batch, state.server.database, caller, str(session_id), number, batch, sent_s
    )


@router.get("")
def list_sessions(
    database: Db, caller: SignedIn, wanted: _Filter, cursor: str | None = None, limit: Limit = 50
) -> Page[SessionSummary]:
    """Newest first. `since` and `until` keep the walks that overlap that span; a time with no zone is UTC."""
    return history.search(database, caller, wanted, cursor, limit)


@router.get("/export", response_model=list[SessionSummary], responses=_ALSO_CSV)
def export_sessions(database: Db, caller: SignedIn, wanted: _Filter, format: _Format = "json") -> Response:
    """Every matching walk's summary, as one file."""
    found = history.search_all(database, caller, wanted)
    chunks = exports.sessions_csv(found) if format == "csv" else _json_array(found)
    return StreamingResponse(chunks, 200, attachment(f"walks.{format}"), _MEDIA_TYPES[format])


@router.get("/{session_id}")
def get_session(database: Db, caller: SignedIn, session_id: UUID) -> SessionDetail:
    return history.detail(database, caller, str(session_id))


@router.get("/{session_id}/periods")
def list_periods(
    database: Db, caller: SignedIn, session_id: UUID, cursor: _Index = 0, limit: Limit = 1000
) -> Page[Period]:
    """The measurements as they were uploaded."""
    return history.periods(database, caller, str(session_id), cursor, limit)


@router.get("/{session_id}/estimates")
def list_estimates(
    database: Db, caller: SignedIn, session_id: UUID, cursor: _Index = 0, limit: Limit = 1000
) -> Page[Estimate]:
    """The answer after each upload."""
    return history.estimates(database, caller, str(session_id), cursor, limit)


@router.get("/{session_id}/export", response_model=WholeSession, responses=_ALSO_CSV)
def export_session(
    database: Db,
    caller: SignedIn,
    session_id: UUID,
    format: _Format = "json",
    table: exports.TableName = "periods",
) -> Response:
    """JSON holds everything; CSV holds one `table`."""
    session = history.whole(database, caller, str(session_id))
    if format == "csv":
        content, name = exports.session_csv(session, table).encode(), f"walk-{session_id}-{table}.csv"
    else:
        content, name = _WHOLE.dump_json(session), f"walk-{session_id}.json"
    return Response(content, 200, attachment(name), _MEDIA_TYPES[format])


@router.delete("/{session_id}", status_code=204)
def delete_session(database: Db, caller: SignedIn, session_id: UUID) -> None:
    history.delete(database, caller, str(session_id))


def _json_array(sessions: Iterable[SessionSummary]) -> Iterator[str]:
    yield "["
    for position, session in enumerate(sessions):
        yield ("," if position else "") + _SUMMARY.dump_json(session).decode()
    yield "]"
