"""A throwaway PostgreSQL server on a Unix socket."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.processes import children_of, is_alive, kill


class Postgres:
    """Started again after `kill`, it recovers as it would from a crash."""

    def __init__(self):
        self._driver = pytest.importorskip("psycopg")
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if found is None:
            pytest.skip("PostgreSQL is not installed")
        self._programs = Path(found).resolve().parent
        self._user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.

    def __enter__(self):
        self._folder = tempfile.mkdtemp()
        if self._user:
            shutil.chown(self._folder, self._user)
        options = "-U", "lodewave", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"
        assert self._run("initdb", *options).wait() == 0
        return self.start()

    def __exit__(self, *_):
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()
        shutil.rmtree(self._folder, ignore_errors=True)

    def url_of(self, name):
        return f"postgresql://lodewave@/{name}?host={self._folder}"

    def start(self):
        self._process = self._run("postgres", "-k", self._folder, "-h", "")
        while True:
            assert self._process.poll() is None, Path(self._folder, "log").read_text()
            try:
                self._driver.connect(self.url_of("postgres")).close()
                return self
            except self._driver.OperationalError:
                time.sleep(0.05)

    def kill(self):
        """Every one of its processes, with no chance to write anything."""
        self._process.send_signal(signal.SIGSTOP)
        children = children_of(self._process.pid)
        kill(*children, self._process.pid)
        self._process.wait()
        while any(map(is_alive, children)):
            time.sleep(0.02)

    def _run(self, program, *arguments):
        command = [self._programs / program, "-D", f"{self._folder}/data", *arguments]
        with Path(self._folder, "log").open("ab") as log:
            return subprocess.Popen(command, user=self._user, cwd=self._folder, stdout=log, stderr=log)


@contextmanager
def postgres_server():
    """Yields a function from a database's name to its URL."""
    with Postgres() as server:
        yield server.url_of
