import threading
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from lodewave.estimators.tracking.magnitudes.metering import measure_rates
from lodewave.formats.captures.live import Arrival
from lodewave.inputs import Capture
from lodewave.inputs.site import ReceiverSettings, Transmitter
from lodewave.receiver.buffer import Buffer
from lodewave.receiver.clocks import CardClock, HostClock
from lodewave.receiver.reporter import Choices, Reporter
from lodewave.receiver.sources import GrowingFile, live_source
from lodewave.receiver.tally import Tally
from lodewave.receiver.windowing import Windows
from lodewave.reporting.measuring import measure
from lodewave.reporting.messages import Assignment
from lodewave.reporting.windows import CsiWindow
from lodewave_core import InputError
from tests.support.captures import ALICE, BOB, FORMATS, records_of
from tests.support.receivers import until

CARRIER_HZ = 5.24e9
TONES_HZ = np.linspace(-9e6, 9e6, 30)


def assignment(kind, **more):
    settings = ReceiverSettings("door", 0, 0, 0, kind, CARRIER_HZ, 0, 0.028, (), (0, 0, 0))
    return Assignment("id", "Lab", 1, settings, Transmitter(4, 0), **more)


def beating(t_s):
    noise = np.random.default_rng(0).normal(0, 0.01, (len(t_s), 3, 30))
    return Capture(1 + 0.1 * np.cos(2 * np.pi * 20 * (t_s - t_s[0]))[:, None, None] + noise, t_s, TONES_HZ)


def cut(capture, kind, portion_s):
    windows = Windows(assignment(kind), None)
    made = [one for part in capture.windows(portion_s) for one in windows.add(Arrival(ALICE, part), 0)]
    return [one.capture for one in [*made, *windows.rest()]]


@pytest.mark.parametrize("portion_s", [0.01, 0.3, 100])
def test_windows_hold_each_packet_and_each_frame_once(portion_s):
    t_s = 1.8e9 + np.cumsum(np.random.default_rng(1).uniform(0.001, 0.004, 6000))
    capture = beating(t_s)
    assert np.array_equal(np.concatenate([one.t_s for one in cut(capture, "angle", portion_s)]), t_s)
    frames = [measure_rates(one, CARRIER_HZ) for one in cut(capture, "passive", portion_s)]
    assert [t for one in frames if one for t in one.t_s] == list(measure_rates(capture, CARRIER_HZ).t_s)


def test_a_silent_senders_window_is_closed_once():
    windows = Windows(assignment("passive"), None)
    assert not list(windows.add(Arrival(ALICE, beating(np.arange(300) / 400)), 100))
    assert [len(list(windows.overdue(now_s))) for now_s in (101, 102, 103)] == [0, 1, 0]


def test_a_card_that_drifts_and_restarts_is_mapped_to_the_host():
    clock, host_s = CardClock(), np.arange(0, 2000, 0.1)
    card_s = host_s * (1 - 1e-4) - 40 * (host_s > 1000)
    read_s = host_s + np.random.default_rng(0).exponential(0.03, len(host_s))
    shifts_s = np.array([clock.shift_s(*times_s) for times_s in zip(card_s, read_s, strict=True)])
    settled = (host_s > 5) & ((host_s < 1000) | (host_s > 1006))
    assert np.abs(card_s + shifts_s - host_s)[settled].max() < 0.04
    assert sum(a != b for a, b in pairwise(shifts_s)) < 30


def test_a_range_comes_from_a_window_with_a_time_reference():
    csi = np.exp(-2j * np.pi * TONES_HZ * 12 / 299_792_458) * np.ones((4, 1, 1))
    capture = CsiWindow.of(Capture(csi, np.arange(4) / 100, TONES_HZ, time_reference=True), ALICE).capture()
    assert measure(capture, ALICE, assignment("toa")).measurements[0].range_m == pytest.approx(12, abs=0.05)
    assert (
        measure(replace(capture, time_reference=False), ALICE, assignment("toa")).status
        == "no_time_reference"
    )
    assert measure(capture, ALICE, assignment("angle")).status == "bad_settings"


def test_the_buffer_drops_the_oldest_and_outlives_its_process(tmp_path):
    buffer = Buffer(tmp_path, 100)
    assert sum(buffer.add({"number": number, "text": "x" * 10}) for number in range(5)) == 2
    with pytest.raises(InputError, match="another"):
        Buffer(tmp_path, 100)
    first = buffer.oldest()
    buffer.close()
    again = Buffer(tmp_path, 100)
    assert (again.reports, again.oldest(), first.report["number"]) == (3, first, 2)
    again.close()


def test_nothing_of_a_stranger_is_sent(tmp_path):
    buffer, tally = Buffer(tmp_path, 10**7), Tally("test", lambda _: None)
    reporter = Reporter(assignment("angle", senders=(ALICE,)), Choices(send_csi=True), buffer, "clock", tally)
    for sender in (ALICE, BOB, None):
        reporter.take(Arrival(sender, beating(np.arange(10) / 100)))
    reporter.finish()
    assert [window["sender"] for window in buffer.oldest().report["windows"]] == [ALICE]
    condition = tally.condition(0)
    assert (condition.unknown_packets, condition.skipped_packets, condition.status) == (10, 20, "no_sender")
    assert BOB not in str(condition)
    buffer.close()


@pytest.mark.parametrize("format_name", [name for name in FORMATS if name != "intel5300"])
def test_a_file_is_followed_through_rotation_and_truncation(tmp_path, format_name):
    file, said, heard = tmp_path / "capture", [], []
    senders = [f"00:16:ea:00:00:0{number}" for number in range(5)]
    tally = Tally("test", said.append)

    def content(number, *, header=True):
        head, records = records_of(
            format_name, range(40_000 * number, 40_000 * (number + 1), 1000), [senders[number]] * 40
        )
        return head * header + b"".join(records)

    def follow():
        for arrival in GrowingFile(file).arrivals(HostClock.started(), tally):
            heard.extend([arrival.sender] * len(arrival.capture.t_s))
            if arrival.sender == senders[4]:
                return

    file.write_bytes(content(0))
    threading.Thread(target=follow, daemon=True).start()
    until(lambda: said)
    with file.open("ab") as grown:
        grown.write(content(1, header=False))
    until(lambda: senders[1] in heard)
    file.rename(tmp_path / "capture.1")
    file.write_bytes(content(2))
    until(lambda: senders[2] in heard)
    with file.open("r+b") as rewritten:  # to the same length, which only its content gives away
        rewritten.write(content(3)[:-1] + b"\n")
    until(lambda: senders[3] in heard)
    file.write_bytes(content(4)[:-5])
    until(lambda: senders[4] in heard)
    assert heard.count(senders[0]) <= 2
    assert [heard.count(sender) for sender in senders[1:3]] == [40, 40]


@pytest.mark.parametrize("text", ["udp:", "udp:70000", "udp:a:b"])
def test_a_mistyped_port_is_explained(text):
    with pytest.raises(InputError, match="udp:PORT"):
        live_source(text, 0)
