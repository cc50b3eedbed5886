import io
import zipfile

import numpy as np
import pytest

from lodewave.formats.captures import read_capture, write_capture
from lodewave.inputs.capture import Capture
from lodewave_core import InputError
from tests.support.captures import channel

GOOD = {"csi": channel(5, 2, 3), "t_s": np.arange(5.0), "subcarrier_hz": np.array([-1e6, 1e6, 2e6])}


def npz(**changes):
    content = io.BytesIO()
    np.savez(content, **{name: array for name, array in (GOOD | changes).items() if array is not None})
    return content.getvalue()


def with_member(content, compression=zipfile.ZIP_STORED):
    stream = io.BytesIO(npz(csi=None))
    with zipfile.ZipFile(stream, "a", compression) as archive:
        archive.writestr("csi.npy", content)
    return stream.getvalue()


def npy_header(shape):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return stream.getvalue()


@pytest.mark.parametrize("csi", [GOOD["csi"], np.abs(GOOD["csi"]).astype(np.float32)])
def test_a_written_capture_reads_back_the_same(tmp_path, csi):
    write_capture(tmp_path / "a.npz", Capture(csi, GOOD["t_s"], GOOD["subcarrier_hz"], 5.2e9, True, (3, 1)))
    capture = read_capture(tmp_path / "a.npz")
    assert np.array_equal(capture.csi, csi)
    assert capture.csi.dtype == csi.dtype
    assert (capture.carrier_hz, capture.time_reference, capture.antenna_numbers) == (5.2e9, True, (3, 1))
    assert np.array_equal(np.load(tmp_path / "a.npz")["csi"], csi)
    assert [path.name for path in tmp_path.iterdir()] == ["a.npz"]


def test_arrays_in_any_order_are_sorted(read):
    backwards = np.asfortranarray(GOOD["csi"][::-1, :, ::-1]).astype(">c16")
    capture = read(npz(csi=backwards, t_s=GOOD["t_s"][::-1, None], subcarrier_hz=GOOD["subcarrier_hz"][::-1]))
    assert np.array_equal(capture.csi, GOOD["csi"])
    assert "sorted" in capture.warnings[0]


def test_null_carriers_and_spoilt_packets_are_left_out(read):
    csi = GOOD["csi"].copy()
    csi[:, :, 1], csi[3, 0, 0] = 0, np.nan
    capture = read(npz(csi=csi))
    assert np.array_equal(capture.csi, csi[[0, 1, 2, 4]][..., [0, 2]])
    assert len(capture.warnings) == 2


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"t_s": None}, "no array named t_s"),
        ({"csi": np.ones((5, 3))}, "packets × antennas × subcarriers"),
        ({"csi": np.zeros((5, 2, 3))}, "nothing but zeros"),
        ({"t_s": np.arange(4)}, "t_s must hold 5 values"),
        ({"t_s": np.array(list("abcde"))}, "t_s must hold numbers"),
        ({"subcarrier_hz": [1, 1, 2]}, "same offset twice"),
        ({"carrier_hz": 5.2}, "carrier"),
    ],
)
def test_wrong_arrays_are_named(read, changes, cause):
    with pytest.raises(InputError, match=cause):
        read(npz(**changes))


def test_pickles_are_never_loaded(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    assert read(npz(notes=np.array(Trap()))).csi.shape == (5, 2, 3)
    with pytest.raises(InputError, match="Python objects"):
        read(npz(carrier_hz=np.array(Trap())))
    assert not (tmp_path / "sprung").exists()


def test_sizes_are_checked_before_anything_is_unpacked(read):
    with pytest.raises(InputError, match="fewer values than its shape"):
        read(with_member(npy_header((10**12, 2, 3))))
    with pytest.raises(InputError, match="expands to over"):
        read(with_member(npy_header((1_500_000, 2, 3)) + bytes(72 * 10**6), zipfile.ZIP_DEFLATED))
    with pytest.raises(InputError, match="not compressed as NumPy does it"):
        read(with_member(npy_header((5, 2, 3)) + bytes(240), zipfile.ZIP_BZIP2))
