import numpy as np
import pytest
import scipy.io

from benchmarks.capture_references import REFERENCES, card_values, differences, intel
from lodewave.formats.captures import convert_capture, open_capture, read_capture


@pytest.mark.parametrize("reference", REFERENCES, ids=lambda one: f"{one.file}-{one.source}")
def test_values_equal_the_reference(samples, reference):
    compared, different = differences(samples, reference)
    assert compared > 100
    assert different == 0


def test_every_sample_has_a_reference_and_is_told_by_its_content(samples):
    files = [path for path in samples.glob("*/*") if path.suffix not in (".mat", ".datstp")]
    assert {str(path.relative_to(samples)) for path in files} == {one.file for one in REFERENCES}
    for path in files:
        assert open_capture(path).format == path.parent.name


@pytest.mark.parametrize(
    ("name", "shape", "chip", "width_mhz", "carrier_mhz"),
    [
        ("nexmon/example_4339.pcap", (950, 1, 242), "4339", 80, 5210),
        ("nexmon/example_43455c0.pcap", (566, 1, 242), "43455c0", 80, 5210),
        ("nexmon/40mhz_1600085286.pcap", (81, 1, 114), "43455c0", 40, 5190),
        ("nexmon/example_4358.pcap", (1, 2, 242), "4358", 80, 5775),
        ("nexmon/ubilocate_4ss_trace4.pcap", (9, 4, 242), "4366c0", 80, 5775),
        ("atheros/sample_bigEndian.dat", (16, 3, 56), None, 20, 2462),
        ("esp32/csi_data.csv", (167, 1, 114), None, 40, 2452),
        ("picoscenes/rx_by_qca9300.csi", (1000, 3, 56), "QCA9300", 20, 5200),
    ],
)
def test_chip_and_channel_come_from_the_content(samples, name, shape, chip, width_mhz, carrier_mhz):
    source = open_capture(samples / name)
    assert (source.shape, source.layout.chip) == (shape, chip)
    assert (source.layout.bandwidth_mhz, source.layout.carrier_hz) == (width_mhz, carrier_mhz * 1e6)


def test_intel_recordings_with_changing_permutations_equal_csiread(data_dir):
    files = [*data_dir.glob("witraj-passive-3rx/*/los*"), *data_dir.glob("lgtm-uncalibrated/**/*dat--*")]
    assert len(files) == 25
    for path in files:
        assert np.array_equal(card_values(path), intel(path, 0, np.empty(0)))


def test_cores_are_joined_into_packets(data_dir):
    files = list(data_dir.glob("mutrack-aoa-3ap/**/*.pcap"))
    assert len(files) == 63
    for path in files:
        capture, records = read_capture(path), (path.stat().st_size - 24) / 332
        assert (capture.antenna_numbers, capture.carrier_hz) == ((0, 1, 3), 2.437e9)
        assert 0.97 * records <= 3 * len(capture.t_s) <= records


def test_levelled_intel_values_follow_the_tools_own_scaling(samples):
    capture = read_capture(samples / "intel5300/example.dat")
    scaled = scipy.io.loadmat(samples / "matlab-reference/example.mat")["csi_scaled"][:, 0]
    theirs = np.array([csi[0] for csi in scaled])
    ratios = (capture.csi * theirs.conj()).sum(axis=(1, 2)) / (np.abs(theirs) ** 2).sum(axis=(1, 2))
    assert np.allclose(capture.csi, ratios.real[:, None, None] * theirs, rtol=1e-4)


@pytest.mark.parametrize("name", ["ath_csi_1.dat", "sample_bigEndian.dat"])
def test_an_atheros_antennas_streams_share_its_gain_control(samples, name):
    first, second = (np.log((np.abs(card_values(samples / "atheros" / name, n)) ** 2).sum(2)) for n in (0, 1))
    assert np.corrcoef(first.T, second.T).diagonal(3).min() > 0.95


@pytest.mark.parametrize("name", ["feitcsi/HESU80_5500.csi", "feitcsi/VHT160_5500.csi", "esp32/csi_data.csv"])
def test_echoes_come_after_the_strongest_path(samples, name):
    capture = read_capture(samples / name)
    delays_s, hz = np.arange(-200, 200) * 4e-9, capture.subcarrier_hz
    tapered = capture.csi.reshape(-1, len(hz)) * np.blackman(len(hz))
    profiles = np.abs(tapered @ np.exp(2j * np.pi * hz[:, None] * delays_s)) ** 2
    profile = np.median([np.roll(one / one.max(), 200 - one.argmax()) for one in profiles], axis=0)
    assert profile[215:230].sum() > 1.5 * profile[171:186].sum()


def test_frames_of_an_ax_card_share_one_clock(samples):
    capture = read_capture(samples / "picoscenes/picoscenes_ax200_example.csi")
    assert not any("clock" in warning or "timestamps" in warning for warning in capture.warnings)


@pytest.mark.parametrize("name", ["intel5300/sample_0x1_ap.dat", "nexmon/example_4366c0.pcap"])
def test_a_converted_file_reads_as_the_original(samples, tmp_path, name):
    convert_capture(open_capture(samples / name), tmp_path / "out.npz")
    original, converted = read_capture(samples / name), read_capture(tmp_path / "out.npz")
    assert np.array_equal(converted.csi, original.csi)
    assert np.array_equal(converted.t_s, original.t_s)
    assert np.array_equal(np.load(tmp_path / "out.npz")["csi"], card_values(samples / name))
