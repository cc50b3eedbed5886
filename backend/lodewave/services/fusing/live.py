"""The live stage: new measurements become positions, visits and events within a moment."""

import logging
import math
import time
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import case, insert, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from lodewave.estimators.fusion import ZoneWatcher
from lodewave.services.errors import NotFoundError
from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.followers import Follower, Update, follower_for
from lodewave.services.sites.loading import LoadedSite, is_unchanged, load_site
from lodewave.store import backlog, tracks
from lodewave.store.backlog import Span
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import Base, Device, VisitRow, WhereaboutsRow
from lodewave_core import to_plain

FUTURE_S = 10.0
"""What is timed further ahead than this comes from a wrong clock, and must not become the present."""

_SPANS_AT_ONCE = 50

_log = logging.getLogger(__name__)


@dataclass
class _Target:
    revision: int
    follower: Follower
    watcher: ZoneWatcher
    watched_s: float = -math.inf
    fed_s: float = 0.0


class LiveFusion:
    """Its filters can always be rebuilt from the store. With `leases`, processes share out the sites."""

    def __init__(self, database: Database, leases: Leases | None = None) -> None:
        self._database, self._leases = database, leases
        self._targets: dict[tuple[str, str], _Target] = {}
        self._site_ids: set[str] = set()

    def step(self) -> None:
        with self._database.read() as db:
            site_ids = backlog.sites_waiting(db, "live")
        # A quiet site's lease is kept for as long as its filters are.
        for site_id in {*site_ids, *(site_id for site_id, _ in self._targets)}:
            if self._holds(site_id) and site_id in site_ids:
                with self._database.read() as db:
                    spans = backlog.waiting(db, "live", site_id, apart_s=SILENCE_S)
                for first in range(0, len(spans), _SPANS_AT_ONCE):
                    self._fuse(site_id, spans[first : first + _SPANS_AT_ONCE])
        recent_s = time.time() - 2 * SILENCE_S
        self._targets = {key: one for key, one in self._targets.items() if one.fed_s > recent_s}

    def _holds(self, site_id: str) -> bool:
        if self._leases is None or self._leases.holds(f"live {site_id}"):
            if site_id not in self._site_ids:
                self._site_ids.add(site_id)
                _log.info("following site %s", site_id)
            return True
        # Another process goes on from here, so these would be stale if the site came back.
        self._targets = {key: one for key, one in self._targets.items() if key[0] != site_id}
        self._site_ids.discard(site_id)
        return False

    def _fuse(self, site_id: str, spans: list[Span]) -> None:
        with self._database.read() as db:
            try:
                site = load_site(db, site_id)
            except NotFoundError:
                return
            updates = [(span, found) for span in spans if (found := self._catch_up(db, site, span))]
        with self._database.write("events") as db:
            if not is_unchanged(db, site):
                return
            # A device may have been deleted meanwhile.
            wanted = Device.id.in_([span.device_id for span in spans])
            present = set(db.scalars(select(Device.id).where(wanted)))
            visits, events = tracks.open_visits(db, site_id), []
            for span, found in updates:
                if span.device_id in present:
                    events += self._store(db, span, found, visits[span.device_id])
            add_events(db, events)
            backlog.clear(db, spans)
            # A filter that went back has replaced positions which may have been smoothed already.
            redone = {
                span: replace(span, first_s=min(span.first_s, one.after_s), last_s=max(span.last_s, one.t_s))
                for span, one in updates
            }
            backlog.note(
                db, [redone.get(span, span) for span in spans if span.device_id in present], "smooth"
            )

    def _catch_up(self, db: Session, site: LoadedSite, span: Span) -> Update | None:
        now_s, key = time.time(), (site.id, span.device_id)
        if not now_s - SILENCE_S < span.last_s < now_s + FUTURE_S:
            return None
        target = self._targets.get(key)
        if target is None or target.revision != site.revision:
            watcher = ZoneWatcher(site.plan.zones if site.plan else ())
            target = self._targets[key] = _Target(site.revision, follower_for(site, span.device_id), watcher)
        target.fed_s = now_s
        try:
            return target.follower.catch_up(db, span)
        except SQLAlchemyError:
            raise
        except Exception:
            _log.exception("cannot follow device %s; its filter starts afresh", span.device_id)
            del self._targets[key]
            return None

    def _store(self, db: Session, span: Span, found: Update, visits: dict[str, int]) -> list[dict[str, Any]]:
        device_id, site_id, verdict = span.device_id, span.site_id, to_plain(found.verdict)
        owner, target = {"device_id": device_id, "site_id": site_id}, self._targets[site_id, device_id]
        tracks.replace_positions(
            db, device_id, site_id, (found.after_s, found.t_s), found.positions, smoothed=False
        )
        latest = update(WhereaboutsRow).where(WhereaboutsRow.device_id == device_id)
        values = owner | {"t_s": found.t_s, "verdict": verdict}
        if not db.connection().execute(latest.values(values)).rowcount:
            db.execute(insert(WhereaboutsRow), [values])
        events = []
        target.watcher.inside = set(visits)
        if target.watched_s == -math.inf:
            # What a new filter replays has been reported before.
            target.watched_s = span.first_s - 1e-3
        for position in found.positions:
            for change in target.watcher.update(position) if position.t_s > target.watched_s else ():
                if change.entered:
                    db.add(visit := VisitRow(**owner, zone=change.zone, entered_s=change.t_s))
                    db.flush()
                    visits[change.zone] = visit.key
                else:
                    close_visit(db, visits.pop(change.zone), change.t_s)
                events.append(
                    owner
                    | {
                        "kind": "entered" if change.entered else "left",
                        "t_s": change.t_s,
                        "zone": change.zone,
                    }
                )
            target.watched_s = max(target.watched_s, position.t_s)
        return [*events, values | {"kind": "position"}]


def close_visit(db: Session, key: int, t_s: float) -> None:
    left_s = case((VisitRow.entered_s > t_s, VisitRow.entered_s), else_=t_s)
    db.execute(update(VisitRow).where(VisitRow.key == key).values(left_s=left_s))


def add_events(db: Session, events: list[dict[str, Any]]) -> None:
    """In a transaction on the subject `events`, which is what commits their keys in order."""
    if events:
        common = {"zone": None, "verdict": None, "written_s": time.time()}
        db.execute(insert(Base.metadata.tables["events"]), [common | event for event in events])
