"""The state of the whole installation in a few numbers. They are the same from every server."""

import time
from dataclasses import dataclass
from datetime import timedelta
from typing import get_args

from sqlalchemy import func, select

from lodewave.services.cluster.joining import count_workers
from lodewave.services.jobs.requests import State
from lodewave.services.queries.reasons import SILENT_AFTER_S
from lodewave.store.backlog import Stage
from lodewave.store.database import Database
from lodewave.store.models import BacklogRow, JobRow, ReceiverRow, now


@dataclass(frozen=True)
class Vitals:
    """`backlog` and `lag_s` are by stage: how many notes wait for fusion, and how long the oldest has."""

    jobs: dict[str, int]
    backlog: dict[str, int]
    lag_s: dict[str, float]
    receivers: dict[str, int]
    workers: int


def take_vitals(database: Database) -> Vitals:
    jobs, backlog = dict.fromkeys(get_args(State), 0), dict.fromkeys(get_args(Stage), 0)
    lag_s = dict.fromkeys(backlog, 0.0)
    heard = ReceiverRow.last_report_at >= now() - timedelta(seconds=SILENT_AFTER_S)
    waiting = select(BacklogRow.stage, func.count(), func.min(BacklogRow.noted_s)).group_by(BacklogRow.stage)
    with database.read() as db:
        for state, count in db.execute(select(JobRow.state, func.count()).group_by(JobRow.state)):
            jobs[state] = count
        for stage, count, oldest_s in db.execute(waiting):
            backlog[stage], lag_s[stage] = count, max(time.time() - oldest_s, 0.0)
        total, online = db.execute(select(func.count(ReceiverRow.id), func.count().filter(heard))).one()
        return Vitals(jobs, backlog, lag_s, {"online": online, "offline": total - online}, count_workers(db))
