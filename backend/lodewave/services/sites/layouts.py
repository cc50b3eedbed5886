"""A site's settings and receivers, saved together as an editor needs them to be."""

from dataclasses import dataclass
from uuid import UUID

from sqlalchemy import delete, select

from lodewave.inputs.site import ReceiverSettings, SiteSettings, require_unique
from lodewave.services.access import issue_token
from lodewave.services.errors import ConflictError
from lodewave.services.sites.editing import Site, check_plan, describe, replace_settings
from lodewave.services.sites.loading import RECEIVER_SETTINGS
from lodewave.services.sites.receivers import MAX_RECEIVERS, ReceiverWithToken, add_receiver
from lodewave.services.sites.rows import SITES, revise
from lodewave.store.database import Database
from lodewave.store.models import ReceiverRow
from lodewave_core.errors import require_between


@dataclass(frozen=True)
class LayoutReceiver:
    """The caller makes up a new receiver's `id`, so that sending it twice makes one receiver."""

    id: UUID
    settings: ReceiverSettings


@dataclass(frozen=True)
class Layout:
    """`receivers` are all that the site is to have."""

    settings: SiteSettings
    receivers: tuple[LayoutReceiver, ...]

    def __post_init__(self) -> None:
        require_between("the number of receivers", len(self.receivers), 0, MAX_RECEIVERS)
        require_unique("receivers have the id", [str(one.id) for one in self.receivers])
        require_unique("receivers are named", [one.settings.name for one in self.receivers])

    @property
    def receivers_by_id(self) -> dict[str, ReceiverSettings]:
        return {str(one.id): one.settings for one in self.receivers}


@dataclass(frozen=True)
class SavedLayout:
    """`created` are the new receivers, whose tokens are shown this once."""

    site: Site
    created: list[ReceiverWithToken]


def save_layout(database: Database, site_id: str, layout: Layout, revision: int) -> SavedLayout:
    """Whole or not at all, and only if the site is still at `revision`."""
    check_plan(layout.settings)
    wanted, created = layout.receivers_by_id, []
    with database.write(SITES) as db:
        site = revise(db, site_id, revision)
        replace_settings(db, site, layout.settings)
        db.execute(delete(ReceiverRow).where(ReceiverRow.site_id == site_id, ReceiverRow.id.not_in(wanted)))
        rows = {row.id: row for row in db.scalars(select(ReceiverRow).where(ReceiverRow.id.in_(wanted)))}
        for receiver_id, settings in wanted.items():
            if (row := rows.get(receiver_id)) is None:
                add_receiver(db, site_id, settings, receiver_id)
                token = issue_token(db, "receiver", receiver_id=receiver_id)
                created.append(ReceiverWithToken(receiver_id, site_id, settings, token))
            elif row.site_id == site_id:
                row.settings = RECEIVER_SETTINGS.dump_python(settings, mode="json")
            else:
                raise ConflictError(f"the receiver {receiver_id} is another site's")
        db.flush()
        return SavedLayout(describe(db, site, layout.settings), created)
