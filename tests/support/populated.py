"""A server's data with something in every table, made by the services themselves where that is quick."""

import time
import uuid
from dataclasses import dataclass

from sqlalchemy import select, update

from lodewave.inputs.site import AccessPoint, ReceiverSettings, SiteSettings
from lodewave.reporting.messages import Measurement, Report
from lodewave.services import access, devices, history
from lodewave.services.access import Caller, accounts, signing_in
from lodewave.services.demo.office import LiveOffice
from lodewave.services.fusing import settle
from lodewave.services.fusing.live import LiveFusion
from lodewave.services.jobs import files, requests
from lodewave.services.jobs.running import run_job
from lodewave.services.reports import take_report
from lodewave.services.sites.editing import create_site
from lodewave.services.sites.images import put_image
from lodewave.services.sites.receivers import create_receiver
from lodewave.services.uploads import take_batch
from lodewave.store.leases import Leases
from lodewave.store.models import Attempt, Base, PlacedZone, WalkSession
from lodewave_core import WalkInfo
from lodewave_core.angles import bearing_deg
from lodewave_core.messages import in_batches
from tests.support.site_setup import PLAN, picture
from tests.support.uploads import PERIODS
from tests.support.walks import BSSID

ACCOUNT, PASSWORD, MAC = "Zoë", "a long test password", "00:16:ea:12:34:56"
CALIBRATION = b"distance_m,rssi_dbm\n1,-40\n2,-47\n3,-52\n4,-54\n6,-59\n8,-61\n12,-66\n"


@dataclass(frozen=True)
class Populated:
    """The walk lacks its second batch. `tokens` are by role."""

    site_id: str
    device_id: str
    session_id: str
    file_id: str
    job_id: str
    tokens: dict[str, str]


def populate(database, store):
    settings = SiteSettings(
        "Café 'Nord'",
        plan=PLAN,
        access_points=(AccessPoint("AP", 12, 2, 0, (BSSID,)),),
        keep_unknown_senders=True,
    )
    site_id = create_site(database, settings).id
    put_image(database, site_id, picture("PNG"))
    receivers = {
        x_m: create_receiver(database, site_id, ReceiverSettings(f"At {x_m}", x_m, 0)) for x_m in (0, 6)
    }
    phone = access.pair(database, access.create_pairing_code(database, "")[0], 'Ann\'s "phone"\\', None)
    devices.tie_sender(database, phone.device_id, MAC)
    session_id = _walks(database, Caller(phone.device_id))

    def hear(ago_s):
        for x_m, receiver in receivers.items():
            heard = [
                Measurement(sender, time.time() - one_s, bearing_deg(3 - x_m, 3), 2.0)
                for sender in (MAC, "stranger")
                for one_s in ago_s
            ]
            take_report(database, receiver.id, str(uuid.uuid4()), Report(tuple(heard)))

    hear(range(12, 6, -1))
    settle(database)
    hear(range(6, 0, -1))
    office = LiveOffice(database, time.time() - 3)
    for _ in range(3):
        office.tick()
    LiveFusion(database).step()

    file_id = upload(database, store, "path loss.csv", CALIBRATION)
    done, _waiting = (requests.submit(database, "calibrate", [file_id], {}, None).id for _ in range(2))
    run_job(database, store, done)
    tokens = {"admin": _account(database), "phone": phone.token, "receiver": receivers[0].token}
    return Populated(site_id, phone.device_id, session_id, file_id, done, tokens)


def upload(database, store, name, content):
    with store.scratch() as folder:
        (folder / name).write_bytes(content)
        return files.add(database, store, name, folder / name).id


def contents(database, without=()):
    """Every table's rows."""
    with database.read() as db:
        return {
            table.name: [
                dict(row) for row in db.execute(select(table).order_by(*table.primary_key)).mappings()
            ]
            for table in Base.metadata.sorted_tables
            if table.name not in without
        }


def _walks(database, phone):
    kept, deleted = str(uuid.uuid4()), str(uuid.uuid4())
    batches = list(in_batches(WalkInfo(round(time.time()) - 600, "Second floor 二"), PERIODS, 4))
    for number, batch in enumerate(batches):
        if number != 1:
            take_batch(database, phone, kept, number, batch)
    take_batch(database, phone, deleted, 0, batches[0])
    history.delete(database, phone, deleted)
    with database.write(kept) as db:
        db.execute(update(WalkSession).values(notes="Two\nlines"))
        db.add(PlacedZone(session_key=db.scalar(select(WalkSession.key)), zone="Café"))
    return kept


def _account(database):
    account = accounts.create_account(database, ACCOUNT, "admin")
    code = signing_in.create_link(database, account.id).code
    signing_in.set_password_by_link(database, "", code, ACCOUNT, PASSWORD)
    access.create_pairing_code(database, "Unused")
    Leases(database).holds("a duty")
    with database.write("attempts") as db:
        db.add(Attempt(id=str(uuid.uuid4()), subject="a guess"))
    return account.token
