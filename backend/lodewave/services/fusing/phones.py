"""A walk's periods join a site's backlog, and the reply to their upload carries the fused answer."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.services.fusing import SILENCE_S
from lodewave.services.sites.loading import load_site
from lodewave.store import backlog, walks
from lodewave.store.backlog import Span
from lodewave.store.models import SiteBssid, SiteRow, WalkSession, WhereaboutsRow
from lodewave_core import Period, from_plain
from lodewave_core.estimates import Estimate

_FRESH_S = 15.0


def note_walk(db: Session, session: WalkSession, periods: Sequence[Period], *, ended: bool) -> None:
    """Uploaded files are many people's walks under one device, so they are left out."""
    if session.device.kind == "files" or not (periods or ended):
        return
    origin_s, known_id = session.started_at.timestamp(), session.site_id
    last_s = origin_s + max(period.t_s for period in periods) if periods else session.ended_at.timestamp()
    session.site_id = _site_id(db, session, periods, last_s)
    if session.site_id is None:
        return
    # Just after its start, since the filter's last checkpoint may lie exactly there.
    first_s = origin_s + min(period.start_s for period in periods) + 1e-3 if periods else last_s
    first_s = min(first_s if known_id else origin_s, last_s)
    backlog.note(db, [Span(session.device_id, session.site_id, first_s, last_s, ended)])


def _site_id(db: Session, session: WalkSession, periods: Sequence[Period], t_s: float) -> str | None:
    """That of an access point that it hears, or of receivers that hear it, or else the one it was in."""
    bssids = list({reading.bssid for period in periods[-3:] for reading in period.readings if reading.bssid})
    if bssids and (
        site_id := db.scalar(select(SiteBssid.site_id).where(SiteBssid.bssid.in_(bssids[:500])).limit(1))
    ):
        return site_id
    if session.site_id and db.get(SiteRow, session.site_id):
        return session.site_id
    latest = db.get(WhereaboutsRow, session.device_id)
    return latest.site_id if latest and abs(latest.t_s - t_s) < SILENCE_S else None


def with_fusion(db: Session, session: WalkSession, own: Estimate) -> Estimate:
    """The phone's own estimate, bettered by the site's latest verdict on it."""
    origin_s = session.started_at.timestamp()
    latest = db.get(WhereaboutsRow, session.device_id) if session.site_id else None
    if latest is None or latest.site_id != session.site_id or abs(origin_s + own.t_s - latest.t_s) > _FRESH_S:
        return own
    from lodewave.estimators.fusion import Verdict, fused_estimate, gait_of

    site = load_site(db, latest.site_id)
    if (access_point := site.access_point(own.bssid)) is None:
        return own
    since = [
        gait_of(period, origin_s)
        for period in walks.periods_between(db, session.key, latest.t_s - origin_s, own.t_s)
    ]
    return fused_estimate(
        own, from_plain(Verdict, latest.verdict), (access_point.x_m, access_point.y_m), site.setting, since
    )
