"""Deleting a long history a little at a time, so that uploads get their turns in between."""

from typing import Literal

from sqlalchemy import delete, select

from lodewave.store.database import Database
from lodewave.store.models import MeasurementRow, PositionRow

ROWS_AT_ONCE = 20_000


def thin_out(database: Database, owner: Literal["site_id", "device_id"], owner_id: str) -> None:
    """Leaves few enough measurements and positions to go with their owner in one short transaction."""
    for model in (MeasurementRow, PositionRow):
        owned = getattr(model, owner) == owner_id
        edge = select(model.t_s).where(owned).order_by(model.t_s).offset(ROWS_AT_ONCE).limit(1)
        while True:
            with database.read() as db:
                edge_s = db.scalar(edge)
            if edge_s is None:
                break
            with database.write(owner_id) as db:
                db.execute(delete(model).where(owned, model.t_s <= edge_s))
