"""The job that makes a session. Run twice, or again after a crash, it makes one."""

import hashlib
import json
import math
import uuid
from dataclasses import replace
from pathlib import Path

from sqlalchemy import delete

from lodewave.analyses.outcomes import READ_SHARE, Outcome, Outcomes
from lodewave.services import history
from lodewave.services.access import ADMIN
from lodewave.services.errors import RefusedError
from lodewave.services.jobs.workspace import Workspace
from lodewave.services.replay.columns import OnSite, Origin
from lodewave.services.reworking.placing import place
from lodewave.services.reworking.requests import Choices
from lodewave.services.reworking.sources import Walked, from_periods, from_recording
from lodewave.services.sites.loading import LoadedSite, load_site
from lodewave.services.uploads import take_batch
from lodewave.store import walks
from lodewave.store.database import Database
from lodewave.store.models import DeletedSession, JobRow, PlacedZone, SiteRow
from lodewave_core import InputError, WalkInfo, WalkSettings, from_plain, to_plain
from lodewave_core.messages import MAX_NAME_LENGTH, MAX_PERIODS_PER_BATCH, in_batches

_MOST_ESTIMATES = 400
"""Each batch leaves an estimate, and so a frame of the replay."""
_PLACED_SHARE = 0.5
_MARK = " (re-run)"


def make_session(database: Database, job: JobRow, workspace: Workspace) -> Outcomes[object]:
    """Its one result is `session_id`, and `duplicate` if that session was there before."""
    try:
        choices = from_plain(Choices, job.options)
        with workspace.stage("Reading the walk"):
            walked = _walked(database, job, workspace, choices)
        with database.read() as db:
            site = load_site(db, choices.site_id) if choices.site_id else None
        session_id, duplicate = _identity(database, walked, site, choices)
        if not duplicate:
            with workspace.stage("Placing it on the plan" if site else "Replaying the walk", READ_SHARE):
                on_site = place(site, walked.periods, choices.start) if site else None
            _upload(database, session_id, walked, workspace, _PLACED_SHARE if site else READ_SHARE)
            _finish(
                database, session_id, from_plain(Origin, workspace.as_named(to_plain(walked.origin))), on_site
            )
    except RefusedError as error:
        raise InputError(str(error)) from error
    result = {"session_id": session_id, "duplicate": duplicate}
    yield Outcome(Path(walked.info.label), None, [result], walked.origin.warnings, lambda _: None)


def _walked(database: Database, job: JobRow, workspace: Workspace, choices: Choices) -> Walked:
    def recorded(settings: WalkSettings) -> Walked:
        file_id, name = job.files[0]["id"], job.files[0]["name"]
        return from_recording(workspace.path_of(file_id), name, file_id, settings, choices)

    if (old_id := job.options.get("session_id")) is None:
        return recorded(WalkSettings())
    with database.read() as db:
        old = history.visible(db, ADMIN, old_id)
        settings = from_plain(WalkSettings, old.settings)
        label = (old.label or old.device.name).removesuffix(_MARK)[: MAX_NAME_LENGTH - len(_MARK)] + _MARK
        info = WalkInfo(old.started_at.timestamp(), label, old.simulated, settings)
        periods = [] if job.files else walks.load_periods(db, old.key)
    new = recorded(settings) if job.files else from_periods(info, periods, choices)
    origin = replace(new.origin, rerun_of=old_id)
    return replace(new, info=replace(info, settings=new.info.settings), origin=origin)


def _identity(
    database: Database, walked: Walked, site: LoadedSite | None, choices: Choices
) -> tuple[str, bool]:
    """An id that comes from the content, whatever the file's name, and whether that session is complete."""
    started_s = round(walked.info.started_unix_s, 3) if walked.is_dated else None
    placing = [site.id, site.revision, to_plain(choices.start)] if site else None
    content = json.dumps([started_s, placing, to_plain([walked.info.settings, walked.periods])]).encode()
    with database.read() as db:
        while True:
            content = hashlib.sha256(content).digest()
            session_id = str(uuid.UUID(bytes=content[:16], version=4))
            if db.get(DeletedSession, session_id) is None:
                session = walks.find_session(db, session_id)
                return session_id, session is not None and session.origin is not None


def _upload(database: Database, session_id: str, walked: Walked, workspace: Workspace, share: float) -> None:
    size = min(math.ceil(len(walked.periods) / _MOST_ESTIMATES), MAX_PERIODS_PER_BATCH)
    batches = list(in_batches(walked.info, walked.periods, size))
    for number, batch in enumerate(batches):
        with workspace.stage("Replaying the walk", share + (1 - share) * number / len(batches)):
            take_batch(database, ADMIN, session_id, number, batch)


def _finish(database: Database, session_id: str, origin: Origin, on_site: OnSite | None) -> None:
    with database.write(session_id) as db:
        session = history.visible(db, ADMIN, session_id)
        session.origin = to_plain(origin)
        if on_site and db.get(SiteRow, on_site.site_id):
            session.site_id, session.placement = on_site.site_id, to_plain(on_site)
            db.execute(delete(PlacedZone).where(PlacedZone.session_key == session.key))
            zones = {stay.zone for stay in on_site.stays}
            db.add_all(PlacedZone(session_key=session.key, zone=zone) for zone in zones)
