"""What fusion works out, and what it has yet to. A `t_s` is Unix seconds on the server's clock."""

from typing import Any

from sqlalchemy import ForeignKey, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from lodewave.store.models.base import LONG_KEY, Base


def _device(*, key: bool = False) -> Mapped[str]:
    return mapped_column(ForeignKey("devices.id", ondelete="CASCADE"), primary_key=key)


def _site(*, key: bool = False) -> Mapped[str]:
    return mapped_column(ForeignKey("sites.id", ondelete="CASCADE"), primary_key=key)


class PositionRow(Base):
    """Live at first. A `smoothed` one has replaced those, with hindsight."""

    __tablename__ = "positions"
    __table_args__ = (Index(None, "site_id", "t_s"),)

    device_id: Mapped[str] = _device(key=True)
    t_s: Mapped[float] = mapped_column(primary_key=True)
    site_id: Mapped[str] = _site(key=True)
    x_m: Mapped[float]
    y_m: Mapped[float]
    xx_m2: Mapped[float]
    xy_m2: Mapped[float]
    yy_m2: Mapped[float]
    smoothed: Mapped[bool]


class WhereaboutsRow(Base):
    """The latest `Verdict` on a device."""

    __tablename__ = "whereabouts"
    __table_args__ = (Index(None, "site_id", "t_s"),)

    device_id: Mapped[str] = _device(key=True)
    site_id: Mapped[str] = _site()
    t_s: Mapped[float]
    verdict: Mapped[dict[str, Any]]


class VisitRow(Base):
    """`left_s` is None while the device is in the zone."""

    __tablename__ = "visits"
    __table_args__ = (
        Index(None, "site_id", "left_s"),
        Index(None, "device_id", "left_s"),
        Index("ix_visits_length", text("(left_s - entered_s)")),
    )

    key: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    device_id: Mapped[str] = _device()
    site_id: Mapped[str] = _site()
    zone: Mapped[str]
    entered_s: Mapped[float]
    left_s: Mapped[float | None]


class EventRow(Base):
    """The last minutes' news, for any process to pass on. Keys are committed in order.

    `kind` is `position`, with the `verdict`; `entered` or `left`, with the `zone`; or `lost`, on silence.
    """

    __tablename__ = "events"
    __table_args__ = ({"sqlite_autoincrement": True},)

    key: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    kind: Mapped[str]
    device_id: Mapped[str] = _device()
    site_id: Mapped[str] = _site()
    t_s: Mapped[float]
    written_s: Mapped[float] = mapped_column(index=True)
    zone: Mapped[str | None]
    verdict: Mapped[dict[str, Any] | None]


class BacklogRow(Base):
    """A span with measurements that one `stage` of fusion, `live` or `smooth`, has not yet taken in."""

    __tablename__ = "backlog"
    __table_args__ = (Index(None, "stage", "site_id"),)

    key: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    stage: Mapped[str]
    device_id: Mapped[str] = _device()
    site_id: Mapped[str] = _site()
    first_s: Mapped[float]
    last_s: Mapped[float]
    noted_s: Mapped[float]
    ends_walk: Mapped[bool] = mapped_column(default=False)


class LeaseRow(Base):
    """Which process does a duty that only one may do at a time."""

    __tablename__ = "leases"

    duty: Mapped[str] = mapped_column(primary_key=True)
    holder: Mapped[str]
    until_s: Mapped[float]
