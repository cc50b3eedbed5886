"""What `lodewave worker` does."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from lodewave.services.bells import Bell
from lodewave.services.cluster.broker import Redis
from lodewave.services.cluster.joining import counted_as_worker
from lodewave.services.cluster.waking import listening
from lodewave.services.fusing.process import fusing
from lodewave.services.jobs.pool import PoolSettings, working_pool
from lodewave.store.database import Database
from lodewave.store.files import FileStore


@contextmanager
def working(
    database: Database, store: FileStore, broker: Redis, pool: PoolSettings, *, fuse: bool
) -> Iterator[None]:
    """Live fusion runs in this process. Smoothing and each job have their own, so none can hold it up."""
    jobs, fusion = Bell(), Bell()
    with ExitStack() as running:
        running.enter_context(listening(broker, {"jobs": jobs, "fusion": fusion}))
        running.enter_context(counted_as_worker(database))
        if fuse:
            running.enter_context(fusing(database, fusion))
        running.enter_context(working_pool(database, store, pool, jobs))
        yield
