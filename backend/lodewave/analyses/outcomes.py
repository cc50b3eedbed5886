"""What an analysis gives, and what it needs from whoever runs it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from lodewave_core import InputError

Found = TypeVar("Found", covariant=True)

READ_SHARE, ESTIMATED_SHARE = 0.2, 0.9
"""How much of one file's work counts as done once it is read, and once only its picture is left."""


@dataclass(frozen=True)
class Outcome(Generic[Found]):
    """`results` are what `--json` prints, and `found` is the same as objects. `draw` saves the picture."""

    file: Path
    found: Found
    results: list[dict[str, Any]]
    warnings: Sequence[str]
    draw: Callable[[Path], None]


@dataclass(frozen=True)
class Failure:
    """One file that could not be used. The message names it."""

    file: Path
    message: str


Outcomes: TypeAlias = Iterator[Outcome[Found] | Failure]


class Context:
    """As it stands, it shows no progress and lets a file name any other."""

    def begin(self, done: int, count: int) -> None:
        """The next of `count` results is started."""

    def stage(self, description: str, share: float = 0.0) -> AbstractContextManager[object]:
        """A piece of work, which starts with `share` of the present result done."""
        return nullcontext()

    def named_by(self, file: Path, name: str) -> Path:
        """Where the file is that `file` calls `name`."""
        return file.parent / name


def each_file(
    files: Sequence[Path], context: Context, analyse: Callable[[Path], Outcome[Found]]
) -> Outcomes[Found]:
    """A bad file does not cost the others their turn."""
    for done, file in enumerate(files):
        context.begin(done, len(files))
        try:
            yield analyse(file)
        except (InputError, OSError) as error:
            yield Failure(file, explain(error, file))


def explain(error: Exception, subject: object = None) -> str:
    message = str(error)
    if isinstance(error, OSError) and error.strerror:
        message = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return message if subject is None or str(subject) in message else f"{subject}: {message}"


def about(file: Path, warnings: Sequence[str]) -> list[str]:
    return [f"{file}: {text}" for text in warnings]
