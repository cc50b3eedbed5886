import json
import os
import subprocess
import sys

import pytest


@pytest.fixture
def lodewave(tmp_path):
    """Runs the command in a scratch folder. `.results` holds its JSON lines."""

    def run(*arguments, succeeds=True):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("LODEWAVE_")}
        environment["LODEWAVE_DATA_DIR"] = str(tmp_path / "server")
        command = [sys.executable, "-m", "lodewave", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert "Traceback" not in done.stderr
        assert (done.returncode == 0) == succeeds, done.stderr
        done.results = (
            [json.loads(line) for line in done.stdout.splitlines()] if "--json" in arguments else None
        )
        return done

    return run
