"""What is wrong, and what to do about it."""

from dataclasses import dataclass
from typing import Literal

from lodewave_app.sensors.source import Conditions
from lodewave_app.walking.walk import Walk
from lodewave_core import Reading
from lodewave_core.rssi import same_link

Remedy = Literal["wifi", "location", "app", "pair", "retry", "history", "settings"]

_NEWS_FOR_S = 12.0
_SIGNAL_DUE_S = 8.0
_APPEARS_AFTER_S = 1.0
_LINGERS_S = 1.5


@dataclass(frozen=True, slots=True)
class Notice:
    """A `minor` one does not spoil the walk, and can be dismissed."""

    title: str
    advice: str
    remedy: Remedy | None = None
    minor: bool = False


# The most pressing first.
NOTICES = {
    "storage": Notice("Cannot save the walk", "Free some storage. Until then it is held in memory only."),
    "no_accelerometer": Notice("No motion sensor", "Steps cannot be counted. Use another phone."),
    "silent": Notice(
        "The sensors have gone quiet", "Turn off battery saver, or leave the app and come back."
    ),
    "wifi_off": Notice("WiFi is off", "Turn it on and join the network you are looking for.", "wifi"),
    "not_connected": Notice("Not connected to WiFi", "Join the network you are looking for.", "wifi"),
    "no_signal": Notice("No signal reading", "Move back into range, or turn WiFi off and on.", "wifi"),
    "no_direction": Notice("No compass or gyroscope", "This phone cannot tell direction. Use another one."),
    "pair_again": Notice("Pair again", "The server no longer accepts this phone. Nothing is lost.", "pair"),
    "upright": Notice("Hold the phone flat", "Screen up, with its top edge pointing the way you walk."),
    "roamed": Notice(
        "Now on another access point", "The phone switched, so the search starts over. Carry on."
    ),
    "resumed": Notice("The walk was paused", "Steps in between were missed. Stand still to start a new leg."),
    "uncalibrated": Notice(
        "The compass needs calibrating", "Wave the phone in a figure of eight.", minor=True
    ),
    "disturbed": Notice("Magnetic disturbance", "Keep away from steel, magnets and motors.", minor=True),
    "other_calibration": Notice(
        "Calibrated for another access point", "Redo or reset it, then start a new walk.", "settings", True
    ),
    "recording": Notice("Raw recording stopped", "Free some storage. The walk itself goes on.", minor=True),
    "offline_no_internet": Notice(
        "No server, and no internet here", "Carry on. The walk is kept and sent later.", "retry", True
    ),
    "offline": Notice(
        "The server cannot be reached", "Carry on. The walk is kept and sent later.", "retry", True
    ),
    "deleted": Notice("Deleted on the server", "Start a new walk to get answers again.", minor=True),
    "rejected": Notice("Part of the walk was refused", "It is kept. History says why.", "history", True),
    "unpaired": Notice("No server paired", "Pair to narrow two directions down to one.", "pair", True),
    "kept": Notice("Uploads are off", "Allow them to narrow two directions to one.", "settings", True),
    "slow": Notice(
        "Slow sensors: 5 readings a second", "Steps and turns are less exact. Walk slowly.", minor=True
    ),
    "no_magnetometer": Notice(
        "No compass", "North is unknown and the arrow drifts. Keep it short.", minor=True
    ),
    "no_gyroscope": Notice("No gyroscope", "Turn slowly, and keep away from steel.", minor=True),
    "location_refused": Notice(
        "Location is not allowed",
        "The signal works without. Allow it to tell access points apart.",
        "app",
        True,
    ),
    "location_off": Notice(
        "Location is off",
        "The signal works without. Turn it on to tell access points apart.",
        "location",
        True,
    ),
    "no_internet": Notice(
        "This WiFi has no internet", "Stay connected if Android asks. A local server still works.", minor=True
    ),
}


def phone_troubles(conditions: Conditions) -> dict[str, bool]:
    compass, gyroscope = conditions.has_magnetometer, conditions.has_gyroscope
    return {
        "no_accelerometer": not conditions.has_accelerometer,
        "wifi_off": not conditions.wifi_on,
        "not_connected": conditions.wifi_on and not conditions.wifi_connected,
        "no_direction": not compass and not gyroscope,
        "no_magnetometer": gyroscope and not compass,
        "no_gyroscope": compass and not gyroscope,
        "uncalibrated": conditions.compass_needs_calibration,
        "slow": conditions.slow_sensors,
        "location_refused": not conditions.location_allowed,
        "location_off": conditions.location_allowed and not conditions.location_on,
        "no_internet": conditions.wifi_connected and not conditions.wifi_has_internet,
    }


def walk_troubles(walk: Walk, conditions: Conditions, calibrated_on: Reading | None) -> dict[str, bool]:
    def is_news(t_s: float | None) -> bool:
        return t_s is not None and walk.now_s - t_s < _NEWS_FOR_S

    compass, signal = walk.state.recorder.compass, walk.signal
    connected = conditions.wifi_on and conditions.wifi_connected
    return {
        "no_signal": connected and signal is None and walk.now_s > _SIGNAL_DUE_S,
        "upright": compass.upright,
        "disturbed": compass.disturbed,
        "roamed": is_news(walk.state.roamed_s),
        "resumed": is_news(walk.resumed_s),
        "other_calibration": bool(signal and calibrated_on and not same_link(calibrated_on, signal)),
    }


class NoticeBoard:
    """A trouble must last a moment to be shown, and stays a moment after, so that nothing flickers."""

    def __init__(self) -> None:
        self.showing: list[Notice] = []
        self._spells_s: dict[str, tuple[float, float]] = {}
        self._dismissed: set[Notice] = set()

    def update(self, troubles: dict[str, bool], now_s: float) -> None:
        spells_s = {name: spell for name, spell in self._spells_s.items() if now_s - spell[1] <= _LINGERS_S}
        for name in filter(troubles.get, troubles):
            spells_s[name] = spells_s.get(name, (now_s, now_s))[0], now_s
        self._spells_s = spells_s
        lasting = {name for name, (from_s, to_s) in spells_s.items() if to_s - from_s >= _APPEARS_AFTER_S}
        self.showing = [
            notice for name, notice in NOTICES.items() if name in lasting and notice not in self._dismissed
        ]

    def dismiss(self, notice: Notice) -> None:
        """Until the app is next started."""
        self._dismissed.add(notice)
