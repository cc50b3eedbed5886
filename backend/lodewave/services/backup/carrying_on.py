"""What a restore keeps of the present, so that running servers and their clients carry on."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import func, insert, select, text, update
from sqlalchemy.orm import Session

from lodewave.services.jobs import queue
from lodewave.store.models import Base, JobRow, SiteRow, Token

_SKIP_EVENT = "UPDATE sqlite_sequence SET seq = seq + 1 WHERE name = 'events'"


@dataclass(frozen=True)
class Survivors:
    admin_tokens: list[dict[str, Any]]
    revoked_at: dict[str, datetime | None]
    revisions: dict[str, int]

    @classmethod
    def of(cls, db: Session) -> "Survivors":
        own = Token.role == "admin", Token.account_id.is_(None), Token.revoked_at.is_(None)
        revoked = select(Token.digest, Token.revoked_at).where(Token.revoked_at.is_not(None))
        return cls(
            [dict(row) for row in db.execute(select(Token.__table__).where(*own)).mappings()],
            {row.digest: row.revoked_at for row in db.execute(revoked)},
            {row.id: row.revision for row in db.execute(select(SiteRow.id, SiteRow.revision))},
        )

    def carry_on(self, db: Session) -> None:
        """Once the backup's rows are in."""
        restored = set(db.scalars(select(Token.digest)))
        for token in self.admin_tokens:
            if token["digest"] not in restored:
                db.execute(insert(Token).values(token))
        for digest in restored & self.revoked_at.keys():
            db.execute(update(Token).where(Token.digest == digest).values(revoked_at=self.revoked_at[digest]))
        # Caches, filters, receivers and open editors all know a site's settings by this number.
        for site in db.scalars(select(SiteRow).where(SiteRow.id.in_(self.revisions))):
            site.revision = max(site.revision, self.revisions[site.id]) + 1
        for job in db.scalars(select(JobRow).where(JobRow.state == "running")):
            queue.requeue(job, "it was restored from a backup, so it will start again")
        db.flush()
        _advance_keys(db)


def _advance_keys(db: Session) -> None:
    """Never back, and past one event id, which tells whoever resumes a stream that they missed something."""
    if db.get_bind().dialect.name == "sqlite":
        db.execute(text(_SKIP_EVENT))
        return
    for table in Base.metadata.sorted_tables:
        if (key := table.autoincrement_column) is not None:
            counter = func.pg_get_serial_sequence(table.name, key.name)
            highest = select(func.max(key)).scalar_subquery()
            db.execute(select(func.setval(counter, func.greatest(highest, func.nextval(counter)))))
