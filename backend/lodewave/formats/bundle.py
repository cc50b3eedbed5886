"""A path as the files it stands for: itself, or what is in a folder or a zip archive."""

import io
import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path, PurePosixPath
from typing import IO

from lodewave.formats.zip_listing import require_short_listing
from lodewave_core.errors import InputError
from lodewave_core.tables import column_name
from lodewave_core.text import MAX_BYTES, TextFile

_MAX_FILES = 200
# Sensor Logger keeps one picture per frame.
_MEDIA_FOLDER = "Camera"
_ZIP_ERRORS = (zipfile.BadZipFile, OSError, EOFError, RuntimeError, ValueError, OverflowError, struct.error)


@contextmanager
def open_files(path: str | Path) -> Iterator[list[TextFile]]:
    if _is_folder(path):
        yield _folder_files(Path(path))
        return
    file = TextFile.at(path)
    if not next(file.blocks(), b"").startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield [file]
        return
    with _zip_stream(file) as stream:
        try:
            require_short_listing(stream)
            archive = zipfile.ZipFile(stream)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        except _ZIP_ERRORS as error:
            raise InputError(f"{path}: the zip archive is damaged or incomplete ({error})") from None
        with archive:
            yield _zip_files(file, archive)


def stem_of(file: TextFile) -> str:
    """`total_acceleration` for `walk/Total Acceleration.csv.gz`."""
    return column_name(Path(file.name).name.split(".")[0])


def _is_folder(path: str | Path) -> bool:
    try:
        return bool(str(path)) and Path(path).is_dir()
    except OSError:
        return False


def _is_litter(parts: tuple[str, ...]) -> bool:
    return any(part.startswith(".") or part in ("__MACOSX", _MEDIA_FOLDER) for part in parts)


def _folder_files(folder: Path) -> list[TextFile]:
    try:
        entries = chain(folder.iterdir(), folder.glob("*/*"), folder.glob("*/*/*"))
        wanted = (
            path for path in entries if not _is_litter(path.relative_to(folder).parts) and path.is_file()
        )
        paths = sorted(islice(wanted, _MAX_FILES + 1))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    _check_count(str(folder), len(paths))
    return [TextFile.at(path) for path in paths]


def _zip_stream(file: TextFile) -> IO[bytes]:
    stream = file.open_bytes()
    if stream.read(2) == b"PK":
        return stream
    stream.close()
    return io.BytesIO(b"".join(file.blocks()))


def _zip_files(file: TextFile, archive: zipfile.ZipFile) -> list[TextFile]:
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError(f"{file.name}: is a spreadsheet or document; save or export it as CSV")
    named = {member.filename.replace("\\", "/"): member for member in archive.infolist()}
    names = sorted(name for name in named if name[-1:] != "/" and not _is_litter(PurePosixPath(name).parts))
    _check_count(file.name, len(names))
    if sum(named[name].file_size for name in names) > 2 * MAX_BYTES:
        raise InputError(f"{file.name}: unpacks to more than the limit of {2 * MAX_BYTES // 2**20} MiB")
    return [
        TextFile(
            f"{file.name}/{name if name.isprintable() else ascii(name)}",
            partial(_open_member, file.name, archive, named[name]),
            min(named[name].compress_size, file.stored_bytes),
        )
        for name in names
    ]


def _open_member(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise InputError(f"{name}: the zip archive has a password; unpack it first")
    # zipfile expands the other methods without any bound on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{name}: the zip archive uses an unusual compression method; unpack it first")
    try:
        return archive.open(member)
    except _ZIP_ERRORS as error:
        raise InputError(f"{name}: the zip archive is damaged ({str(error)[:80]})") from None


def _check_count(name: str, count: int) -> None:
    if count > _MAX_FILES:
        raise InputError(f"{name}: holds more than {_MAX_FILES} files; name one walk's file or folder")
