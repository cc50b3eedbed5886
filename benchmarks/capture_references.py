"""What other readers make of the sample captures, as `csi[packet, antenna, subcarrier]` of one stream.

csiread and the tools' MATLAB readers are used wherever they can read the file. For the rest there is a plain
loop over the records, which shares no code with the product.
"""

import re
import struct
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import csiread
import numpy as np
import scipy.io
from numpy.typing import NDArray

from lodewave.formats.captures import open_capture

Array = NDArray[Any]
SPACING_HZ = 312_500


@dataclass(frozen=True)
class Reference:
    """`expected` takes the file, a stream, and the numbers of the subcarriers that the product gave.

    It gives NaN where the source has no value.
    """

    file: str
    source: str
    expected: Callable[[Path, int, Array], Array]


def card_values(path: Path, stream: int = 0, sender: str | None = None) -> Array:
    """What `lodewave convert` writes as `csi`."""
    return np.concatenate([piece.csi for piece in open_capture(path, stream=stream, sender=sender).pieces()])


def differences(folder: Path, reference: Reference) -> tuple[int, int]:
    """How many values were compared, over all streams, and how many of them differ."""
    path, compared, different = folder / reference.file, 0, 0
    for stream in range(open_capture(path).streams):
        tones = np.array(open_capture(path, stream=stream).layout.subcarrier_hz) / SPACING_HZ
        ours, theirs = card_values(path, stream), reference.expected(path, stream, tones)
        if reference.file.endswith("43455c0.pcap") and reference.source == "MATLAB":
            ours = ours[[len(frame) == 1084 for frame in _frames(path)]]
        known = ~np.isnan(theirs)
        compared += int(known.sum())
        different += int((known & (ours != theirs) if ours.shape == theirs.shape else known).sum())
    return compared, different


def intel(path: Path, stream: int, tones: Array) -> Array:
    reader = csiread.Intel(str(path), 3, 3, if_report=False)
    reader.read()
    return np.array(reader.csi[reader.Ntx > stream, :, :, stream].swapaxes(1, 2))


def _intel_matlab(path: Path, stream: int, tones: Array) -> Array:
    packets = [record["csi"][0, 0] for record in _matlab(path)["csi"][:, 0]]
    return np.array([csi[stream] for csi in packets if len(csi) > stream])


def _wsr(path: Path, stream: int, tones: Array) -> Array:
    content, standard, at = path.read_bytes(), b"", 0
    while at + (size := 2 + int.from_bytes(content[at : at + 2])) <= len(content):
        standard += (size - 20).to_bytes(2) + content[at + 2 : at + 23] + content[at + 41 : at + size]
        at += size
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "standard.dat")).write_bytes(standard)
        return intel(copy, stream, tones)


def _atheros(order: str, path: Path, stream: int, tones: Array) -> Array:
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "unmarked.dat")).write_bytes(path.read_bytes().removeprefix(b"\xff"))
        reader = csiread.Atheros(str(copy), 3, 2, if_report=False)
        reader.read(endian=order)
    # csiread takes the stream to change fastest. The tool's own reader and the chains' gains say the chain.
    return np.array(reader.csi.reshape(-1, 56, 2, 3)[:, :, stream].swapaxes(1, 2))


def _frames(path: Path) -> Iterator[bytes]:
    content, at = path.read_bytes(), 24
    while at < len(content):
        (size,) = struct.unpack_from("<I", content, at + 8)
        yield content[at + 16 : (at := at + 16 + size)]


def _nexmon_records(chip: str, width_mhz: int, path: Path) -> Array:
    """csiread is given records of the standard size, since it loses its place after a longer one."""
    size = 60 + width_mhz * 64 // 5
    records = [struct.pack("<8xII", size, size) + frame[:size] for frame in _frames(path)]
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "standard.pcap")).write_bytes(b"".join([path.read_bytes()[:24], *records]))
        reader = csiread.Nexmon(str(copy), chip, width_mhz, if_report=False)
        reader.read()
    return np.array(reader.csi)


def _joined(records: Array, cores: int, streams: int, stream: int, tones: Array) -> Array:
    """Of records that come core by core, and stream by stream within each."""
    return records.reshape(-1, cores, streams, records.shape[1])[:, :, stream][..., tones.astype(int)]


def _nexmon(
    chip: str, width_mhz: int, cores: int, streams: int, path: Path, stream: int, tones: Array
) -> Array:
    return _joined(_nexmon_records(chip, width_mhz, path), cores, streams, stream, tones)


def _nexmon_matlab(cores: int, streams: int, path: Path, stream: int, tones: Array) -> Array:
    records = _matlab(path)["csi_buff"]
    return _joined(records[records.any(axis=1)], cores, streams, stream, tones)


def _matlab(path: Path) -> Any:
    return scipy.io.loadmat(path.parents[1] / "matlab-reference" / f"{path.stem}.mat")


def _esp32(count: int, place: Callable[[Array], Array], path: Path, stream: int, tones: Array) -> Array:
    lists = re.findall(r"\[([-\d, ]+)\]", path.read_text())
    rows = [list(map(int, text.replace(",", " ").split())) for text in lists]
    values = np.array([row for row in rows if len(row) == count])
    return np.array((values[:, 1::2] + 1j * values[:, 0::2])[:, None, place(tones.astype(int))])


def _esp32_csiread(path: Path, stream: int, tones: Array) -> Array:
    reader = csiread.ESP32(str(path), if_report=False)
    reader.read()
    return np.array(reader.csi[:, None, tones.astype(int) + 32])


def _feitcsi(path: Path, stream: int, tones: Array) -> Array:
    """The file lists pilots too. They are the subcarriers missing from `tones`, bar the nulls at a centre."""
    content, packets, at = path.read_bytes(), [], 0
    while at < len(content):
        (size,) = struct.unpack_from("<I", content, at)
        parts = np.frombuffer(content, "<i2", size // 2, at + 272)
        packets.append((parts[1::2] + 1j * parts[0::2]).reshape(2, -1))
        at += 272 + size
    numbers = np.rint(tones / np.diff(tones).min()).astype(int)
    single_gaps = numbers[:-1][np.diff(numbers) == 2] + 1
    listed = np.union1d(numbers, single_gaps[single_gaps != 0])
    places = np.searchsorted(listed, numbers)
    filler = packets[0].shape[1] - len(listed)
    return np.array(packets)[..., places + filler * (places >= (242 if filler == 14 else 996))]


def _picoscenes(path: Path, stream: int, tones: Array) -> Array:
    reader = csiread.Picoscenes(str(path), {"CSI": (56, 3, 3)}, if_report=False)
    reader.read()
    frames, source = reader.raw, open_capture(path)
    frames = frames[[bytes(mac).hex(":") == source.sender for mac in frames["StandardHeader"]["Addr2"]]]
    info, csi = frames["CSI"]["Info"], frames["CSI"]["CSI"]
    csi = csi[..., stream].swapaxes(1, 2)[:, : source.shape[1]]
    if source.layout.chip == "AX200":
        # csiread swaps the parts, and drops the pilots' neighbours instead of the pilots. Its list of
        # subcarriers says which, but for the first antenna only.
        theirs = frames["CSI"]["SubcarrierIndex"][0, :52]
        listed = np.isin(tones, theirs) & np.array([[True], [False]])
        return np.where(listed, 1j * csi[..., np.searchsorted(theirs, tones)].conj(), np.nan)
    permutation = np.bincount(info["ANTSEL"]).argmax()
    kept = (info["ANTSEL"] == permutation) & (info["NumRx"] == source.shape[1]) & (info["NumTx"] > stream)
    antennas = permutation >> 2 * np.arange(source.shape[1]) & 3
    return np.array(csi[kept][:, np.argsort(antennas, kind="stable"), : len(tones)])


_FEITCSI = [f"{mode}{width}_5500" for mode in ("VHT", "HESU") for width in (20, 40, 80, 160)]
_LOOP = "plain loop"
REFERENCES = [
    *(
        Reference(f"intel5300/{name}.dat", "csiread", intel)
        for name in ("example", "log.all_csi.6.7.6", "sample_0x1_ap", "sample_0x5_64_3000")
    ),
    Reference("intel5300/example.dat", "MATLAB", _intel_matlab),
    Reference("intel5300/log.all_csi.6.7.6.dat", "MATLAB", _intel_matlab),
    Reference("intel5300/wsr_extended_header.dat", "csiread, extra bytes cut", _wsr),
    Reference("atheros/ath_csi_1.dat", "csiread, regrouped", partial(_atheros, "little")),
    Reference("atheros/sample_bigEndian.dat", "csiread, regrouped", partial(_atheros, "big")),
    Reference("nexmon/example_4339.pcap", "csiread", partial(_nexmon, "4339", 80, 1, 3)),
    Reference("nexmon/example_43455c0.pcap", "csiread", partial(_nexmon, "43455c0", 80, 1, 1)),
    Reference("nexmon/example_43455c0.pcap", "MATLAB", partial(_nexmon_matlab, 1, 1)),
    Reference("nexmon/40mhz_1600085286.pcap", "csiread", partial(_nexmon, "43455c0", 40, 1, 1)),
    Reference("nexmon/example_4358.pcap", "csiread", partial(_nexmon, "4358", 80, 2, 2)),
    Reference("nexmon/example_4358.pcap", "MATLAB", partial(_nexmon_matlab, 2, 2)),
    Reference("nexmon/example_4366c0.pcap", "csiread", partial(_nexmon, "4366c0", 80, 1, 1)),
    Reference("nexmon/example_4366c0.pcap", "MATLAB", partial(_nexmon_matlab, 1, 1)),
    Reference(
        "nexmon/ubilocate_4ss_trace4.pcap", "csiread, extra bytes cut", partial(_nexmon, "4366c0", 80, 4, 4)
    ),
    Reference("esp32/example_csi.csv", "csiread", _esp32_csiread),
    Reference("esp32/example_data.csv", _LOOP, partial(_esp32, 128, lambda tones: tones % 64)),
    Reference("esp32/example_100hz_pitraffic.csv", _LOOP, partial(_esp32, 128, lambda tones: tones % 64)),
    Reference("esp32/csi_data.csv", _LOOP, partial(_esp32, 384, lambda tones: 64 + tones % 128)),
    Reference("esp32/readme_excerpt_15col.csv", _LOOP, partial(_esp32, 256, lambda tones: tones + 64)),
    *(Reference(f"feitcsi/{name}.csi", _LOOP, _feitcsi) for name in ("HT20_2452", "HT40_2452", *_FEITCSI)),
    Reference("picoscenes/rx_by_qca9300.csi", "csiread", _picoscenes),
    Reference("picoscenes/picoscenes_iwl5300_example.csi", "csiread, permuted", _picoscenes),
    Reference("picoscenes/picoscenes_ax200_example.csi", "csiread, parts swapped", _picoscenes),
]
