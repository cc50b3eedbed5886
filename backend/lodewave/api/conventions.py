"""What routes have in common: page sizes, times and downloads."""

from datetime import UTC, datetime
from typing import Annotated

from fastapi import Query

from lodewave_core.errors import require_between

Limit = Annotated[int, Query(ge=1, le=1000)]


def zoned(name: str, time: datetime, first_year: int, last_year: int) -> datetime:
    """A time with no zone is UTC."""
    require_between(f"the year of {name}", time.year, first_year, last_year)
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def attachment(name: str) -> dict[str, str]:
    """The header for a download whose name holds no user's text."""
    return {"Content-Disposition": f'attachment; filename="{name}"'}
