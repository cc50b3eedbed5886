"""Each card's own layout, on files built from known values."""

import numpy as np
import pytest

from benchmarks.capture_references import card_values
from lodewave.formats.captures import open_capture
from lodewave_core import InputError
from tests.support.captures import atheros_record, channel, esp32_row, intel_record, nexmon_payload, pcap

TONES_20 = [*range(-28, 0), *range(1, 29)]


def test_intel_antennas_are_put_in_order_packet_by_packet(saved):
    csi, orders = channel(3, 3, 1, 30), [(0, 1, 2), (2, 0, 1), (1, 0, 2)]
    records = [intel_record(csi[n, list(order)], n, antennas=order) for n, order in enumerate(orders)]
    assert np.array_equal(card_values(saved(*records)), csi[:, :, 0])


def test_streams_may_change_within_a_file(saved):
    csi = channel(6, 3, 2, 30)
    path = saved(*(intel_record(csi[n, :, : 1 + n % 2], 1000 * n) for n in range(6)))
    assert np.array_equal(card_values(path), csi[:, :, 0])
    assert np.array_equal(card_values(path, 1), csi[1::2, :, 1])
    assert "number of streams changes" in open_capture(path).warnings[0]
    assert "without stream 1, left out: 3" in open_capture(path, stream=1).warnings[0]
    with pytest.raises(InputError, match="no packet has stream 2"):
        open_capture(path, stream=2)


def test_gain_control_is_taken_out(read):
    csi = channel(1, 3, 1, 30)[0]
    capture = read(intel_record(csi, 0, agc=30), intel_record(csi, 1000, agc=50))
    assert np.allclose(capture.csi[0], 10 * capture.csi[1])


def test_an_unknown_intel_driver_is_refused_with_the_cause(read):
    with pytest.raises(InputError, match="modified driver, whose records are 6 bytes longer"):
        read(*(intel_record(csi, 0, extra=bytes(6)) for csi in channel(5, 3, 1, 30)))


@pytest.mark.parametrize(("order", "marker"), [("<", b""), ("<", b"\0"), (">", b""), (">", b"\xff")])
@pytest.mark.parametrize(("tones", "carrier_hz"), [(56, 5180e6), (114, 5190e6)])
def test_atheros_in_either_byte_order(saved, order, marker, tones, carrier_hz):
    csi = 7 * channel(3, 3, 2, tones)
    path = saved(marker, *(atheros_record(one, 1000 * n, order=order) for n, one in enumerate(csi)))
    assert np.array_equal(card_values(path, 1), csi[:, :, 1])
    assert (open_capture(path).layout.carrier_hz, open_capture(path).warnings) == (carrier_hz, ())


@pytest.mark.parametrize(
    "container",
    [
        {},
        {"order": ">"},
        {"next_generation": True},
        {"next_generation": True, "order": ">"},
        {"link_type": 113},
    ],
)
def test_nexmon_cores_become_packets(saved, container):
    csi = channel(4, 2, 64)
    payloads = [nexmon_payload(csi[n, at], n, core=core) for n in range(4) for at, core in enumerate((0, 3))]
    path = saved(pcap([b"other traffic", *payloads], **container))
    assert np.array_equal(card_values(path), csi[..., TONES_20])
    capture = open_capture(path).read()
    assert capture.antenna_numbers == (0, 3)
    assert np.array_equal(capture.subcarrier_hz, np.array(TONES_20) * 312_500)
    assert np.allclose(capture.t_s - 1000, [0.001, 0.003, 0.005, 0.007])


def test_a_lost_core_costs_only_its_packet(saved):
    csi = channel(8, 2, 64)
    payloads = [nexmon_payload(csi[n, core], n, core=core) for n in range(8) for core in (0, 1)]
    path = saved(pcap(payloads[:5] + payloads[6:]))
    assert np.array_equal(card_values(path), np.delete(csi, 2, axis=0)[..., TONES_20])
    assert "left out: 1" in open_capture(path).warnings[0]


def test_an_unknown_nexmon_chip_number_does_not_matter(saved):
    csi = channel(3, 1, 64)
    path = saved(pcap([nexmon_payload(one[0], n, chip=0xBEEF) for n, one in enumerate(csi)]))
    assert np.array_equal(card_values(path), csi[..., TONES_20])


def test_an_unknown_nexmon_header_is_refused_with_the_cause(read):
    with pytest.raises(InputError, match="size that no known Nexmon firmware writes, left out: 3"):
        read(pcap([nexmon_payload(bins, n, extra=bytes(10)) for n, bins in enumerate(channel(3, 64))]))


def test_an_unknown_nexmon_packing_is_refused_with_the_cause(read):
    noise = np.random.default_rng(0).integers(-(2**15), 2**15, (3, 64, 2)) @ [1, 1j]
    with pytest.raises(InputError, match="packed as no known chip"):
        read(pcap([nexmon_payload(bins, n) for n, bins in enumerate(noise)]))


def test_ordinary_packet_captures_are_refused(read):
    with pytest.raises(InputError, match="no readable CSI"):
        read(pcap([b"other traffic"] * 3))
    with pytest.raises(InputError, match="link type 127"):
        read(pcap([b"a frame"], link_type=127))


def test_esp32_rows_are_picked_out_of_serial_garbage(saved):
    rows = [esp32_row(bins, 1000 * n) for n, bins in enumerate(channel(9, 64))]
    clean = card_values(saved(*rows))
    path = saved(
        b"\xff\x00\x80ets Jun  8 2016\r\n\x1b[0;32mI (312) wifi: mode : sta\x1b[0m\n",
        rows[0],
        rows[1][:200] + rows[2],
        rows[3][:150] + rows[3][170:],
        b"[12:00:01.250] " + rows[4],
        b"x" * 700_000 + b"\n",
        rows[5][:300] + b"\xfe" + rows[5][301:],
        rows[6].replace(b"\n", b"\r\n"),
        rows[7],
        rows[8][:-30],
    )
    assert np.array_equal(card_values(path), clean[[0, 2, 4, 6, 7]])
    assert "rows that are cut off or damaged, left out: 4" in open_capture(path).warnings


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace(",2000,", ',"2,000",').encode(),
        lambda text: text.replace(",", ";").encode(),
        lambda text: text.replace(",", "\t").replace("\n", "\r").encode(),
        lambda text: ('"' + text.replace(",", '","').replace("\n", '"\n"')[:-1]).encode(),
    ],
)
def test_esp32_text_as_people_save_it(read, resave):
    content = b"".join(esp32_row(bins, 1000 * n) for n, bins in enumerate(channel(4, 64)))
    assert np.array_equal(read(resave(content.decode())).csi, read(content).csi)
