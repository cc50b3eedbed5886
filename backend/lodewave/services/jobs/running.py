"""Running one job, in whichever process is asked to."""

import contextlib
import json
import logging
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from lodewave.analyses.catalogue import analysis_named
from lodewave.analyses.outcomes import ESTIMATED_SHARE, Failure, Outcomes, explain
from lodewave.services.jobs import queue
from lodewave.services.jobs.queue import Claim, Picture, Report
from lodewave.services.jobs.workspace import ClaimLostError, Workspace
from lodewave.services.repeating import repeating
from lodewave.services.reworking import SESSION_JOBS
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import JobRow
from lodewave_core import InputError, __version__

_MOST_MESSAGES = 1000
_PROGRESS_S = 0.25

_log = logging.getLogger(__name__)


def run_job(database: Database, store: FileStore, job_id: str) -> None:
    """Runs the job to its end if it is waiting, and otherwise does nothing: asking twice is safe.

    A cancelled job stops at its next step. To stop it sooner, or to limit it, run this in a process to kill.
    """
    if claim := queue.take(database, job_id):
        run_claimed(database, store, claim)


def run_claimed(database: Database, store: FileStore, claim: Claim) -> None:
    with database.read() as db:
        job = queue.row_of(db, claim.job_id)
    if job is None or job.claim != claim.token:
        return
    with tempfile.TemporaryDirectory(prefix="lodewave-job-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        workspace = Workspace(store, folder, {one["id"]: one["name"] for one in job.files})
        report = None
        with repeating("a job's heartbeat", _heartbeat(database, claim, workspace), _PROGRESS_S):
            try:
                report = _stored(job, _outcomes(database, job, workspace), workspace, folder, store, claim)
            except ClaimLostError:
                pass
            except Exception as error:
                queue.fail(database, claim, workspace.as_named(_why(error, claim)))
    if report is None or not queue.finish(database, claim, report):
        with contextlib.suppress(OSError):
            store.remove(claim.folder)


def _heartbeat(database: Database, claim: Claim, workspace: Workspace) -> Callable[[], None]:
    told, told_s = workspace.progress, time.monotonic()

    def beat() -> None:
        nonlocal told, told_s
        progress = workspace.progress
        if progress != told or time.monotonic() - told_s > queue.HEARTBEAT_S:
            workspace.stopped = not queue.beat(database, claim, progress)
            told, told_s = progress, time.monotonic()

    return beat


def _outcomes(database: Database, job: JobRow, workspace: Workspace) -> Outcomes[object]:
    if job.analysis in SESSION_JOBS:
        from lodewave.services.reworking.making import make_session

        return make_session(database, job, workspace)
    analysis = analysis_named(job.analysis)
    options = analysis.build(analysis.complete(job.options), workspace.path_of)
    files = [workspace.path_of(one["id"]) for one in job.files if one["analysed"]]
    return analysis.run(files, options, workspace)


def _stored(
    job: JobRow,
    outcomes: Outcomes[object],
    workspace: Workspace,
    folder: Path,
    store: FileStore,
    claim: Claim,
) -> Report:
    warnings: list[str] = []
    errors: list[str] = []
    pictures: dict[Picture, Path] = {}
    results, count = folder / "results.jsonl", 0
    with results.open("w", encoding="ascii", newline="\n") as lines:
        for outcome in outcomes:
            if isinstance(outcome, Failure):
                errors.append(outcome.message)
                continue
            warnings += outcome.warnings
            count += len(outcome.results)
            lines.writelines(
                json.dumps(workspace.as_named(one), allow_nan=False) + "\n" for one in outcome.results
            )
            if job.plot:
                number = workspace.done + 1
                file = folder / f"{number}.{job.plot}"
                try:
                    with workspace.stage(f"Drawing {outcome.file}", ESTIMATED_SHARE):
                        outcome.draw(file)
                    pictures[Picture(number, workspace.as_named(str(outcome.file)), job.plot)] = file
                except Exception as error:
                    errors.append(f"{outcome.file}: no picture: {_why(error, claim)}")
    if not errors:
        warnings += [f"{name}: not used, since no scene of this job needs it" for name in workspace.unread()]
    report = Report(
        *(claim.folder, __version__, count, results.stat().st_size),
        *(_shown(warnings, workspace), _shown(errors, workspace), tuple(pictures)),
    )
    with workspace.stage("Storing the results", ESTIMATED_SHARE):
        store.keep(results, report.results_key)
        for picture, file in pictures.items():
            store.keep(file, report.key_of(picture))
    return report


def _shown(messages: list[str], workspace: Workspace) -> tuple[str, ...]:
    shown = [queue.storable(workspace.as_named(text)) for text in messages[:_MOST_MESSAGES]]
    more = len(messages) - len(shown)
    return (*shown, f"and {more:,} more") if more else tuple(shown)


def _why(error: Exception, claim: Claim) -> str:
    if isinstance(error, InputError | OSError):
        return explain(error)
    if isinstance(error, MemoryError):
        return "it needs more memory than a job may use: try smaller files, or raise --job-memory"
    _log.error("job %s met a fault", claim.job_id, exc_info=error)
    return f"a fault in Lodewave ({type(error).__name__}); the server's log has the details, to report"
