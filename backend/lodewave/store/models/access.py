"""Devices, people's accounts, and their credentials."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from lodewave.store.models.base import Base, now


class Device(Base):
    """Whatever has walks or positions.

    `kind` is `phone`, `tag` (any other sender), `unknown` (a sender kept on request), `person` (whoever moves
    in a site with no device), `files` (what administrators upload) or `demo`.
    """

    __tablename__ = "devices"

    id: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    kind: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    last_upload_at: Mapped[datetime | None]


class Sender(Base):
    """A MAC address, or other equipment's name for a tag, and whose it is."""

    __tablename__ = "senders"

    address: Mapped[str] = mapped_column(primary_key=True)
    device_id: Mapped[str] = mapped_column(ForeignKey("devices.id", ondelete="CASCADE"), index=True)


class Account(Base):
    """`role` is `admin` or `viewer`."""

    __tablename__ = "accounts"

    id: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    password_hash: Mapped[str | None]


class SignIn(Base):
    """A browser's cookie or, with `is_link`, a one-time code that sets a password.

    A link with no account makes the first administrator's.
    """

    __tablename__ = "sign_ins"

    digest: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[str | None] = mapped_column(ForeignKey("accounts.id", ondelete="CASCADE"), index=True)
    is_link: Mapped[bool]
    expires_at: Mapped[datetime]


class Attempt(Base):
    """A try at a password or a code that has not succeeded, counted against a `subject`."""

    __tablename__ = "attempts"

    id: Mapped[str] = mapped_column(primary_key=True)
    subject: Mapped[str] = mapped_column(primary_key=True, index=True)
    made_at: Mapped[datetime] = mapped_column(default=now)


class Token(Base):
    """`role` is `admin`, `viewer`, `phone` or `receiver`. The server's own admin token has no owner."""

    __tablename__ = "tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    role: Mapped[str]
    device_id: Mapped[str | None] = mapped_column(ForeignKey("devices.id", ondelete="CASCADE"), index=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    revoked_at: Mapped[datetime | None]
    account_id: Mapped[str | None] = mapped_column(ForeignKey("accounts.id", ondelete="CASCADE"), index=True)
    receiver_id: Mapped[str | None] = mapped_column(
        ForeignKey("receivers.id", ondelete="CASCADE"), index=True
    )


class PairingCode(Base):
    __tablename__ = "pairing_codes"

    digest: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    expires_at: Mapped[datetime]
