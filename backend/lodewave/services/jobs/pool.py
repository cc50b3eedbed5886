"""Processes for jobs: started when there is work, and killed when their job is cancelled or too long."""

import contextlib
import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy.exc import SQLAlchemyError

from lodewave.services.bells import LOOK_ANYWAY_S, Bell
from lodewave.services.cores import usable_cores
from lodewave.services.jobs import queue
from lodewave.services.jobs.queue import Claim
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave_core.errors import require_between

_TICK_S = 0.2
_IDLE_S = 30.0
_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
"""For Windows. Elsewhere a worker lowers its own."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PoolSettings:
    """`workers` is one for each core, up to four, when None. With 0, other processes must run the jobs."""

    workers: int | None = None
    memory_gib: float = 4.0
    minutes: float = 60.0

    def __post_init__(self) -> None:
        require_between("a job's memory in GiB", self.memory_gib, 0.25, 65_536)
        require_between("a job's minutes", self.minutes, 0.001, 1e6)

    @property
    def size(self) -> int:
        return min(usable_cores(), 4) if self.workers is None else self.workers


@contextlib.contextmanager
def working_pool(
    database: Database, store: FileStore, settings: PoolSettings, bell: Bell | None = None
) -> Iterator[None]:
    """With a `bell` that tells of new jobs, it asks the database less often."""
    pool, pace = _Pool(database, store, settings), bell or Bell()

    def tend() -> None:
        pool.tend()
        pace.wait(_TICK_S if pool.busy or (settings.size and not bell) else LOOK_ANYWAY_S)

    with contextlib.closing(pool), repeating("jobs", tend, 0.0):
        try:
            yield
        finally:
            pace.break_off()


class _Worker:
    def __init__(self, database: Database, store: FileStore, memory_gib: float) -> None:
        self.claim: Claim | None = None
        self.since_s = self.beaten_s = time.monotonic()
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "lodewave.services.jobs.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ),
            bufsize=0,
            start_new_session=True,
            creationflags=_PRIORITY,
        )
        self._scratch = tempfile.mkdtemp(prefix="lodewave-worker-")
        # Through the pipe, since anyone on the machine can read a command line, and URLs hold passwords.
        settings = {
            "database": database.engine.url.render_as_string(hide_password=False),
            "files": store.url,
            "scratch": self._scratch,
            "memory_bytes": int(memory_gib * 2**30),
        }
        self._tell(json.dumps(settings))

    def give(self, claim: Claim) -> None:
        self.claim = claim
        self.since_s = self.beaten_s = time.monotonic()
        self._tell(f"{claim.job_id} {claim.token}")

    def kill(self) -> None:
        self.process.kill()
        self.process.communicate()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _tell(self, line: str) -> None:
        # One that has died is found by its exit status.
        with contextlib.suppress(OSError):
            if self.process.stdin:
                self.process.stdin.write(f"{line}\n".encode())


class _Pool:
    def __init__(self, database: Database, store: FileStore, settings: PoolSettings) -> None:
        self._database, self._store, self._settings = database, store, settings
        self._size = settings.size
        self._workers: list[_Worker] = []

    @property
    def busy(self) -> int:
        return sum(one.claim is not None for one in self._workers)

    def tend(self) -> None:
        for worker in list(self._workers):
            if not self._is_fit(worker):
                self._workers.remove(worker)
                worker.kill()
        if not queue.needs_tending(self._database):
            return
        queue.recover(self._database)
        while self.busy < self._size:
            if (claim := queue.take(self._database)) is None:
                return
            self._free_worker().give(claim)
            _log.info("running job %s", claim.job_id)

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        # If the database is away, the claims lapse instead.
        with contextlib.suppress(SQLAlchemyError):
            for worker in self._workers:
                if worker.claim:
                    queue.give_back(self._database, worker.claim)

    def _free_worker(self) -> _Worker:
        if (worker := next((one for one in self._workers if one.claim is None), None)) is None:
            self._workers.append(worker := _Worker(self._database, self._store, self._settings.memory_gib))
        return worker

    def _is_fit(self, worker: _Worker) -> bool:
        """Whether to keep it. If not, its job has been seen to."""
        claim, status, now_s = worker.claim, worker.process.poll(), time.monotonic()
        if claim is None:
            return status is None and now_s - worker.since_s < _IDLE_S
        standing, minutes = queue.standing(self._database, claim), self._settings.minutes
        if standing == "ended":
            worker.claim, worker.since_s = None, now_s
            return status is None
        if standing == "lost":
            return False
        if status is not None:
            queue.bury(self._database, claim, _how_it_died(status))
            return False
        if now_s - worker.since_s > 60 * minutes:
            advice = "try smaller files, or raise --job-minutes"
            queue.fail(self._database, claim, f"it ran past the limit of {minutes:g} minutes: {advice}")
            return False
        if now_s - worker.beaten_s > queue.HEARTBEAT_S:
            # The worker beats too, but on a busy machine its low priority could cost it the claim.
            worker.beaten_s = now_s
            queue.beat(self._database, claim)
        return True


def _how_it_died(status: int) -> str:
    if status < 0:
        return f"was ended by signal {-status}: {signal.strsignal(-status)}"
    return f"exited with status {status}"
