"""What every reader of walks returns."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime

from lodewave_core.measurements import Period
from lodewave_core.samples import Sample
from lodewave_core.settings import WalkSettings

_PLAUSIBLE_UNIX_S = (1e9, 4e9)


@dataclass(frozen=True)
class Heard:
    """An access point in a file, whether or not it is the chosen one."""

    bssid: str
    readings: int
    median_dbm: float


@dataclass(frozen=True, eq=False)
class WalkFile(ABC):
    """A walk, read and checked. Both methods may be called any number of times.

    `started_at` is the UTC time of t = 0, where the file tells. `bssid` is None when the readings name no
    access point, or follow the phone from one to another. `heard` are those to choose from, best first.
    """

    name: str
    format: str
    started_at: datetime | None
    bssid: str | None
    warnings: tuple[str, ...]
    heard: tuple[Heard, ...] = field(default=(), kw_only=True, repr=False)

    @abstractmethod
    def samples(self) -> Iterator[Sample]:
        """In time order, from t = 0. A period table has none, and raises `InputError`."""

    @abstractmethod
    def periods(self, settings: WalkSettings) -> Iterator[Period]:
        """The observation periods, as the phone would have made them."""


def utc_time(unix_s: float) -> datetime | None:
    """None for a clock that evidently counts from something other than 1970."""
    earliest_s, latest_s = _PLAUSIBLE_UNIX_S
    return datetime.fromtimestamp(unix_s, UTC) if earliest_s < unix_s < latest_s else None
