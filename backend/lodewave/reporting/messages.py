"""What a receiver and the server say to each other. A report's times are seconds on the receiver's clock."""

from dataclasses import dataclass

from lodewave.estimators.tracking.magnitudes.metering import RateFrames
from lodewave.inputs import Area, Observation
from lodewave.inputs.site import ReceiverSettings, Transmitter
from lodewave.reporting.windows import LATEST_S, CsiWindow, clean_sender
from lodewave_core.errors import InputError, require_between, require_text

MAX_REPORT_BYTES = 16 * 2**20
MAX_REPORT_VALUES = 2_000_000
MAX_REPORTS_PER_S = 200
MAX_MEASUREMENTS = 5000
MAX_WINDOWS = 100
"""Of CSI, and likewise of rates."""
MAX_TEXT_LENGTH = 1000
MAX_WARNINGS = 20


@dataclass(frozen=True)
class Measurement:
    """Of one sender: a MAC address, or a tag's label. With no `t_s` it is of the moment when it arrives.

    Several of one sender at one time are alternative paths, the likeliest first.
    """

    sender: str
    t_s: float | None = None
    bearing_deg: float | None = None
    sd_deg: float | None = None
    range_m: float | None = None
    range_sd_m: float | None = None
    rssi_dbm: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "sender", clean_sender(self.sender))
        if self.bearing_deg is None and self.range_m is None and self.rssi_dbm is None:
            raise InputError("a measurement needs bearing_deg, range_m or rssi_dbm")
        require_between("t_s (seconds, not milliseconds)", self.t_s or 0, -LATEST_S, LATEST_S)
        # The limits are those of a measurement table.
        Observation(
            "", 0, 0, 0, None, self.bearing_deg, self.sd_deg, self.range_m, self.range_sd_m, self.rssi_dbm
        )


@dataclass(frozen=True)
class Condition:
    """What a receiver says of itself. The counts are since it started.

    `status` is `ok`, or why it makes no measurement. `skipped_packets` were read but not used;
    `unknown_packets` of them came from senders that are tied to no device. `dropped_reports` were refused, or
    did not fit in its buffer.
    """

    status: str = "ok"
    message: str = ""
    source: str = ""
    version: str = ""
    packets: int = 0
    skipped_packets: int = 0
    unknown_packets: int = 0
    queued_reports: int = 0
    dropped_reports: int = 0
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_between("the number of warnings", len(self.warnings), 0, MAX_WARNINGS)
        for text in (self.status, self.message, self.source, self.version, *self.warnings):
            require_text("a text in `condition`", text, MAX_TEXT_LENGTH)
        for name, value in vars(self).items():
            if isinstance(value, int):
                require_between(name, value, 0, 2**53)


@dataclass(frozen=True)
class Echo:
    """The `server_s` of the server's latest reply, and the receiver's clock when that arrived."""

    server_s: float
    heard_s: float

    def __post_init__(self) -> None:
        require_between("server_s", self.server_s, -LATEST_S, LATEST_S)
        require_between("heard_s", self.heard_s, -LATEST_S, LATEST_S)


@dataclass(frozen=True)
class Report:
    """`sent_s` is the receiver's clock at this attempt to send, from which the server learns its offset.

    `clock` names that clock, so that a report kept from before a restart gets the offset it had then.
    """

    measurements: tuple[Measurement, ...] = ()
    rates: tuple[RateFrames, ...] = ()
    windows: tuple[CsiWindow, ...] = ()
    condition: Condition | None = None
    clock: str = ""
    sent_s: float | None = None
    echo: Echo | None = None

    def __post_init__(self) -> None:
        require_between("the number of measurements", len(self.measurements), 0, MAX_MEASUREMENTS)
        require_between("the number of rates", len(self.rates), 0, MAX_WINDOWS)
        require_between("the number of windows", len(self.windows), 0, MAX_WINDOWS)
        require_text("clock", self.clock, 64)
        require_between("sent_s (seconds, not milliseconds)", self.sent_s or 0, -LATEST_S, LATEST_S)


@dataclass(frozen=True)
class ReportReceipt:
    """What was stored, which is nothing for a `duplicate`. `unknown` counts what senders of no device gave.

    `status` and `message` say why something was not stored. A new `revision` means new settings.
    """

    duplicate: bool
    measurements: int
    rate_frames: int
    unknown: int
    status: str
    message: str
    clock_offset_s: float
    revision: int
    server_s: float


@dataclass(frozen=True)
class Assignment:
    """What a receiver is to do. `area` holds the site's plan. `server_s` is the server's Unix time.

    `senders` are those tied to a device, and are not listed where unknown ones are kept too.
    """

    id: str
    site: str
    revision: int
    settings: ReceiverSettings
    transmitter: Transmitter | None = None
    area: Area | None = None
    keep_unknown_senders: bool = False
    senders: tuple[str, ...] = ()
    server_s: float = 0.0
