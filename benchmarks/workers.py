"""Two workers against one on a batch of analyses, with real PostgreSQL and Redis. It needs two idle cores."""

import json
import tempfile
import time
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.report import print_table
from lodewave.services.examples import example_files
from tests.support.cluster import Cluster

_JOBS, _FILES_EACH, _ROUNDS = 12, 2, 4
_PATIENCE_S = 900


class _Batch(NamedTuple):
    took_s: float
    worked_s: float


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder), servers=1, workers=1) as cluster:
        server, table = cluster.servers[0], Path(folder, "measurements.csv")
        table.write_bytes(next(one.content for one in example_files(0) if one.name == table.name))
        with table.open("rb") as content:
            file_id = json.loads(server.admin.request("POST", f"/files?name={table.name}", content))["id"]
        _batch(server, file_id, 2)  # So that the worker has its process for jobs, warm.
        alone, together = [], []
        # In turns, since the machine's own speed drifts.
        for turn in range(_ROUNDS):
            alone.append(_batch(server, file_id, _JOBS))
            second = cluster.command(f"second{turn}", "worker").ready()
            _batch(server, file_id, 4)
            together.append(_batch(server, file_id, _JOBS))
            second.process.terminate()
            second.process.wait()
    rows = [
        (
            str(count),
            ", ".join(f"{one.took_s:.1f}" for one in batches),
            ", ".join(f"{one.worked_s / one.took_s:.2f}" for one in batches),
            f"{sum(one.took_s for one in alone) / sum(one.took_s for one in batches):.2f}×",
        )
        for count, batches in ((1, alone), (2, together))
    ]
    title = f"{_JOBS} jobs that each track and draw {_FILES_EACH} simulated tables; the target is 1.7×"
    print_table(title, ("workers", "first request to last result, s", "jobs at once", "speed"), rows)


def _batch(server: Any, file_id: str, count: int) -> _Batch:
    began_s, request = time.time(), {"analysis": "track", "files": [file_id] * _FILES_EACH}
    for _ in range(count):
        server.admin.request("POST", "/jobs", request)
    while True:
        jobs = server.get(f"/jobs?limit={count}")["items"]
        if all(job["ended_at"] for job in jobs):
            break
        if time.time() - began_s > _PATIENCE_S:
            raise SystemExit("The jobs did not end.")
        time.sleep(1.0)
    if failed := [job["message"] for job in jobs if job["state"] != "done"]:
        raise SystemExit(f"A job failed: {failed[0]}")
    starts_s, ends_s = (
        [datetime.fromisoformat(job[name]).timestamp() for job in jobs] for name in ("started_at", "ended_at")
    )
    return _Batch(max(ends_s) - began_s, sum(ends_s) - sum(starts_s))


if __name__ == "__main__":
    main()
