"""The user's choices, in one small JSON file."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from lodewave_app.storage.errors import StorageError
from lodewave_core import InputError, PathLoss, Reading, WalkSettings, from_plain, to_plain

Upload = Literal["everything", "no_address", "nothing"]

UPLOADS: tuple[Upload, ...] = ("everything", "no_address", "nothing")
"""From the most open to the strictest."""


@dataclass(frozen=True, slots=True)
class Preferences:
    """`calibrated_on` is a reading of the access point that `walk.path_loss` was measured for."""

    walk: WalkSettings = field(default_factory=WalkSettings)
    upload: Upload = "everything"
    keep_recordings: bool = False
    calibrated_on: Reading | None = None
    asked_for_location: bool = False

    def __post_init__(self) -> None:
        if not (
            isinstance(self.walk, WalkSettings)
            and isinstance(self.walk.path_loss, PathLoss)
            and isinstance(self.calibrated_on, Reading | None)
            and self.upload in UPLOADS
        ):
            raise InputError("these are not Lodewave's settings")


def load_preferences(file: Path) -> Preferences:
    try:
        return from_plain(Preferences, {**json.loads(file.read_bytes())})
    except FileNotFoundError:
        return Preferences()
    except (OSError, ValueError, TypeError, LookupError) as error:
        raise StorageError("the settings could not be read") from error


def save_preferences(file: Path, preferences: Preferences) -> None:
    """A kill or a full disk leaves the old file whole."""
    draft = file.with_suffix(".new")
    try:
        with draft.open("w", encoding="utf-8") as stream:
            json.dump(to_plain(preferences), stream, indent=2)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    except OSError as error:
        raise StorageError.caused_by(error) from error
