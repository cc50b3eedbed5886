"""Hindsight: once a walk has ended or gone quiet, its positions and visits are worked out anew."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from lodewave.estimators.fusion import fuse
from lodewave.estimators.tracking.magnitudes.metering import RateFrames
from lodewave.estimators.tracking.magnitudes.people import smoothed_walks
from lodewave.estimators.tracking.result import TrackResult
from lodewave.inputs import Start
from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.evidence import (
    CARRIES_ON_S,
    Evidence,
    echo_geometry,
    last_start,
    load_evidence,
    load_rates,
    next_evidence_s,
)
from lodewave.services.fusing.replacing import MARGIN_S, Replacement
from lodewave.services.sites.loading import LoadedSite, is_unchanged, load_site
from lodewave.store import backlog
from lodewave.store.backlog import Span
from lodewave.store.database import Database
from lodewave.store.leases import Leases
from lodewave.store.models import Device

_PIECE_S = 240.0

_Work = Callable[[], list[TrackResult] | None]
"""Gives one for each spell in which the device was heard. None leaves the live positions as they are."""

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
                for device_id in backlog.devices_due(db, site_id, quiet_since_s, _PIECE_S + MARGIN_S)
            ]
        for site_id, device_id in due:
            if self._leases is None or self._leases.holds(f"smooth {site_id}"):
                worked |= self._smooth(site_id, device_id)
        return worked

    def _smooth(self, site_id: str, device_id: str) -> bool:
        with self._database.read() as db:
            spans = backlog.waiting(db, "smooth", site_id, [device_id], apart_s=SILENCE_S)
            if not spans:
                return False
            site, span = load_site(db, site_id), spans[0]
            first_s = next_evidence_s(db, site, device_id, span.first_s - 1e-3, span.last_s)
            piece = replace(
                span,
                first_s=first_s or span.last_s,
                last_s=min(span.last_s, (first_s or math.inf) + _PIECE_S),
            )
            work: _Work | None = None
            with _failure_logged(device_id):
                work = _prepared(db, site, piece)
        results = None
        with _failure_logged(device_id):
            results = None if work is None else work()
        with self._database.read() as db:
            replacement = None if results is None else Replacement(db, site, piece, results)
        with self._database.write("events") as db:
            if db.get(Device, device_id) and is_unchanged(db, site):
                if replacement:
                    replacement.store(db)
                backlog.clear(db, [span])
                if piece.last_s < span.last_s:
                    # What is long past need not wait for the device to go quiet again.
                    done = span.ends_walk or span.noted_s <= time.time() - self._quiet_s
                    backlog.note(db, [replace(span, first_s=piece.last_s, ends_walk=done)], "smooth")
        return True


def _prepared(db: Session, site: LoadedSite, piece: Span) -> _Work:
    """Only reads. The work takes seconds, during which an open read would make SQLite's log grow."""
    first_s, last_s, device_id = piece.first_s - MARGIN_S, piece.last_s + MARGIN_S, piece.device_id
    start = last_start(db, site, device_id, first_s)
    if device_id == site.person_id:
        return partial(_of_person, site, start, load_rates(db, site, first_s, last_s))
    return partial(_of_device, site, start, first_s, load_evidence(db, site, device_id, first_s, last_s))


def _of_person(
    site: LoadedSite, start: Start | None, rates: list[list[RateFrames]]
) -> list[TrackResult] | None:
    entrance = site.settings.entrance
    geometry, later = echo_geometry(site, start or entrance), echo_geometry(site, entrance)
    if geometry is None or later is None:
        return None
    return [TrackResult(tuple(walk)) for walk in smoothed_walks(geometry, later, rates, SILENCE_S)]


def _of_device(
    site: LoadedSite, start: Start | None, start_s: float, evidence: Evidence
) -> list[TrackResult]:
    results = []
    for began_s, ended_s in evidence.spells(SILENCE_S):
        part = evidence.between(began_s, ended_s)
        setting = replace(site.setting, start=start if began_s < start_s + CARRIES_ON_S else None)
        results.append(fuse(part.gaits, part.observations, setting))
    return results


@contextmanager
def _failure_logged(device_id: str) -> Iterator[None]:
    try:
        yield
    except SQLAlchemyError:
        raise
    except Exception:
        _log.exception("cannot smooth device %s; its live positions stay", device_id)
