"""`lodewave receiver` in its own process, against a real server."""

import socket
import time

import numpy as np
import pytest

from lodewave.formats.captures import write_capture
from lodewave.inputs import Capture
from lodewave.services.reports import health_of
from lodewave.store.models import ReceiverRow
from tests.support.captures import ALICE, BOB, nexmon_payload, pcap
from tests.support.receivers import until

ARRAY = {
    "name": "door",
    "x_m": 0,
    "y_m": 0,
    "measure": "angle",
    "facing_deg": 0,
    "antenna_spacing_m": 0.028,
    "phase_offsets_rad": [0, 0.5, 1.0],
}
STEP_RAD = 0.5 + 2 * np.pi * 0.028 * 5.18e9 / 299_792_458 * np.sin(np.radians(20))
WAVE = 1000 * np.exp(1j * STEP_RAD * np.arange(3))[:, None] * np.exp(-0.1j * np.fft.fftfreq(64, 1 / 64))
"""From 20°, on channel 36."""


def payloads(packets, sender=ALICE):
    return [nexmon_payload(WAVE[core], n, core=core, sender=sender) for n in packets for core in range(3)]


@pytest.fixture
def door(call):
    call("POST", "/devices", {"name": "Trolley", "senders": [ALICE]})
    return call("POST", f"/sites/{call('POST', '/sites', {'name': 'Lab'})['id']}/receivers", ARRAY)


def test_either_side_measures_the_same(door, receiver, stored, tmp_path):
    csi = np.fft.fftshift(WAVE, axes=1) + np.random.default_rng(0).normal(0, 30, (300, 3, 64))
    write_capture(
        tmp_path / "a.npz", Capture(csi, np.arange(300) / 100, np.arange(-32, 32) * 312.5e3, 5.18e9)
    )
    nameless = receiver(door["token"], "a.npz", "--fast")
    assert nameless.ends(1)["skipped_packets"] == 300
    assert "--as SENDER" in nameless.said
    for send in ("measurements", "csi"):
        running = receiver(door["token"], "a.npz", "--as", ALICE, "--send", send, "--replay-at", 1.7e9)
        assert running.ends()["measurements"] == 3
    rows = stored()
    assert [row.bearing_deg for row in rows[:3]] == pytest.approx([row.bearing_deg for row in rows[3:]])
    assert rows[0].bearing_deg == pytest.approx(20, abs=1)
    assert [row.t_s - 1.7e9 for row in rows] == pytest.approx([0.5, 1.5, 2.5] * 2, abs=0.1)


def test_datagrams_and_a_change_of_settings(door, call, receiver, stored):
    call("PUT", f"/receivers/{door['id']}", ARRAY | {"phase_offsets_rad": []})
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    running = receiver(door["token"], f"udp:127.0.0.1:{port}", "--window", 0.1)
    running.says("Listening")

    def sending_brings(found):
        with socket.socket(type=socket.SOCK_DGRAM) as card:
            for payload in payloads(range(3)) + payloads(range(3, 6), BOB):
                card.sendto(payload, ("127.0.0.1", port))
        return found()

    def status():
        return getattr(health_of(stored(ReceiverRow)[0]), "status", None)

    until(lambda: sending_brings(status) == "uncalibrated")
    call("PUT", f"/receivers/{door['id']}", ARRAY)
    row = until(lambda: sending_brings(stored))[0]
    assert row.bearing_deg == pytest.approx(20, abs=1)
    assert 0 < time.time() - row.t_s < 30
    running.ends(stop=True)
    assert f"Passing over {BOB}" in running.said
    assert status() == "stopped"


def test_an_outage_and_a_crash_lose_nothing(door, server, receiver, stored, tmp_path):
    file, content = tmp_path / "live.pcap", pcap(payloads(range(100)))
    first = receiver(door["token"], file, "--window", 0.1)
    first.says("does not exist")
    server.kill()
    heard_s = time.time()
    file.write_bytes(content)
    first.says("Trying again")
    until(lambda: b"bearing_deg" in b"".join(one.read_bytes() for one in tmp_path.glob("buffer*/*")))
    first.process.kill()
    first.process.communicate()

    second = receiver(door["token"], "-", "--window", 0.1)
    second.says("kept from an earlier run")
    restarted_s = time.time()
    server.start()
    counts = second.ends(given=content)
    times_s = [row.t_s for row in stored()]
    assert len(set(times_s)) == len(times_s) == counts["measurements"]
    assert heard_s - 1 < min(times_s) < restarted_s - 0.5 < max(times_s)
    assert (counts["packets"], counts["queued_reports"]) == (100, 0)


def test_mistakes_are_explained(door, server, receiver, tmp_path):
    (tmp_path / "notes.txt").write_text("hello\n" * 1000)
    (tmp_path / "token").write_text(door["token"] + "\r\n", encoding="utf-16")
    for token, arguments, why in (
        ("", ["-"], "--token-file"),
        ("wrong", ["-"], "refused the token"),
        (server.admin.token, ["-"], "a receiver's token"),
        ("", ["notes.txt", "--replay", "--token-file", "token"], "notes.txt: not a CSI capture"),
        (door["token"], ["absent.dat", "--replay"], "no such file"),
        (door["token"], ["."], "directory"),
    ):
        running = receiver(token, *arguments)
        running.ends(1)
        assert why in running.said
