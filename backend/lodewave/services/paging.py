"""Long lists come a page at a time."""

from dataclasses import dataclass
from typing import Generic, TypeVar

_T = TypeVar("_T")

FOREIGN_CURSOR = "cursor is not one that this server gave out"


@dataclass(frozen=True)
class Page(Generic[_T]):
    """Pass `next_cursor` back as `cursor` for the next page. It is null on the last."""

    items: list[_T]
    next_cursor: str | None
