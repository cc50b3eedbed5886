"""Phones' walks."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from lodewave.store.models.access import Device
from lodewave.store.models.base import Base, now

MAX_CLOCK_OFFSET_S = 5.0


def clock_error_s(offset_s: float | None) -> float | None:
    """The offset of a phone's clock, if it is too large for the walk to be fused."""
    return offset_s if abs(offset_s or 0) > MAX_CLOCK_OFFSET_S else None


class WalkSession(Base):
    """`progress` is the resolver's saved state: a cache that the periods can always rebuild.

    One made from a recording or by a re-run has an `origin`, and a `placement` if it was put on a plan.
    `clock_offset_s` is the least that the phone's clock can have read more than the server's, where known.
    """

    __tablename__ = "sessions"
    __table_args__ = (Index(None, "started_at", "key"), Index(None, "device_id", "started_at", "key"))

    key: Mapped[int] = mapped_column(primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id", ondelete="CASCADE"))
    label: Mapped[str]
    simulated: Mapped[bool]
    settings: Mapped[dict[str, Any]]
    started_at: Mapped[datetime]
    ended_at: Mapped[datetime]
    finished: Mapped[bool] = mapped_column(default=False)
    periods: Mapped[int] = mapped_column(default=0)
    last_index: Mapped[int] = mapped_column(default=-1)
    steps: Mapped[int] = mapped_column(BigInteger, default=0)
    distance_m: Mapped[float] = mapped_column(default=0.0)
    estimate: Mapped[dict[str, Any] | None]
    progress: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    # No foreign key: SQLite adds one by replacing the table, which deletes all that refers to it.
    site_id: Mapped[str | None] = mapped_column(index=True)
    clock_offset_s: Mapped[float | None]
    notes: Mapped[str] = mapped_column(default="", server_default="")
    origin: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    placement: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)

    device: Mapped[Device] = relationship()

    @property
    def missing_periods(self) -> int:
        return self.last_index + 1 - self.periods


class DeletedSession(Base):
    """Keeps a phone's late resend from bringing a deleted walk back."""

    __tablename__ = "deleted_sessions"

    id: Mapped[str] = mapped_column(primary_key=True)


class _OfSession:
    session_key: Mapped[int] = mapped_column(
        ForeignKey("sessions.key", ondelete="CASCADE"), primary_key=True, sort_order=-1
    )


class BatchRow(_OfSession, Base):
    __tablename__ = "batches"

    number: Mapped[int] = mapped_column(primary_key=True)
    period_indices: Mapped[list[Any]]
    received_at: Mapped[datetime] = mapped_column(default=now)


class PeriodRow(_OfSession, Base):
    """`steps` holds a [t_s, length_m, heading_deg] for each."""

    __tablename__ = "periods"
    __table_args__ = (Index(None, "session_key", "t_s"),)

    index: Mapped[int] = mapped_column(primary_key=True)
    start_s: Mapped[float]
    t_s: Mapped[float]
    steps: Mapped[list[Any]]
    heading_deg: Mapped[float | None]
    heading_sd_deg: Mapped[float | None]
    north_known: Mapped[bool]
    north_shift_deg: Mapped[float]


class ReadingRow(_OfSession, Base):
    __tablename__ = "readings"
    __table_args__ = (Index(None, "bssid", "session_key"),)

    period_index: Mapped[int] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    t_s: Mapped[float]
    rssi_dbm: Mapped[float]
    bssid: Mapped[str | None]
    frequency_mhz: Mapped[float | None]


class LegRow(_OfSession, Base):
    __tablename__ = "legs"

    index: Mapped[int] = mapped_column(primary_key=True)
    leg: Mapped[dict[str, Any]]


class PlacedZone(_OfSession, Base):
    """A zone that a session's `placement` enters. Other sessions' zones are their device's visits."""

    __tablename__ = "placed_zones"

    zone: Mapped[str] = mapped_column(primary_key=True)


class EstimateRow(_OfSession, Base):
    """The answer given when `period_index` was the latest period."""

    __tablename__ = "estimates"

    period_index: Mapped[int] = mapped_column(primary_key=True)
    estimate: Mapped[dict[str, Any]]
