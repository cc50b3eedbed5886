"""Asking for a session to be made. What can be refused at once is refused here."""

import uuid
from dataclasses import asdict, dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from lodewave.inputs import Start
from lodewave.services import history
from lodewave.services.access import Caller
from lodewave.services.jobs import files
from lodewave.services.jobs.requests import Job, enqueue
from lodewave.services.replay.columns import Origin
from lodewave.services.reworking import IMPORT, RERUN
from lodewave.services.sites.loading import load_site
from lodewave.store.database import Database
from lodewave.store.models import FileRow, JobRow
from lodewave_core import InputError, WalkSettings, from_plain
from lodewave_core.errors import require_text
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.settings import Method


@dataclass(frozen=True)
class Choices:
    bssid: str | None = None
    step_length_m: float | None = None
    method: Method = "default"
    site_id: str | None = None
    start_x_m: float | None = None
    start_y_m: float | None = None

    @property
    def start(self) -> Start:
        if self.start_x_m is None or self.start_y_m is None:
            raise InputError("a walk is put on a site from where it began: give start_x_m and start_y_m")
        return Start(self.start_x_m, self.start_y_m)


def submit_import(database: Database, file_id: str, choices: Choices) -> Job:
    with database.read() as db:
        _check(db, choices)
        job = _job(IMPORT, files.row_of(db, file_id), asdict(choices))
    return enqueue(database, job)


def submit_rerun(database: Database, caller: Caller, session_id: str, choices: Choices) -> Job:
    """From the session's recording while the server keeps it, and otherwise from its stored periods."""
    with database.read() as db:
        session = history.visible(db, caller, session_id)
        _check(db, choices)
        file_id = from_plain(Origin, session.origin).file_id if session.origin else None
        file = db.scalar(select(FileRow).where(FileRow.id == file_id)) if file_id else None
        job = _job(RERUN, file, asdict(choices) | {"session_id": session_id})
    return enqueue(database, job)


def _check(db: Session, choices: Choices) -> None:
    WalkSettings(step_length_m=choices.step_length_m, method=choices.method)
    require_text("bssid", choices.bssid or "", MAX_BSSID_LENGTH)
    if choices.site_id:
        from lodewave.estimators.fusion import Setting

        Setting(load_site(db, choices.site_id).plan, start=choices.start).open_start()
    elif (choices.start_x_m, choices.start_y_m) != (None, None):
        raise InputError("a start is a place on a site: give site_id too")


def _job(kind: str, file: FileRow | None, options: dict[str, object]) -> JobRow:
    listed = [{"id": file.id, "name": file.name, "sha256": file.sha256, "analysed": True}] if file else []
    return JobRow(id=str(uuid.uuid4()), analysis=kind, files=listed, options=options, plot=None)
