"""Two workers against one on a batch of analyses, with real PostgreSQL and Redis. It needs two idle cores."""

import json
import tempfile
import time
from datetime import datetime
from pathlib import Path
from typing import Any

from benchmarks.report import print_table
from lodewave.services.examples import example_files
from tests.support.cluster import Cluster

_JOBS, _FILES_EACH, _ROUNDS = 12, 2, 2
_PATIENCE_S = 900


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder), servers=1, workers=0) as cluster:
        server, table = cluster.servers[0], Path(folder, "measurements.csv")
        table.write_bytes(next(one.content for one in example_files(0) if one.name == table.name))
        with table.open("rb") as content:
            file_id = json.loads(server.admin.request("POST", f"/files?name={table.name}", content))["id"]
        rows, alone_s = [], 0.0
        for count in (1, 2):
            cluster.command(f"worker{count}", "worker").ready()
            _batch_s(server, file_id, 2 * count)  # So that each has its process for jobs, warm.
            times_s = [_batch_s(server, file_id, _JOBS) for _ in range(_ROUNDS)]
            mean_s = sum(times_s) / _ROUNDS
            alone_s = alone_s or mean_s
            rows.append((str(count), ", ".join(f"{one:.1f}" for one in times_s), f"{alone_s / mean_s:.2f}×"))
    title = f"{_JOBS} jobs that each track and draw {_FILES_EACH} simulated tables; the target is 1.7×"
    print_table(title, ("workers", "first request to last result, s", "speed"), rows)


def _batch_s(server: Any, file_id: str, count: int) -> float:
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
    return max(datetime.fromisoformat(job["ended_at"]).timestamp() for job in jobs) - began_s


if __name__ == "__main__":
    main()
