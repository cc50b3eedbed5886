"""After each fault, what was acknowledged is stored once, fusion has caught up, and the jobs have ended."""

import sqlite3
import time
from contextlib import closing

from tests.support.postgres import Postgres
from tests.support.processes import SPAWNED, WORKER, children_of, disk_filled, files_limited, kill
from tests.support.receivers import until
from tests.support.server import Server
from tests.support.traffic import PATIENCE_S, Traffic


def under_way(traffic):
    ((path, _),) = until(lambda: traffic.jobs)
    until(lambda: traffic.ask("GET", path)["progress"] > 0, PATIENCE_S)
    return path


def empty_the_log(server):
    """Or SQLite could go on for a while in the room that its write-ahead log already has."""
    with closing(sqlite3.connect(server.data_dir / "lodewave.db", 0.2)) as connection:
        until(lambda: not connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0])


def test_resending_reordering_and_skewed_clocks(traffic_of):
    with traffic_of(disorderly=True) as traffic:
        traffic.finish_and_check()


def test_a_worker_killed_mid_job(server, traffic_of):
    with traffic_of(phones=1) as traffic:
        traffic.add_job(times=25)
        traffic.send_the_rest()
        job = under_way(traffic)
        kill(*children_of(server.process.pid, WORKER))
        assert traffic.ask("GET", job)["ended_at"] is None
        traffic.finish_and_check()


def test_a_full_disk(server, traffic_of, small_disk):
    with traffic_of() as traffic:
        traffic.add_job(times=10)
        traffic.get_under_way()
        empty_the_log(server)
        limit_bytes = traffic.chance.choice((0, 500, 5000))
        with disk_filled(small_disk) if small_disk else files_limited(server.process.pid, limit_bytes):
            traffic.add_job()
            traffic.send_the_rest()
            until(lambda: traffic.setbacks.count(503) > 10)
            assert traffic.ask("GET", f"/sites/{traffic.site_id}"), "it can still be read"
        traffic.finish_and_check(jobs_may_fail=True)
        assert set(traffic.setbacks) <= {503, 507}


def test_fusion_killed(server, traffic_of):
    with traffic_of() as traffic:
        traffic.get_under_way()
        until(lambda: len(children_of(server.process.pid, SPAWNED)) >= 2, PATIENCE_S)  # Live, and smoothing.
        for process in children_of(server.process.pid, SPAWNED):
            kill(process)
        traffic.finish_and_check()
        assert not traffic.setbacks


def test_the_server_killed_mid_upload(server, traffic_of):
    with traffic_of() as traffic:
        traffic.add_job(times=10)
        traffic.get_under_way()
        traffic.add_job()
        server.kill()
        traffic.send_the_rest()
        server.start()
        traffic.finish_and_check()
        assert traffic.setbacks


def test_postgresql_killed(tmp_path, seed):
    with Postgres() as postgres:
        url = postgres.url_of("postgres")
        with (
            Server(tmp_path, "--workers", "1", "--database-url", url) as server,
            Traffic(server, url, seed) as traffic,
        ):
            traffic.add_job(times=10)
            traffic.get_under_way()
            postgres.kill()
            traffic.send_the_rest()
            until(lambda: traffic.setbacks)
            time.sleep(traffic.chance.uniform(0, 1))
            postgres.start()
            traffic.finish_and_check()
            assert set(traffic.setbacks) == {503}
