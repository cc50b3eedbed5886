"""The rows of a site and its receivers, and what every change to them starts with."""

from sqlalchemy.orm import Session

from lodewave.services.errors import ConflictError, NotFoundError
from lodewave.store.models import ReceiverRow, SiteRow

SITES = "sites"
"""The subject of every such transaction: names and BSSIDs are unique across sites."""


def site_row(db: Session, site_id: str) -> SiteRow:
    row = db.get(SiteRow, site_id)
    if row is None:
        raise NotFoundError("there is no such site")
    return row


def receiver_row(db: Session, receiver_id: str, *, to_change: bool = False) -> ReceiverRow:
    row = db.get(ReceiverRow, receiver_id, with_for_update={"key_share": True} if to_change else None)
    if row is None:
        raise NotFoundError("there is no such receiver")
    return row


def revise(db: Session, site_id: str, edited_revision: int | None = None) -> SiteRow:
    """Raises the revision, by which every process knows to load the site again."""
    row = site_row(db, site_id)
    if edited_revision not in (None, row.revision):
        raise ConflictError(
            f"the site has changed since revision {edited_revision}, and is at {row.revision}; "
            "load it and make the change again"
        )
    row.revision += 1
    return row
