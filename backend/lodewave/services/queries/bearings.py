"""Every phone's bearing and range from an access point."""

import math
import time
from dataclasses import dataclass, replace
from datetime import datetime
from statistics import NormalDist
from typing import Literal

from sqlalchemy.orm import Session

from lodewave.inputs.site import AccessPoint
from lodewave.services.errors import NotFoundError
from lodewave.services.queries import walking, whereabouts
from lodewave.services.queries.answers import LOST_AFTER_S, STALE_AFTER_S, Position, Whereabouts
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.store.database import Database
from lodewave_core.rssi import clean_bssid

_SDS_FOR_80_PERCENT = NormalDist().inv_cdf(0.9)
_WALK_BOUNDS = ("bearing_deg", "within_deg", "range_m", "range_low_m", "range_high_m")


@dataclass(frozen=True)
class DeviceBearing:
    """From the access point to the device, along the floor. The bounds hold 80% of the time.

    `basis` is the fused `position` or the phone's own `walk`. The bearing counts from `zero`: the
    `site`'s +y, `magnetic` north, or a `walk`'s own zero when its phone did not know north.
    """

    device_id: str
    device_name: str
    time: datetime
    age_s: float
    stale: bool
    basis: Literal["position", "walk"]
    zero: Literal["site", "magnetic", "walk"]
    status: str
    message: str
    bearing_deg: float
    within_deg: float
    range_m: float
    range_low_m: float
    range_high_m: float


def from_bssid(database: Database, bssid: str, at_s: float | None, within_s: float) -> list[DeviceBearing]:
    with database.read() as db:
        return _by_name(_from_walks(db, (clean_bssid(bssid) or bssid,), at_s, within_s))


def from_access_point(
    database: Database, site_id: str, name: str | None, at_s: float | None, within_s: float
) -> list[DeviceBearing]:
    """A device's position is used, unless its walk is clearly newer."""
    with database.read() as db:
        site = load_site(db, site_id)
        origin = _access_point(site, name)
        found = _from_walks(db, origin.bssids, at_s, within_s)
        for device_id, one in found.items():
            if one.zero == "magnetic":
                turned_deg = (one.bearing_deg - site.settings.north_deg) % 360
                found[device_id] = replace(one, zero="site", bearing_deg=turned_deg)
        for who in whereabouts.everyone(db, site_id, at_s, within_s):
            position, walked = who.position or who.last_position, found.get(who.device_id)
            if position and (walked is None or (who.age_s or 0.0) < walked.age_s + STALE_AFTER_S):
                found[who.device_id] = _from_position(origin, who, position)
    return _by_name(found)


def _access_point(site: LoadedSite, name: str | None) -> AccessPoint:
    placed = site.settings.access_points
    if name is None and len(placed) == 1:
        return placed[0]
    for fold in (str, str.casefold):
        for one in placed:
            if name and (fold(one.name) == fold(name) or clean_bssid(name) in one.bssids):
                return one
    trouble = f"there is no access point {name!r}" if name else "name an access point"
    raise NotFoundError(f"{trouble}; the site has {', '.join(one.name for one in placed[:30]) or 'none'}")


def _from_walks(
    db: Session, bssids: tuple[str, ...], at_s: float | None, within_s: float
) -> dict[str, DeviceBearing]:
    when_s = time.time() if at_s is None else at_s
    found: dict[str, DeviceBearing] = {}
    for walk in walking.walks_between(db, when_s - within_s, when_s + (LOST_AFTER_S if at_s is None else 0)):
        estimate = None if walk.device_id in found else walking.estimate_of(db, walk, at_s)
        if estimate and estimate.bssid in bssids:
            age_s = round(max(when_s - estimate.time.timestamp(), 0.0), 3)
            found[walk.device_id] = DeviceBearing(
                walk.device_id,
                walk.device.name,
                estimate.time,
                age_s,
                age_s > STALE_AFTER_S,
                "walk",
                "magnetic" if estimate.north_known else "walk",
                estimate.status,
                estimate.message,
                *(getattr(estimate, name) for name in _WALK_BOUNDS),
            )
    return found


def _from_position(origin: AccessPoint, who: Whereabouts, position: Position) -> DeviceBearing:
    east_m, north_m = position.x_m - origin.x_m, position.y_m - origin.y_m
    range_m, angle = math.hypot(east_m, north_m), math.atan2(east_m, north_m)
    (xx_m2, xy_m2), (_, yy_m2) = position.covariance_m2
    along_m2 = xx_m2 * math.sin(angle) ** 2 + xy_m2 * math.sin(2 * angle) + yy_m2 * math.cos(angle) ** 2
    along_m, across_m = (
        _SDS_FOR_80_PERCENT * math.sqrt(max(m2, 0)) for m2 in (along_m2, xx_m2 + yy_m2 - along_m2)
    )
    # Where the error reaches past the access point, any bearing is possible.
    within_deg = math.degrees(math.asin(across_m / range_m)) if range_m > max(along_m, across_m) else 180.0
    return DeviceBearing(
        who.device_id,
        who.device_name,
        position.time,
        who.age_s or 0.0,
        who.stale,
        "position",
        "site",
        who.status,
        who.message,
        math.degrees(angle) % 360 % 360,
        within_deg,
        range_m,
        max(range_m - along_m, 0.0),
        math.hypot(range_m + along_m, across_m if within_deg == 180 else 0),
    )


def _by_name(found: dict[str, DeviceBearing]) -> list[DeviceBearing]:
    return sorted(found.values(), key=lambda one: (one.device_name.casefold(), one.device_id))
