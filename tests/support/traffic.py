"""Phones, receivers and jobs that keep a real server busy through a fault, and what must hold afterwards.

    with Traffic(server, database_url, seed) as traffic:
        traffic.get_under_way()
        ...  # Break something, and mend it.
        traffic.finish_and_check()

A sender repeats a request until it is acknowledged and then forgets it, so whatever the server loses is lost.
"""

import json
import math
import random
import tempfile
import threading
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import median

from sqlalchemy import func, select

from lodewave.store import walks
from lodewave.store.database import Database
from lodewave.store.models import BacklogRow, MeasurementRow, PositionRow
from lodewave_core import Client, ServerError, WalkInfo
from lodewave_core.angles import bearing_deg
from lodewave_core.messages import in_batches
from tests.support.receivers import until
from tests.support.walks import Walk

PATIENCE_S = 120
_AP_M = (6.0, 8.0)
_RECEIVERS_M = ((-12.0, -12.0), (14.0, -12.0), (0.0, 16.0))


class Phone:
    """Its walk has just ended. `truth` holds where it was at the end of each period."""

    def __init__(self, client, device_id, bssid, chance):
        self.client, self.device_id, self.session_id = client, device_id, str(uuid.uuid4())
        walk, places_m = Walk(_AP_M, bssid), []
        for leg in range(5):
            walk.go((90 * leg + chance.uniform(-20, 20)) % 360, heard=True).stand(1)
            places_m += [(walk.x_m, walk.y_m)] * 2
        self.periods, self.started_s = walk.periods, round(time.time() - walk.t_s, 3)
        self.truth = [(self.started_s + one.t_s, *at) for one, at in zip(self.periods, places_m, strict=True)]

    def uploads(self):
        batches = in_batches(WalkInfo(self.started_s), self.periods, 1)
        return [partial(self.client.upload, self.session_id, *numbered) for numbered in enumerate(batches)]


class Traffic:
    """With `disorderly`, requests are shuffled and repeated, and each receiver's clock is hours out."""

    def __init__(self, server, database_url, seed, *, phones=3, disorderly=False):
        self.chance, self._disorderly = random.Random(seed), disorderly
        self.acknowledged, self.setbacks, self.jobs = 0, [], []
        self._admin, self._database, self._measured = server.admin, Database(database_url), {}
        self._share, self._stopping, self._counting = 0.0, False, threading.Lock()
        name = uuid.uuid4().hex[:12]
        access_point = {"name": "AP", "x_m": _AP_M[0], "y_m": _AP_M[1], "bssids": [name]}
        self.site_id = self.ask("POST", "/sites", {"name": name, "access_points": [access_point]})["id"]
        self.phones = [self._pair(server, name) for _ in range(phones)]
        uploads = [phone.uploads() for phone in self.phones]
        # The walks end last, which is what has them smoothed at once.
        self._endings = [one.pop() for one in uploads]
        self._queues = uploads + [self._reports(place_m) for place_m in _RECEIVERS_M]
        if disorderly:
            self._queues += [list(queue) for queue in self._queues]
            for queue in self._queues:
                self.chance.shuffle(queue)

    def __enter__(self):
        self._threads = ThreadPoolExecutor(len(self._queues) + 1)
        self._sending = [self._threads.submit(self._send, queue) for queue in self._queues]
        return self

    def __exit__(self, *_):
        self._stopping = True
        self._threads.shutdown()
        self._database.close()

    def ask(self, method, path, body=None):
        return json.loads(self._admin.request(method, path, body) or "null")

    def get_under_way(self):
        """Returns at a random moment, with fusion at work, requests in flight and more to come."""
        self._share = 0.25
        until(partial(self._count, PositionRow), PATIENCE_S)
        enough = self.chance.uniform(0.35, 0.55) * sum(map(len, self._queues))
        self._share = 0.8
        while self.acknowledged < enough:
            self._raise_failures()
            time.sleep(0.002)
        time.sleep(self.chance.uniform(0, 0.02))

    def send_the_rest(self):
        self._share = 1.0

    def add_job(self, times=1):
        """Uploads a table and asks for its track, in the background. `jobs` gets the path and the table."""
        rows = [
            f"{t_s},r{number},{x_m},{y_m},{bearing_deg(t_s / 4 - x_m, self.chance.gauss(0, 0.2) - y_m)}\n"
            for t_s in range(12)
            for number, (x_m, y_m) in enumerate(_RECEIVERS_M)
        ]
        table = "".join(["t_s,receiver,x_m,y_m,bearing_deg\n", *rows]).encode()

        def upload():
            with tempfile.NamedTemporaryFile(buffering=0) as file, open(file.name, "rb") as content:  # noqa: PTH123
                file.write(table)
                return self.ask("POST", "/files?name=bearings.csv", content)

        def submit():
            request = {"analysis": "track", "files": [self._insist(upload)["id"]] * times, "plot": None}
            job = self._insist(partial(self.ask, "POST", "/jobs", request))
            self.jobs.append((f"/jobs/{job['id']}", table))

        self._sending.append(self._threads.submit(submit))

    def finish_and_check(self, *, jobs_may_fail=False):
        self.send_the_rest()
        for sending in self._sending:
            sending.result(PATIENCE_S)
        for ending in self._endings * (2 if self._disorderly else 1):
            self._insist(ending)
        until(lambda: not self._count(BacklogRow), PATIENCE_S)
        with self._database.read() as db:
            self._check_measurements(db)
            for phone in self.phones:
                self._check_walk(db, phone)
                self._check_track(db, phone)
        self._check_jobs(jobs_may_fail)

    def _pair(self, server, bssid):
        pairing = Client(server.url).pair(server.pairing_code(), "Phone")
        self.ask("PUT", f"/devices/{pairing.device_id}/senders/{pairing.device_id}")
        return Phone(Client(server.url, pairing.token), pairing.device_id, bssid, self.chance)

    def _reports(self, place_m):
        settings = {"name": str(place_m), "x_m": place_m[0], "y_m": place_m[1]}
        receiver = self.ask("POST", f"/sites/{self.site_id}/receivers", settings)
        client = replace(self._admin, token=receiver["token"])
        skew_s = self.chance.choice((-1, 1)) * self.chance.uniform(3600, 1e6) if self._disorderly else 0.0

        def put(report_id, measurements):
            clock = {"sent_s": time.time() + skew_s} if skew_s else {}
            client.request("PUT", f"/receiver/reports/{report_id}", {"measurements": measurements} | clock)

        reports = []
        for truths in zip(*(phone.truth for phone in self.phones), strict=True):
            measurements = []
            for phone, (t_s, x_m, y_m) in zip(self.phones, truths, strict=True):
                # Its noise tells each one from all the others.
                heard_deg = (bearing_deg(x_m - place_m[0], y_m - place_m[1]) + self.chance.gauss(0, 1)) % 360
                self._measured[receiver["id"], phone.device_id, heard_deg] = t_s
                values = {"t_s": t_s + skew_s, "bearing_deg": heard_deg, "sd_deg": 2}
                measurements.append({"sender": phone.device_id} | values)
            reports.append(partial(put, uuid.uuid4(), measurements))
        return reports

    def _send(self, queue):
        for done, request in enumerate(queue):
            while done >= self._share * len(queue) and not self._stopping:
                time.sleep(0.01)
            self._insist(request)
            with self._counting:
                self.acknowledged += 1

    def _insist(self, request):
        deadline_s = time.monotonic() + PATIENCE_S
        while not self._stopping:
            try:
                return request()
            except ServerError as error:
                # A bare 500 is a fault that the server did not foresee.
                if not error.worth_retrying or "answered 500" in str(error) or time.monotonic() > deadline_s:
                    raise
                self.setbacks.append(error.status)
                time.sleep(0.2)
        return None

    def _raise_failures(self):
        for sending in self._sending:
            if sending.done():
                sending.result()

    def _count(self, model):
        with self._database.read() as db:
            return db.scalar(select(func.count()).where(model.site_id == self.site_id))

    def _check_measurements(self, db):
        rows = db.scalars(select(MeasurementRow).where(MeasurementRow.site_id == self.site_id)).all()
        keys = [(row.receiver_id, row.device_id, row.bearing_deg) for row in rows]
        assert Counter(keys) == Counter(list(self._measured)), "measurements were lost or stored twice"
        late_s = [row.t_s - self._measured[key] for row, key in zip(rows, keys, strict=True)]
        assert max(map(abs, late_s)) < (3 if self._disorderly else 1e-6), "measurements have wrong times"

    def _check_walk(self, db, phone):
        session = walks.find_session(db, phone.session_id)
        stored = [(one.t_s, one.steps, len(one.readings)) for one in walks.load_periods(db, session.key)]
        assert stored == [(one.t_s, one.steps, len(one.readings)) for one in phone.periods]
        counts = len(phone.periods), sum(len(one.steps) for one in phone.periods)
        assert (session.periods, session.steps, session.finished) == (*counts, True)
        assert session.site_id == self.site_id

    def _check_track(self, db, phone):
        track = db.scalars(select(PositionRow).where(PositionRow.device_id == phone.device_id)).all()
        nearest = [(min(track, key=lambda one: abs(one.t_s - at[0])), at) for at in phone.truth]
        assert all(one.smoothed and abs(one.t_s - at[0]) < 2 for one, at in nearest), "fusion left a gap"
        assert median(math.dist((one.x_m, one.y_m), at[1:]) for one, at in nearest) < 1.5

    def _check_jobs(self, may_fail):
        for state in ("queued", "running"):
            until(lambda: not self.ask("GET", f"/jobs?state={state}")["items"], PATIENCE_S)  # noqa: B023
        for path, table in self.jobs:
            job = until(lambda: (found := self.ask("GET", path))["ended_at"] and found, PATIENCE_S)  # noqa: B023
            assert self._admin.request("GET", f"/files/{job['files'][0]['id']}/content") == table
            if not (may_fail and job["state"] == "failed" and job["message"]):
                assert (job["state"], len(job["results"] or ())) == ("done", len(job["files"])), job[
                    "message"
                ]
