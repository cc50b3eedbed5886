"""Two servers and two workers. All tests share them, so each shows that they got over the one before."""

import json
import re
import signal
import time
from pathlib import Path
from urllib.parse import quote

import httpx
import pytest

from tests.support.cluster import BROKER_PASSWORD, DATABASE_PASSWORD, Cluster
from tests.support.processes import WORKER, children_of, kill
from tests.support.receivers import until
from tests.support.traffic import PATIENCE_S, Traffic


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running


@pytest.fixture
def traffic(cluster, seed):
    with Traffic(cluster.servers[0], cluster.database_url, seed, phones=1) as sending:
        yield sending


def who_logged(cluster, line):
    return [worker for worker in cluster.workers if line in worker.log]


def as_admin(server):
    return httpx.Client(
        base_url=server.url,
        headers={"Authorization": f"Bearer {server.admin.token}"},
        timeout=60,
        trust_env=False,
    )


def test_an_upload_to_one_server_is_fused_by_a_worker_and_streamed_from_the_other(cluster, traffic):
    with as_admin(cluster.servers[1]) as other:
        with other.stream("GET", f"/api/v1/events?kind=position&site_id={traffic.site_id}") as stream:
            traffic.send_the_rest()
            events = (json.loads(line[5:]) for line in stream.iter_lines() if line.startswith("data:"))
            assert next(events)["kind"] == "ready"
            assert next(events)["device_id"] == traffic.phones[0].device_id
        traffic.finish_and_check()
        metrics = other.get("/metrics").text
    assert len(who_logged(cluster, f"following site {traffic.site_id}")) == 1
    assert cluster.redis.wake_ups() > 0
    assert "lodewave_workers 2.0" in metrics
    assert 'lodewave_receivers{state="online"} 3.0' in metrics


def test_long_jobs_run_on_both_workers_hold_up_no_fusion_and_can_be_cancelled(cluster, traffic):
    for _ in range(2):
        traffic.add_job(times=1000)
    until(lambda: len(traffic.jobs) == 2)
    paths = [traffic.jobs.pop()[0] for _ in range(2)]
    until(lambda: all(traffic.ask("GET", path)["progress"] > 0 for path in paths), PATIENCE_S)
    runners = [who_logged(cluster, f"running job {Path(path).name}") for path in paths]
    assert runners in ([[one] for one in cluster.workers], [[one] for one in cluster.workers[::-1]])
    traffic.get_under_way()
    for path in paths:
        assert traffic.ask("GET", path)["state"] == "running"
        cluster.servers[1].admin.request("POST", f"{path}/cancel")
    until(lambda: not any(children_of(worker.process.pid, WORKER) for worker in cluster.workers))


def test_a_cluster_worker_killed_mid_job(cluster, traffic, seed):
    """It is also the one that follows the site. With an odd seed, as if its whole machine had gone."""
    traffic.get_under_way()
    (follower,) = who_logged(cluster, f"following site {traffic.site_id}")
    (other,) = set(cluster.workers) - {follower}
    other.process.send_signal(signal.SIGTERM)
    assert other.process.wait() == 0
    traffic.add_job(times=15)
    ((path, _),) = until(lambda: traffic.jobs)
    until(lambda: traffic.ask("GET", path)["progress"] > 0, PATIENCE_S)
    whole_machine = seed % 2
    kill(follower.process.pid, *children_of(follower.process.pid) * whole_machine)
    follower.process.wait()
    assert traffic.ask("GET", path)["ended_at"] is None
    try:
        other.start()
        traffic.finish_and_check()
    finally:
        follower.start()
    assert f"following site {traffic.site_id}" in other.log
    assert f"running job {Path(path).name}" in other.log
    assert not traffic.setbacks


def test_the_broker_killed(cluster, traffic):
    traffic.add_job(times=5)
    traffic.get_under_way()
    cluster.redis.kill()
    try:
        traffic.add_job()
        traffic.finish_and_check()
        time.sleep(traffic.chance.uniform(0, 1))
    finally:
        cluster.redis.start()
    assert not traffic.setbacks
    traffic.add_job()
    until(cluster.redis.wake_ups)


def test_a_member_with_other_files_is_turned_away(cluster, tmp_path):
    stray = cluster.command("stray", "worker", "--files-url", tmp_path)
    assert stray.process.wait(60) == 1
    assert f"somewhere other than {tmp_path}" in stray.log


def test_no_secret_is_in_a_log_or_a_command_line(cluster):
    members = cluster.servers + cluster.workers
    pids = [pid for one in members for pid in (one.process.pid, *children_of(one.process.pid))]
    shown = "".join([one.log for one in members] + [Path(f"/proc/{pid}/cmdline").read_text() for pid in pids])
    link = cluster.servers[0].data_dir / "welcome-link"
    assert re.fullmatch(r"http://\S+/welcome#\S+\n", link.read_text())
    assert link.stat().st_mode & 0o077 == 0
    assert f"redis://127.0.0.1:{cluster.redis.port}" in shown
    for secret in (BROKER_PASSWORD, quote(BROKER_PASSWORD, safe=""), DATABASE_PASSWORD, "lw_", "welcome#"):
        assert secret not in shown
    assert "Traceback" not in shown
