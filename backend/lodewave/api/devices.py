"""Pairing phones, and revoking them."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from fastapi import APIRouter

from lodewave.api.dependencies import Db, StaffRoute, ThisServer
from lodewave.services import access
from lodewave_core.errors import require_text
from lodewave_core.messages import MAX_NAME_LENGTH, Pairing

router = APIRouter(tags=["devices"], route_class=StaffRoute)
pairing_router = APIRouter(tags=["devices"])


@dataclass(frozen=True)
class CodeRequest:
    """A name given here overrides the one the phone gives itself."""

    name: str = ""

    def __post_init__(self) -> None:
        require_text("name", self.name, MAX_NAME_LENGTH)


@dataclass(frozen=True)
class PairingOffer:
    """`links` are for a QR code, one per address of the server; none if it listens only on loopback."""

    code: str
    expires_at: datetime
    links: list[str]


@dataclass(frozen=True)
class PairRequest:
    code: str
    name: str = ""
    previous_token: str | None = None

    def __post_init__(self) -> None:
        require_text("name", self.name, MAX_NAME_LENGTH)


@router.post("/pairing-codes", status_code=201)
def create_pairing_code(server: ThisServer, request: CodeRequest | None = None) -> PairingOffer:
    """A code that pairs one phone within 15 minutes."""
    code, expires_at = access.create_pairing_code(server.database, request.name if request else "")
    return PairingOffer(code, expires_at, [f"{url}/pair?code={code}" for url in server.phone_urls])


@pairing_router.post("/pair", status_code=201)
def pair(database: Db, request: PairRequest) -> Pairing:
    """Trade a pairing code, which is this route's credential, for a phone's token."""
    return access.pair(database, request.code, request.name, request.previous_token)


@router.get("/devices")
def list_devices(database: Db) -> list[access.DeviceSummary]:
    return access.list_devices(database)


@router.delete("/devices/{device_id}/token", status_code=204)
def revoke_device(database: Db, device_id: UUID) -> None:
    """Shut a phone out until it pairs again. Its walks stay."""
    access.revoke_device(database, str(device_id))
