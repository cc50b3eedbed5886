"""Reading a scene for an analysis."""

from pathlib import Path

from lodewave.analyses.outcomes import READ_SHARE, Context
from lodewave.formats.scene import capture_names, read_scene
from lodewave.inputs import Scene
from lodewave_core import InputError


def load_scene(file: Path, context: Context) -> Scene:
    """The context says where its captures are."""
    names = capture_names(file)
    asked: dict[Path, str] = {}

    def find(name: str) -> Path:
        with context.stage(f"Reading {name}", READ_SHARE * len(asked) / len(names)):
            path = context.named_by(file, name)
        if Path(asked.setdefault(path, name)) != Path(name) and path != file.parent / name:
            raise InputError(f"{asked[path]} and {name} are both taken for {path}: upload each of them")
        return path

    with context.stage(f"Reading {file}"):
        return read_scene(file, find=find)
