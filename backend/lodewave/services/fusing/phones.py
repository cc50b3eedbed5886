"""A walk's periods join a site's backlog, and the reply to their upload carries the fused answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, bindparam, select
from sqlalchemy.orm import Session

from lodewave.services.fusing import SILENCE_S
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.store import walks
from lodewave.store.backlog import Span
from lodewave.store.models import SiteBssid, SiteRow, WhereaboutsRow
from lodewave.store.models.walks import MAX_CLOCK_OFFSET_S, clock_error_s
from lodewave.store.uploads import OpenWalk
from lodewave_core import Period, from_plain
from lodewave_core.estimates import Estimate

_FRESH_S = 15.0
_MOST_BSSIDS = 500

_SITES_OF = select(SiteBssid.bssid, SiteBssid.site_id).where(
    SiteBssid.bssid.in_(bindparam("wanted", expanding=True))
)
_IS_SITE = select(SiteRow.id).where(SiteRow.id == bindparam("id"))
_LATEST = select(WhereaboutsRow.__table__).where(
    WhereaboutsRow.device_id.in_(bindparam("wanted", expanding=True))
)


@dataclass(frozen=True)
class Clock:
    """When an upload left, by the phone's clock, and when it came, by the server's."""

    sent_s: float | None
    arrived_s: float

    def offset_s(self, walk: OpenWalk) -> float | None:
        """Nothing arrives before it is sent or measured. Delay lowers those bounds, so the highest counts."""
        ahead_s = walk.ended_at.timestamp() - self.arrived_s
        bounds_s = (
            walk.clock_offset_s,
            None if self.sent_s is None else self.sent_s - self.arrived_s,
            ahead_s if ahead_s > MAX_CLOCK_OFFSET_S else None,
        )
        return max((one for one in bounds_s if one is not None), default=None)


@dataclass(frozen=True)
class Clues:
    """Where some phones may be: sites by BSSID, and last whereabouts by device."""

    site_ids: dict[str, str]
    whereabouts: dict[str, Row[Any]]


@dataclass(frozen=True)
class _Latest:
    """A site's verdict on the phone, and the periods since."""

    site: LoadedSite
    verdict: dict[str, Any]
    periods: list[Period]
    origin_s: float


@dataclass(frozen=True)
class Fusion:
    """What one upload has to do with a site. `span` is for its backlog."""

    site_id: str | None = None
    span: Span | None = None
    latest: _Latest | None = None

    def bettered(self, own: Estimate) -> Estimate:
        if (latest := self.latest) is None or (point := latest.site.access_point(own.bssid)) is None:
            return own
        from lodewave.estimators.fusion import Verdict, fused_estimate, gait_of

        since = [gait_of(period, latest.origin_s) for period in latest.periods]
        verdict = from_plain(Verdict, latest.verdict)
        return fused_estimate(own, verdict, (point.x_m, point.y_m), latest.site.setting, since)


def is_site(db: Session, site_id: str) -> bool:
    return db.connection().scalar(_IS_SITE, {"id": site_id}) is not None


def clues_to(db: Session, uploads: Sequence[tuple[OpenWalk, Sequence[Period]]]) -> Clues:
    bssids = list({bssid for _, periods in uploads for bssid in _lately_heard(periods)})
    sites = db.connection().execute(_SITES_OF, {"wanted": bssids}).all() if bssids else []
    device_ids = [walk.device_id for walk, _ in uploads]
    latest = db.connection().execute(_LATEST, {"wanted": device_ids}).all() if uploads else []
    return Clues({row.bssid: row.site_id for row in sites}, {row.device_id: row for row in latest})


def _lately_heard(periods: Sequence[Period]) -> list[str]:
    """The latest first."""
    heard = [reading.bssid for period in periods[-3:] for reading in period.readings if reading.bssid]
    return list(dict.fromkeys(reversed(heard)))[:_MOST_BSSIDS]


def fusion_of(
    db: Session, clues: Clues, before: OpenWalk, walk: OpenWalk, periods: Sequence[Period]
) -> Fusion:
    """Its site is that of an access point it hears, or the one it was in, or one whose receivers hear it."""
    if clock_error_s(walk.clock_offset_s):
        # Its steps would be matched with another moment's measurements.
        return Fusion()
    ends = walk.finished and not before.finished
    if not (periods or ends):
        return Fusion(before.site_id)
    origin_s, now_s = walk.started_at.timestamp(), walk.ended_at.timestamp()
    site_id = next(filter(None, map(clues.site_ids.get, _lately_heard(periods))), None)
    if site_id is None and before.site_id and is_site(db, before.site_id):
        site_id = before.site_id
    heard = clues.whereabouts.get(walk.device_id)
    if site_id is None and heard and abs(heard.t_s - now_s) < SILENCE_S:
        site_id = heard.site_id
    if site_id is None:
        return Fusion()

    last_s = origin_s + max(period.t_s for period in periods) if periods else now_s
    # Just after its start, since the filter's last checkpoint may lie exactly there.
    first_s = origin_s + min(period.start_s for period in periods) + 1e-3 if periods else last_s
    span = Span(walk.device_id, site_id, min(first_s if before.site_id else origin_s, last_s), last_s, ends)
    if not (periods and heard and heard.site_id == site_id and abs(now_s - heard.t_s) <= _FRESH_S):
        return Fusion(site_id, span)
    since_s = heard.t_s - origin_s
    behind = before.key is not None and heard.t_s < before.ended_at.timestamp() - 1e-3
    stored = walks.periods_between(db, before.key, since_s, now_s - origin_s) if behind and before.key else []
    since = sorted([*stored, *(one for one in periods if one.t_s >= since_s)], key=lambda one: one.index)
    return Fusion(site_id, span, _Latest(load_site(db, site_id), heard.verdict, since, origin_s))
