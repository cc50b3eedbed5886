"""What `serve` and `worker` share."""

import logging
import sys
from collections.abc import Iterable
from typing import Annotated

import typer

from lodewave.cli.output import print_text

JOBS = "Analyses as jobs"

DatabaseUrlOption = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_DATABASE_URL",
        metavar="URL",
        help="postgresql://user:password@host/name",
        show_default="without a broker, SQLite in --data-dir",
    ),
]
BrokerUrlOption = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_BROKER_URL",
        metavar="URL",
        help="redis://:password@host. With it, `lodewave worker` runs the jobs and fusion.",
    ),
]
FilesUrlOption = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_FILES_URL",
        metavar="URL",
        help="A folder or an fsspec URL, for uploaded files and results.",
        show_default="files in --data-dir",
        rich_help_panel=JOBS,
    ),
]
JobMemoryOption = Annotated[
    float,
    typer.Option(
        envvar="LODEWAVE_JOB_MEMORY", metavar="GIB", help="What each may use.", rich_help_panel=JOBS
    ),
]
JobMinutesOption = Annotated[
    float, typer.Option(envvar="LODEWAVE_JOB_MINUTES", help="How long each may run.", rich_help_panel=JOBS)
]


def warn_at_start(warnings: Iterable[str]) -> None:
    from lodewave.store.urls import without_secrets

    exposed = any("://" in word and without_secrets(word) != word for word in sys.argv[1:])
    seen = "others on this machine can read a password in a command line; give that URL in the environment"
    for warning in [*warnings, *[seen] * exposed]:
        print_text(f"warning: {warning}", stderr=True)


def log_work() -> None:
    """A line for each job and site that a worker takes up."""
    to_stderr = logging.StreamHandler()
    # Celery calls it critical when the broker dies just after a wake-up, though nothing is lost.
    to_stderr.addFilter(lambda record: not str(record.msg).startswith("Couldn't ack"))
    logging.basicConfig(format="%(levelname)s %(message)s", handlers=[to_stderr])
    logging.getLogger("lodewave").setLevel(logging.INFO)
    # It tells of a lost broker twice, first with a traceback.
    logging.getLogger("celery").setLevel(logging.ERROR)
