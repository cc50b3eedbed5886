import json
import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest

from lodewave.store.database import Database
from lodewave.store.models import MeasurementRow
from tests.support.receivers import rows_of, until


class Running:
    def __init__(self, command, folder, environment, number):
        self._log = folder / f"receiver-{number}.log"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
            )

    @property
    def said(self):
        return self._log.read_text()

    def says(self, text):
        until(lambda: text in self.said or self.process.poll() is not None)
        assert text in self.said

    def ends(self, code=0, *, given=None, stop=False):
        """Its final counts."""
        if stop:
            self.process.send_signal(signal.SIGTERM)
        printed, _ = self.process.communicate(given, timeout=120)
        assert "Traceback" not in self.said
        assert self.process.returncode == code, self.said
        return json.loads(printed) if printed else None


@pytest.fixture
def receiver(server, tmp_path):
    """Starts `lodewave receiver` against the test's server."""
    started = []

    def start(token, *arguments):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("LODEWAVE_")}
        environment["LODEWAVE_RECEIVER_TOKEN"] = token
        options = ["--url", server.url, "--buffer", tmp_path / f"buffer{token[-8:]}", "--json"]
        command = [sys.executable, "-m", "lodewave", "receiver", *map(str, [*options, *arguments])]
        started.append(Running(command, tmp_path, environment, len(started)))
        return started[-1]

    yield start
    for one in started:
        if one.process.poll() is None:
            one.process.kill()
            one.process.communicate()


@pytest.fixture
def call(server):
    return lambda *request: json.loads(server.admin.request(*request) or "null")


@pytest.fixture
def stored(server):
    with closing(Database(f"sqlite:///{server.data_dir}/lodewave.db")) as database:
        yield lambda model=MeasurementRow: rows_of(database, model)
