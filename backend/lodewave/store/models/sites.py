"""Sites, their receivers, and what those report. A `t_s` is Unix seconds on the server's clock."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from lodewave.store.models.base import LONG_KEY, Base, now


class SiteRow(Base):
    """`settings` are a `SiteSettings`. `revision` rises with every change to the site or its receivers."""

    __tablename__ = "sites"

    id: Mapped[str] = mapped_column(primary_key=True)
    settings: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    revision: Mapped[int] = mapped_column(default=1)
    simulated: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(default=now)


class SiteImage(Base):
    """The floor plan's picture, upright."""

    __tablename__ = "site_images"

    site_id: Mapped[str] = mapped_column(ForeignKey("sites.id", ondelete="CASCADE"), primary_key=True)
    media_type: Mapped[str]
    width_px: Mapped[int]
    height_px: Mapped[int]
    content: Mapped[bytes] = mapped_column(deferred=True)


class SiteBssid(Base):
    """Tells from a phone's readings which site it is in."""

    __tablename__ = "site_bssids"

    bssid: Mapped[str] = mapped_column(primary_key=True)
    site_id: Mapped[str] = mapped_column(ForeignKey("sites.id", ondelete="CASCADE"), index=True)


class ReceiverRow(Base):
    """`settings` are a `ReceiverSettings`. `clock_offset_s` is what its clock reads more than the server's.

    `health` is what it last said of itself, with the server's own counts.
    """

    __tablename__ = "receivers"

    id: Mapped[str] = mapped_column(primary_key=True)
    site_id: Mapped[str] = mapped_column(ForeignKey("sites.id", ondelete="CASCADE"), index=True)
    settings: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=now)
    last_report_at: Mapped[datetime | None]
    clock_offset_s: Mapped[float | None]
    health: Mapped[dict[str, Any] | None]


class ReportRow(Base):
    """Keeps a resent report from being stored twice."""

    __tablename__ = "reports"

    receiver_id: Mapped[str] = mapped_column(ForeignKey("receivers.id", ondelete="CASCADE"), primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)
    received_at: Mapped[datetime] = mapped_column(default=now, index=True)


class MeasurementRow(Base):
    """With the receiver's name and place at the time, so that it outlives a move or a removal.

    Rows of one receiver, device and time are alternative paths, in the order of `key`.
    """

    __tablename__ = "measurements"
    __table_args__ = (Index(None, "device_id", "t_s"), Index(None, "site_id", "t_s"))

    key: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    site_id: Mapped[str] = mapped_column(ForeignKey("sites.id", ondelete="CASCADE"))
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id", ondelete="CASCADE"))
    receiver_id: Mapped[str]
    t_s: Mapped[float]
    clock_offset_s: Mapped[float]
    receiver: Mapped[str]
    x_m: Mapped[float]
    y_m: Mapped[float]
    z_m: Mapped[float]
    bearing_deg: Mapped[float | None]
    sd_deg: Mapped[float | None]
    range_m: Mapped[float | None]
    range_sd_m: Mapped[float | None]
    rssi_dbm: Mapped[float | None]


class RateRow(Base):
    """A few seconds of one receiver's path-length rates, from `first_s` to `last_s`: a `RateFrames`."""

    __tablename__ = "rates"
    __table_args__ = (Index(None, "site_id", "last_s"),)

    key: Mapped[int] = mapped_column(LONG_KEY, primary_key=True)
    site_id: Mapped[str] = mapped_column(ForeignKey("sites.id", ondelete="CASCADE"))
    receiver_id: Mapped[str]
    first_s: Mapped[float]
    last_s: Mapped[float]
    frames: Mapped[dict[str, Any]]
