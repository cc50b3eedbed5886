"""`LODEWAVE_FAULT_SEED` varies the runs, and `LODEWAVE_SMALL_DISK` names a file system that may be filled."""

import os
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support.server import Server
from tests.support.traffic import Traffic

collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]


@pytest.fixture(scope="session")
def seed():
    return int(os.environ.get("LODEWAVE_FAULT_SEED", "0"))


@pytest.fixture(scope="session")
def small_disk():
    return os.environ.get("LODEWAVE_SMALL_DISK")


@pytest.fixture(scope="module")
def server(small_disk):
    """One for all the faults, so each of them also shows that it got over those before."""
    with tempfile.TemporaryDirectory(dir=small_disk) as folder, Server(Path(folder), "--workers", "1") as one:
        yield one


@pytest.fixture
def traffic_of(server, seed):
    return lambda **options: Traffic(server, f"sqlite:///{server.data_dir}/lodewave.db", seed, **options)
