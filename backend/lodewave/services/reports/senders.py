"""Which device a sender's measurements belong to."""

import uuid
from collections.abc import Collection

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from lodewave.services.sites.loading import LoadedSite
from lodewave.store.models import Device, Sender
from lodewave_core.messages import MAX_NAME_LENGTH

MAX_UNKNOWN_DEVICES = 1000
"""Phones change their address often, so strangers would otherwise add devices without end."""

_DEVICES = select(Sender.address, Sender.device_id).where(
    Sender.address.in_(bindparam("senders", expanding=True))
)


def devices_of(db: Session, senders: Collection[str]) -> dict[str, str]:
    """Device ids, of the senders that have one."""
    rows = db.connection().execute(_DEVICES, {"senders": list(senders)}).all() if senders else ()
    return {row.address: row.device_id for row in rows}


def add_unknown(db: Session, senders: Collection[str]) -> dict[str, str]:
    """A device for each, while there is room."""
    held = db.scalar(select(func.count()).where(Device.kind == "unknown")) or 0
    added = {sender: str(uuid.uuid4()) for sender in sorted(senders)[: max(MAX_UNKNOWN_DEVICES - held, 0)]}
    db.add_all(Device(id=device_id, name=sender, kind="unknown") for sender, device_id in added.items())
    db.flush()
    db.add_all(Sender(address=sender, device_id=device_id) for sender, device_id in added.items())
    return added


def add_person(db: Session, site: LoadedSite) -> None:
    if db.get(Device, site.person_id) is None:
        name = f"Person in {site.settings.name}"[:MAX_NAME_LENGTH]
        db.add(Device(id=site.person_id, name=name, kind="person"))
        db.flush()
