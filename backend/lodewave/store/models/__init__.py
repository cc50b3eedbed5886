"""The tables. A change here needs a migration in `alembic/versions`."""

from lodewave.store.models.access import Account, Attempt, Device, PairingCode, Sender, SignIn, Token
from lodewave.store.models.base import Base, now
from lodewave.store.models.jobs import FileRow, FileUse, JobRow
from lodewave.store.models.sites import (
    MeasurementRow,
    RateRow,
    ReceiverRow,
    ReportRow,
    SiteBssid,
    SiteImage,
    SiteRow,
)
from lodewave.store.models.walks import (
    BatchRow,
    DeletedSession,
    EstimateRow,
    LegRow,
    PeriodRow,
    PlacedZone,
    ReadingRow,
    WalkSession,
)
from lodewave.store.models.whereabouts import (
    BacklogRow,
    EventRow,
    LeaseRow,
    PositionRow,
    VisitRow,
    WhereaboutsRow,
)

__all__ = [
    "Account",
    "Attempt",
    "BacklogRow",
    "Base",
    "BatchRow",
    "DeletedSession",
    "Device",
    "EstimateRow",
    "EventRow",
    "FileRow",
    "FileUse",
    "JobRow",
    "LeaseRow",
    "LegRow",
    "MeasurementRow",
    "PairingCode",
    "PeriodRow",
    "PlacedZone",
    "PositionRow",
    "RateRow",
    "ReadingRow",
    "ReceiverRow",
    "ReportRow",
    "Sender",
    "SignIn",
    "SiteBssid",
    "SiteImage",
    "SiteRow",
    "Token",
    "VisitRow",
    "WalkSession",
    "WhereaboutsRow",
    "now",
]
