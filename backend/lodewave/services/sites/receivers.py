"""A site's receivers: their settings and their tokens."""

import uuid
from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from lodewave.inputs.site import ReceiverSettings
from lodewave.services.access import issue_token, revoke_tokens
from lodewave.services.errors import ConflictError
from lodewave.services.sites.loading import RECEIVER_SETTINGS
from lodewave.services.sites.rows import SITES, receiver_row, revise
from lodewave.store.database import Database
from lodewave.store.models import ReceiverRow, Token

MAX_RECEIVERS = 1000


@dataclass(frozen=True)
class Receiver:
    id: str
    site_id: str
    settings: ReceiverSettings


@dataclass(frozen=True)
class ReceiverWithToken(Receiver):
    """The token is shown this once."""

    token: str


def create_receiver(database: Database, site_id: str, settings: ReceiverSettings) -> ReceiverWithToken:
    with database.write(SITES) as db:
        revise(db, site_id)
        others = receivers_of(db, site_id)
        if len(others) >= MAX_RECEIVERS:
            raise ConflictError(f"a site holds at most {MAX_RECEIVERS:,} receivers")
        _require_free_name(settings.name, others)
        receiver_id = add_receiver(db, site_id, settings)
        token = issue_token(db, "receiver", receiver_id=receiver_id)
        return ReceiverWithToken(receiver_id, site_id, settings, token)


def get_receiver(database: Database, receiver_id: str) -> Receiver:
    with database.read() as db:
        return _described(receiver_row(db, receiver_id))


def update_receiver(
    database: Database, receiver_id: str, settings: ReceiverSettings, revision: int | None = None
) -> Receiver:
    """With `revision`, only if the site is still at it."""
    with database.write(SITES) as db:
        row = receiver_row(db, receiver_id)
        revise(db, row.site_id, revision)
        _require_free_name(settings.name, [one for one in receivers_of(db, row.site_id) if one.id != row.id])
        row.settings = RECEIVER_SETTINGS.dump_python(settings, mode="json")
        return _described(row)


def delete_receiver(database: Database, receiver_id: str) -> None:
    """What it measured stays."""
    with database.write(SITES) as db:
        revise(db, receiver_row(db, receiver_id).site_id)
        db.execute(delete(ReceiverRow).where(ReceiverRow.id == receiver_id))


def renew_token(database: Database, receiver_id: str) -> ReceiverWithToken:
    with database.write(SITES) as db:
        receiver = _described(receiver_row(db, receiver_id))
        revoke_tokens(db, Token.receiver_id == receiver_id)
        return ReceiverWithToken(**vars(receiver), token=issue_token(db, "receiver", receiver_id=receiver_id))


def add_receiver(
    db: Session, site_id: str, settings: ReceiverSettings, receiver_id: str | None = None
) -> str:
    plain = RECEIVER_SETTINGS.dump_python(settings, mode="json")
    db.add(row := ReceiverRow(id=receiver_id or str(uuid.uuid4()), site_id=site_id, settings=plain))
    db.flush()
    return row.id


def receivers_of(db: Session, site_id: str) -> list[Receiver]:
    query = select(ReceiverRow).where(ReceiverRow.site_id == site_id).order_by(ReceiverRow.created_at)
    return [_described(row) for row in db.scalars(query)]


def _described(row: ReceiverRow) -> Receiver:
    return Receiver(row.id, row.site_id, RECEIVER_SETTINGS.validate_python(row.settings))


def _require_free_name(name: str, others: list[Receiver]) -> None:
    if any(one.settings.name == name for one in others):
        raise ConflictError(f"the site already has a receiver named {name!r}")
