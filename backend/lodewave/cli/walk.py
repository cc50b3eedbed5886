"""`lodewave walk`."""

import hashlib
import json
import uuid
from http import HTTPStatus
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.analyses.path_loss import load_calibration
from lodewave.cli.connection import DataDirOption, TokenOption, connect
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
    for_each_file,
    print_json,
    print_text,
    working,
)
from lodewave_core import Client, InputError, PathLoss, Period, ServerError, WalkInfo, WalkSettings, to_plain
from lodewave_core.angles import compass_point
from lodewave_core.errors import require_between
from lodewave_core.estimates import Estimate
from lodewave_core.messages import as_name, in_batches
from lodewave_core.settings import Method
from lodewave_core.synthetic import SIMULATED_BSSID

if TYPE_CHECKING:
    from lodewave.estimators import WalkResult
    from lodewave.estimators.tracking.result import TrackResult
    from lodewave.formats import WalkFile
    from lodewave.inputs.plan import Plan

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
    from lodewave.formats import read_walk

    settings = WalkSettings(
        period, step_length, method, load_calibration(calibration) if calibration else PathLoss()
    )
    start_m = _point("0,0" if start is None else start)
    require_between("--north", north, -360, 360)
    floor_plan = _read_plan(plan, start_m if start is not None else None) if plan else None
    client = connect(upload, token, data_dir) if upload else None

    def process(file: Path, plot_file: Path | None) -> None:
        with working(f"Replaying {file}"):
            source = read_walk(file, bssid=bssid)
            periods = list(source.periods(settings))
            result, fused = _replayed(periods, settings, start_m, north, floor_plan, seed)
        warnings = [*source.warnings, *(fused.warnings if fused else ())]
        if fused and fused.status != "ok":
            warnings.append(fused.message)
        for warning in warnings:
            print_text(f"warning: {file}: {warning}", stderr=True)
        session_id = None
        try:
            if client:
                with working(f"Uploading {file}"):
                    session_id = _upload(client, _walk_info(file, source, settings), periods)
        finally:
            if as_json:
                facts = {"file": str(file), "format": source.format, "bssid": source.bssid, "method": method}
                placing = {"plan": _placing(fused)} if fused else {}
                print_json(
                    facts | to_plain(result) | placing | {"warnings": warnings, "session_id": session_id}
                )
            else:
                print_text(_summary(file, source, periods, result, fused, session_id))
        if plot_file:
            from lodewave.plots.walks import plot_walk

            plot_walk(plot_file, file.name, periods, result, start_m, floor_plan)

    for_each_file(files, plot, process)


def _read_plan(file: Path, start_m: tuple[float, float] | None) -> "Plan":
    from lodewave.estimators.fusion import Setting
    from lodewave.formats.plan import read_plan
    from lodewave.inputs import Start

    if start_m is None:
        raise InputError("--plan needs --start X,Y: where the walk began, in the plan's metres")
    plan = read_plan(file)
    if not plan.walls:
        print_text(
            f"warning: {file}: has no floor and no obstacle, so nothing corrects the track", stderr=True
        )
    # A start that is nowhere near the floor is refused once, before any walk is read.
    Setting(plan, start=Start(*start_m)).open_start()
    return plan


def _replayed(
    periods: list[Period],
    settings: WalkSettings,
    start_m: tuple[float, float],
    north_deg: float,
    plan: "Plan | None",
    seed: int,
) -> "tuple[WalkResult, TrackResult | None]":
    from lodewave.estimators import resolve_walk

    if north_deg or plan:
        from lodewave.estimators.fusion.walks import in_site_frame, on_plan
        from lodewave.inputs import Start

        periods = in_site_frame(periods, north_deg)
        if plan:
            return on_plan(resolve_walk(periods, settings), periods, plan, Start(*start_m), seed=seed)
    return resolve_walk(periods, settings).starting_at(*start_m), None


def _placing(fused: "TrackResult") -> dict[str, object]:
    """`sd_m` is that of the walk's end."""
    sd_m = fused.track[-1].sd_m if fused.track else None
    return {"status": fused.status, "message": fused.message, "sd_m": sd_m}


def _point(text: str) -> tuple[float, float]:
    try:
        x_m, y_m = map(float, text.split(","))
        if abs(x_m) < 1e8 and abs(y_m) < 1e8:
            return x_m, y_m
    except ValueError:
        pass
    raise InputError(f"--start {text}: give x and y in metres, such as 12.5,3")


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


def _summary(
    file: Path,
    source: "WalkFile",
    periods: list[Period],
    result: "WalkResult",
    fused: "TrackResult | None",
    session_id: str | None,
) -> str:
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
