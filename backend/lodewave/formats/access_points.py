"""Which access point a walk is about."""

import math
import re
import statistics
from collections.abc import Iterable

import numpy as np

from lodewave.formats.sensor_log import Rows, WifiLog
from lodewave.formats.walk_file import Heard
from lodewave_core.errors import InputError
from lodewave_core.rssi import is_scan

CONNECTED = "connected"

# A reading says as much about direction as 1 / distance², which is ten times more for every 12.5 dB indoors.
_DB_PER_TENFOLD_READINGS = 12.5
_LISTED = 5


def choose_readings(
    name: str, wifi: WifiLog, rows: Rows, wanted: str | None, *, scans: bool
) -> tuple[Rows, str | None, list[str]]:
    """Of the time-ordered `rows` of `wifi`: those to use, their access point, and any warning."""
    heard = _rssi_by_bssid(wifi, rows)
    ranked = _best_heard_first(heard)
    if is_connected(wanted):
        if len(ranked) > 1 and (scans or _hears_several_at_once(rows)):
            raise InputError(
                f"{name}: holds scans of {len(ranked)} access points at once, not one connection; "
                f"give --bssid one of them: {_listing(ranked, heard)}"
            )
        return rows, ranked[0] if len(ranked) == 1 else None, []
    if wanted is not None:
        chosen = matching_bssid(name, wanted, ranked, _listing(ranked, heard))
    elif ranked:
        chosen = ranked[0]
    else:
        return rows, None, []
    if len(ranked) == 1 and not scans:
        # Rows whose address Android withheld are of the same connection.
        return rows, chosen, []
    warnings = []
    if wanted is None and len(ranked) > 1:
        roaming = not scans and not _hears_several_at_once(rows)
        warnings.append(
            f"{len(ranked)} access points were heard; using the best-heard, {_listing([chosen], heard)}. "
            f"Choose another with --bssid{f', or follow the phone with --bssid {CONNECTED}' * roaming}"
        )
    return rows[rows[:, 3] == wifi.number_of[chosen]], chosen, warnings


def all_heard(wifi: WifiLog, rows: Rows) -> tuple[Heard, ...]:
    """The best heard first."""
    heard = _rssi_by_bssid(wifi, rows)
    return tuple(
        Heard(bssid, len(heard[bssid]), statistics.median(heard[bssid].tolist()))
        for bssid in _best_heard_first(heard)
    )


def is_connected(wanted: str | None) -> bool:
    return wanted is not None and wanted.strip().lower() == CONNECTED


def matching_bssid(name: str, wanted: str, bssids: Iterable[str], listing: str) -> str:
    """The one of `bssids` that is `wanted`, whatever its case and separators."""
    for bssid in bssids:
        if _bare(bssid) == _bare(wanted):
            return bssid
    others = f"the best heard are {listing}" if listing else "the file names no access point"
    raise InputError(f"{name}: no fresh readings of the access point {wanted!r}; {others}")


def _bare(bssid: str) -> str:
    return re.sub(r"[\s:.-]", "", bssid.lower())


def _rssi_by_bssid(wifi: WifiLog, rows: Rows) -> dict[str, Rows]:
    grouped = rows[np.argsort(rows[:, 3], kind="stable")]
    edges = np.searchsorted(grouped[:, 3], np.arange(len(wifi.number_of) + 1))
    return {
        bssid: grouped[edges[number] : edges[number + 1], 1]
        for bssid, number in wifi.number_of.items()
        if bssid is not None and edges[number] < edges[number + 1]
    }


def _best_heard_first(heard: dict[str, Rows]) -> list[str]:
    most = max(map(len, heard.values()), default=0)
    # However strong, an access point heard at only a few places gives no direction.
    enough = max(min(most, 3), most / 3)

    def rank(bssid: str) -> tuple[bool, float, str]:
        count = len(heard[bssid])
        upper_quartile_dbm = np.sort(heard[bssid])[3 * (count - 1) // 4]
        return count < enough, -upper_quartile_dbm - _DB_PER_TENFOLD_READINGS * math.log10(count), bssid

    return sorted(heard, key=rank)


def _hears_several_at_once(rows: Rows) -> bool:
    return is_scan(rows[:, 0].tolist(), rows[:, 3].tolist())


def _listing(ranked: list[str], heard: dict[str, Rows]) -> str:
    return ", ".join(
        f"{bssid} ({len(heard[bssid])} reading{'s' * (len(heard[bssid]) != 1)}, "
        f"median {np.median(heard[bssid]):.0f} dBm)"
        for bssid in ranked[:_LISTED]
    )
