"""Android as a `Host`. Import it on the main thread."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import certifi
import plyer
from android.activity import bind
from jnius import autoclass

from lodewave_app.android import location, sharing, wifi
from lodewave_app.android.jvm import ACTIVITY, detach_when_thread_ends, tolerating_failure
from lodewave_app.android.source import AndroidSource
from lodewave_app.host import SystemSettings
from lodewave_app.sensors.source import SensorSource

_BUZZ_S = 0.15
_Build = autoclass("android.os.Build")
_Intent = autoclass("android.content.Intent")
_Settings = autoclass("android.provider.Settings")
_Uri = autoclass("android.net.Uri")
_SETTINGS_ACTIONS: dict[SystemSettings, str] = {
    "wifi": _Settings.ACTION_WIFI_SETTINGS,
    "location": _Settings.ACTION_LOCATION_SOURCE_SETTINGS,
    "app": _Settings.ACTION_APPLICATION_DETAILS_SETTINGS,
}


class AndroidHost:
    def __init__(self) -> None:
        self._source = AndroidSource()

    @property
    def model(self) -> str:
        return _Build.MODEL or "Android phone"

    @property
    def ca_file(self) -> str | None:
        return certifi.where()

    def sensors(self) -> SensorSource:
        return self._source

    def buzz(self) -> None:
        with tolerating_failure("vibrate"):
            plyer.vibrator.vibrate(_BUZZ_S)

    def ask_for_location(self, answered: Callable[[bool], None]) -> None:
        location.ask(answered)

    def open_settings(self, page: SystemSettings) -> None:
        with tolerating_failure(f"open the {page} settings"):
            intent = _Intent(_SETTINGS_ACTIONS[page])
            if page == "app":
                intent.setData(_Uri.parse(f"package:{ACTIVITY.getPackageName()}"))
            ACTIVITY.startActivity(intent)
            return
        # Makers leave out some pages, but never the first.
        with tolerating_failure("open the settings"):
            ACTIVITY.startActivity(_Intent(_Settings.ACTION_SETTINGS))

    def watch_links(self, opened: Callable[[str], None]) -> None:
        def report(intent: Any) -> None:
            with tolerating_failure("open a link"):
                # The list of recent apps replays the first intent, whose pairing code is spent by then.
                if intent is None or intent.getFlags() & _Intent.FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY:
                    return
                link = intent.getDataString() or ""
                if link.startswith("lodewave://"):
                    opened(link)

        with tolerating_failure("watch for links"):
            bind(on_new_intent=report)
            report(ACTIVITY.getIntent())

    def prefer_wifi(self) -> None:
        detach_when_thread_ends()
        with tolerating_failure("keep requests on WiFi"):
            wifi.route_requests()

    def share(self, file: Path) -> str:
        detach_when_thread_ends()
        return sharing.share(file)

    def leave(self) -> None:
        with tolerating_failure("move to the background"):
            ACTIVITY.moveTaskToBack(True)
