"""The limit on request size, and one shape for every refusal: {"detail": "why"}."""

import logging
from dataclasses import dataclass
from typing import Any

from fastapi import FastAPI, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lodewave.services import errors
from lodewave_core.errors import InputError

MAX_BODY_BYTES = 4 * 2**20
MAX_STRANGERS_BYTES = 16 * 2**10
"""For the routes that need no token."""

_STATUS_CODES: dict[type[Exception], int] = {
    errors.NotSignedInError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.DeletedError: 410,
    InputError: 422,
    errors.TooManyAttemptsError: 429,
    errors.BusyError: 503,
}

_LONGEST_REASON = 2000
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}, 503: {"Retry-After": "5"}}

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Refusal:
    detail: str


REFUSALS: dict[int | str, dict[str, Any]] = {"4XX": {"model": Refusal, "description": "Refused, and why"}}


class LimitBody:
    """Stops reading a body at the limit, whether or not it declared its length. A route can raise it."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received_bytes = 0

        async def receive_within_limit() -> Message:
            nonlocal received_bytes
            message = await receive()
            received_bytes += len(message.get("body", b""))
            require_within_limit(received_bytes)
            return message

        def require_within_limit(size_bytes: int) -> None:
            limit_bytes = scope.get("state", {}).get("max_body_bytes", MAX_STRANGERS_BYTES)
            if size_bytes > limit_bytes:
                limit = f"{limit_bytes >> 20} MiB" if limit_bytes >> 20 else f"{limit_bytes >> 10} KiB"
                raise HTTPException(413, f"this request may be at most {limit}")

        await self._app(scope, receive_within_limit, send)


def explain_errors(app: FastAPI) -> None:
    for kind in _STATUS_CODES:
        app.add_exception_handler(kind, _refused)
    app.exception_handler(RequestValidationError)(_invalid)
    app.add_exception_handler(ClientDisconnect, _broken_off)
    for outage in (OperationalError, PoolTimeoutError):
        app.add_exception_handler(outage, _database_unavailable)


async def _refused(_request: Request, error: Exception) -> JSONResponse:
    status = next(status for kind, status in _STATUS_CODES.items() if isinstance(error, kind))
    return JSONResponse({"detail": _shown(str(error))}, status, _HEADERS.get(status))


async def _broken_off(_request: Request, _error: Exception) -> JSONResponse:
    return JSONResponse({"detail": "the upload broke off"}, 400)


async def _invalid(_request: Request, error: RequestValidationError) -> JSONResponse:
    """The stock reply echoes the input, which may hold a token, or a NaN that JSON cannot carry."""
    causes = [
        f"{'.'.join(map(str, cause['loc']))}: {cause['msg'].removeprefix('Value error, ')}"
        for cause in error.errors()[:3]
    ]
    return JSONResponse({"detail": _shown("; ".join(causes))}, 422)


def _shown(why: str) -> str:
    """It may quote the request, which can be long, or hold half a character."""
    return why[:_LONGEST_REASON].encode(errors="replace").decode()


async def _database_unavailable(_request: Request, error: Exception) -> JSONResponse:
    _log.error("database unavailable: %s", getattr(error, "orig", error))
    return JSONResponse({"detail": "the database is unavailable; try again"}, 503, _HEADERS[503])
