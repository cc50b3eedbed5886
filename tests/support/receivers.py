"""A site with receivers, written straight to the tables, and waiting for what they bring about."""

import time
import uuid

from sqlalchemy import select

from lodewave.inputs.site import SiteSettings
from lodewave.services.access import issue_token
from lodewave.services.sites.loading import RECEIVER_SETTINGS, SITE_SETTINGS
from lodewave.store.models import Device, ReceiverRow, Sender, SiteRow


def add_site(database, **settings):
    plain = SITE_SETTINGS.dump_python(SiteSettings("Lab", **settings), mode="json")
    with database.write("access") as db:
        db.add(SiteRow(id=(site_id := str(uuid.uuid4())), settings=plain))
    return site_id


def set_receiver(database, site_id, settings, receiver_id=None):
    """Its id and a token."""
    receiver_id, plain = (
        receiver_id or str(uuid.uuid4()),
        RECEIVER_SETTINGS.dump_python(settings, mode="json"),
    )
    with database.write("access") as db:
        db.merge(ReceiverRow(id=receiver_id, site_id=site_id, settings=plain))
        db.get(SiteRow, site_id).revision += 1
        db.flush()
        return receiver_id, issue_token(db, "receiver", receiver_id=receiver_id)


def add_tag(database, sender):
    with database.write("access") as db:
        db.add(Device(id=(device_id := str(uuid.uuid4())), name=sender, kind="tag"))
        db.flush()
        db.add(Sender(address=sender, device_id=device_id))
    return device_id


def rows_of(database, model):
    with database.read() as db:
        return list(db.scalars(select(model).order_by(*model.__table__.primary_key)))


def until(found, patience_s=60):
    """What `found` returns once that is true."""
    deadline_s = time.monotonic() + patience_s
    while not (result := found()):
        assert time.monotonic() < deadline_s, "it never happened"
        time.sleep(0.05)
    return result
