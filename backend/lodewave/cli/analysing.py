"""Running an analysis at a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import typer

from lodewave.analyses.outcomes import Context, Failure, Outcome, Outcomes
from lodewave.cli.output import print_json, print_text, report_failure, working
from lodewave_core import InputError, ServerError

_T = TypeVar("_T")
_COMMANDS = {
    "walk": ("walk",),
    "measurements": ("locate", "track", "coverage"),
    "route": ("angles",),
    "readings": ("calibrate",),
}


class Terminal(Context):
    """One spinner at a time: a stage within another shows as the outer one."""

    _spinning = False

    def stage(self, description: str, share: float = 0.0) -> AbstractContextManager[object]:
        return super().stage(description) if self._spinning else self._spin(description)

    @contextmanager
    def _spin(self, description: str) -> Iterator[None]:
        self._spinning = True
        try:
            with working(description):
                yield
        finally:
            self._spinning = False


def printing(as_json: bool, summary: Callable[[Path, _T], str]) -> Callable[[Outcome[_T]], None]:
    def report(outcome: Outcome[_T]) -> None:
        for warning in outcome.warnings:
            print_text(f"warning: {warning}", stderr=True)
        if as_json:
            for result in outcome.results:
                print_json(result)
        else:
            print_text(summary(outcome.file, outcome.found))

    return report


def show(
    outcomes: Outcomes[_T], report: Callable[[Outcome[_T]], None], plot: Path | None, count: int
) -> None:
    """Reports and draws each of `count` outcomes. After a failure the rest still get their turn."""
    require_picture(plot)
    failed = False
    for number, outcome in enumerate(outcomes, start=1):
        if isinstance(outcome, Failure):
            print_text(f"error: {outcome.message}{_better_command(outcome.file)}", stderr=True)
            failed = True
            continue
        try:
            report(outcome)
            if plot:
                with working(f"Drawing {outcome.file}"):
                    outcome.draw(numbered(plot, number, count))
        except BrokenPipeError:
            raise
        except (InputError, ServerError, OSError) as error:
            report_failure(error, outcome.file)
            failed = True
    if failed:
        raise typer.Exit(1)


def _better_command(file: Path) -> str:
    """For a file that is another command's kind of input."""
    from lodewave.formats.recognition import recognise

    with suppress(OSError):
        commands = _COMMANDS.get(recognise(file).kind, ()) if file.is_file() else ()
        if commands and not set(commands) & set(sys.argv[1:2]):
            return f"; this looks like a file for `lodewave {'` or `'.join(commands[:2])}`"
    return ""


def require_picture(plot: Path | None) -> None:
    if plot is not None and plot.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
        raise InputError(f"--plot {plot}: the name must end in .png, .svg, .pdf or .jpg")


def numbered(plot: Path, number: int, count: int) -> Path:
    return plot.with_stem(f"{plot.stem}-{number}") if count > 1 else plot
