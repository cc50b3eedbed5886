"""What `ReceiverRow.health` holds."""

from dataclasses import dataclass

from lodewave.reporting.messages import Condition
from lodewave.services.reports.clocks import ClockOffset
from lodewave.store.models import ReceiverRow
from lodewave_core.state import from_plain


@dataclass(frozen=True)
class ReceiverHealth:
    """`status` is `ok`, or why its latest report gave no measurement; `message` says what to do.

    `condition` is what it last said of itself, which other equipment may never do. The counts are the
    server's, over the receiver's life: `unknown` is of measurements and windows that were not stored because
    their sender is tied to no device. `last_measured_s` is the Unix time of its latest measurement or rate.
    `clocks` are the server's working state, the one in use first.
    """

    status: str = "ok"
    message: str = ""
    condition: Condition | None = None
    reports: int = 0
    measurements: int = 0
    rate_frames: int = 0
    unknown: int = 0
    last_measured_s: float | None = None
    clocks: tuple[ClockOffset, ...] = ()


def health_of(row: ReceiverRow) -> ReceiverHealth | None:
    """None until its first report."""
    return from_plain(ReceiverHealth, row.health) if row.health else None
