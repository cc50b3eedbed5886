"""`lodewave worker`."""

import contextlib
import signal
import time
from typing import Annotated

import typer

from lodewave.cli.connection import DataDirOption, data_folder
from lodewave.cli.output import print_text
from lodewave.cli.server_options import (
    JOBS,
    BrokerUrlOption,
    DatabaseUrlOption,
    FilesUrlOption,
    JobMemoryOption,
    JobMinutesOption,
    log_work,
    warn_at_start,
)
from lodewave_core import InputError


def worker(
    database_url: DatabaseUrlOption = None,
    broker_url: BrokerUrlOption = None,
    data_dir: DataDirOption = None,
    fusion: Annotated[
        bool, typer.Option(envvar="LODEWAVE_FUSION", help="Whether it takes a share of the sites.")
    ] = True,
    files_url: FilesUrlOption = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            envvar="LODEWAVE_JOBS",
            min=0,
            max=256,
            help="How many run at once.",
            show_default="one for each core, up to 4",
            rich_help_panel=JOBS,
        ),
    ] = None,
    job_memory: JobMemoryOption = 4.0,
    job_minutes: JobMinutesOption = 60.0,
) -> None:
    """Run jobs and fusion for servers that were started with a broker."""
    from lodewave.services.cluster.broker import parse_redis
    from lodewave.services.cluster.joining import joined, require_postgresql
    from lodewave.services.jobs.pool import PoolSettings
    from lodewave.store.database import Database
    from lodewave.store.files import FileStore

    if not broker_url:
        raise InputError(
            "a worker needs the servers' broker: set LODEWAVE_BROKER_URL. "
            "On one machine it is not needed, since `lodewave serve` does the work itself"
        )
    if jobs == 0 and not fusion:
        raise InputError("with --jobs 0 and --no-fusion a worker has nothing to do")
    broker, pool = parse_redis(broker_url), PoolSettings(jobs, job_memory, job_minutes)
    require_postgresql(database_url)
    from lodewave.services.cluster.worker import working

    log_work()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    store = FileStore(files_url or data_folder(data_dir) / "files")
    with (
        contextlib.suppress(KeyboardInterrupt),
        contextlib.closing(Database(database_url or "")) as database,
        joined(database, store, broker) as warnings,
        working(database, store, broker, pool, fuse=fusion),
    ):
        warn_at_start(warnings)
        print_text(
            f"A Lodewave worker, for {pool.size} at once of the jobs{', and for fusion' if fusion else ''}\n"
            f"  data    {database}\n  broker  {broker}\n  files   {store}\nPress Ctrl+C to stop."
        )
        while True:
            time.sleep(60)
