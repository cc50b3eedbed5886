"""Devices, and the senders that receivers know them by."""

import uuid
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, delete, func, insert, select, true, update
from sqlalchemy.orm import Session

from lodewave.services import purging
from lodewave.services.errors import ConflictError, NotFoundError
from lodewave.services.sites.loading import load_site
from lodewave.store import backlog
from lodewave.store.database import Database
from lodewave.store.models import (
    DeletedSession,
    Device,
    MeasurementRow,
    RateRow,
    Sender,
    SiteRow,
    Token,
    WalkSession,
)
from lodewave_core.errors import InputError, require_text
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.rssi import clean_bssid

MAX_SENDERS_EACH = 1000


@dataclass(frozen=True)
class DeviceSummary:
    """`senders` are the MAC addresses, or other equipment's labels, that receivers know it by."""

    id: str
    name: str
    kind: str
    created_at: datetime
    last_upload_at: datetime | None
    paired: bool
    senders: list[str]
    paired_at: datetime | None


def list_devices(database: Database) -> list[DeviceSummary]:
    with database.read() as db:
        return _summaries(db, true())


def create_tag(database: Database, name: str, senders: Sequence[str] = ()) -> DeviceSummary:
    addresses = dict.fromkeys(map(_address, senders))
    with database.write("access") as db:
        db.add(tag := Device(id=str(uuid.uuid4()), name=name, kind="tag"))
        db.flush()
        heard_before = [address for address in addresses if _unknown_holder(db, tag, address)]
        db.add_all(Sender(address=one, device_id=tag.id) for one in addresses if one not in heard_before)
        summary = _summary(db, tag.id)
    for address in heard_before:
        summary = tie_sender(database, tag.id, address)
    return summary


def rename_device(database: Database, device_id: str, name: str) -> DeviceSummary:
    with database.write("access") as db:
        device = find_device(db, device_id)
        device.name = name
        _make_known(device)
        return _summary(db, device_id)


def tie_sender(database: Database, device_id: str, sender: str) -> DeviceSummary:
    """An unknown device that had the sender hands over its measurements, and goes.

    They move some at a time and the tie comes last, so tying again finishes what a crash cut short.
    """
    address = _address(sender)
    while True:
        with database.write("access") as db:
            device = find_device(db, device_id)
            if unknown := _unknown_holder(db, device, address):
                if _move_some_measurements(db, unknown.id, device_id):
                    continue
                heard_at = filter(None, (device.last_upload_at, unknown.last_upload_at))
                device.last_upload_at = max(heard_at, default=None)
                db.execute(update(Sender).where(Sender.device_id == unknown.id).values(device_id=device_id))
                db.execute(delete(Device).where(Device.id == unknown.id))
            else:
                db.merge(Sender(address=address, device_id=device_id))
            _make_known(device)
            return _summary(db, device_id)


def untie_sender(database: Database, device_id: str, sender: str) -> None:
    """What was measured of it stays with the device."""
    with database.write("access") as db:
        find_device(db, device_id)
        tie = db.get(Sender, _address(sender))
        if tie is None or tie.device_id != device_id:
            raise NotFoundError("that sender is not tied to the device")
        db.delete(tie)


def delete_device(database: Database, device_id: str) -> None:
    """With its tokens, senders, walks, measurements, positions and visits."""
    purging.thin_out(database, "device_id", device_id)
    with database.write("access") as db:
        if find_device(db, device_id, locked=True).kind == "person":
            sites = [
                one for one in db.scalars(select(SiteRow.id)) if load_site(db, one).person_id == device_id
            ]
            db.execute(delete(RateRow).where(RateRow.site_id.in_(sites)))
        walks = select(WalkSession.id).where(WalkSession.device_id == device_id)
        db.execute(insert(DeletedSession).from_select(["id"], walks))
        db.execute(delete(Device).where(Device.id == device_id))


def find_device(db: Session, device_id: str, *, locked: bool = False) -> Device:
    """With `locked`, it waits for whoever is adding rows about the device, and holds others off."""
    device = db.get(Device, device_id, with_for_update=locked or None)
    if device is None:
        raise NotFoundError("there is no such device")
    return device


def _address(sender: str) -> str:
    require_text("a sender", sender, MAX_BSSID_LENGTH)
    address = clean_bssid(sender)
    if address is None:
        raise InputError(f"{sender!r} is no sender's address; Android shows such a one in place of its own")
    return address


def _make_known(device: Device) -> None:
    if device.kind == "unknown":
        device.kind = "tag"


def _unknown_holder(db: Session, device: Device, address: str) -> Device | None:
    """The unknown device that has the address, if one does. Refuses a tie that cannot be made."""
    if device.kind == "person":
        raise ConflictError(f"{device.name!r} stands for people who carry no sender")
    tie = db.get(Sender, address)
    if tie and tie.device_id == device.id:
        return None
    if db.scalar(select(Sender.address).where(Sender.device_id == device.id).offset(MAX_SENDERS_EACH - 1)):
        raise ConflictError(f"a device has at most {MAX_SENDERS_EACH:,} senders; untie some")
    holder = find_device(db, tie.device_id, locked=True) if tie else None
    if holder and holder.kind != "unknown":
        raise ConflictError(f"{address} is tied to {holder.name!r}; untie it first")
    return holder


def _move_some_measurements(db: Session, from_id: str, to_id: str) -> bool:
    """Returns whether more may be left."""
    owned = MeasurementRow.device_id == from_id
    query = select(MeasurementRow.site_id, MeasurementRow.t_s).where(owned).order_by(MeasurementRow.t_s)
    rows = db.execute(query.limit(purging.ROWS_AT_ONCE)).all()
    if not rows:
        return False
    db.execute(
        update(MeasurementRow).where(owned, MeasurementRow.t_s <= rows[-1].t_s).values(device_id=to_id)
    )
    for site_id in {row.site_id for row in rows}:
        backlog.note(
            db, backlog.spans_over(to_id, site_id, (row.t_s for row in rows if row.site_id == site_id))
        )
    return len(rows) == purging.ROWS_AT_ONCE


def _summary(db: Session, device_id: str) -> DeviceSummary:
    return _summaries(db, Device.id == device_id)[0]


def _summaries(db: Session, which: ColumnElement[bool]) -> list[DeviceSummary]:
    senders = defaultdict(list)
    for device_id, address in db.execute(select(Device.id, Sender.address).join(Sender).where(which)):
        senders[device_id].append(address)
    paired = select(func.max(Token.created_at)).where(
        Token.device_id == Device.id, Token.revoked_at.is_(None)
    )
    return [
        DeviceSummary(
            one.id,
            one.name,
            one.kind,
            one.created_at,
            one.last_upload_at,
            bool(at),
            sorted(senders[one.id]),
            at,
        )
        for one, at in db.execute(
            select(Device, paired.scalar_subquery()).where(which).order_by(Device.created_at)
        )
    ]
