"""Hindsight: once a walk has ended or gone quiet, its positions and visits are worked out anew."""

import logging
import math
import time
from collections import defaultdict
from dataclasses import replace

from sqlalchemy import delete
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from lodewave.estimators.fusion import Verdict, ZoneWatcher, fuse
from lodewave.estimators.tracking.magnitudes.people import smoothed_walks
from lodewave.estimators.tracking.result import Position, TrackResult
from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.evidence import echo_geometry, load_evidence, load_rates, next_evidence_s
from lodewave.services.fusing.followers import REWIND_S
from lodewave.services.fusing.live import FUTURE_S
from lodewave.services.sites.loading import LoadedSite, is_unchanged, load_site
from lodewave.store import backlog, tracks
from lodewave.store.backlog import Span
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import Device, RateRow, WhereaboutsRow
from lodewave.store.tracks import Interval
from lodewave_core import to_plain

_PIECE_S = 240.0
_REACH_S = 10.0
"""How far either way new data changes a track enough to store it again."""
_MARGIN_S = 45.0
"""How far either way the smoother looks."""

_log = logging.getLogger(__name__)


class Smoothing:
    """A device that never goes quiet for `quiet_s` is smoothed a few minutes at a time."""

    def __init__(self, database: Database, leases: Leases | None = None, quiet_s: float = 10.0) -> None:
        self._database, self._leases, self._quiet_s = database, leases, quiet_s

    def step(self) -> bool:
        """One piece for each device that is due. Returns whether there was any."""
        quiet_since_s, worked = time.time() - self._quiet_s, False
        with self._database.read() as db:
            due = [
                (site_id, device_id)
                for site_id in backlog.sites_waiting(db, "smooth")
                for device_id in backlog.devices_due(db, site_id, quiet_since_s, _PIECE_S + _MARGIN_S)
            ]
        for site_id, device_id in due:
            if self._leases is None or self._leases.holds(f"smooth {site_id}"):
                worked |= self._smooth(site_id, device_id)
        return worked

    def _smooth(self, site_id: str, device_id: str) -> bool:
        with self._database.read() as db:
            spans = backlog.waiting(db, "smooth", site_id, apart_s=SILENCE_S, device_id=device_id)
            if not spans:
                return False
            site, span = load_site(db, site_id), spans[0]
            first_s = next_evidence_s(db, site, device_id, span.first_s - 1e-3, span.last_s)
            piece = replace(
                span,
                first_s=first_s or span.last_s,
                last_s=min(span.last_s, (first_s or math.inf) + _PIECE_S),
            )
            results = _results(db, site, piece)
        with self._database.write("events") as db:
            if db.get(Device, device_id) and is_unchanged(db, site):
                if results is not None:
                    _store(db, site, piece, results)
                backlog.clear(db, [span])
                if piece.last_s < span.last_s:
                    # What is long past need not wait for the device to go quiet again.
                    done = span.ends_walk or span.noted_s <= time.time() - self._quiet_s
                    backlog.note(db, [replace(span, first_s=piece.last_s, ends_walk=done)], "smooth")
        return True


def _results(db: Session, site: LoadedSite, piece: Span) -> list[TrackResult] | None:
    """One for each spell in which the device was heard. None leaves the live positions as they are."""
    first_s, last_s, device_id = piece.first_s - _MARGIN_S, piece.last_s + _MARGIN_S, piece.device_id
    try:
        if device_id == site.person_id:
            start = tracks.start_at(db, device_id, site.id, first_s, within_s=SILENCE_S)
            geometry, later = (
                echo_geometry(site, one) for one in (start or site.settings.entrance, site.settings.entrance)
            )
            if geometry is None or later is None:
                return None
            walks = smoothed_walks(geometry, later, load_rates(db, site, first_s, last_s), SILENCE_S)
            return [TrackResult(tuple(walk)) for walk in walks]
        evidence, results = load_evidence(db, site, device_id, first_s, last_s), []
        for began_s, ended_s in evidence.spells(SILENCE_S):
            start = (
                tracks.start_at(db, device_id, site.id, first_s, within_s=2.0)
                if began_s < first_s + 2
                else None
            )
            part = evidence.between(began_s, ended_s)
            results.append(fuse(part.gaits, part.observations, replace(site.setting, start=start)))
        return results
    except SQLAlchemyError:
        raise
    except Exception:
        _log.exception("cannot smooth device %s; its live positions stay", device_id)
        return None


def _store(db: Session, site: LoadedSite, piece: Span, results: list[TrackResult]) -> None:
    device_id, now_s = piece.device_id, time.time()
    first_s, last_s = span_s = piece.first_s - _REACH_S, piece.last_s + _REACH_S
    walks = [
        walk for result in results if (walk := [one for one in result.track if first_s < one.t_s <= last_s])
    ]
    positions = [one for walk in walks for one in walk]
    latest = db.get(WhereaboutsRow, device_id)
    # The live stage may have gone on while this was worked out.
    last_s = min(last_s, max(piece.last_s, positions[-1].t_s if positions else piece.last_s))
    tracks.replace_positions(db, device_id, site.id, (first_s, last_s), positions, smoothed=True)
    goes_on = tracks.has_positions(db, device_id, site.id, last_s, last_s + SILENCE_S)
    is_present = not goes_on and now_s - SILENCE_S < last_s < now_s + FUTURE_S
    before = tracks.visits_during(db, device_id, site.id, first_s, first_s)
    visits = _visits(
        site,
        walks,
        {one.zone for one in before},
        first_s,
        math.inf if is_present else last_s if goes_on else None,
    )
    tracks.splice_visits(db, device_id, site.id, (first_s, math.inf if is_present else last_s), visits)
    if results and last_s < now_s + FUTURE_S and (latest is None or latest.t_s < last_s - REWIND_S):
        position = positions[-1] if positions else None
        if position or device_id != site.person_id:
            verdict = to_plain(Verdict(position, results[-1].status, results[-1].message, ()))
            db.merge(
                WhereaboutsRow(
                    device_id=device_id,
                    site_id=site.id,
                    t_s=position.t_s if position else last_s,
                    verdict=verdict,
                )
            )
    if device_id == site.person_id:
        _drop_stillness(db, site.id, span_s, walks)


def _visits(
    site: LoadedSite,
    walks: list[list[Position]],
    inside: set[str],
    first_s: float,
    open_until_s: float | None,
) -> dict[str, list[Interval]]:
    """The last walk's visits last to `open_until_s`, if given. Others end with their walk."""
    visits: dict[str, list[Interval]] = defaultdict(list)
    zones = site.plan.zones if site.plan else ()
    for walk in walks:
        carried = inside & {zone.name for zone in zones} if walk is walks[0] else set()
        watcher, entered_s = ZoneWatcher(zones, carried), dict.fromkeys(carried, first_s)
        for change in (change for position in walk for change in watcher.update(position)):
            if change.entered:
                entered_s[change.zone] = change.t_s
            else:
                visits[change.zone].append((entered_s.pop(change.zone), change.t_s))
        ended_s = open_until_s if open_until_s and walk is walks[-1] else walk[-1].t_s
        for zone, t_s in entered_s.items():
            visits[zone].append((t_s, ended_s))
    return visits


def _drop_stillness(db: Session, site_id: str, span_s: Interval, walks: list[list[Position]]) -> None:
    """An empty room's rates are noise, and would come to a gigabyte a week."""
    still = [
        RateRow.site_id == site_id,
        RateRow.last_s.between(span_s[0] + _REACH_S, span_s[1] - _REACH_S - _MARGIN_S),
    ]
    still += [
        (RateRow.last_s < walk[0].t_s - _REACH_S) | (RateRow.first_s > walk[-1].t_s + _REACH_S)
        for walk in walks
    ]
    db.execute(delete(RateRow).where(*still))
