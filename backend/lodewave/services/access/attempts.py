"""Limits on guessing passwords and codes. They are kept in the database, so every process shares them."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import delete, func, select

from lodewave.services.access.tokens import digest_of
from lodewave.services.errors import RefusedError, TooManyAttemptsError
from lodewave.store.database import Database
from lodewave.store.models import Attempt, now

WINDOW = timedelta(minutes=10)
FROM_ONE_ADDRESS = 10
AT_ONE_SECRET = 100
"""From all addresses together. It is higher, so that one machine cannot lock everybody out."""


@contextmanager
def attempt(database: Database, address: str, secret: str) -> Iterator[None]:
    """Counts against the limits if its block is refused. `secret` says what is tried, not its value."""
    # Digests, since people type passwords where their name goes.
    limits = {
        digest_of(f"{secret.partition(' ')[0]} from {address}"): FROM_ONE_ADDRESS,
        digest_of(secret): AT_ONE_SECRET,
    }
    with database.read() as db:
        for subject, limit in limits.items():
            recent = select(func.count()).where(Attempt.subject == subject, Attempt.made_at >= now() - WINDOW)
            if db.execute(recent).scalar_one() >= limit:
                raise TooManyAttemptsError(f"too many wrong tries; wait {WINDOW.seconds // 60} minutes")
    try:
        yield
    except RefusedError:
        with database.write("attempts") as db:
            db.execute(delete(Attempt).where(Attempt.made_at < now() - WINDOW))
            db.add_all(Attempt(id=str(uuid.uuid4()), subject=subject) for subject in limits)
        raise
