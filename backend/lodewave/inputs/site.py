"""What an administrator says of a site and of its receivers. Places are in the site's metres."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from lodewave.inputs.limits import require_calibration, require_carrier, require_place, require_pose
from lodewave.inputs.scene import Start
from lodewave_core.errors import InputError, require_between, require_text
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.messages import MAX_NAME_LENGTH
from lodewave_core.pathloss import PathLoss
from lodewave_core.rssi import clean_bssid

MAX_ACCESS_POINTS = 2000
MAX_BSSIDS_EACH = 64


class _NoOtherKeys:
    """Over the API a misspelt setting is refused, or it would silently keep its default."""

    __pydantic_config__: ClassVar[dict[str, str]] = {"extra": "forbid"}


def require_name(name: str) -> None:
    require_text("name", name, MAX_NAME_LENGTH)
    if not name.strip():
        raise InputError("name must not be empty")


@dataclass(frozen=True)
class AccessPoint:
    """`z_m` is its height above the phones."""

    name: str
    x_m: float
    y_m: float
    z_m: float = 0.0
    bssids: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_name(self.name)
        require_place("", self.x_m, self.y_m)
        require_between("z_m", self.z_m, -1e4, 1e4)
        require_between("the number of bssids", len(self.bssids), 0, MAX_BSSIDS_EACH)
        for bssid in self.bssids:
            require_text("a bssid", bssid, MAX_BSSID_LENGTH)
            if clean_bssid(bssid) is None:
                raise InputError(f"{bssid!r} is not a BSSID, but what Android shows when it withholds one")
        object.__setattr__(self, "bssids", tuple(dict.fromkeys(map(clean_bssid, self.bssids))))


@dataclass(frozen=True)
class ImageFrame:
    """Where the plan's picture lies: its scale, and the place of its lower left corner. Its top is +y."""

    metres_per_px: float
    x_m: float = 0.0
    y_m: float = 0.0

    def __post_init__(self) -> None:
        require_between("metres_per_px", self.metres_per_px, 1e-5, 100)
        require_place("", self.x_m, self.y_m)


@dataclass(frozen=True)
class Transmitter:
    """The fixed sender whose echoes show people who carry no device. `sender` is its MAC, if that matters."""

    x_m: float
    y_m: float
    sender: str | None = None

    def __post_init__(self) -> None:
        require_place("transmitter: ", self.x_m, self.y_m)
        require_text("sender", self.sender or "", MAX_BSSID_LENGTH)
        object.__setattr__(self, "sender", clean_bssid(self.sender))


@dataclass(frozen=True)
class SiteSettings(_NoOtherKeys):
    """`north_deg` is the magnetic bearing of +y, and `plan` GeoJSON of the floor, obstacles and zones.

    `entrance` is where a person with no device is first looked for.
    """

    name: str
    north_deg: float = 0.0
    plan: dict[str, Any] | None = None
    image_frame: ImageFrame | None = None
    access_points: tuple[AccessPoint, ...] = ()
    path_loss: PathLoss | None = None
    transmitter: Transmitter | None = None
    entrance: Start | None = None
    keep_unknown_senders: bool = False

    def __post_init__(self) -> None:
        require_name(self.name)
        require_between("north_deg", self.north_deg, -360, 360)
        require_between("the number of access points", len(self.access_points), 0, MAX_ACCESS_POINTS)
        require_unique("access points are named", [one.name for one in self.access_points])
        require_unique("access points have the BSSID", [b for one in self.access_points for b in one.bssids])


@dataclass(frozen=True)
class ReceiverSettings(_NoOtherKeys):
    """A receiver's pose and calibration, which mean what they do in a scene.

    `measure` is what its CSI is turned into: bearings (`angle`), ranges (`toa`) or the rates at which the
    transmitter's echoes change (`passive`). Equipment that posts its own measurements needs none.
    """

    name: str
    x_m: float
    y_m: float
    z_m: float = 0.0
    measure: Literal["angle", "toa", "passive"] | None = None
    carrier_hz: float | None = None
    facing_deg: float | None = None
    antenna_spacing_m: float | None = None
    antennas: tuple[int, ...] = ()
    phase_offsets_rad: tuple[float, ...] = ()
    range_offset_m: float = 0.0

    def __post_init__(self) -> None:
        require_name(self.name)
        require_pose(self.x_m, self.y_m, self.z_m, self.facing_deg)
        require_calibration(self.antenna_spacing_m, self.phase_offsets_rad, self.range_offset_m)
        if self.carrier_hz is not None:
            require_carrier(self.carrier_hz)
        if self.measure == "angle" and None in (self.facing_deg, self.antenna_spacing_m):
            raise InputError("a receiver that measures `angle` needs facing_deg and antenna_spacing_m")
        require_between("the number of antennas", max(len(self.antennas), len(self.phase_offsets_rad)), 0, 64)
        for number in self.antennas:
            require_between("an antenna's number", number, 0, 255)
        if len(set(self.antennas)) < len(self.antennas):
            raise InputError("antennas must be different numbers")
        if self.antennas and self.phase_offsets_rad and len(self.antennas) != len(self.phase_offsets_rad):
            raise InputError("phase_offsets_rad must hold one value for each of the antennas")


def require_unique(what: str, values: list[str]) -> None:
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"two {what} {value!r}")
        seen.add(value)
