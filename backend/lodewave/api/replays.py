"""What staff do with sessions: replay them, annotate them, and make new ones from recordings or old ones."""

from uuid import UUID

from fastapi import APIRouter, Response
from pydantic import BaseModel, ConfigDict, TypeAdapter

from lodewave.api.conventions import attachment
from lodewave.api.dependencies import Db, SignedIn, StaffRoute
from lodewave.services import exports, history
from lodewave.services.history import SessionSummary
from lodewave.services.jobs.requests import Job
from lodewave.services.replay.timeline import Replay, placement, replay
from lodewave.services.reworking import requests
from lodewave.services.reworking.requests import Choices
from lodewave_core.settings import Method

router = APIRouter(prefix="/sessions", tags=["sessions"], route_class=StaffRoute)

_REPLAY = TypeAdapter(Replay)


class Annotation(BaseModel):
    """What is left out stays as it is."""

    model_config = ConfigDict(extra="forbid")

    label: str | None = None
    notes: str | None = None


class RerunRequest(BaseModel):
    """What is left out takes its default, as in `lodewave walk`.

    `site_id` puts the walk on that site's plan, from the start (`start_x_m`, `start_y_m`).
    """

    model_config = ConfigDict(extra="forbid")

    bssid: str | None = None
    step_length_m: float | None = None
    method: Method = "default"
    site_id: UUID | None = None
    start_x_m: float | None = None
    start_y_m: float | None = None

    def choices(self) -> Choices:
        site_id = str(self.site_id) if self.site_id else None
        return Choices(self.bssid, self.step_length_m, self.method, site_id, self.start_x_m, self.start_y_m)


class ImportRequest(RerunRequest):
    """`file_id` is that of a recording sent to `POST /files`."""

    file_id: UUID


@router.post("/import", status_code=202)
def import_session(database: Db, request: ImportRequest) -> Job:
    """Starts a job that makes a session of a recording. Its result names the session. Safe to repeat."""
    return requests.submit_import(database, str(request.file_id), request.choices())


@router.post("/{session_id}/rerun", status_code=202)
def rerun_session(database: Db, caller: SignedIn, session_id: UUID, request: RerunRequest) -> Job:
    """Starts a job that works the walk out again, as a new session. This one stays as it is."""
    return requests.submit_rerun(database, caller, str(session_id), request.choices())


@router.get("/{session_id}/replay", response_model=Replay)
def get_replay(database: Db, caller: SignedIn, session_id: UUID) -> Response:
    """All that a replay shows, in columns. A long walk's estimates and positions are thinned."""
    return Response(
        _REPLAY.dump_json(replay(database, caller, str(session_id))), 200, None, "application/json"
    )


@router.get(
    "/{session_id}/placement", response_class=Response, responses={200: {"content": {"text/csv": {}}}}
)
def export_placement(database: Db, caller: SignedIn, session_id: UUID) -> Response:
    """The track of a session that was put on a plan, as CSV in the site's metres."""
    content = exports.placement_csv(placement(database, caller, str(session_id)))
    return Response(content, 200, attachment(f"walk-{session_id}-placement.csv"), "text/csv")


@router.patch("/{session_id}")
def annotate_session(database: Db, caller: SignedIn, session_id: UUID, change: Annotation) -> SessionSummary:
    return history.annotate(database, caller, str(session_id), change.label, change.notes)
