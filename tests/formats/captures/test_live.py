import numpy as np
import pytest

from lodewave.formats.captures import read_capture
from lodewave.formats.captures.blocks import Notes
from lodewave.formats.captures.live import decode_bytes, decode_datagrams
from lodewave_core import InputError
from tests.support.captures import ALICE, BOB, FORMATS, channel, nexmon_payload, pcap, records_of


def chunked(content, size):
    return (content[at : at + size] for at in range(0, len(content), size))


def assert_same(arrivals, sender, whole):
    captures = [arrival.capture for arrival in arrivals if arrival.sender == sender]
    assert np.allclose(np.concatenate([capture.csi for capture in captures]), whole.csi, rtol=1e-5)
    assert np.allclose(np.concatenate([capture.t_s for capture in captures]), whole.t_s, rtol=0, atol=1e-6)


@pytest.mark.parametrize("format_name", FORMATS)
@pytest.mark.parametrize("size", [97, 2000])
def test_chunks_of_any_size_give_what_the_file_gives(read, format_name, size):
    header, records = records_of(format_name, range(0, 20_000, 1000), [ALICE, BOB] * 10)
    notes = Notes()
    arrivals = list(decode_bytes(chunked(b"".join([header, *records]), size), notes))
    for sender in (ALICE, BOB):
        assert_same(arrivals, sender, read(header, *records, sender=sender))
    assert notes.sentences() == []


@pytest.mark.parametrize(
    ("name", "sender"),
    [
        ("picoscenes/rx_by_qca9300.csi", "00:0e:8e:59:8a:de"),
        ("nexmon/example_4366c0.pcap", "18:83:bf:65:70:9f"),
    ],
)
def test_real_files_in_chunks(samples, name, sender):
    arrivals = list(decode_bytes(chunked((samples / name).read_bytes(), 4096), Notes()))
    assert_same(arrivals, sender, read_capture(samples / name))


@pytest.mark.parametrize("format_name", FORMATS)
def test_packets_come_out_at_most_two_records_late(format_name):
    header, records = records_of(format_name, range(20))
    source = iter([header, *records])
    packets = 0
    for arrival in decode_bytes(source, Notes()):
        if (packets := packets + len(arrival.capture.t_s)) >= 10:
            break
    assert len(list(source)) >= 8


def test_datagrams_are_joined_across_bursts(read):
    csi, notes = channel(5, 3, 64), Notes()
    payloads = [nexmon_payload(csi[n, core], n, core=core) for n in range(5) for core in range(3)]
    bursts = [[(1000 + n / 1000, payload)] for n, payload in enumerate(payloads)]
    bursts[4:4] = [[], [(1000.003, b"hello"), (1000.003, b"\x11\x11")]]
    assert_same(list(decode_datagrams(bursts, notes)), ALICE, read(pcap(payloads)))
    assert len(notes.sentences()) == 2


def test_an_endless_stream_of_something_else_is_refused():
    with pytest.raises(InputError, match="not a CSI capture"):
        next(decode_bytes(iter(lambda: b"x" * 200_000, None), Notes()))
