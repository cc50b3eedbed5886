"""The arrays of an .npz, read whole or by rows, with their sizes checked before anything is allocated."""

import math
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from lodewave.formats.captures.source import allowed_bytes, expands_too_far
from lodewave.formats.zip_listing import require_short_listing
from lodewave_core import InputError

MAX_WHOLE_BYTES = 2**30
_BYTES_AT_ONCE = 2**21
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, tokenize.TokenError)
_BAD_HEADER = (ValueError, SyntaxError, TypeError, OverflowError)


@dataclass(frozen=True, slots=True)
class Member:
    """An array that has not been read yet."""

    archive: zipfile.ZipFile
    name: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    fortran_order: bool

    def whole(self) -> NDArray[Any]:
        size = math.prod(self.shape) * self.dtype.itemsize
        if size > MAX_WHOLE_BYTES:
            raise InputError(
                f"{self.name} must be loaded whole and is over the limit of {MAX_WHOLE_BYTES // 2**20} MiB "
                "for that; save the packets in order of time, as a C-ordered array"
            )
        with self._opened() as stream:
            return self._read(stream, self.shape, "F" if self.fortran_order else "C")

    def by_rows(self, count: int) -> Iterator[NDArray[Any]]:
        if self.fortran_order:
            yield from np.split(self.whole(), range(count, self.shape[0], count))
            return
        with self._opened() as stream:
            for done in range(0, self.shape[0], count):
                yield self._read(stream, (min(count, self.shape[0] - done), *self.shape[1:]), "C")

    def rows_per_chunk(self) -> int:
        return _BYTES_AT_ONCE // (math.prod(self.shape[1:]) * self.dtype.itemsize) + 1

    def _read(self, stream: IO[bytes], shape: tuple[int, ...], order: Any) -> NDArray[Any]:
        content = stream.read(math.prod(shape) * self.dtype.itemsize)
        return np.frombuffer(content, self.dtype).reshape(shape, order=order)

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        with _reporting_damage(), self.archive.open(self.name + ".npy") as stream:
            _header(stream)
            yield stream


def open_archive(stream: IO[bytes]) -> zipfile.ZipFile:
    require_short_listing(stream)
    with _reporting_damage():
        return zipfile.ZipFile(stream)


def find_member(archive: zipfile.ZipFile, name: str, stored_bytes: int) -> Member | None:
    if name + ".npy" not in archive.namelist():
        return None
    entry = archive.getinfo(name + ".npy")
    # zipfile puts no bound on what one read of bzip2 or LZMA expands to. NumPy writes neither.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{name} is not compressed as NumPy does it; save it with savez or savez_compressed")
    size = entry.file_size
    if size > allowed_bytes(stored_bytes):
        raise expands_too_far()
    with _reporting_damage(), archive.open(name + ".npy") as stream:
        shape, fortran_order, dtype = _header(stream)
    if dtype.hasobject:
        raise InputError(
            f"{name} holds Python objects, which are never loaded; save numbers, or leave it out"
        )
    if dtype.kind not in "biufc":
        raise InputError(f"{name} must hold numbers, not {dtype.name}")
    if (
        min(shape, default=0) < 0
        or math.prod(max(count, 1) for count in shape) * dtype.itemsize > size + 2**20
    ):
        raise InputError(f"{name} has fewer values than its shape {shape} says")
    return Member(archive, name, shape, dtype, fortran_order)


def _header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    read = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    with warnings.catch_warnings(action="ignore"):
        return read(stream)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE + _BAD_HEADER as error:
        raise InputError(f"is a damaged or unfinished .npz ({str(error)[:80]})") from None
