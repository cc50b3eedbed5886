import os
import signal
import time

from lodewave.services.uploads import overflow


def until_elsewhere(work):
    deadline_s = time.monotonic() + 60
    while (pid := work.run(os.getpid)) == os.getpid():
        assert time.monotonic() < deadline_s
        time.sleep(0.05)
    return pid


def test_work_moves_to_a_helper_under_load_and_survives_its_death(monkeypatch):
    monkeypatch.setattr(overflow, "usable_cores", lambda: 2)
    work = overflow.Overflow()
    with work.allowed():
        assert work.run(os.getpid) == os.getpid()
        monkeypatch.setattr(overflow, "_BUSY_SHARE", -1)
        first = until_elsewhere(work)
        os.kill(first, signal.SIGKILL)
        assert until_elsewhere(work) != first
    assert work.run(os.getpid) == os.getpid()
