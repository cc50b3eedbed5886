"""The live stage: new measurements become positions, visits and events within a moment."""

import itertools
import logging
import math
import time
from collections.abc import Iterator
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
from lodewave.store.models import Base, Device, VisitRow
from lodewave_core import to_plain

FUTURE_S = 10.0
"""What is timed further ahead than this comes from a wrong clock, and must not become the present."""

_DEVICES_AT_ONCE = 10
"""Few, so that the first are not kept waiting for the last, nor the last given stale news."""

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
        self._turns = itertools.count()

    def step(self) -> None:
        with self._database.read() as db:
            site_ids = backlog.sites_waiting(db, "live")
        # A quiet site's lease is kept for as long as its filters are.
        for site_id in {*site_ids, *(site_id for site_id, _ in self._targets)}:
            if self._holds(site_id) and site_id in site_ids:
                self._go_round(site_id)
        recent_s = time.time() - 2 * SILENCE_S
        self._targets = {key: one for key, one in self._targets.items() if one.fed_s > recent_s}

    def _go_round(self, site_id: str) -> None:
        with self._database.read() as db:
            device_ids = backlog.devices_waiting(db, "live", site_id)
        for first in range(0, len(device_ids), _DEVICES_AT_ONCE):
            few = device_ids[first : first + _DEVICES_AT_ONCE]
            with self._database.read() as db:
                spans = backlog.waiting(db, "live", site_id, few, apart_s=SILENCE_S)
            for several in _in_turns(spans):
                self._fuse(site_id, several)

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
            self._store(db, site_id, [(span, found) for span, found in updates if span.device_id in present])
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
            follower = follower_for(site, span.device_id, next(self._turns))
            target = self._targets[key] = _Target(site.revision, follower, watcher)
        target.fed_s = now_s
        try:
            return target.follower.catch_up(db, span)
        except SQLAlchemyError:
            raise
        except Exception:
            _log.exception("cannot follow device %s; its filter starts afresh", span.device_id)
            del self._targets[key]
            return None

    def _store(self, db: Session, site_id: str, updates: list[tuple[Span, Update]]) -> None:
        visits, stretches, latest, events = tracks.open_visits(db, site_id), [], [], []
        for span, found in updates:
            owner = {"device_id": span.device_id, "site_id": site_id}
            stretches.append(tracks.Stretch(span.device_id, found.after_s, found.t_s, found.positions))
            latest.append(owner | {"t_s": found.t_s, "verdict": (verdict := to_plain(found.verdict))})
            events += self._watch(db, span, found, visits[span.device_id])
            # No listener is told the places, which are two thirds of a verdict.
            events.append(latest[-1] | {"kind": "position", "verdict": verdict | {"places_m": []}})
        tracks.replace_positions(db, site_id, stretches, smoothed=False)
        tracks.put_whereabouts(db, latest)
        add_events(db, events)

    def _watch(self, db: Session, span: Span, found: Update, visits: dict[str, int]) -> list[dict[str, Any]]:
        """Opens and closes the device's visits, and gives their events."""
        owner = {"device_id": span.device_id, "site_id": span.site_id}
        target, events = self._targets[span.site_id, span.device_id], []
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
        return events


def _in_turns(spans: list[Span]) -> Iterator[list[Span]]:
    """Never two of one device together. Its spans are next to each other."""
    several: list[Span] = []
    for span in spans:
        if several and several[-1].device_id == span.device_id:
            yield several
            several = []
        several.append(span)
    if several:
        yield several


def close_visit(db: Session, key: int, t_s: float) -> None:
    left_s = case((VisitRow.entered_s > t_s, VisitRow.entered_s), else_=t_s)
    db.execute(update(VisitRow).where(VisitRow.key == key).values(left_s=left_s))


def add_events(db: Session, events: list[dict[str, Any]]) -> None:
    """In a transaction on the subject `events`, which is what commits their keys in order."""
    if events:
        common = {"zone": None, "verdict": None, "written_s": time.time()}
        db.execute(insert(Base.metadata.tables["events"]), [common | event for event in events])
