"""Faults while helper processes are taking the uploads."""

import itertools
import random
import threading
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from benchmarks.updates import endless_walk
from lodewave_core import Batch, Client, ServerError, WalkInfo
from tests.support.processes import SPAWNED, children_of, files_limited, kill
from tests.support.receivers import until
from tests.support.server import Server


def has_opened_the_database(pid):
    with suppress(OSError):  # A file may be closed as we look.
        return any(link.readlink().name == "lodewave.db" for link in Path(f"/proc/{pid}/fd").iterdir())
    return False


def test_helpers_short_of_disk_and_then_killed(tmp_path, seed):
    stopping, setbacks, acknowledged = threading.Event(), [], {}

    def walk(client):
        session_id, info = str(uuid.uuid4()), WalkInfo(time.time() - 86_400)
        for period in itertools.takewhile(lambda _: not stopping.is_set(), endless_walk(seed)):
            for _attempt in range(1000):
                try:
                    receipt = client.upload(session_id, period.index, Batch(info, (period,)))
                    break
                except ServerError as error:
                    setbacks.append(error.status)
                    time.sleep(0.05)
            assert (receipt.stored_periods, receipt.estimate.t_s) == (period.index + 1, period.t_s)
            acknowledged[session_id] = receipt.stored_periods

    def let_some_through():
        enough = sum(acknowledged.copy().values()) + random.Random(seed).randint(20, 40)
        until(lambda: sum(acknowledged.copy().values()) > enough)

    with Server(tmp_path) as server, ThreadPoolExecutor(8) as phones:
        clients = [
            Client(server.url, Client(server.url).pair(server.pairing_code(), "P").token) for _ in range(8)
        ]
        walks = phones.map(walk, clients)
        try:
            pid = server.process.pid
            helper, *_ = until(lambda: list(filter(has_opened_the_database, children_of(pid, SPAWNED))))
            with files_limited(pid, 0):
                until(lambda: len(setbacks) > 10)
            let_some_through()
            refused = len(setbacks)
            kill(helper)
            let_some_through()
        finally:
            stopping.set()
        list(walks)
        assert setbacks == [503] * refused
        assert {one["id"]: one["stored_periods"] for one in server.get("/sessions/export")} == acknowledged
