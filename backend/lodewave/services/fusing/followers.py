"""A live filter for each device, fed from the store."""

from collections import deque
from dataclasses import dataclass, replace
from typing import Protocol

from sqlalchemy.orm import Session

from lodewave.estimators.fusion import FusedTracker, Source, Verdict
from lodewave.estimators.tracking.magnitudes.people import CONTEXT_S, PersonFollower
from lodewave.estimators.tracking.result import Position
from lodewave.services.fusing import SILENCE_S
from lodewave.services.fusing.evidence import (
    echo_geometry,
    last_start,
    load_evidence,
    load_rates,
    passive_receivers,
)
from lodewave.services.sites.loading import LoadedSite
from lodewave.store.backlog import Span

REWIND_S = 15.0
"""Data later than this waits for smoothing."""

_CHECKPOINT_EVERY_S = 1.0
_WAIT_FOR_RECEIVERS_S = 3.0
_VAGUE_M = 1.0


@dataclass(frozen=True)
class Update:
    """`positions` replace those stored after `after_s`. The verdict is for `t_s`."""

    after_s: float
    t_s: float
    positions: list[Position]
    verdict: Verdict


class Follower(Protocol):
    def catch_up(self, db: Session, span: Span) -> Update | None: ...


def follower_for(site: LoadedSite, device_id: str, turn: int = 0) -> Follower:
    return _Person(site) if device_id == site.person_id else _Device(site, turn)


class _Device:
    """Keeps recent copies of its filter, and goes back to one to fold in what comes late."""

    def __init__(self, site: LoadedSite, turn: int) -> None:
        self._site, self._turn = site, turn
        self._checkpoints: deque[tuple[float, FusedTracker]] = deque()

    def catch_up(self, db: Session, span: Span) -> Update | None:
        kept = self._checkpoints
        if not kept or span.first_s > kept[-1][0] + SILENCE_S:
            self._begin(db, span)
        until_s = max(span.last_s, kept[-1][0])
        while len(kept) > 1 and kept[-1][0] >= span.first_s:
            kept.pop()
        after_s, tracker = kept[-1]
        evidence = load_evidence(db, self._site, span.device_id, after_s, until_s)
        if not evidence.gaits and not evidence.observations:
            return None
        positions: list[Position] = []
        # A phone's next upload starts where this one ends, and its receivers' a moment earlier.
        for stop_s in sorted(
            {until_s, *(gait.t_s for gait in evidence.gaits[-1:] if after_s < gait.t_s < until_s)}
        ):
            part = evidence.between(kept[-1][0] + 1e-6, stop_s)
            tracker = tracker.copy()
            positions += tracker.advance(part.gaits, part.observations, stop_s)
            kept.append((stop_s, tracker))
        self._forget(until_s)
        return Update(after_s, until_s, positions, tracker.verdict())

    def _begin(self, db: Session, span: Span) -> None:
        """Some way back, so that after a restart or a change to the site it does not start from nothing."""
        after_s = max(span.first_s, span.last_s - SILENCE_S) - REWIND_S
        start = last_start(db, self._site, span.device_id, after_s)
        self._checkpoints.clear()
        tracker = FusedTracker(replace(self._site.setting, start=start), turn=self._turn)
        self._checkpoints.append((after_s, tracker))

    def _forget(self, until_s: float) -> None:
        kept = self._checkpoints
        while len(kept) > 1 and kept[1][0] < until_s - REWIND_S:
            kept.popleft()
        if len(kept) > 8 and kept[-7][0] - kept[-9][0] < _CHECKPOINT_EVERY_S:
            del kept[-8]


class _Person:
    """Waits a moment for the slowest receiver, since all of a frame's rates are weighed together."""

    def __init__(self, site: LoadedSite) -> None:
        self._site = site
        self._follower: PersonFollower | None = None

    def catch_up(self, db: Session, span: Span) -> Update | None:
        site, follower = self._site, self._follower
        after_s = max(
            follower.until_s if follower else span.first_s - _WAIT_FOR_RECEIVERS_S, span.last_s - SILENCE_S
        )
        if follower is None or after_s - follower.moved_s > SILENCE_S:
            start = last_start(db, site, span.device_id, after_s)
            if (geometry := echo_geometry(site, start or site.settings.entrance)) is None:
                return None
            follower = self._follower = PersonFollower(geometry)
            follower.until_s = after_s
        heard = load_rates(db, site, after_s - CONTEXT_S, span.last_s + _WAIT_FOR_RECEIVERS_S)
        reached_s = [one[-1].t_s[-1] if one else after_s for one in heard]
        positions = follower.advance(heard, max(min(reached_s), max(reached_s) - _WAIT_FOR_RECEIVERS_S))
        if not positions:
            return None
        names = [
            site.receivers[one].name
            for one, rates in zip(passive_receivers(site), heard, strict=True)
            if rates
        ]
        return Update(after_s, positions[-1].t_s, positions, person_verdict(positions[-1], names))


def person_verdict(position: Position, receivers: list[str]) -> Verdict:
    sources = tuple(Source(name, "rate", False, None, None, position.t_s) for name in receivers)
    if position.sd_m <= _VAGUE_M:
        return Verdict(position, "ok", "", sources)
    message = (
        "Someone moves, but has not yet gone far enough to show where. Setting the site's entrance helps."
    )
    return Verdict(position, "uncertain", message, sources)
