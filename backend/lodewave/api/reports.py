"""What a receiver's token can do."""

from collections.abc import Sequence
from typing import Annotated
from urllib.parse import parse_qsl
from uuid import UUID

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from pydantic import FailFast, TypeAdapter, ValidationError

from lodewave.api.bodies import MAX_VALUES, refusal_of, require_few_objects, require_few_values
from lodewave.api.dependencies import Db, ReceiverRoute, SignedIn
from lodewave.reporting.messages import (
    MAX_REPORT_BYTES,
    MAX_REPORT_VALUES,
    Assignment,
    Measurement,
    Report,
    ReportReceipt,
)
from lodewave.services import reports

_MAX_OBJECTS = 50_000
_MAX_FORM_BYTES = 4096


class ReportRoute(ReceiverRoute):
    max_body_bytes = MAX_REPORT_BYTES
    max_values = MAX_REPORT_VALUES
    max_objects = _MAX_OBJECTS


router = APIRouter(prefix="/receiver", tags=["reports"], route_class=ReportRoute)

_ONE = TypeAdapter(Measurement)
_SEVERAL: TypeAdapter[list[Measurement]] = TypeAdapter(Annotated[list[Measurement], FailFast()])
_SCHEMA = {"$ref": "#/components/schemas/Measurement"}
_BODIES = {
    "application/json": {"schema": {"anyOf": [_SCHEMA, {"type": "array", "items": _SCHEMA}]}},
    "application/x-www-form-urlencoded": {"schema": _SCHEMA},
}


async def _receiver_id(caller: SignedIn) -> str:
    return caller.receiver_id or ""


async def _body(request: Request) -> bytes:
    return await request.body()


ThisReceiver = Annotated[str, Depends(_receiver_id)]


@router.get("")
def get_assignment(database: Db, receiver_id: ThisReceiver) -> Assignment:
    """This receiver's settings, and which senders it is to report."""
    return reports.assignment_of(database, receiver_id)


@router.put("/reports/{report_id}")
def put_report(database: Db, receiver_id: ThisReceiver, report_id: UUID, report: Report) -> ReportReceipt:
    """Safe to repeat. All of the report is on disk before the reply, or none of it."""
    return reports.take_report(database, receiver_id, str(report_id), report)


@router.post("/measurements", openapi_extra={"requestBody": {"required": True, "content": _BODIES}})
def post_measurements(
    database: Db,
    receiver_id: ThisReceiver,
    body: Annotated[bytes, Depends(_body)],
    sent_s: Annotated[float | None, Query(description="The clock of `t_s`, read now.")] = None,
) -> ReportReceipt:
    """One measurement or a list of them, from any equipment. A repeated request is stored again."""
    return reports.take_report(database, receiver_id, None, Report(tuple(_parsed(body)), sent_s=sent_s))


def _parsed(body: bytes) -> Sequence[Measurement]:
    """By its content: `curl -d` calls JSON a form too."""
    require_few_values(body, MAX_VALUES)
    require_few_objects(body, _MAX_OBJECTS)
    text = body.decode("utf-8-sig", errors="replace").strip()
    if len(body) > _MAX_FORM_BYTES and not text.startswith(("[", "{")):
        raise HTTPException(413, f"a form may be at most {_MAX_FORM_BYTES >> 10} KiB; send a list as JSON")
    try:
        if text.startswith("["):
            return _SEVERAL.validate_json(text)
        return [
            _ONE.validate_json(text) if text.startswith("{") else _ONE.validate_python(dict(parse_qsl(text)))
        ]
    except ValidationError as error:
        raise refusal_of(error) from None
