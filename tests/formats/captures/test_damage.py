"""What befalls the files of every card."""

import gzip
import tracemalloc

import numpy as np
import pytest

from benchmarks.capture_references import card_values
from lodewave.formats.captures import capture_file, convert_capture, open_capture, read_capture
from lodewave_core import InputError
from tests.support.captures import ALICE, BOB, FORMATS, records_of

TIMES = range(0, 20_000, 1000)
every_format = pytest.mark.parametrize("format_name", FORMATS)


@every_format
def test_a_file_cut_anywhere_keeps_its_whole_records(saved, format_name):
    header, records = records_of(format_name, TIMES)
    whole = card_values(saved(header, *records))
    for kept in range(12, len(records[-1]) - 2, 37):
        path = saved(header, *records[:-1], records[-1][:kept])
        assert np.array_equal(card_values(path), whole[:-1])
        assert len(open_capture(path).warnings) == 1


@every_format
def test_a_record_cut_within_the_file_costs_only_itself(saved, format_name):
    header, records = records_of(format_name, range(150))
    whole = card_values(saved(header, *records))
    for place in (7, 148):
        path = saved(header, *records[:place], records[place][:-100], *records[place + 1 :])
        assert np.array_equal(card_values(path), np.delete(whole, place, axis=0))
        assert open_capture(path).warnings


@every_format
def test_garbage_inside_a_record_is_never_taken_for_csi(saved, format_name):
    header, records = records_of(format_name, TIMES)
    whole = card_values(saved(header, *records))
    records[7] = records[7][:-100] + np.random.default_rng(0).bytes(300) + b"\n"
    assert np.array_equal(card_values(saved(header, *records)), np.delete(whole, 7, axis=0))


@pytest.mark.parametrize("format_name", ["intel5300", "atheros", "esp32", "feitcsi"])
def test_a_clock_of_32_bits_is_unwrapped(read, format_name):
    _, records = records_of(format_name, [(2**32 - 5500 + time) % 2**32 for time in TIMES])
    capture = read(*records)
    assert np.allclose(np.diff(capture.t_s), 0.001)
    assert capture.warnings == ()


def test_one_wrong_time_and_a_restart_are_mended_and_reported(read):
    times = [50_000, 51_000, 9_000_000, 53_000, 54_000, 55_000, 0, 1000, 2000]
    capture = read(*records_of("intel5300", times)[1])
    assert np.allclose(np.diff(capture.t_s), 0.001)
    assert len(capture.warnings) == 2


@every_format
def test_packets_are_chosen_by_sender(saved, format_name):
    senders = [BOB if n % 4 == 0 else ALICE for n in range(20)]
    header, records = records_of(format_name, TIMES)
    whole = card_values(saved(header, *records))
    header, records = records_of(format_name, TIMES, senders)
    path = saved(header, *records)
    busiest = open_capture(path)
    assert (busiest.sender, busiest.senders) == (ALICE, {ALICE: 15, BOB: 5})
    assert BOB in busiest.warnings[0]
    assert np.array_equal(card_values(path, sender=BOB.upper().replace(":", "-")), whole[::4])
    with pytest.raises(InputError, match=f"no packets from 00:00:00:00:00:01; the file has {ALICE}"):
        open_capture(path, sender="00:00:00:00:00:01")


@every_format
def test_gzip_is_unpacked(read, format_name):
    header, records = records_of(format_name, TIMES)
    assert np.array_equal(read(gzip.compress(b"".join([header, *records]))).csi, read(header, *records).csi)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (bytes(100_000), "not a CSI capture"),
        (np.random.default_rng(0).bytes(2_000_000), "not a CSI capture"),
        (b"t_s,sensor,x,y,z\n0,accel,0,0,9.8\n", "not a CSI capture"),
        (b"CSI_DATA,1,2,3\n", "no readable CSI"),
        (b"\xd4\xc3\xb2\xa1", "ends inside its header"),
        (b"\x1f\x8b" + bytes(50), "compressed data is damaged"),
        (b"PK\x03\x04" + bytes(50), "damaged or unfinished"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_capture_is_refused_by_name(read, content, cause):
    with pytest.raises(InputError, match=f"capture: .*{cause}"):
        read(content)


def test_a_gzip_bomb_is_refused(read):
    with pytest.raises(InputError, match="expands to over"):
        read(gzip.compress(b"".join(records_of("intel5300", TIMES)[1])), gzip.compress(bytes(2**20)) * 100)


def test_a_capture_too_large_to_load_is_refused(read, monkeypatch):
    monkeypatch.setattr(capture_file, "MAX_VALUES_IN_MEMORY", 1000)
    with pytest.raises(InputError, match="1,800 values, over the limit"):
        read(*records_of("intel5300", TIMES)[1])


@pytest.mark.parametrize("format_name", ["atheros", "nexmon"])
def test_no_packet_is_lost_between_chunks_and_memory_is_bounded(saved, tmp_path, format_name):
    header, records = records_of(format_name, TIMES)
    short, peaks = card_values(saved(header, *records)), []
    for megabytes in (25, 75):
        copies = megabytes * 10**6 // sum(map(len, records))
        path = saved(header, b"".join(records) * copies)
        tracemalloc.start()
        convert_capture(open_capture(path), tmp_path / "out.npz")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert np.array_equal(np.load(tmp_path / "out.npz")["csi"], np.tile(short, (copies, 1, 1)))
    assert peaks[1] < 1.2 * peaks[0]


def mutated(content, rng):
    content = bytearray(content)
    for _ in range(rng.integers(1, 6)):
        # Headers are few bytes of a file and do the most harm, so the start is hit most often.
        at, size = int(len(content) * rng.uniform() ** 3), int(2 ** rng.uniform(0, 8))
        match rng.integers(5):
            case 0:
                content[at : at + 1] = rng.bytes(1)
            case 1:
                content[at : at + size] = rng.bytes(size)
            case 2:
                content[at : at + size % 8 + 1] = bytes([rng.choice([0, 1, 0x7F, 0xFF])]) * (size % 8 + 1)
            case 3:
                del content[at : at + size]
            case 4:
                content[at:at] = content[size : 2 * size]
    return bytes(content)


def assert_only_input_errors(saved, content, rounds, seed=0):
    rng, read_count = np.random.default_rng(seed), 0
    for _ in range(rounds):
        try:
            capture = read_capture(saved(mutated(content, rng)))
        except InputError:
            continue
        read_count += 1
        assert np.isfinite(capture.csi).all()
    return read_count


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "name",
    [
        "intel5300/log.all_csi.6.7.6.dat",
        "intel5300/wsr_extended_header.dat",
        "atheros/sample_bigEndian.dat",
        "nexmon/example_43455c0.pcap",
        "nexmon/example_4358.pcap",
        "nexmon/ubilocate_4ss_trace4.pcap",
        "esp32/example_csi.csv",
        "esp32/csi_data.csv",
        "esp32/readme_excerpt_15col.csv",
        "feitcsi/HT20_2452.csi",
        "picoscenes/rx_by_qca9300.csi",
        "picoscenes/picoscenes_ax200_example.csi",
        "picoscenes/picoscenes_iwl5300_example.csi",
    ],
)
def test_mutated_files_are_read_or_refused(saved, samples, name):
    assert assert_only_input_errors(saved, (samples / name).read_bytes()[:6000], 120) > 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_mutated_npz_files_are_read_or_refused(saved, tmp_path, save):
    save(tmp_path / "good.npz", csi=np.ones((4, 2, 3), complex), t_s=range(4), subcarrier_hz=[-1e6, 0, 1e6])
    assert assert_only_input_errors(saved, (tmp_path / "good.npz").read_bytes(), 300) < 300
