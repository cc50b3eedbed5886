"""A body within its size can still take gigabytes: as parsed values, or as one complaint for each."""

import functools
from typing import Any

from fastapi import HTTPException, Request
from fastapi.exceptions import RequestValidationError
from pydantic import TypeAdapter, ValidationError
from pydantic_core import SchemaValidator

from lodewave.formats.json_text import count_values
from lodewave_core.errors import InputError

MAX_VALUES = 500_000

_FEW_VALUES = 5000
_MOST_LISTED_ERRORS = 1000


def require_few_objects(body: bytes, most: int) -> None:
    """Each is built and checked before a message can count them."""
    if body.count(b"{") > most:
        raise HTTPException(413, f"this request may hold at most {most:,} objects")


def require_few_values(body: bytes, most: int) -> int:
    if (count := count_values(body)) > most:
        raise HTTPException(413, f"this request may hold at most {most:,} values")
    return count


async def screen_json(request: Request, kind: Any, most_values: int, most_objects: int | None) -> None:
    """Refuses a large body at its first fault. FastAPI, which validates it next, would list every one."""
    if require_few_values(body := await request.body(), most_values) <= _FEW_VALUES:
        return
    require_few_objects(body, most_objects or most_values)
    try:
        document = await request.json()
    except (ValueError, RecursionError):
        return  # FastAPI says why.
    try:
        _impatient(kind).validate_python(document)
    except ValidationError as error:
        raise refusal_of(error) from None


def refusal_of(error: ValidationError) -> Exception:
    if error.error_count() > _MOST_LISTED_ERRORS:
        return InputError(f"body: {error.error_count():,} of its keys are unknown")
    return RequestValidationError([{**cause, "loc": ("body", *cause["loc"])} for cause in error.errors()[:3]])


@functools.cache
def _impatient(kind: Any) -> SchemaValidator:
    return SchemaValidator(_failing_fast(TypeAdapter(kind).core_schema))


def _failing_fast(schema: Any) -> Any:
    """Pydantic takes this only as an annotation, which the core's messages cannot carry."""
    if isinstance(schema, list):
        return list(map(_failing_fast, schema))
    if not isinstance(schema, dict):
        return schema
    flags = {"fail_fast": True} if schema.get("type") in ("list", "tuple") else {}
    return {key: value if key == "default" else _failing_fast(value) for key, value in schema.items()} | flags
