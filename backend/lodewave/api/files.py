"""Files to analyse."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from urllib.parse import quote
from uuid import UUID

import anyio
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import contextmanager_in_threadpool, run_in_threadpool
from fastapi.responses import StreamingResponse

from lodewave.analyses.options import MAX_FILE_BYTES
from lodewave.api.conventions import Limit
from lodewave.api.dependencies import Db, StaffRoute, ThisServer
from lodewave.services.jobs import files, naming
from lodewave.services.jobs.files import UploadedFile
from lodewave.services.jobs.requests import open_stored
from lodewave.services.paging import Page
from lodewave_core.errors import InputError

_BYTES = {"content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}}
_CHUNK_BYTES = 2**20

_log = logging.getLogger(__name__)


class _FileRoute(StaffRoute):
    max_body_bytes = MAX_FILE_BYTES


router = APIRouter(prefix="/files", tags=["jobs"], route_class=_FileRoute)


@router.post("", status_code=201, openapi_extra={"requestBody": _BYTES})
async def upload_file(server: ThisServer, request: Request, name: str) -> UploadedFile:
    """The body is the file itself, of up to 2 GiB. Safe to repeat: the same name and bytes are one file."""
    files.require_name(name)
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise InputError("send the file itself as the body, not a form: with curl, --data-binary @FILE")
    if int(request.headers.get("content-length", 0)) > MAX_FILE_BYTES:
        raise HTTPException(413, f"a file may be at most {MAX_FILE_BYTES // 2**30} GiB")
    try:
        async with contextmanager_in_threadpool(server.files.scratch()) as folder:
            content = folder / naming.harmless(name)
            await _receive(request, content)
            return await run_in_threadpool(files.add, server.database, server.files, name, content)
    except OSError as error:
        _log.error("a file could not be stored: %s", error)
        raise HTTPException(
            507, f"the server cannot store the file: {error.strerror or 'see its log'}"
        ) from error


@router.get("")
def list_files(database: Db, cursor: str | None = None, limit: Limit = 50) -> Page[UploadedFile]:
    """Newest first."""
    return files.search(database, cursor, limit)


@router.get("/{file_id}")
def get_file(database: Db, file_id: UUID) -> UploadedFile:
    return files.get(database, str(file_id))


@router.get("/{file_id}/content", response_class=Response, responses={200: _BYTES})
def download_file(server: ThisServer, file_id: UUID) -> Response:
    file = files.get(server.database, str(file_id))
    content = open_stored(server.files, files.key_of(file.id))
    return download(content, naming.harmless(file.name), "application/octet-stream")


@router.delete("/{file_id}", status_code=204)
def delete_file(server: ThisServer, file_id: UUID) -> None:
    """Refused while a job waits or runs on it. The results of earlier jobs stay."""
    files.delete(server.database, server.files, str(file_id))


def download(content: IO[bytes], name: str, media_type: str) -> Response:
    """It holds users' text, so a browser must not run it as a page of this server."""

    def chunks() -> Iterator[bytes]:
        with content:
            while chunk := content.read(_CHUNK_BYTES):
                yield chunk

    headers = {
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}",
        "Content-Security-Policy": "sandbox",
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(chunks(), 200, headers, media_type)


async def _receive(request: Request, content: Path) -> None:
    async with await anyio.open_file(content, "wb") as stream:
        async for chunk in request.stream():
            await stream.write(chunk)
