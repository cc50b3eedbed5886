"""Simulated files to try each analysis on, for those who have none of their own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lodewave.analyses.catalogue import analysis_named
from lodewave.services.errors import NotFoundError
from lodewave.services.jobs import files, naming
from lodewave.services.jobs.files import UploadedFile
from lodewave.store.database import Database
from lodewave.store.files import FileStore

_FOLDER = "simulated"


@dataclass(frozen=True)
class ExampleSummary:
    """`name` is that of its first file, as `lodewave simulate` writes it."""

    name: str
    analysis: str
    description: str


@dataclass(frozen=True)
class ExampleFiles:
    """What to submit as a job. The files' names start with `simulated/`."""

    analysis: str
    files: list[UploadedFile]
    options: dict[str, Any]


EXAMPLES = (
    ExampleSummary("route-active.csv", "angles", "Angles of transmitters, from magnitudes on two routes"),
    ExampleSummary("route-dominant.csv", "angles", "Angles of reflectors, from one route"),
    ExampleSummary("range.npz", "range", "A sender's distance, from its delay profile"),
    ExampleSummary("passive.toml", "track", "A person who carries no device, from their echoes"),
    ExampleSummary("active.toml", "track", "A moving transmitter, from magnitudes"),
    ExampleSummary("toa.toml", "track", "A moving sender, from times of arrival"),
    ExampleSummary("measurements.csv", "track", "A moving target, from a table of measurements"),
    ExampleSummary("angle.toml", "locate", "A still sender, from antenna arrays"),
    ExampleSummary("fixes.csv", "locate", "Still targets, from a table of measurements"),
    ExampleSummary("walk.csv", "walk", "A phone's walk, and its bearing from an access point"),
    ExampleSummary("calibration.csv", "calibrate", "Path loss, from signal strengths at known distances"),
    ExampleSummary("array.npz", "calibrate", "An antenna array's phase offsets"),
)


def add(database: Database, store: FileStore, name: str) -> ExampleFiles:
    """Stores its files as if they were uploaded. They are the same each time, so this is safe to repeat."""
    from lodewave.services.examples import example_files

    summary = next((one for one in EXAMPLES if one.name == name), None)
    if summary is None:
        raise NotFoundError(f"there is no such example; try {', '.join(one.name for one in EXAMPLES)}")
    made = {one.name: one for one in example_files(seed=0)}

    def stored(part: str) -> UploadedFile:
        with store.scratch() as folder:
            (content := folder / naming.harmless(part)).write_bytes(made[part].content)
            return files.add(database, store, f"{_FOLDER}/{part}", content)

    first = stored(name)
    further = map(stored, (*made[name].with_files, *first.names))
    return ExampleFiles(summary.analysis, [first, *further], _options(summary.analysis, made[name].options))


def _options(analysis: str, words: Sequence[str]) -> dict[str, Any]:
    """From a command line's flags, whose values are all numbers in the examples."""
    by_flag = {f"--{one.name.replace('_', '-')}": one for one in analysis_named(analysis).options}
    values: dict[str, Any] = {}
    remaining = iter(words)
    for option in (by_flag[flag] for flag in remaining):
        value = True if option.type == "flag" else float(next(remaining))
        values[option.name] = [*values.get(option.name, ()), value] if option.many else value
    return values
