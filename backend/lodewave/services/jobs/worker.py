"""A worker process. It reads its settings, then one claim on each line, and lives as long as that pipe."""

import contextlib
import json
import os
import shutil
import signal
import sys
import tempfile
import threading
from queue import SimpleQueue

from lodewave.services.cores import give_way
from lodewave.services.jobs import queue
from lodewave.services.jobs.queue import Claim
from lodewave.services.jobs.running import run_claimed
from lodewave.store.database import Database
from lodewave.store.files import FileStore

_PARTING_S = 3.0


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    settings = json.loads(sys.stdin.readline())
    scratch = tempfile.tempdir = settings["scratch"]
    database, store = Database(settings["database"], migrate=False), FileStore(settings["files"])
    claims: SimpleQueue[Claim] = SimpleQueue()
    threading.Thread(target=_listen, args=(database, claims, scratch), daemon=True).start()
    give_way()
    _cap_memory(settings["memory_bytes"])
    while True:
        run_claimed(database, store, claims.get())


def _listen(database: Database, claims: SimpleQueue[Claim], scratch: str) -> None:
    """The pipe closes when the server dies, however it does."""
    claim = None
    for line in sys.stdin:
        claims.put(claim := Claim(*line.split()))
    try:
        if claim:
            # A database that is away must not keep this process alive. The claim then lapses instead.
            parting = threading.Thread(target=_give_back, args=(database, claim), daemon=True)
            parting.start()
            parting.join(_PARTING_S)
        shutil.rmtree(scratch, ignore_errors=True)
    finally:
        os._exit(0)


def _give_back(database: Database, claim: Claim) -> None:
    with contextlib.suppress(Exception):
        queue.give_back(database, claim)


def _cap_memory(memory_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        # It fails where the system's own limit is lower already.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))


if __name__ == "__main__":
    main()
