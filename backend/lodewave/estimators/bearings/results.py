"""What array bearings and phase calibration answer."""

from dataclasses import dataclass, field
from typing import Literal

from lodewave.estimators.arrays import Floats
from lodewave.inputs import Observation

Unusable = Literal["no_phase", "one_antenna", "no_signal", "dead_antenna"]
BearingStatus = (
    Literal["ok", "ambiguous", "aliased", "imprecise", "phase_jumps", "uncalibrated", "bad_calibration"]
    | Unusable
)
CalibrationStatus = Literal["ok", "imprecise", "phase_jumps"] | Unusable
CandidateKind = Literal["path", "alias", "jump", "mirror"]


@dataclass(frozen=True, slots=True)
class Candidate:
    """Where the direct path may come from, and its deviation if it does.

    An `alias` gives the same phases as a `path` nearer the broadside, and a `mirror` as one in front of the
    array. A `jump` holds if the card's phases have jumped since it was calibrated.
    """

    bearing_deg: float
    sd_deg: float
    probability: float
    kind: CandidateKind


@dataclass(frozen=True, slots=True)
class Arrival:
    """A path that MUSIC sees: its delay after the earliest, and its power beside the strongest."""

    bearing_deg: float
    delay_ns: float
    power_db: float


@dataclass(frozen=True, eq=False)
class Spectrum:
    """MUSIC's `level_db[delay, angle]`. Angles are clockwise from the broadside."""

    angles_deg: Floats
    delays_ns: Floats
    level_db: Floats


@dataclass(frozen=True, slots=True)
class ArrayBearing:
    """The compass bearing from a receiver to the sender, or the reason that there is none.

    `sd_deg` allows for the other `candidates`, which are listed likeliest first. `observations` are the
    candidates as localisation and tracking take them.
    """

    receiver: str
    status: BearingStatus
    message: str
    bearing_deg: float | None = None
    sd_deg: float | None = None
    candidates: tuple[Candidate, ...] = ()
    arrivals: tuple[Arrival, ...] = ()
    warnings: tuple[str, ...] = ()
    observations: tuple[Observation, ...] = ()
    spectrum: Spectrum | None = field(default=None, repr=False, compare=False)

    @property
    def alternatives_deg(self) -> tuple[float, ...]:
        return tuple(candidate.bearing_deg for candidate in self.candidates[1:])


@dataclass(frozen=True, slots=True)
class PhaseCalibration:
    """A receiver's `phase_offsets_rad` for its `antennas`, left to right. The first is the reference."""

    status: CalibrationStatus
    message: str
    antennas: tuple[int, ...]
    phase_offsets_rad: tuple[float, ...] = ()
    sd_rad: tuple[float, ...] = ()
    warnings: tuple[str, ...] = ()
