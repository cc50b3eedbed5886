"""`lodewave locate`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lodewave.cli.analysing import Terminal, printing, show
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
)
from lodewave.cli.places import AreaOption

if TYPE_CHECKING:
    from lodewave.estimators.locate import Fix, SceneFix

_MOST_IN_FULL = 3


def locate(
    files: Annotated[list[Path], typer.Argument(help="Measurement tables, or `angle` or `toa` scenes.")],
    method: Annotated[
        Literal["default", "paper", "ml"],
        typer.Option(help="`paper` is Ananthasubramaniam and Madhow's, and `ml` their maximum likelihood."),
    ] = "default",
    area: AreaOption = None,
    prior: Annotated[
        str | None, typer.Option(metavar="X,Y,SD", help="Where the target is thought to be, in metres.")
    ] = None,
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Path loss, as saved by `lodewave calibrate --out`.")
    ] = None,
    outlier_fraction: Annotated[
        float, typer.Option(metavar="SHARE", help="The share of wrong bearings that `paper` and `ml` assume.")
    ] = 0.5,
    bootstraps: Annotated[
        int | None, typer.Option(help="Random starts of `paper`.", show_default="enough for that share")
    ] = None,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: SeedOption = 0,
) -> None:
    """Locate a still target from several receivers' bearings, ranges or RSSI, some of them wrong."""
    from lodewave.analyses.locate import Options, run

    options = Options(method, area, prior, calibration, outlier_fraction, bootstraps, seed)
    show(run(files, options, Terminal()), printing(as_json, _summary), plot, len(files))


def _summary(file: Path, results: Mapping[str, "Fix"]) -> str:
    if len(results) > _MOST_IN_FULL:
        return "\n".join([str(file), *_table(results)])
    lines = []
    for label, fix in results.items():
        lines.append(f"{file}, fix {label}" if label else str(file))
        lines += [f"  {name:<13}{value}" for name, value in _details(fix)]
    return "\n".join(lines)


def _table(results: Mapping[str, "Fix"]) -> list[str]:
    rows = [("fix", "x (m)", "y (m)", "90% ± (m)", "status", "rejected")]
    for label, fix in results.items():
        numbers = ["-", "-", "-"]
        if ellipse := fix.ellipse:
            numbers = [f"{fix.x_m:z.2f}", f"{fix.y_m:z.2f}", f"{ellipse.major_m:.2f}"]
        rival = (
            f"  (or at {fix.rival.x_m:z.2f}, {fix.rival.y_m:z.2f})"
            if fix.rival and fix.status != "ok"
            else ""
        )
        rows.append((label, numbers[0], numbers[1], numbers[2], fix.status, ", ".join(fix.rejected) + rival))
    widths = [max(len(row[column]) for row in rows) for column in range(5)] + [0]
    lines = [
        "".join(
            f"  {cell:{side}{width or ''}}" for cell, side, width in zip(row, "<>>><<", widths, strict=True)
        )
        for row in rows
    ]
    reasons = {fix.status: fix.message for fix in results.values() if fix.status != "ok"}
    return [line.rstrip() for line in lines] + [f"  {status}: {text}" for status, text in reasons.items()]


def _details(fix: "Fix") -> list[tuple[str, str]]:
    from lodewave.estimators.locate import SceneFix

    rows = [("Status", f"{fix.status.replace('_', ' ')}. {fix.message}")]
    if ellipse := fix.ellipse:
        rows += [
            ("Position", f"x {fix.x_m:z.2f} m, y {fix.y_m:z.2f} m"),
            (
                "90% ellipse",
                f"± {ellipse.major_m:.2f} m along {ellipse.major_deg:.0f}°, ± {ellipse.minor_m:.2f} m across",
            ),
            ("Rejected", ", ".join(fix.rejected) or "none"),
        ]
    if rival := fix.rival:
        chance = f"{rival.probability:.0%}" if rival.probability >= 0.01 else "under 1%"
        rows.append(("Rival", f"x {rival.x_m:z.2f} m, y {rival.y_m:z.2f} m ({chance})"))
    if later := [f"{path.receiver} (path {path.rank})" for path in fix.direct_paths if path.rank > 1]:
        rows.append(("Weaker paths", f"taken as direct at {', '.join(later)}"))
    return rows + (_measured(fix) if isinstance(fix, SceneFix) else [])


def _measured(fix: "SceneFix") -> list[tuple[str, str]]:
    def line(receiver: str, value: str | None, status: str) -> str:
        return f"{receiver}: {value or 'none'}" + ("" if status == "ok" else f" ({status.replace('_', ' ')})")

    rows = []
    for bearing in fix.bearings:
        value = f"{bearing.bearing_deg:.1f}° ± {bearing.sd_deg:.1f}°" if bearing.sd_deg else None
        rows.append(("Bearing", line(bearing.receiver, value, bearing.status)))
    for measured in fix.ranges:
        value = f"{measured.range_m:.2f} ± {measured.sd_m:.2f} m" if measured.sd_m else None
        rows.append(("Range", line(measured.receiver, value, measured.status)))
    return rows
