"""A job's files on a worker's disk, and all that its analysis may see."""

import re
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from lodewave.analyses.outcomes import Context
from lodewave.services.jobs import naming
from lodewave.services.jobs.files import key_of
from lodewave.services.jobs.queue import storable
from lodewave.store.files import FileStore
from lodewave_core import InputError


class ClaimLostError(BaseException):
    """Cancelled, deleted or taken over. No handler of an analysis should catch it."""


class Workspace(Context):
    """`names` are by id. Another thread reads `progress`, and sets `stopped`."""

    def __init__(self, store: FileStore, folder: Path, names: Mapping[str, str]) -> None:
        self.progress, self.stopped = (0.0, "Starting"), False
        self._store, self._names, self.done, self._count = store, names, 0, 1
        # The ids' folders keep equal names apart, and no path is the start of another.
        self._paths = {one: folder / one / naming.harmless(name) for one, name in names.items()}
        self._name_of = {str(self._paths[one]): name for one, name in names.items()}
        self._any_path = re.compile("|".join(map(re.escape, self._name_of)))
        self._folder = str(folder)

    def path_of(self, file_id: str) -> Path:
        path = self._paths[file_id]
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                self._store.lend(key_of(file_id), path)
            except FileNotFoundError:
                raise InputError(
                    f"{self._names[file_id]}: the store for files does not hold it; upload it again, "
                    "and give servers that share a database the same --files-url"
                ) from None
        return path

    def unread(self) -> list[str]:
        return [self._names[one] for one, path in self._paths.items() if not path.exists()]

    def begin(self, done: int, count: int) -> None:
        self.done, self._count = done, count

    def stage(self, description: str, share: float = 0.0) -> AbstractContextManager[object]:
        if self.stopped:
            raise ClaimLostError
        reached = max(self.progress[0], round((self.done + share) / self._count, 4))
        self.progress = reached, storable(self.as_named(description))
        return nullcontext()

    def named_by(self, file: Path, name: str) -> Path:
        return self.path_of(naming.match(self._names, self._name_of[str(file)], name))

    def as_named(self, value: Any) -> Any:
        """Plain data, with the uploaded names in place of the paths that they were read from."""
        if isinstance(value, str) and self._folder in value:
            return self._any_path.sub(lambda path: self._name_of[path[0]], value)
        if isinstance(value, dict):
            return {key: self.as_named(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.as_named(item) for item in value]
        return value
