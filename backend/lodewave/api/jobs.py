"""Analyses of uploaded files."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from fastapi import APIRouter, Response
from pydantic import BaseModel, ConfigDict, Field

from lodewave.analyses.catalogue import ANALYSES, Option
from lodewave.api.conventions import Limit
from lodewave.api.dependencies import Db, StaffRoute, ThisServer
from lodewave.api.files import download
from lodewave.services.jobs import examples, requests
from lodewave.services.jobs.requests import MAX_FILES, Job, JobSummary, PictureFormat, State
from lodewave.services.paging import Page

router = APIRouter(tags=["jobs"], route_class=StaffRoute)

_LINES = "application/x-ndjson"
_PICTURES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf", "jpg": "image/jpeg"}


@dataclass(frozen=True)
class AnalysisForm:
    """`takes` are the kinds of file that it reads."""

    name: str
    description: str
    takes: tuple[str, ...]
    options: list[Option]


class JobRequest(BaseModel):
    """`files` are analysed in order. Give a scene's captures among them. A `plot` of null draws nothing."""

    model_config = ConfigDict(extra="forbid")

    analysis: str
    files: list[UUID] = Field(max_length=MAX_FILES)
    options: dict[str, Any] = {}
    plot: PictureFormat | None = "png"


@router.get("/analyses")
def list_analyses() -> list[AnalysisForm]:
    """Each analysis with its options, to build a form from."""
    return [AnalysisForm(one.name, one.description, one.takes, one.options) for one in ANALYSES]


@router.get("/examples")
def list_examples() -> list[examples.ExampleSummary]:
    """Simulated files to try the analyses on."""
    return list(examples.EXAMPLES)


@router.post("/examples/{name}/files", status_code=201)
def add_example_files(server: ThisServer, name: str) -> examples.ExampleFiles:
    """Stores an example's files as if they were uploaded, and says how to analyse them. Safe to repeat."""
    return examples.add(server.database, server.files, name)


@router.post("/jobs", status_code=201)
def submit_job(database: Db, request: JobRequest) -> Job:
    """Answers once the job is on disk. Bad options are refused here; a bad file fails the job."""
    file_ids = [str(one) for one in request.files]
    return requests.submit(database, request.analysis, file_ids, request.options, request.plot)


@router.get("/jobs")
def list_jobs(
    database: Db, state: State | None = None, cursor: str | None = None, limit: Limit = 50
) -> Page[JobSummary]:
    """Newest first."""
    return requests.search(database, state, cursor, limit)


@router.get("/jobs/{job_id}")
def get_job(server: ThisServer, job_id: UUID) -> Job:
    return requests.get(server.database, server.files, str(job_id))


@router.get("/jobs/{job_id}/results", response_class=Response, responses={200: {"content": {_LINES: {}}}})
def get_job_results(server: ThisServer, job_id: UUID) -> Response:
    """What the command's `--json` prints: one object on each line."""
    content = requests.open_results(server.database, server.files, str(job_id))
    return download(content, f"job-{job_id}.jsonl", _LINES)


@router.get(
    "/jobs/{job_id}/pictures/{number}",
    response_class=Response,
    responses={200: {"content": {kind: {} for kind in _PICTURES.values()}}},
)
def get_job_picture(server: ThisServer, job_id: UUID, number: int) -> Response:
    """What the command's `--plot` draws."""
    picture, content = requests.open_picture(server.database, server.files, str(job_id), number)
    return download(content, f"job-{job_id}-{number}.{picture.format}", _PICTURES[picture.format])


@router.post("/jobs/{job_id}/cancel")
def cancel_job(database: Db, job_id: UUID) -> JobSummary:
    """Stops it, waiting or running. Safe to repeat."""
    return requests.cancel(database, str(job_id))


@router.delete("/jobs/{job_id}", status_code=204)
def delete_job(server: ThisServer, job_id: UUID) -> None:
    """With its results and pictures, stopping it first. Its files stay."""
    requests.delete(server.database, server.files, str(job_id))
