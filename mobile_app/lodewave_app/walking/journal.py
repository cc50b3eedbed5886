"""Keeps walks on disk as they go, and takes them up again after a kill."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lodewave_app.sensors.origin import Origin
from lodewave_app.storage.errors import StorageError
from lodewave_app.storage.preferences import Upload
from lodewave_app.storage.raw import RawRecording, recording_path
from lodewave_app.storage.walks import Walks, as_json
from lodewave_app.walking.walk import LONGEST_ABSENCE_S, Walk, WalkState
from lodewave_core import __version__, from_plain
from lodewave_core.samples import Sample


@dataclass(frozen=True, slots=True)
class _Checkpoint:
    release: str
    state: WalkState
    recorded_bytes: int | None


class Journal:
    """When the disk fails, `trouble` says why, and periods wait in memory for `retry`."""

    def __init__(self, walks: Walks, recordings: Path) -> None:
        self.trouble: str | None = None
        self.recording_trouble: str | None = None
        self._walks, self._recordings = walks, recordings
        self._recording: RawRecording | None = None
        self._unsaved: dict[Walk, Upload] = {}

    def recover(self, origin: Origin, now_unix_s: float) -> Walk | None:
        """The walk that was cut off, if it can go on. Any other is closed as it stands."""
        resumed = None
        try:
            for walk_id, text in self._walks.unfinished().items():
                checkpoint = None if resumed else _usable(text, origin, now_unix_s)
                if checkpoint is None:
                    self._walks.finish(walk_id)
                    continue
                resumed = Walk(walk_id, checkpoint.state, self._walks.periods(walk_id))
                if checkpoint.recorded_bytes is not None:
                    self.start_recording(resumed, checkpoint.recorded_bytes)
        except StorageError as error:
            self.trouble = str(error)
        return resumed

    def start_recording(self, walk: Walk, size_bytes: int = 0) -> None:
        try:
            self._recording = RawRecording(self._recording_of(walk), size_bytes)
        except StorageError as error:
            self.recording_trouble = str(error)

    def record(self, samples: Sequence[Sample]) -> None:
        try:
            if self._recording:
                self._recording.write(samples)
        except StorageError as error:
            self.recording_trouble = str(error)
            self.stop_recording()

    def stop_recording(self) -> None:
        if self._recording:
            self._recording.close()
            self._recording = None

    def save(self, walk: Walk, upload: Upload) -> None:
        if walk.state.samples:
            self._unsaved[walk] = upload
            self.retry()

    def retry(self) -> None:
        try:
            for walk, upload in list(self._unsaved.items()):
                self._write(walk, upload)
                del self._unsaved[walk]
        except StorageError as error:
            self.trouble = str(error)
        else:
            self.trouble = None

    def follow_setting(self, upload: Upload) -> None:
        self._unsaved = dict.fromkeys(self._unsaved, upload)
        self._walks.follow_setting(upload)

    def _write(self, walk: Walk, upload: Upload) -> None:
        recorded_bytes = self._recording.size_bytes if self._recording else None
        checkpoint = None if walk.finished else as_json(_Checkpoint(__version__, walk.state, recorded_bytes))
        self._walks.save(walk.id, walk.state.info, upload, walk.unsaved, checkpoint)
        walk.unsaved.clear()

    def _recording_of(self, walk: Walk) -> Path:
        return recording_path(self._recordings, walk.id, walk.state.info)


def _usable(text: str, origin: Origin, now_unix_s: float) -> _Checkpoint | None:
    """Another release's filters may hold other state, and a simulated walker starts afresh each time."""
    try:
        checkpoint = from_plain(_Checkpoint, {**json.loads(text)})
    except (ValueError, TypeError, LookupError):
        return None
    state = checkpoint.state
    if checkpoint.release != __version__ or state.origin != origin or origin.kind == "simulated":
        return None
    recent = 0 <= now_unix_s - state.heard_unix_s <= LONGEST_ABSENCE_S
    return checkpoint if recent or origin.kind == "replayed" else None
