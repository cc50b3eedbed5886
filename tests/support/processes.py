"""Finding, killing and starving the processes that a test's own server started. Linux only."""

import errno
import os
import signal
from contextlib import contextmanager, suppress
from pathlib import Path

WORKER, SPAWNED = b"jobs.worker", b"multiprocessing.spawn"
LARGEST_DISK_TO_FILL_BYTES = 2**30


def children_of(parent, marker=b""):
    """The ids of those that are alive, and whose command line holds `marker`."""
    pids = [int(entry.name) for entry in Path("/proc").iterdir() if entry.name.isdigit()]
    own = [pid for pid in pids if _status(pid)[1:2] == [str(parent).encode()]]
    return [pid for pid in own if is_alive(pid) and marker in _read(pid, "cmdline")]


def is_alive(pid):
    return _status(pid)[:1] not in ([], [b"Z"])


def kill(*pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@contextmanager
def files_limited(parent, size_bytes):
    """Neither the process nor its children can write past that size in any file."""
    import resource

    before = resource.prlimit(parent, resource.RLIMIT_FSIZE)

    def limit(soft):
        for pid in (parent, *children_of(parent)):
            with suppress(ProcessLookupError):
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (soft, before[1]))

    limit(size_bytes)
    try:
        yield
    finally:
        limit(before[0])


@contextmanager
def disk_filled(folder):
    """Really, so the folder must be on a small file system that is there for the purpose."""
    disk, filler = os.statvfs(folder), Path(folder, "filler")
    assert disk.f_blocks * disk.f_frsize <= LARGEST_DISK_TO_FILL_BYTES, f"{folder} is on too large a disk"
    try:
        with filler.open("wb", buffering=0) as stream:
            try:
                while True:
                    stream.write(bytes(2**20))
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise
        yield
    finally:
        filler.unlink()


def _status(pid):
    """Its state, its parent, and so on."""
    return _read(pid, "stat").rpartition(b")")[2].split()


def _read(pid, name):
    try:
        return Path(f"/proc/{pid}/{name}").read_bytes()
    except OSError:
        return b""
