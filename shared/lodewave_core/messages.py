"""What travels between a phone and the server."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from lodewave_core.errors import InputError, require_between, require_text
from lodewave_core.estimates import Estimate
from lodewave_core.measurements import Period
from lodewave_core.settings import WalkSettings

MAX_PERIODS_PER_BATCH = 200
MAX_NAME_LENGTH = 200

_YEAR_2200_UNIX_S = 7_258_118_400
_EVENTS_PER_BATCH = 5_000


@dataclass(frozen=True, slots=True)
class WalkInfo:
    """A walk's own facts. Every batch repeats them, so whichever arrives first can open the session."""

    started_unix_s: float
    label: str = ""
    simulated: bool = False
    settings: WalkSettings = field(default_factory=WalkSettings)

    def __post_init__(self) -> None:
        require_between("started_unix_s", self.started_unix_s, 0, _YEAR_2200_UNIX_S)
        require_text("label", self.label, MAX_NAME_LENGTH)


@dataclass(frozen=True, slots=True)
class Batch:
    """Some periods of one walk. `last` says that the walk has ended."""

    walk: WalkInfo
    periods: tuple[Period, ...]
    last: bool = False

    def __post_init__(self) -> None:
        require_between("the number of periods in a batch", len(self.periods), 0, MAX_PERIODS_PER_BATCH)
        if len({period.index for period in self.periods}) < len(self.periods):
            raise InputError("two periods of the batch have the same index")


@dataclass(frozen=True, slots=True)
class Receipt:
    """Sent once a batch is on disk. `duplicate` says that it already was."""

    session_id: str
    number: int
    duplicate: bool
    stored_periods: int
    missing_periods: int
    estimate: Estimate | None


@dataclass(frozen=True, slots=True)
class Pairing:
    """What a pairing code buys. The token is shown this once."""

    device_id: str
    name: str
    token: str


def as_name(text: str) -> str:
    """A file's or a phone's name, made fit to be a label or a device's name."""
    return "".join(filter(str.isprintable, text))[:MAX_NAME_LENGTH]


def in_batches(walk: WalkInfo, periods: Iterable[Period], size: int) -> Iterator[Batch]:
    """A finished walk as batches of up to `size` periods, and fewer where the periods are very full."""
    held: list[Period] = []
    events = 0
    for period in periods:
        if len(held) >= size or events >= _EVENTS_PER_BATCH:
            yield Batch(walk, tuple(held))
            held, events = [], 0
        held.append(period)
        events += len(period.steps) + len(period.readings)
    yield Batch(walk, tuple(held), last=True)
