"""A smoothed piece takes the place of the live positions and visits."""

import math
import time
from collections import defaultdict
from functools import cache

from sqlalchemy import delete
from sqlalchemy.orm import Session

from lodewave.estimators.fusion import Verdict, ZoneWatcher
from lodewave.estimators.tracking.result import TrackResult
from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.followers import REWIND_S
from lodewave.services.fusing.live import FUTURE_S
from lodewave.services.sites.loading import LoadedSite
from lodewave.store import tracks
from lodewave.store.backlog import Span
from lodewave.store.models import RateRow, WhereaboutsRow
from lodewave.store.tracks import Interval
from lodewave_core import to_plain

MARGIN_S = 45.0
"""How far either way the smoother looks."""
_REACH_S = 10.0
"""How far either way new data changes a track enough to store it again."""


class Replacement:
    """Its visits are worked out beforehand, since live fusion waits while it is stored."""

    def __init__(self, db: Session, site: LoadedSite, piece: Span, results: list[TrackResult]) -> None:
        self._site, self._piece, self._results = site, piece, results
        first_s, last_s = self._span_s = piece.first_s - _REACH_S, piece.last_s + _REACH_S
        reached = ([one for one in result.track if first_s < one.t_s <= last_s] for result in results)
        self._walks = [walk for walk in reached if walk]
        self._visits_from = cache(self._watched)
        self._visits_from(self._zones_at_first(db))

    def store(self, db: Session) -> None:
        site, piece, now_s = self._site, self._piece, time.time()
        device_id, (first_s, last_s) = piece.device_id, self._span_s
        positions = [one for walk in self._walks for one in walk]
        position = positions[-1] if positions else None
        walked_s = position.t_s if position else piece.last_s
        # The live stage may have gone on while this was worked out.
        last_s = min(last_s, max(piece.last_s, walked_s))
        stretch = tracks.Stretch(device_id, first_s, last_s, positions)
        tracks.replace_positions(db, site.id, [stretch], smoothed=True)

        goes_on = tracks.has_positions(db, device_id, site.id, last_s, last_s + SILENCE_S)
        is_present = not goes_on and now_s - SILENCE_S < last_s < now_s + FUTURE_S
        ended_s = math.inf if is_present else last_s if goes_on else walked_s
        visits = {
            zone: [(entered_s, ended_s if left_s == math.inf else left_s) for entered_s, left_s in stays]
            for zone, stays in self._visits_from(self._zones_at_first(db)).items()
        }
        tracks.splice_visits(db, device_id, site.id, (first_s, math.inf if is_present else last_s), visits)

        latest = db.get(WhereaboutsRow, device_id)
        is_news = last_s < now_s + FUTURE_S and (latest is None or latest.t_s < last_s - REWIND_S)
        if self._results and is_news and (position or device_id != site.person_id):
            verdict = to_plain(Verdict(position, self._results[-1].status, self._results[-1].message, ()))
            t_s = position.t_s if position else last_s
            db.merge(WhereaboutsRow(device_id=device_id, site_id=site.id, t_s=t_s, verdict=verdict))
        if device_id == site.person_id:
            self._drop_stillness(db)

    def _zones_at_first(self, db: Session) -> frozenset[str]:
        first_s = self._span_s[0]
        visits = tracks.visits_during(db, self._piece.device_id, self._site.id, first_s, first_s)
        return frozenset(visit.zone for visit in visits)

    def _watched(self, inside: frozenset[str]) -> dict[str, list[Interval]]:
        """Visits end with their walk, but the last walk's are left open."""
        visits: dict[str, list[Interval]] = defaultdict(list)
        zones = self._site.plan.zones if self._site.plan else ()
        for walk in self._walks:
            carried = inside & {zone.name for zone in zones} if walk is self._walks[0] else frozenset()
            watcher, entered_s = ZoneWatcher(zones, carried), dict.fromkeys(carried, self._span_s[0])
            for change in (change for position in walk for change in watcher.update(position)):
                if change.entered:
                    entered_s[change.zone] = change.t_s
                else:
                    visits[change.zone].append((entered_s.pop(change.zone), change.t_s))
            for zone, t_s in entered_s.items():
                visits[zone].append((t_s, math.inf if walk is self._walks[-1] else walk[-1].t_s))
        return visits

    def _drop_stillness(self, db: Session) -> None:
        """An empty room's rates are noise, and would come to a gigabyte a week."""
        still = [
            RateRow.site_id == self._site.id,
            RateRow.last_s.between(self._piece.first_s, self._piece.last_s - MARGIN_S),
        ]
        still += [
            (RateRow.last_s < walk[0].t_s - _REACH_S) | (RateRow.first_s > walk[-1].t_s + _REACH_S)
            for walk in self._walks
        ]
        db.execute(delete(RateRow).where(*still))
