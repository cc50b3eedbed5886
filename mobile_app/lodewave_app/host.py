"""What the app asks of the system that it runs on."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, Protocol

from lodewave_app.sensors.source import SensorSource

SystemSettings = Literal["wifi", "location", "app"]


class Host(Protocol):
    """Callbacks may come on any thread."""

    @property
    def model(self) -> str:
        """The name that the phone pairs under."""

    @property
    def ca_file(self) -> str | None:
        """Certificates for HTTPS, where the system's own are out of Python's reach."""

    def sensors(self) -> SensorSource: ...

    def buzz(self) -> None: ...

    def ask_for_location(self, answered: Callable[[bool], None]) -> None:
        """Only the access point's name needs it; its signal does not."""

    def open_settings(self, page: SystemSettings) -> None: ...

    def watch_links(self, opened: Callable[[str], None]) -> None:
        """Report the `lodewave://` link that launched the app, if any, and each later one."""

    def prefer_wifi(self) -> None:
        """Keep requests on WiFi even when it has no internet. Call before each, on the sending thread."""

    def share(self, file: Path) -> str:
        """Hand a recording over, and return a sentence on where it went. Raises `OSError` if it cannot."""

    def leave(self) -> None:
        """What the back key does on the first screen: step aside, losing nothing."""
