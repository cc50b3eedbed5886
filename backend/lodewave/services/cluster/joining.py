"""What a server or a worker checks before it joins the others."""

import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import delete, func, select
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from lodewave.services.cluster.broker import Redis
from lodewave.services.repeating import repeating
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.leases import Leases
from lodewave.store.models import LeaseRow
from lodewave_core.errors import InputError

NEEDS_POSTGRESQL = (
    "a broker needs PostgreSQL, since SQLite serves only one machine: "
    "set LODEWAVE_DATABASE_URL to postgresql://user:password@host/name, as for every server and worker"
)

_STORE_ID = "store-id"
_WORKER = "worker "
_LEASE_S = 15.0
_MOST_SKEW_S = 2.0


def require_postgresql(database_url: str | None) -> None:
    if not (database_url or "").startswith("postgres"):
        raise InputError(NEEDS_POSTGRESQL)


@contextmanager
def joined(database: Database, store: FileStore, broker: Redis) -> Iterator[list[str]]:
    """Yields warnings. All hold one lease in their store's name, so one with another store is noticed."""
    warnings = []
    if trouble := broker.trouble():
        warnings.append(f"the broker is out of reach ({trouble}); work is found by polling until it is back")
    if abs(skew_s := _clock_skew_s(database)) > _MOST_SKEW_S:
        warnings.append(
            f"this machine's clock is {abs(skew_s):.0f} s {'ahead of' if skew_s > 0 else 'behind'} the "
            "database's, which will misplace measurements and restart jobs; run NTP on both"
        )
    leases = Leases(database, _LEASE_S, holder=_id_of(database, store))
    if not leases.holds("files"):
        raise InputError(
            f"the running servers and workers keep their files somewhere other than {store}: give them all "
            "one --files-url that each can reach, such as a network folder or s3://bucket/lodewave; "
            f"to change it, stop them all for {_LEASE_S:.0f} s"
        )
    with repeating("the lease on the files", lambda: leases.holds("files"), 1.0):
        yield warnings


@contextmanager
def counted_as_worker(database: Database) -> Iterator[None]:
    with database.write("leases") as db:
        db.execute(delete(LeaseRow).where(LeaseRow.duty.startswith(_WORKER), LeaseRow.until_s < time.time()))
    leases, duty = Leases(database, _LEASE_S), f"{_WORKER}{uuid.uuid4()}"
    leases.holds(duty)
    try:
        with repeating("the worker's lease", lambda: leases.holds(duty), 1.0):
            yield
    finally:
        with suppress(SQLAlchemyError):
            leases.release()


def count_workers(db: Session) -> int:
    alive = LeaseRow.duty.startswith(_WORKER) & (LeaseRow.until_s > time.time())
    return db.execute(select(func.count()).where(alive)).scalar_one()


def _clock_skew_s(database: Database) -> float:
    """The least that the round trip allows."""
    with database.read() as db:
        before_s = time.time()
        theirs_s = float(db.execute(select(func.extract("epoch", func.clock_timestamp()))).scalar_one())
        return min(max(theirs_s, before_s), time.time()) - theirs_s


def _id_of(database: Database, store: FileStore) -> str:
    """Writes each time, to find out now if it cannot."""
    with database.write("the store's id"):
        try:
            with store.scratch() as folder:
                (folder / _STORE_ID).write_text(str(uuid.uuid4()), encoding="ascii")
                probe = f"{_STORE_ID}.probe" if store.holds(_STORE_ID) else _STORE_ID
                store.keep(folder / _STORE_ID, probe)
            store.remove(f"{_STORE_ID}.probe")
            with store.open(_STORE_ID) as stream:
                return stream.read(36).hex()
        except OSError as error:
            raise InputError(f"cannot keep files in {store}: {error.strerror or error}") from error
