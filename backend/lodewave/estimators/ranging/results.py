"""What a range estimate holds."""

from dataclasses import dataclass
from typing import Literal

RangeMethod = Literal["default", "paper", "correlator"]
RangeStatus = Literal["ok", "no_time_reference", "no_phase", "no_signal", "unsteady", "negative_range"]


@dataclass(frozen=True, slots=True)
class Arrival:
    """One path: how long after the first it comes, and its power against the strongest."""

    delay_ns: float
    power_db: float


@dataclass(frozen=True, slots=True)
class DelayProfile:
    """The correlator's power and the MUSIC pseudospectrum, each against its peak, by delay after the
    first path."""

    delay_ns: tuple[float, ...]
    power_db: tuple[float, ...]
    music_db: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class RangeResult:
    """`range_m` and `sd_m` are None unless `status` is `ok`.

    `excess_m` is how far the correlator's peak lies behind the first path, which is what a round-trip range
    reads too long. Ranges `unambiguous_m` apart look alike. `snr_db` is of one subcarrier of one packet.
    """

    status: RangeStatus
    message: str
    range_m: float | None = None
    sd_m: float | None = None
    paths: tuple[Arrival, ...] = ()
    excess_m: float | None = None
    unambiguous_m: float | None = None
    snr_db: float | None = None
    packets: int = 0
    profile: DelayProfile | None = None
    warnings: tuple[str, ...] = ()
