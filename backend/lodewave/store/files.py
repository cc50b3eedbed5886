"""Where uploads and jobs' outputs are kept: a folder, or any store that fsspec reaches."""

import contextlib
import errno
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import fsspec
from fsspec.implementations.local import LocalFileSystem
from platformdirs import user_data_path

from lodewave.store.database import Database
from lodewave.store.urls import without_secrets
from lodewave_core.errors import InputError

_ABANDONED_S = 86_400


def default_folder(database: Database) -> Path:
    """Beside an SQLite database, and otherwise in the user's data folder."""
    url = database.engine.url
    if url.get_backend_name() == "sqlite" and url.database:
        return Path(url.database).parent / "files"
    return user_data_path("lodewave", appauthor=False) / "files"


def sync_folder(folder: Path) -> None:
    """A new name is on disk only once its folder is."""
    if sys.platform != "win32":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


class FileStore:
    """Keys are made of ids, never of what a user typed. Nothing is created until something is kept."""

    def __init__(self, url: str | Path) -> None:
        try:
            self._fs, self._root = fsspec.core.url_to_fs(str(url))
        except Exception as error:  # Each of fsspec's stores has errors of its own.
            raise InputError(f"cannot open the store for files: {without_secrets(str(error))}") from error
        if "memory" in self._fs.protocol:
            raise InputError("the store for files must be one that other processes reach, unlike memory://")
        self._local = isinstance(self._fs, LocalFileSystem)
        self.url: str = self._root if self._local else str(url)

    def __str__(self) -> str:
        return without_secrets(self.url)

    @contextlib.contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder to write in, from which `keep` is a mere renaming if the store is on this machine."""
        parent = None
        if self._local:
            parent = Path(self._root, "incoming")
            parent.mkdir(parents=True, exist_ok=True)
            for left in parent.iterdir():
                with contextlib.suppress(OSError):
                    if left.stat().st_mtime < time.time() - _ABANDONED_S:
                        shutil.rmtree(left)
        with tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True) as folder:
            yield Path(folder)

    def keep(self, file: Path, key: str) -> None:
        """Takes the file, which is safely stored once this returns."""
        place = self._place(key)
        with _as_os_errors():
            self._fs.makedirs(place.rpartition("/")[0], exist_ok=True)
            if not self._local:
                self._fs.put_file(str(file), place)
                return
        shutil.move(file, place)
        with Path(place).open("r+b") as stream:
            os.fsync(stream.fileno())
        sync_folder(Path(place).parent)

    def lend(self, key: str, path: Path) -> None:
        """Makes the content readable at `path`."""
        if self._local and sys.platform != "win32":
            path.symlink_to(Path(self._place(key)).resolve(strict=True))
        else:
            with _as_os_errors():
                self._fs.get_file(self._place(key), str(path))

    def holds(self, key: str) -> bool:
        with _as_os_errors():
            return bool(self._fs.exists(self._place(key)))

    def open(self, key: str) -> IO[bytes]:
        with _as_os_errors():
            stream: IO[bytes] = self._fs.open(self._place(key), "rb")
        return stream

    def remove(self, key: str) -> None:
        """With everything under it, if it is there."""
        with contextlib.suppress(FileNotFoundError), _as_os_errors():
            self._fs.rm(self._place(key), recursive=True)

    def _place(self, key: str) -> str:
        return f"{self._root.rstrip('/')}/{key}"


@contextlib.contextmanager
def _as_os_errors() -> Iterator[None]:
    """A remote store that is out of reach raises its own library's errors, which callers cannot know."""
    try:
        yield
    except (OSError, MemoryError):
        raise
    except Exception as error:
        raise OSError(errno.EIO, f"the store for files failed: {without_secrets(str(error))}") from error
