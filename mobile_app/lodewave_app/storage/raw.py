"""A walk's raw samples as a recording file."""

import io
import time
from collections.abc import Iterable
from pathlib import Path

from lodewave_app.storage.errors import StorageError
from lodewave_core import WalkInfo
from lodewave_core.recording import RecordingWriter
from lodewave_core.samples import Sample


def recording_path(folder: Path, walk_id: str, info: WalkInfo) -> Path:
    started = time.strftime("%Y%m%d-%H%M", time.gmtime(info.started_unix_s))
    return folder / f"walk-{started}-{walk_id[:8]}.csv"


class RawRecording:
    """Unbuffered, so a kill loses nothing that was written. It carries on after the first `size_bytes`."""

    def __init__(self, file: Path, size_bytes: int = 0) -> None:
        self.size_bytes = size_bytes
        self._rows = io.StringIO()
        self._writer = RecordingWriter(self._rows)
        try:
            file.parent.mkdir(exist_ok=True)
            self._stream = file.open("a+b", buffering=0)
            if self._stream.seek(0, io.SEEK_END) < size_bytes:
                # A power cut took the end of the file, perhaps in the middle of a row.
                self._stream.seek(0)
                self.size_bytes = self._stream.read().rfind(b"\n") + 1
            self._stream.truncate(self.size_bytes)
        except OSError as error:
            raise StorageError.caused_by(error) from error
        if self.size_bytes:
            self._take_rows()

    def write(self, samples: Iterable[Sample]) -> None:
        self._writer.write(samples)
        rows = self._take_rows()
        try:
            while rows:
                written = self._stream.write(rows)
                rows, self.size_bytes = rows[written:], self.size_bytes + written
        except OSError as error:
            raise StorageError.caused_by(error) from error

    def close(self) -> None:
        self._stream.close()

    def _take_rows(self) -> bytes:
        rows = self._rows.getvalue().encode()
        self._rows.seek(0)
        self._rows.truncate()
        return rows
