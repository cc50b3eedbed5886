"""Real servers and workers, cancelled and killed."""

import json
import os
import signal
import sys
import time
from pathlib import Path

import pytest

from lodewave.services.jobs.queue import MAX_DEATHS
from tests.support.server import Server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers through /proc")


def until(condition, seconds=90):
    deadline_s = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline_s
        time.sleep(0.03)
    return value


def is_worker(pid):
    try:
        return b"jobs.worker" in Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return False


def workers(server):
    def parent(pid):
        try:
            return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])
        except OSError:
            return None

    pids = [int(entry.name) for entry in Path("/proc").iterdir() if entry.name.isdigit()]
    return [pid for pid in pids if parent(pid) == server.process.pid and is_worker(pid)]


def submit(server, analysis, file, times=1, **options):
    with file.open("rb") as content:
        file_id = json.loads(server.admin.request("POST", f"/files?name={file.name}", content))["id"]
    request = {"analysis": analysis, "files": [file_id] * times, "options": options, "plot": None}
    return "/jobs/" + json.loads(server.admin.request("POST", "/jobs", request))["id"]


def ended(server, path):
    return until(lambda: (job := server.get(path))["ended_at"] and job)


def under_way(server, path):
    return until(lambda: (job := server.get(path))["state"] == "running" and job["progress"] > 0 and job)


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path / "server", "--workers", "1") as running:
        yield running


def test_cancelling_stops_a_running_job_and_the_next_one_runs(server, examples):
    assert not workers(server)
    long = submit(server, "track", examples / "measurements.csv", 1000)
    assert "measurements.csv" in under_way(server, long)["stage"]
    (worker,) = workers(server)
    assert os.getpriority(os.PRIO_PROCESS, worker) > os.getpriority(os.PRIO_PROCESS, server.process.pid)
    short = submit(server, "calibrate", examples / "calibration.csv")
    assert server.get(short)["state"] == "queued"
    server.admin.request("POST", f"{long}/cancel")
    until(lambda: not is_worker(worker), 10)
    assert ended(server, short)["state"] == "done"
    assert (server.get(long)["state"], server.get(long)["results"]) == ("cancelled", None)


def test_jobs_outlive_a_killed_server_and_its_workers_do_not(server, examples):
    running = submit(server, "track", examples / "measurements.csv", 4)
    waiting = submit(server, "calibrate", examples / "calibration.csv")
    under_way(server, running)
    (worker,) = workers(server)
    server.kill()
    until(lambda: not is_worker(worker), 10)
    server.start()
    job = ended(server, running)
    assert (job["state"], len(job["results"]), job["progress"]) == ("done", 4, 1)
    assert ended(server, waiting)["state"] == "done"


def test_a_killed_worker_is_replaced_but_not_for_ever(server, examples):
    def kill_the_worker():
        (worker,) = until(lambda: workers(server))
        os.kill(worker, signal.SIGKILL)
        until(lambda: not is_worker(worker))

    doomed = submit(server, "track", examples / "measurements.csv", 1000)
    for _ in range(MAX_DEATHS):
        kill_the_worker()
    job = ended(server, doomed)
    assert job["state"] == "failed"
    assert "died 3 times" in job["message"]
    lucky = submit(server, "calibrate", examples / "calibration.csv")
    kill_the_worker()
    assert ended(server, lucky)["state"] == "done"


def test_a_job_past_its_time_says_so(tmp_path, examples):
    with Server(tmp_path / "server", "--job-minutes", "0.01") as server:
        job = ended(server, submit(server, "track", examples / "measurements.csv", 1000))
        assert "--job-minutes" in job["message"]
        until(lambda: not workers(server), 10)


def test_a_job_past_its_memory_says_so(tmp_path):
    import numpy as np

    np.lib.format.open_memmap(tmp_path / "long.npy", "w+", np.complex64, (2**24,))[:] = 1
    with Server(tmp_path / "server", "--job-memory", "0.3") as server:
        assert "--job-memory" in ended(server, submit(server, "range", tmp_path / "long.npy"))["message"]
