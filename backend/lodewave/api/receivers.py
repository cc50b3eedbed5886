"""Setting up a site's receivers."""

from uuid import UUID

from fastapi import APIRouter

from lodewave.api.dependencies import Db, StaffRoute
from lodewave.inputs.site import ReceiverSettings
from lodewave.services.sites import receivers
from lodewave.services.sites.receivers import Receiver, ReceiverWithToken

router = APIRouter(tags=["receivers"], route_class=StaffRoute)


@router.post("/sites/{site_id}/receivers", status_code=201)
def create_receiver(database: Db, site_id: UUID, settings: ReceiverSettings) -> ReceiverWithToken:
    return receivers.create_receiver(database, str(site_id), settings)


@router.get("/receivers/{receiver_id}")
def get_receiver(database: Db, receiver_id: UUID) -> Receiver:
    return receivers.get_receiver(database, str(receiver_id))


@router.put("/receivers/{receiver_id}")
def update_receiver(
    database: Db, receiver_id: UUID, settings: ReceiverSettings, revision: int | None = None
) -> Receiver:
    """Replace its settings. With `revision`, only if its site is still at that."""
    return receivers.update_receiver(database, str(receiver_id), settings, revision)


@router.delete("/receivers/{receiver_id}", status_code=204)
def delete_receiver(database: Db, receiver_id: UUID) -> None:
    """Its token ends. What it measured stays."""
    receivers.delete_receiver(database, str(receiver_id))


@router.post("/receivers/{receiver_id}/token", status_code=201)
def renew_receiver_token(database: Db, receiver_id: UUID) -> ReceiverWithToken:
    """A new token, which ends the earlier one."""
    return receivers.renew_token(database, str(receiver_id))
