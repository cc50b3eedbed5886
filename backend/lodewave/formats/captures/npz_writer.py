"""Captures become .npz files, the same byte for byte each time, and never half written."""

import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import Layout
from lodewave.formats.captures.capture_file import CaptureFile
from lodewave.formats.captures.selection import Piece
from lodewave.inputs.capture import Capture
from lodewave_core import InputError


def write_capture(path: str | Path, capture: Capture) -> None:
    """Replaces the file, but only once the new one is complete."""
    layout = Layout(
        tuple(capture.subcarrier_hz.tolist()),
        capture.antenna_numbers,
        carrier_hz=capture.carrier_hz,
        time_reference=capture.time_reference,
    )
    _write(Path(path), layout, len(capture.t_s), [Piece(capture.t_s, capture.csi, None)])


def convert_capture(source: CaptureFile, path: str | Path) -> None:
    """As `write_capture`, piece by piece. It keeps the card's own numbers and their gain apart."""
    _write(Path(path), source.layout, source.shape[0], source.pieces())


def _write(path: Path, layout: Layout, packets: int, pieces: Iterable[Piece]) -> None:
    small: dict[str, Any] = {
        "subcarrier_hz": np.array(layout.subcarrier_hz, "<f8"),
        "antenna_numbers": np.array(layout.antennas, "<i8"),
        "time_reference": np.array(bool(layout.time_reference)),
    }
    if layout.carrier_hz is not None:
        small["carrier_hz"] = np.array(layout.carrier_hz, "<f8")
    with (
        _replacing(path) as stream,
        zipfile.ZipFile(stream, "w") as archive,
        # An archive is written one member at a time, so the other long arrays wait on disk.
        tempfile.TemporaryFile(dir=path.parent) as times,
        tempfile.TemporaryFile(dir=path.parent) as gains,
    ):
        with _member(archive, "csi") as csi:
            for number, piece in enumerate(pieces):
                for target, rows in ((csi, piece.csi), (times, piece.t_s), (gains, piece.gain)):
                    if rows is not None:
                        _append(target, rows, packets, first=number == 0)
        for name, waiting in (("t_s", times), ("gain", gains)):
            if waiting.tell():
                waiting.seek(0)
                with _member(archive, name) as member:
                    shutil.copyfileobj(waiting, member)
        for name, array in small.items():
            with _member(archive, name) as member:
                npy.write_array(member, array, allow_pickle=False)


def _member(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    entry = zipfile.ZipInfo(f"{name}.npy")
    entry.create_system = 3
    return archive.open(entry, "w", force_zip64=True)


def _append(target: IO[bytes], rows: NDArray[Any], packets: int, *, first: bool) -> None:
    if first:
        header = {"descr": rows.dtype.str, "fortran_order": False, "shape": (packets, *rows.shape[1:])}
        npy.write_array_header_1_0(target, header)
    target.write(np.ascontiguousarray(rows).reshape(-1).view(np.uint8).data)


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    unfinished = path.with_name(f".{path.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        with unfinished.open("xb") as stream:
            yield stream
        unfinished.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        if unfinished.exists():
            unfinished.unlink()
