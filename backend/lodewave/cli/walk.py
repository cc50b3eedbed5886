"""`lodewave walk`."""

import hashlib
import json
import uuid
from http import HTTPStatus
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.analysing import Terminal, show
from lodewave.cli.connection import DataDirOption, TokenOption, connect
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
    print_json,
    print_text,
    working,
)
from lodewave_core import Client, Period, ServerError, WalkInfo, WalkSettings, to_plain
from lodewave_core.angles import compass_point
from lodewave_core.estimates import Estimate
from lodewave_core.messages import as_name, in_batches
from lodewave_core.settings import Method
from lodewave_core.synthetic import SIMULATED_BSSID

if TYPE_CHECKING:
    from lodewave.analyses.outcomes import Outcome
    from lodewave.analyses.walk import Replayed
    from lodewave.formats import WalkFile

_PERIODS_PER_UPLOAD = 20

BssidOption = Annotated[
    str | None,
    typer.Option(
        help="The access point, or `connected` to follow a phone's roaming.", show_default="best heard"
    ),
]


def walk(
    files: Annotated[
        list[Path],
        typer.Argument(help="Recordings, period tables, or a logging app's export (file, folder or zip)."),
    ],
    bssid: BssidOption = None,
    step_length: Annotated[
        float | None, typer.Option(metavar="METRES", help="Your step.", show_default="about 0.7, by the gait")
    ] = None,
    period: Annotated[float, typer.Option(metavar="SECONDS", help="The observation period.")] = 3.0,
    method: Annotated[Method, typer.Option(help="`paper` is Gupta et al. as published.")] = "default",
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Path loss, as saved by `lodewave calibrate --out`.")
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y", help="Where the track starts, in metres.", show_default="0,0 with no plan"
        ),
    ] = None,
    plan: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A floor plan (GeoJSON) whose walls correct the track. Needs --start."
        ),
    ] = None,
    north: Annotated[
        float, typer.Option(metavar="DEG", help="The magnetic bearing of +y. Directions then count from +y.")
    ] = 0.0,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: SeedOption = 0,
    upload: Annotated[
        str | None, typer.Option(metavar="URL", help="Also send it to a server, as a phone would.")
    ] = None,
    token: TokenOption = None,
    data_dir: DataDirOption = None,
) -> None:
    """Replay a walk: its steps, its track, and its bearing from the access point."""
    from lodewave.analyses.walk import Options, run

    options = Options(bssid, step_length, period, method, calibration, start, plan, north, seed)
    outcomes = run(files, options, Terminal())
    client = connect(upload, token, data_dir) if upload else None

    def report(outcome: "Outcome[Replayed]") -> None:
        file, walked, session_id = outcome.file, outcome.found, None
        for warning in outcome.warnings:
            print_text(f"warning: {warning}", stderr=True)
        try:
            if client:
                with working(f"Uploading {file}"):
                    session_id = _upload(
                        client, _walk_info(file, walked.source, walked.settings), walked.periods
                    )
        finally:
            if as_json:
                print_json(outcome.results[0] | {"session_id": session_id})
            else:
                print_text(_summary(file, walked, session_id))

    show(outcomes, report, plot, len(files))


def _walk_info(file: Path, source: "WalkFile", settings: WalkSettings) -> WalkInfo:
    started_unix_s = source.started_at.timestamp() if source.started_at else file.stat().st_mtime
    label = as_name(file.resolve().name)
    return WalkInfo(started_unix_s, label, source.bssid == SIMULATED_BSSID, settings)


def _upload(client: Client, info: WalkInfo, periods: list[Period]) -> str:
    """The session's id comes from the content, so a second run finishes the first one's session."""
    content = json.dumps([client.token, info.label, to_plain(info.settings), to_plain(periods)]).encode()
    while True:
        content = hashlib.sha256(content).digest()
        session_id = str(uuid.UUID(bytes=content[:16], version=4))
        try:
            for number, batch in enumerate(in_batches(info, periods, _PERIODS_PER_UPLOAD)):
                client.upload(session_id, number, batch)
        except ServerError as error:
            if error.status != HTTPStatus.GONE:
                raise ServerError(f"not uploaded: {error}", error.status) from error
        else:
            return session_id


def _summary(file: Path, walked: "Replayed", session_id: str | None) -> str:
    source, periods, result, fused = walked.source, walked.periods, walked.result, walked.fused
    flat = sum(leg.status == "no_triangle" for leg in result.legs)
    rows = [
        (
            "Walk",
            f"{result.steps} steps, {result.distance_m:.1f} m in {periods[-1].t_s if periods else 0:.0f} s",
        ),
        ("Legs", f"{len(result.legs)} from stop to stop" + (f", {flat} forming no triangle" if flat else "")),
        *(
            _estimate_rows(result.estimate)
            if result.estimate
            else [("Bearing", "none: the file has no WiFi reading")]
        ),
    ]
    if fused and fused.track:
        end, doubt = fused.track[-1], "" if fused.status == "ok" else f" ({fused.status.replace('_', ' ')})"
        rows.insert(1, ("On the plan", f"ends at ({end.x_m:.1f}, {end.y_m:.1f}) ± {end.sd_m:.1f} m{doubt}"))
    if session_id:
        rows.append(("Uploaded", f"as session {session_id}"))
    return "\n".join([f"{file} ({source.format})", *(f"  {name:<13}{value}" for name, value in rows)])


def _estimate_rows(estimate: Estimate) -> list[tuple[str, str]]:
    def direction(degrees: float) -> str:
        return (
            f"{compass_point(degrees)} ({degrees:.0f}°)"
            if estimate.north_known
            else f"towards {degrees:.0f}°"
        )

    bearings = [
        f"{rival.bearing_deg:.0f}° ± {rival.within_deg:.0f}° ({rival.probability:.0%})"
        for rival in estimate.candidates
    ] or [f"{estimate.bearing_deg:.0f}° ± {estimate.within_deg:.0f}°"]
    rows = [
        ("Access point", f"{estimate.bssid or 'unnamed'}, {estimate.readings} readings"),
        ("Status", f"{estimate.status.replace('_', ' ')}. {estimate.message}"),
        ("Bearing", f"{' or '.join(bearings)} from the access point, at the end"),
        ("Range", f"{estimate.range_m:.1f} m ({estimate.range_low_m:.1f} to {estimate.range_high_m:.1f} m)"),
    ]
    if estimate.status == "resolved":
        rows.append(("To reach it", f"head {direction((estimate.bearing_deg + 180) % 360)}"))
    elif estimate.advice:
        rows.append(("Next", f"walk {estimate.advice.steps} steps {direction(estimate.advice.heading_deg)}"))
    return rows
