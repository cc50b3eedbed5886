"""Pairing phones, naming devices, and tying senders to them."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

import segno
from fastapi import APIRouter

from lodewave.api.dependencies import ClientAddress, Db, StaffRoute, ThisServer
from lodewave.inputs.site import require_name
from lodewave.services import access, devices
from lodewave.services.access.attempts import attempt
from lodewave.services.devices import MAX_SENDERS_EACH, DeviceSummary
from lodewave.services.queries import matching
from lodewave_core.errors import require_between, require_text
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
    """`links` are for a QR code, one per address of the server; none if it listens only on loopback.

    `qr_codes` are those codes, as `data:` URLs of pictures. `expires_in_s` needs no clock to be right.
    """

    code: str
    expires_at: datetime
    links: list[str]
    qr_codes: list[str]
    expires_in_s: float


@dataclass(frozen=True)
class PairRequest:
    code: str
    name: str = ""
    previous_token: str | None = None

    def __post_init__(self) -> None:
        require_text("name", self.name, MAX_NAME_LENGTH)


@dataclass(frozen=True)
class NameRequest:
    name: str

    def __post_init__(self) -> None:
        require_name(self.name)


@dataclass(frozen=True)
class TagRequest(NameRequest):
    """`senders` are MAC addresses, or other equipment's labels."""

    senders: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        require_between("the number of senders", len(self.senders), 0, MAX_SENDERS_EACH)


@router.post("/pairing-codes", status_code=201)
def create_pairing_code(server: ThisServer, request: CodeRequest | None = None) -> PairingOffer:
    """A code that pairs one phone within 15 minutes."""
    code, expires_at = access.create_pairing_code(server.database, request.name if request else "")
    links = [f"{url}/pair?code={code}" for url in server.phone_urls]
    return PairingOffer(
        code,
        expires_at,
        links,
        [segno.make_qr(one).svg_data_uri(light="#fff", omitsize=True) for one in links],
        access.CODE_LIFETIME.total_seconds(),
    )


@pairing_router.post("/pair", status_code=201)
def pair(database: Db, address: ClientAddress, request: PairRequest) -> Pairing:
    """Trade a pairing code, which is this route's credential, for a phone's token."""
    with attempt(database, address, "pairing code"):
        return access.pair(database, request.code, request.name, request.previous_token)


@router.get("/devices")
def list_devices(database: Db) -> list[DeviceSummary]:
    return devices.list_devices(database)


@router.post("/devices", status_code=201)
def create_tag(database: Db, tag: TagRequest) -> DeviceSummary:
    """A device that runs no app: receivers know it by its senders."""
    return devices.create_tag(database, tag.name, tag.senders)


@router.patch("/devices/{device_id}")
def rename_device(database: Db, device_id: UUID, change: NameRequest) -> DeviceSummary:
    """An unknown device that is given a name becomes a tag."""
    return devices.rename_device(database, str(device_id), change.name)


@router.delete("/devices/{device_id}", status_code=204)
def delete_device(database: Db, device_id: UUID) -> None:
    """With its tokens, senders, walks, measurements, positions and visits."""
    devices.delete_device(database, str(device_id))


@router.put("/devices/{device_id}/senders/{sender:path}")
def tie_sender(database: Db, device_id: UUID, sender: str) -> DeviceSummary:
    """If an unknown device has the sender, its measurements move to this one and it is deleted."""
    return devices.tie_sender(database, str(device_id), sender)


@router.delete("/devices/{device_id}/senders/{sender:path}", status_code=204)
def untie_sender(database: Db, device_id: UUID, sender: str) -> None:
    """What was measured of it stays with the device."""
    devices.untie_sender(database, str(device_id), sender)


@router.delete("/devices/{device_id}/token", status_code=204)
def revoke_device(database: Db, device_id: UUID) -> None:
    """Shut a phone out until it pairs again. Its walks stay."""
    access.revoke_device(database, str(device_id))


@router.get("/devices/{device_id}/matches")
def find_matches(database: Db, device_id: UUID) -> matching.Matches:
    """Unknown senders that moved as this phone did on its latest walk, best first. Tie one to confirm."""
    return matching.find_matches(database, str(device_id))
