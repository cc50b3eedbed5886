"""Gathering a session's replay."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from lodewave.estimators.arrays import offsets_m
from lodewave.services import history
from lodewave.services.access import Caller
from lodewave.services.errors import NotFoundError
from lodewave.services.history import SessionSummary
from lodewave.services.replay.columns import (
    MOST_POSITIONS,
    OnSite,
    Origin,
    PeriodColumns,
    ReadingColumns,
    Stay,
    StepColumns,
    position_columns,
    rounded,
)
from lodewave.services.replay.settling import ReplayLeg, settle
from lodewave.services.uploads import progress
from lodewave.store import positions, tracks, walks
from lodewave.store.database import Database
from lodewave.store.models import FileRow, WalkSession
from lodewave_core import Estimate, Period, WalkSettings, from_plain
from lodewave_core.machine import LegMachine, MachineState

_MOST_ESTIMATES = 1000


@dataclass(frozen=True)
class Replay:
    """`has_recording` says that a re-run can start from the raw samples."""

    session: SessionSummary
    settings: WalkSettings
    origin: Origin | None
    has_recording: bool
    north_known: bool
    periods: PeriodColumns
    readings: ReadingColumns
    steps: StepColumns
    estimates: list[Estimate]
    legs: list[ReplayLeg]
    on_site: OnSite | None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A long walk is a great many objects with no cycles, and searching them for any doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def replay(database: Database, caller: Caller, session_id: str) -> Replay:
    with database.read() as db:
        session = history.visible(db, caller, session_id)
        settings, periods = from_plain(WalkSettings, session.settings), walks.load_periods(db, session.key)
        origin = from_plain(Origin, session.origin) if session.origin else None
        estimates = [
            from_plain(Estimate, one) for one in walks.sample_estimates(db, session, _MOST_ESTIMATES)
        ]
        estimates.sort(key=lambda estimate: estimate.t_s)
        legs = progress.current_resolver(db, session).weigh_legs(walks.load_legs(db, session.key))
        return Replay(
            session=history.summary(session, caller),
            settings=settings,
            origin=origin,
            has_recording=bool(origin and db.scalar(select(exists().where(FileRow.id == origin.file_id)))),
            north_known=all(period.north_known for period in periods if period.steps),
            periods=_periods(periods, settings),
            readings=_readings(periods),
            steps=_steps(periods),
            estimates=estimates,
            legs=settle(legs, _with_each_legs_first(db, session, estimates)),
            on_site=_on_site(db, session),
        )


def placement(database: Database, caller: Caller, session_id: str) -> OnSite:
    with database.read() as db:
        if placed := history.visible(db, caller, session_id).placement:
            return from_plain(OnSite, placed)
    raise NotFoundError("this session was not put on a plan; a phone's positions are its device's track")


def _with_each_legs_first(db: Session, session: WalkSession, estimates: list[Estimate]) -> list[Estimate]:
    """Thinning would otherwise drop the very answer that settled a leg."""
    if session.last_index < _MOST_ESTIMATES:
        return estimates
    firsts = [from_plain(Estimate, one) for one in walks.first_estimates_of_legs(db, session.key)]
    return sorted([*estimates, *firsts], key=lambda estimate: estimate.t_s)


def _periods(periods: Sequence[Period], settings: WalkSettings) -> PeriodColumns:
    machine = LegMachine(settings)
    states: list[MachineState] = []
    for period in periods:
        machine.update(period)
        states.append(machine.state)
    return PeriodColumns(
        rounded([period.start_s for period in periods], 3),
        rounded([period.t_s for period in periods], 3),
        [len(period.steps) for period in periods],
        [period.heading_deg and round(period.heading_deg, 1) for period in periods],
        states,
    )


def _readings(periods: Sequence[Period]) -> ReadingColumns:
    readings = [reading for period in periods for reading in period.readings]
    links: dict[str | None, int] = {}
    return ReadingColumns(
        rounded([reading.t_s for reading in readings]),
        rounded([reading.rssi_dbm for reading in readings], 1),
        [links.setdefault(reading.bssid, len(links)) for reading in readings],
        list(links),
    )


def _steps(periods: Sequence[Period]) -> StepColumns:
    """A step with no heading is counted where the one before it ended."""
    rows = [(step.t_s, step.length_m, step.heading_deg) for period in periods for step in period.steps]
    t_s, length_m, heading_deg = np.array(rows, float).reshape(-1, 3).T
    x_m, y_m = np.nancumsum(offsets_m(heading_deg, 1.0) * length_m[:, None], axis=0).T
    return StepColumns(rounded(t_s), rounded(x_m), rounded(y_m), rounded(length_m.cumsum(), 1))


def _on_site(db: Session, session: WalkSession) -> OnSite | None:
    if (site_id := session.site_id) is None:
        return None
    if session.placement:
        return from_plain(OnSite, session.placement)
    first_s, last_s = session.started_at.timestamp(), session.ended_at.timestamp()
    span = session.device_id, site_id, first_s, last_s
    rows = positions.of_device(db, *span, 0.0, MOST_POSITIONS + 1)
    if len(rows) > MOST_POSITIONS:
        rows = positions.of_device(db, *span, (last_s - first_s) / MOST_POSITIONS, MOST_POSITIONS + 1)
    if not rows:
        return None
    stays = [
        Stay(one.zone, max(one.entered_s - first_s, 0.0), min(one.left_s or last_s, last_s) - first_s)
        for one in sorted(tracks.visits_during(db, *span), key=lambda visit: visit.entered_s)
    ]
    columns = position_columns([(row.t_s - first_s, *row[1:6]) for row in rows])
    return OnSite(site_id, columns, all(row.smoothed for row in rows), stays)
