"""What all commands share: results on stdout; warnings, errors and progress on stderr."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from lodewave.analyses.outcomes import explain

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object per result, and nothing else.")]
PlotOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Draw the result (.png, .svg or .pdf). Several results are numbered."),
]
SeedOption = Annotated[int, typer.Option(help="Fixes randomness.")]
UnusedSeedOption = Annotated[
    int, typer.Option(help="Has no effect here: this command draws no random numbers.")
]


def print_json(result: object) -> None:
    print(json.dumps(result, allow_nan=False), flush=True)


def print_text(text: str, *, stderr: bool = False) -> None:
    """Names from files and users must not steer the terminal, nor fail on one that lacks their letters."""
    stream = sys.stderr if stderr else sys.stdout
    shown = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
    print(shown.encode(stream.encoding, "replace").decode(stream.encoding), file=stream, flush=True)


def report_failure(error: Exception, subject: object = None) -> None:
    print_text(f"error: {explain(error, subject)}", stderr=True)


@contextmanager
def working(description: str) -> Iterator[None]:
    """A spinner, for people at a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(description)):
        yield
