"""The one interface behind which every source of samples stands."""

from dataclasses import dataclass
from typing import Protocol

from lodewave_core.samples import Sample


@dataclass(frozen=True, slots=True)
class Conditions:
    """What the source knows of its own circumstances. The defaults say that all is well."""

    wifi_on: bool = True
    wifi_connected: bool = True
    wifi_has_internet: bool = True
    location_allowed: bool = True
    location_on: bool = True
    has_accelerometer: bool = True
    has_gyroscope: bool = True
    has_magnetometer: bool = True
    compass_needs_calibration: bool = False
    slow_sensors: bool = False


class SensorSource(Protocol):
    """Called from the UI thread only. `start` and `stop` may be repeated, as the app pauses and resumes."""

    def start(self) -> None: ...

    def stop(self) -> None: ...

    def drain(self) -> list[Sample]:
        """The samples since the last call, in time order, on one clock that runs on through a pause."""

    def conditions(self) -> Conditions:
        """Cheap enough to ask several times a second."""

    @property
    def exhausted(self) -> bool:
        """True once a recording has played to its end."""
