"""What the server tells a receiver to do."""

import time
from dataclasses import replace

from sqlalchemy import select

from lodewave.inputs import Area
from lodewave.reporting.messages import Assignment
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.services.sites.rows import receiver_row
from lodewave.store.database import Database
from lodewave.store.models import Sender


def assignment_of(database: Database, receiver_id: str) -> Assignment:
    with database.read() as db:
        assignment = without_senders(load_site(db, receiver_row(db, receiver_id).site_id), receiver_id)
        if not assignment.keep_unknown_senders and assignment.settings.measure != "passive":
            senders = tuple(db.scalars(select(Sender.address).order_by(Sender.address)))
            assignment = replace(assignment, senders=senders)
    return replace(assignment, server_s=time.time())


def without_senders(site: LoadedSite, receiver_id: str) -> Assignment:
    return Assignment(
        receiver_id,
        site.settings.name,
        site.revision,
        site.receivers[receiver_id],
        site.settings.transmitter,
        _area(site),
        site.settings.keep_unknown_senders,
    )


def _area(site: LoadedSite) -> Area | None:
    return site.plan.area if site.plan and site.plan.floor is not None else None
