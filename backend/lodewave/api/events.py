"""Server-sent events."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable
from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, FastAPI, Header, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from sqlalchemy.exc import SQLAlchemyError

from lodewave.api.dependencies import Db, StaffRoute, caller_of
from lodewave.services.devices import find_device
from lodewave.services.errors import NotSignedInError
from lodewave.services.events import POLL_S, EventFilter, Feed
from lodewave.services.sites.loading import load_site

router = APIRouter(tags=["positions"], route_class=StaffRoute)

_HEARTBEAT_S = 5.0
_CHECK_TOKEN_S = 2.0
_MISSED = "Events since that id are no longer kept. Ask for the positions and visits afresh."
_STREAM: dict[int | str, dict[str, Any]] = {200: {"content": {"text/event-stream": {}}}}
_UNBUFFERED = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}


def end_streams_when(app: FastAPI, stopping: Callable[[], bool]) -> None:
    """Uvicorn waits for open replies before it tells the application that it is stopping."""
    app.state.stopping = stopping


@router.get("/events", response_class=Response, responses=_STREAM)
async def follow_events(
    request: Request,
    database: Db,
    site_id: UUID | None = None,
    device_id: UUID | None = None,
    kind: Annotated[list[Literal["position", "entered", "left", "lost"]] | None, Query()] = None,
    after: Annotated[int | None, Query(ge=0, le=2**62, description="As Last-Event-ID, which wins.")] = None,
    last_event_id: Annotated[int | None, Header(ge=0, le=2**62)] = None,
) -> Response:
    """Begins with `ready`, or `missed` if it cannot resume. `end` says why it stops, when it can."""
    wanted = EventFilter(
        str(site_id) if site_id else None, str(device_id) if device_id else None, tuple(kind or ())
    )
    state = request.app.state
    if not hasattr(state, "feed"):
        state.feed = Feed(database)
    feed: Feed = state.feed

    def begin() -> tuple[int, bool]:
        with database.read() as db:
            if wanted.site_id:
                load_site(db, wanted.site_id)
            if wanted.device_id:
                find_device(db, wanted.device_id)
        return feed.start(after if last_event_id is None else last_event_id)

    first_id, missed = await run_in_threadpool(begin)
    stopping = getattr(state, "stopping", lambda: False)
    stream = _stream(feed, wanted, first_id, missed, lambda: caller_of(request), stopping)
    return StreamingResponse(stream, 200, _UNBUFFERED, "text/event-stream")


async def _stream(
    feed: Feed,
    wanted: EventFilter,
    last_id: int,
    missed: bool,
    check_token: Callable[[], object],
    stopping: Callable[[], bool],
) -> AsyncIterator[str]:
    yield f"retry: 2000\nid: {last_id}\n" + (_notice("missed", _MISSED) if missed else _notice("ready", ""))
    sent_s = checked_s = polled_s = time.monotonic()
    try:
        while not stopping():
            if time.monotonic() - checked_s > _CHECK_TOKEN_S:
                await run_in_threadpool(check_token)
                checked_s = time.monotonic()
            if time.monotonic() - polled_s > _HEARTBEAT_S:  # A stalled listener can outlast what is kept.
                last_id, missed = await run_in_threadpool(feed.start, last_id)
                if missed:
                    yield f"id: {last_id}\n" + _notice("missed", _MISSED)
            events = await run_in_threadpool(feed.after, last_id)
            last_id, polled_s = events[-1].id if events else last_id, time.monotonic()
            text = "".join(
                f"id: {one.id}\nevent: {one.kind}\ndata: {one.json}\n\n"
                for one in events
                if wanted.admits(one)
            )
            if text or polled_s - sent_s > _HEARTBEAT_S:
                sent_s = polled_s
                # The id keeps a listener whose filter admits little from falling behind.
                yield text or f": heartbeat\nid: {last_id}\n\n"
            await asyncio.sleep(POLL_S / 2)
        yield _notice("end", "The server is stopping.", retry=True)
    except NotSignedInError as error:
        yield _notice("end", str(error), retry=False)
    except SQLAlchemyError:
        yield _notice("end", "The database is unavailable.", retry=True)


def _notice(kind: str, message: str, **more: bool) -> str:
    return f"event: {kind}\ndata: {json.dumps({'kind': kind, 'message': message} | more)}\n\n"
