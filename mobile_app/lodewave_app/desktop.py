"""A desktop as a `Host`. It has no sensors of its own, no motor and no permissions."""

from collections.abc import Callable
from pathlib import Path

from lodewave_app.host import SystemSettings
from lodewave_app.sensors.source import SensorSource


class DesktopHost:
    model = "Desktop app"
    ca_file: str | None = None

    def __init__(self, source: SensorSource) -> None:
        self._source = source

    def sensors(self) -> SensorSource:
        return self._source

    def buzz(self) -> None:
        pass

    def ask_for_location(self, answered: Callable[[bool], None]) -> None:
        answered(True)

    def open_settings(self, page: SystemSettings) -> None:
        pass

    def watch_links(self, opened: Callable[[str], None]) -> None:
        pass

    def prefer_wifi(self) -> None:
        pass

    def share(self, file: Path) -> str:
        return f"The recording is {file.resolve(strict=True)}"

    def leave(self) -> None:
        pass
