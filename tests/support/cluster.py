"""Real PostgreSQL, Redis, servers and workers on this machine, set up by the environment alone."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from urllib.parse import quote

import pytest

from tests.support.postgres import Postgres
from tests.support.receivers import until
from tests.support.server import Server

BROKER_PASSWORD, DATABASE_PASSWORD = "br0ker/@#word", "databa5e-word"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True


class Redis:
    """Started again after `kill`, it has the same port and has forgotten everything."""

    def __init__(self):
        pytest.importorskip("celery")
        if shutil.which("redis-server") is None:
            pytest.skip("Redis is not installed")
        self.port = free_port()
        self.url = f"redis://:{quote(BROKER_PASSWORD, safe='')}@127.0.0.1:{self.port}"

    def start(self):
        self._process = subprocess.Popen(
            ["redis-server", "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        )
        with self._process.stdin as settings:
            settings.write(
                f'bind 127.0.0.1\nport {self.port}\nsave ""\nrequirepass "{BROKER_PASSWORD}"\n'.encode()
            )
        until(lambda: listens(self.port))
        return self

    def kill(self, *_):
        self._process.kill()
        self._process.wait()

    __enter__, __exit__ = start, kill

    def wake_ups(self):
        """How many have been sent since it started."""
        import redis

        with redis.Redis("127.0.0.1", self.port, password=BROKER_PASSWORD) as client:
            return client.info("commandstats").get("cmdstat_publish", {}).get("calls", 0)


class Command(Server):
    """`lodewave serve` or `lodewave worker`, with all that it ever printed in `log`."""

    def __init__(self, folder, name, *arguments, settings=()):
        self.data_dir, self._arguments, self._log = folder / "server", arguments, folder / f"{name}.log"
        self._environment = {
            key: value for key, value in os.environ.items() if not key.startswith("LODEWAVE_")
        }
        self._environment |= {"LODEWAVE_DATA_DIR": str(self.data_dir), **dict(settings)}

    def launch(self):
        with self._log.open("ab") as log:
            self._from = log.tell()
            command = [sys.executable, "-m", "lodewave", *map(str, self._arguments)]
            self.process = subprocess.Popen(command, stdout=log, stderr=log, env=self._environment, cwd="/")
        return self

    def ready(self):
        until(
            lambda: b"Ctrl+C" in self._log.read_bytes()[self._from :] or self.process.poll() is not None, 120
        )
        assert self.process.poll() is None, self.log
        if places := re.findall(r"is at (https?://127.0.0.1:(\d+))", self.log):
            self.url, self.port = places[-1][0], int(places[-1][1])
        return self

    def start(self):
        return self.launch().ready()

    __enter__ = start

    @property
    def log(self):
        return self._log.read_text()


class Cluster(ExitStack):
    """Each worker runs one job at a time."""

    def __init__(self, folder, servers=2, workers=2):
        super().__init__()
        self.folder, self._counts = folder, (servers, workers)

    def __enter__(self):
        try:
            self._start(*self._counts)
        except BaseException:
            self.close()
            raise
        return self

    def command(self, name, *arguments):
        """One more member, launched. It ends with the cluster."""
        return self.push(Command(self.folder, name, *arguments, settings=self.settings).launch())

    def _start(self, servers, workers):
        self.redis, self.postgres = self.enter_context(Redis()), self.enter_context(Postgres())
        self.database_url = self.postgres.url_of("postgres").replace("@", f":{DATABASE_PASSWORD}@")
        self.settings = {
            "LODEWAVE_DATABASE_URL": self.database_url,
            "LODEWAVE_BROKER_URL": self.redis.url,
            "LODEWAVE_FILES_URL": str(self.folder / "files"),
            "LODEWAVE_JOBS": "1",
            "LODEWAVE_SERVICE": "1",
        }
        self.servers = [self.command(f"server{one}", "serve", "--port", 0) for one in range(servers)]
        self.workers = [self.command(f"worker{one}", "worker") for one in range(workers)]
        for one in self.servers + self.workers:
            one.ready()
