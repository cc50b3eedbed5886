import sys

from tests.faults.conftest import seed  # noqa: F401

collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]
