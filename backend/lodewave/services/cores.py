"""How a server's processes share the cores."""

import os
import sys

_NICENESS = 10


def usable_cores() -> int:
    """A container or a unit may be held to fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def give_way() -> None:
    """For work that nobody watches. On Linux it holds for this thread and those that it starts."""
    if sys.platform != "win32":
        os.nice(_NICENESS)
