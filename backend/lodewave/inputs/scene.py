"""Captures, and where they were taken."""

from dataclasses import dataclass
from typing import Literal, get_args

from lodewave.inputs.capture import Capture
from lodewave.inputs.limits import require_calibration, require_carrier, require_place, require_pose
from lodewave_core.errors import InputError, require_between, require_text

Measure = Literal["passive", "active", "toa", "angle"]

_CARRIER_TOLERANCE = 0.02
"""Channel centres of one band's 20 to 160 MHz channels differ by less."""


@dataclass(frozen=True, slots=True)
class Area:
    """A rectangle that the target stays in."""

    x_low_m: float
    y_low_m: float
    x_high_m: float
    y_high_m: float

    def __post_init__(self) -> None:
        require_place("area: ", self.x_low_m, self.y_low_m)
        require_place("area: ", self.x_high_m, self.y_high_m)
        if self.x_low_m >= self.x_high_m or self.y_low_m >= self.y_high_m:
            raise InputError("area must be x low, y low, x high, y high, each low below its high")


@dataclass(frozen=True, slots=True)
class Start:
    """The target starts within `radius_m` of this place."""

    x_m: float
    y_m: float
    radius_m: float = 0.5

    def __post_init__(self) -> None:
        require_place("start: ", self.x_m, self.y_m)
        require_between("start: radius_m", self.radius_m, 0, 1e4)


@dataclass(frozen=True, eq=False)
class Receiver:
    """A card at a known place, `z_m` above the target.

    For an array, `facing_deg` is the compass bearing of its broadside, and `antennas` are the card's numbers
    from left to right when looking that way: all of the capture's when empty. `phase_offsets_rad`, in that
    order, are subtracted from their phases; empty means uncalibrated. `range_offset_m` is subtracted from
    its ranges.
    """

    name: str
    x_m: float
    y_m: float
    capture: Capture
    z_m: float = 0.0
    facing_deg: float | None = None
    antenna_spacing_m: float | None = None
    antennas: tuple[int, ...] = ()
    phase_offsets_rad: tuple[float, ...] = ()
    range_offset_m: float = 0.0

    def __post_init__(self) -> None:
        require_text("name", self.name, 200)
        require_pose(self.x_m, self.y_m, self.z_m, self.facing_deg)
        require_calibration(self.antenna_spacing_m, self.phase_offsets_rad, self.range_offset_m)
        present = self.capture.antenna_numbers
        if len(set(self.antennas)) != len(self.antennas) or not set(self.antennas) <= set(present):
            raise InputError(f"antennas must be different numbers out of the capture's {list(present)}")
        count = len(self.antennas or present)
        if self.phase_offsets_rad and len(self.phase_offsets_rad) != count:
            raise InputError(f"phase_offsets_rad must hold one value for each of the {count} antennas")


@dataclass(frozen=True, eq=False)
class Scene:
    """What several receivers heard of one target.

    `measure` is `passive` or `active` for magnitudes, `toa` for ranges and `angle` for antenna arrays.
    `transmitter_m` is the fixed transmitter, which a passive scene needs.
    """

    measure: Measure
    receivers: tuple[Receiver, ...]
    carrier_hz: float | None = None
    area: Area | None = None
    speed_mps: float | None = None
    start: Start | None = None
    transmitter_m: tuple[float, float] | None = None
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.measure not in get_args(Measure):
            raise InputError(f"measure must be one of {', '.join(get_args(Measure))}, not {self.measure!r}")
        names = [receiver.name for receiver in self.receivers]
        if not names:
            raise InputError("a scene needs at least one [[receiver]]")
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(f"two receivers are named {repeated[0]!r}")
        if self.carrier_hz is not None:
            require_carrier(self.carrier_hz)
        if self.speed_mps is not None:
            require_between("speed_mps", self.speed_mps, 0.001, 30)
        if self.transmitter_m is not None:
            require_place("transmitter: ", *self.transmitter_m)
        elif self.measure == "passive":
            raise InputError("a passive scene needs its transmitter: transmitter = { x_m = 0, y_m = 0 }")

    def carrier_hz_of(self, receiver: Receiver) -> float:
        stated_hz, recorded_hz = self.carrier_hz, receiver.capture.carrier_hz
        if stated_hz and recorded_hz and abs(recorded_hz / stated_hz - 1) > _CARRIER_TOLERANCE:
            raise InputError(
                f"receiver {receiver.name}: its capture is at {recorded_hz:g} Hz, "
                f"but carrier_hz is {stated_hz:g}"
            )
        if carrier_hz := recorded_hz or stated_hz:
            return carrier_hz
        raise InputError(f"receiver {receiver.name}: its capture names no carrier, so give carrier_hz")
