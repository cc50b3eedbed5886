"""`lodewave admin`: analyses that run on the server."""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal
from uuid import UUID

import typer

from lodewave.cli.admin.asking import with_query
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import Found, LimitOption, YesFlag, call, confirm, local_time, print_list
from lodewave.cli.admin.uploading import parse_arguments, upload, upload_all
from lodewave.cli.analysing import numbered, require_picture
from lodewave.cli.output import JsonFlag, PlotOption, print_json, print_text
from lodewave_core import Client, InputError, ServerError

app = typer.Typer()

_POLL_S, _PATIENCE_S = 0.3, 60.0
_MOST_IN_FULL, _LONGEST_LIST = 20, 8


@app.command(context_settings={"ignore_unknown_options": True})
@connected
def analyse(
    client: Client,
    analysis: Annotated[
        str, typer.Argument(help="inspect, angles, range, locate, track, calibrate, coverage or walk.")
    ],
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="FILE... [ITS OPTIONS]", help="As that command takes them: see its --help."),
    ],
    wait: Annotated[bool, typer.Option(help="Follow the job to its end, or only print its id.")] = True,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Upload files, with a scene's captures, and run an analysis on the server."""
    require_picture(plot)
    forms = {one["name"]: one for one in call(client, "GET", "/analyses")}
    if analysis not in forms:
        raise InputError(f"there is no analysis {analysis!r}; there are {', '.join(forms)}")
    files, options = parse_arguments(forms[analysis], arguments)
    ids, complete = upload_all(client, files, with_captures=analysis != "coverage")
    # Such options go with the files by their order, which a missing file would upset.
    if not ids or (not complete and any(isinstance(value, list) for value in options.values())):
        raise typer.Exit(1)
    options |= {name: upload(client, path)["id"] for name, path in options.items() if isinstance(path, Path)}
    request = {
        "analysis": analysis,
        "files": ids,
        "options": options,
        "plot": _format(plot) if plot else "png",
    }
    job = call(client, "POST", "/jobs", request)
    if wait:
        _show(client, _follow(client, job), plot, as_json)
    elif as_json:
        print_json(job)
    else:
        print_text(f"Queued; see `lodewave admin jobs {job['id']}`")
    if not complete:
        raise typer.Exit(1)


@app.command()
@connected
def jobs(
    client: Client,
    job: Annotated[
        UUID | None, typer.Argument(help="Wait for this one, and show its results.", show_default="list all")
    ] = None,
    state: Annotated[
        Literal["queued", "running", "done", "failed", "cancelled"] | None,
        typer.Option(help="List only these."),
    ] = None,
    limit: LimitOption = 50,
    plot: PlotOption = None,
    delete: Annotated[bool, typer.Option("--delete", help="Delete that job and its results.")] = False,
    yes: YesFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """List the jobs, newest first, or show one."""
    require_picture(plot)
    if job and delete:
        confirm(f"Delete job {job} for good?", yes)
        call(client, "DELETE", f"/jobs/{job}")
        print_text(f"Deleted {job}", stderr=as_json)
    elif job:
        _show(client, _follow(client, call(client, "GET", f"/jobs/{job}")), plot, as_json)
    elif delete or plot:
        raise InputError("--delete and --plot need a job's id")
    else:
        page = call(client, "GET", with_query("/jobs", limit=limit, state=state))
        rows = (
            (one["id"], local_time(one["created_at"]), one["analysis"], _standing(one), _subjects(one))
            for one in page["items"]
        )
        print_list(page["items"], ("Job", "Submitted", "Analysis", "State", "Files"), rows, as_json)
        if page["next_cursor"]:
            print_text("There are older ones: use --limit or --state.", stderr=True)


@app.command()
@connected
def cancel(client: Client, job: UUID) -> None:
    """Stop a job, waiting or running."""
    call(client, "POST", f"/jobs/{job}/cancel")
    print_text(f"Cancelled {job}")


@app.command()
@connected
def files(
    client: Client,
    delete: Annotated[UUID | None, typer.Option(metavar="ID", help="Delete this one. Results stay.")] = None,
    limit: LimitOption = 50,
    yes: YesFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """List the files uploaded for analyses, newest first."""
    if delete:
        confirm(f"Delete file {delete} for good?", yes)
        call(client, "DELETE", f"/files/{delete}")
        print_text(f"Deleted {delete}", stderr=as_json)
        return
    page = call(client, "GET", f"/files?limit={limit}")
    rows = (
        (
            one["id"],
            f"{one['size_bytes']:,}",
            " ".join(filter(None, [one["format"], one["kind"]])),
            one["name"],
        )
        for one in page["items"]
    )
    print_list(page["items"], ("File", "Bytes", "Holds", "Name"), rows, as_json)
    if page["next_cursor"]:
        print_text("There are older ones: use --limit.", stderr=True)


def _follow(client: Client, job: Found) -> Found:
    """Outlasts a restart of the server, as the job does."""
    shown, heard_s = None, time.monotonic()
    try:
        while job["state"] in ("queued", "running"):
            line = f"{job['progress']:4.0%}  {job['stage'] or job['message'] or 'Waiting for a worker'}"
            if line != shown and sys.stderr.isatty():
                print_text(shown := line, stderr=True)
            time.sleep(_POLL_S)
            try:
                job, heard_s = call(client, "GET", f"/jobs/{job['id']}"), time.monotonic()
            except ServerError as error:
                if not error.worth_retrying:
                    raise
                if time.monotonic() - heard_s > _PATIENCE_S:
                    raise ServerError(f"{error}; later, see `lodewave admin jobs {job['id']}`") from error
    except KeyboardInterrupt:
        print_text(f"The job goes on. To stop it: lodewave admin cancel {job['id']}", stderr=True)
        raise typer.Exit(130) from None
    return job


def _show(client: Client, job: Found, plot: Path | None, as_json: bool) -> None:
    path, results = f"/jobs/{job['id']}", job["results"] or []
    for warning in job["warnings"]:
        print_text(f"warning: {warning}", stderr=True)
    if len(results) < job["result_count"]:
        results = list(map(json.loads, client.request("GET", f"{path}/results").splitlines()))
    if as_json:
        for result in results:
            print_json(result)
    else:
        print_text("\n".join([f"Job {job['id']}: {job['state']}", *_summary(results)]))
    for error in job["errors"] if job["state"] != "cancelled" else ["the job was cancelled"]:
        print_text(f"error: {error}", stderr=True)
    if plot and results:
        _save_pictures(client, job, plot)
    if job["state"] != "done":
        raise typer.Exit(1)


def _save_pictures(client: Client, job: Found, plot: Path) -> None:
    if not job["pictures"]:
        raise InputError("this job drew no picture")
    count = 1 if job["analysis"] == "angles" else sum(one["analysed"] for one in job["files"])
    for picture in job["pictures"]:
        if picture["format"] != _format(plot):
            raise InputError(f"--plot {plot}: this job's pictures are .{picture['format']}")
        content = client.request("GET", f"/jobs/{job['id']}/pictures/{picture['number']}")
        numbered(plot, int(picture["number"]), count).write_bytes(content)


def _summary(results: list[Found]) -> Iterator[str]:
    for result in results[:_MOST_IN_FULL]:
        yield result.get("file") or ", ".join(result["files"])
        rows = [row for row in _rows(result) if row[0] not in ("file", "files", "warnings")]
        width = max(len(name) for name, _ in rows)
        yield from (f"  {name:<{width}}  {value}" for name, value in rows)
    if len(results) > _MOST_IN_FULL:
        yield f"and {len(results) - _MOST_IN_FULL:,} more, which --json prints"


def _rows(result: Found, within: str = "") -> Iterator[tuple[str, str]]:
    for name, value in result.items():
        if isinstance(value, dict):
            yield from _rows(value, f"{within}{name}.")
        elif isinstance(value, list) and value:
            short = len(value) <= _LONGEST_LIST and not any(isinstance(one, dict | list) for one in value)
            yield (
                within + name,
                ", ".join(map(_cell, value)) if short else f"{len(value):,}, which --json lists",
            )
        elif value not in (None, "", []):
            yield within + name, _cell(value)


def _cell(value: object) -> str:
    return f"{round(value, 3):.10g}" if isinstance(value, float) else str(value)


def _format(plot: Path) -> str:
    return plot.suffix.lower().lstrip(".").replace("jpeg", "jpg")


def _standing(job: Found) -> str:
    return f"running {job['progress']:.0%}" if job["state"] == "running" else str(job["state"])


def _subjects(job: Found) -> str:
    first, *others = (one["name"] for one in job["files"] if one["analysed"])
    return f"{first} and {len(others):,} more" if others else str(first)
