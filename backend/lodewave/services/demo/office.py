"""A simulated site that runs live."""

import random
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import select

from lodewave.estimators.tracking.magnitudes.metering import measure_rates, rate_window_s
from lodewave.inputs.site import ReceiverSettings
from lodewave.reporting.messages import Measurement, Report
from lodewave.services.access import Caller
from lodewave.services.errors import RefusedError
from lodewave.services.repeating import repeating
from lodewave.services.reports import take_report
from lodewave.services.sites.editing import create_site
from lodewave.services.sites.loading import load_site
from lodewave.services.sites.receivers import create_receiver
from lodewave.services.uploads import take_batch
from lodewave.simulation import office
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import Device, Sender, SiteRow
from lodewave_core.messages import Batch, WalkInfo
from lodewave_core.periods import PeriodRecorder

TICK_S = 0.5
_LONGEST_LAG_S = 20.0


class _Phone:
    """Each of its owner's rounds is one walk."""

    def __init__(self, database: Database, name: str, number: int, began_s: float) -> None:
        self.device_id = str(uuid.uuid5(uuid.NAMESPACE_OID, f"lodewave {name}"))
        self.address, self.owner = (
            f"02:00:00:00:53:{number:02x}",
            office.Employee(office.ROUNDS_M[name], number),
        )
        self._database, self._began_s = database, began_s
        with database.write("access") as db:
            if db.get(Device, self.device_id) is None:
                db.add(Device(id=self.device_id, name=name, kind="demo"))
                db.flush()
                db.merge(Sender(address=self.address, device_id=self.device_id))
        self._start_walk(0.0)

    def advance(self, until_s: float) -> None:
        samples = [one._replace(t_s=one.t_s - self._walk_s) for one in self.owner.advance(until_s)]
        periods = [period for sample in samples for period in self._recorder.add(sample)]
        ended = self.owner.rounds > self._round
        batch = Batch(self._walk, (*periods, *(self._recorder.finish() if ended else ())), ended)
        if batch.periods or ended:
            self._sent += 1
            take_batch(self._database, Caller(self.device_id), self._session_id, self._sent - 1, batch)
        if ended:
            self._start_walk(until_s)

    def _start_walk(self, t_s: float) -> None:
        self._walk = WalkInfo(self._began_s + t_s, "Simulated: a round of the office", simulated=True)
        self._recorder, self._session_id = PeriodRecorder(self._walk.settings), str(uuid.uuid4())
        self._walk_s, self._round, self._sent = t_s, self.owner.rounds, 0


class LiveOffice:
    """The site is made on first use. `began_s` is the Unix time at which its people start."""

    def __init__(self, database: Database, began_s: float) -> None:
        self._database, self.began_s, self.t_s = database, began_s, 0.0
        self._chance, self.lab = random.Random(0), office.LabRound.simulated(0)
        with database.read() as db:
            site_id = db.scalar(select(SiteRow.id).where(SiteRow.simulated))
        if site_id is None:
            site_id = create_site(database, office.office_settings(), simulated=True).id
            for settings in (*office.ARRAYS, *self.lab.captures):
                create_receiver(database, site_id, settings)
        with database.read() as db:
            self.site = load_site(db, site_id)
        self._receiver_ids = {one.name: receiver_id for receiver_id, one in self.site.receivers.items()}
        self.phones = [_Phone(database, name, number, began_s) for number, name in enumerate(office.ROUNDS_M)]

    def tick(self) -> None:
        self.t_s += TICK_S
        for phone in self.phones:
            # Whoever tries the demo may delete its walks, devices and receivers.
            with suppress(RefusedError):
                phone.advance(self.t_s)
        for array in office.ARRAYS:
            bearings = tuple(
                Measurement(
                    phone.address,
                    self.began_s + self.t_s,
                    office.heard_bearing_deg(array, phone.owner.place_m, self._chance),
                    office.ARRAY_SD_DEG,
                )
                for phone in self.phones
            )
            self._report(array, Report(bearings))
        for receiver, capture in self.lab.captures.items():
            carrier_hz = capture.carrier_hz or 0.0
            first_s = self.t_s - TICK_S - rate_window_s(carrier_hz) - 0.01
            if rates := measure_rates(self.lab.heard(receiver, first_s, self.t_s, self.began_s), carrier_hz):
                self._report(receiver, Report(rates=(rates,)))

    def _report(self, receiver: ReceiverSettings, report: Report) -> None:
        if receiver_id := self._receiver_ids.get(receiver.name):
            with suppress(RefusedError):
                take_report(self._database, receiver_id, None, report)


@contextmanager
def running_office(database: Database) -> Iterator[None]:
    leases, running = Leases(database, 5.0), [LiveOffice(database, time.time())]

    def keep_up() -> None:
        if not leases.holds("demo"):
            return
        if not -TICK_S < time.time() - running[0].began_s - running[0].t_s < _LONGEST_LAG_S:
            # The machine slept or cannot keep up, or its clock was set.
            running[0] = LiveOffice(database, time.time())
        if running[0].began_s + running[0].t_s + TICK_S <= time.time():
            running[0].tick()

    with repeating("the simulated office", keep_up, 0.05):
        yield
    leases.release()
