"""The backup file: a ZIP of `manifest.json`, `tables/NAME.jsonl` and `files/KEY`. See docs/backups.md."""

import json
import lzma
import os
import re
import tempfile
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import IO

from pydantic import TypeAdapter

from lodewave.store.files import sync_folder
from lodewave_core import InputError

FORMAT, VERSION = "lodewave-backup", 1
CHUNK_BYTES = 2**20

_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 256 * 2**20
_KEY = re.compile(r"(uploads|jobs)(/[\w-][\w.-]*)+", re.ASCII)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    ValueError,
)


@dataclass(frozen=True)
class TableEntry:
    columns: list[str]
    rows: int


@dataclass(frozen=True)
class Manifest:
    """`revision` is the database's last migration. `missing_files` were not in the store to be copied."""

    lodewave: str
    revision: str
    created_at: datetime
    tables: dict[str, TableEntry]
    files: list[str]
    missing_files: list[str]
    format: str = FORMAT
    version: int = VERSION


_AS_JSON = TypeAdapter(Manifest)


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def table(self, name: str) -> IO[bytes]:
        return self._member(f"tables/{name}.jsonl")

    def file(self, key: str) -> IO[bytes]:
        return self._member(f"files/{key}")

    def finish(self, manifest: Manifest) -> Manifest:
        self._archive.writestr(zipfile.ZipInfo(_MANIFEST, time.localtime()[:6]), _AS_JSON.dump_json(manifest))
        return manifest

    def _member(self, name: str) -> IO[bytes]:
        return self._archive.open(name, "w", force_zip64=True)


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """The file appears whole and on disk, or not at all. Only its owner can read it."""
    handle, draft = tempfile.mkstemp(".partial", f"{path.name}.", path.parent)
    try:
        with os.fdopen(handle, "wb") as stream:
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                yield Writer(archive)
            stream.flush()
            os.fsync(handle)
        Path(draft).replace(path)
        sync_folder(path.parent)
    finally:
        Path(draft).unlink(missing_ok=True)


class Reader:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.path, self._archive = path, archive
        try:
            with archive.open(_MANIFEST) as stream:
                plain = json.loads(stream.read(_MAX_MANIFEST_BYTES))
            if not isinstance(plain, dict) or plain.get("format") != FORMAT:
                raise _foreign(path)
            if plain["version"] == VERSION:
                self.manifest = _AS_JSON.validate_python(plain)
        except _DAMAGE as error:
            raise _foreign(path) from error
        if plain["version"] != VERSION:
            raise self.too_new()

    def table(self, name: str) -> IO[bytes]:
        return self._archive.open(f"tables/{name}.jsonl")

    def file(self, key: str) -> IO[bytes]:
        return self._archive.open(f"files/{key}")

    def verify(self) -> None:
        """Reads all of it, which checks each member's CRC."""
        if not all(map(_KEY.fullmatch, self.manifest.files)):
            raise self.damaged("it names a file outside the store")
        for open_member, names in ((self.table, self.manifest.tables), (self.file, self.manifest.files)):
            for name in names:
                try:
                    with open_member(name) as stream:
                        lines = sum(one.count(b"\n") for one in iter(lambda: stream.read(CHUNK_BYTES), b""))
                except _DAMAGE as error:
                    raise self.damaged(f"{name} is missing or fails its checksum") from error
                if (entry := self.manifest.tables.get(name)) and entry.rows != lines:
                    raise self.damaged(f"{name} has {lines:,} rows, not {entry.rows:,}")

    def damaged(self, how: str) -> InputError:
        return InputError(f"{self.path} is damaged: {how}")

    def too_new(self) -> InputError:
        return InputError(f"{self.path} is from a newer Lodewave; upgrade to restore it")


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    with path.open("rb") as stream:
        try:
            archive = zipfile.ZipFile(stream)
        except _DAMAGE as error:
            raise _foreign(path) from error
        yield Reader(path, archive)


def _foreign(path: Path) -> InputError:
    return InputError(f"{path} is not a Lodewave backup, or is damaged or cut short")
