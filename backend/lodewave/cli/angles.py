"""`lodewave angles`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lodewave.cli.inspect import SenderOption, StreamOption
from lodewave.cli.output import (
    JsonFlag,
    PlotOption,
    SeedOption,
    for_each_file,
    print_json,
    print_text,
    report_failure,
    working,
)
from lodewave_core import InputError

if TYPE_CHECKING:
    from lodewave.estimators.angles import AnglesResult
    from lodewave.inputs import Route


def angles(
    routes: Annotated[
        list[Path],
        typer.Argument(
            metavar="ROUTE...",
            help="Route tables or captures, past the same sources. The first heads for the reference source.",
        ),
    ],
    carrier_hz: Annotated[
        float | None, typer.Option(metavar="HZ", help="Such as 5.24e9. Needed unless a capture says it.")
    ] = None,
    tilt: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG", help="Once for each further route: its turn from the first, away from the sources."
        ),
    ] = None,
    dominant: Annotated[
        bool,
        typer.Option(
            "--dominant", help="The reference is much the strongest source, so one route is enough."
        ),
    ] = False,
    speed: Annotated[
        float | None, typer.Option(metavar="M/S", help="The receiver's steady speed, for captures.")
    ] = None,
    method: Annotated[
        Literal["default", "paper"], typer.Option(help="`paper` is Karanam et al. as published.")
    ] = "default",
    floor_db: Annotated[
        float | None,
        typer.Option(
            metavar="DB",
            help="How far below the strongest source, the reference aside, another may be.",
            show_default="the widest gap from 7 to 15",
        ),
    ] = None,
    sender: SenderOption = None,
    stream: StreamOption = 0,
    as_json: JsonFlag = False,
    plot: PlotOption = None,
    seed: SeedOption = 0,
) -> None:
    """Find the angles of fixed transmitters or objects from magnitudes along straight routes."""
    from lodewave.estimators.angles.estimate import check_settings, estimate_angles

    check_settings(len(routes), carrier_hz, tilt or (), method, floor_db, seed)
    read: dict[int, Route] = {}
    for number, file in enumerate(routes):
        try:
            with working(f"Reading {file}"):
                read[number] = _read(file, carrier_hz, speed, sender, stream)
        except (InputError, OSError) as error:
            report_failure(error, file)
    if 0 not in read:
        raise typer.Exit(1)
    files, usable = [routes[number] for number in read], list(read.values())
    tilts_deg = [(tilt or [])[number - 1] for number in read if number]

    def process(_: Path, plot_file: Path | None) -> None:
        with working("Fitting the sources"):
            result = estimate_angles(
                usable,
                carrier_hz=carrier_hz,
                tilts_deg=tilts_deg,
                dominant=dominant,
                method=method,
                floor_db=floor_db,
                seed=seed,
            )
        warnings = [f"{routes[number]}: {text}" for number, route in read.items() for text in route.warnings]
        warnings += [f"{file}: left out" for number, file in enumerate(routes) if number not in read]
        warnings += result.warnings
        for warning in warnings:
            print_text(f"warning: {warning}", stderr=True)
        if as_json:
            facts = {"files": list(map(str, files)), "method": method}
            print_json(facts | asdict(result) | {"warnings": warnings})
        else:
            print_text(_summary(files, result))
        if plot_file:
            from lodewave.plots.angles import plot_angles

            plot_angles(plot_file, [file.name for file in files], usable, tilts_deg, carrier_hz, result)

    # All the routes make one result, which goes by the first one's name.
    for_each_file(files[:1], plot, process)
    if len(read) < len(routes):
        raise typer.Exit(1)


def _read(
    file: Path, carrier_hz: float | None, speed: float | None, sender: str | None, stream: int
) -> "Route":
    from lodewave.estimators.angles import route_from_capture
    from lodewave.estimators.angles.estimate import wavelength_m
    from lodewave.formats.captures import read_capture
    from lodewave.formats.route import is_capture, read_route

    if not is_capture(file):
        route = read_route(file)
    elif speed is None:
        raise InputError("a capture needs --speed, the receiver's steady speed in metres per second")
    else:
        capture = read_capture(file, sender=sender, stream=stream)
        route = route_from_capture(capture, speed, carrier_hz=carrier_hz)
    # Asked here so that a missing carrier or a wrong unit is reported under this file's name.
    wavelength_m(route, carrier_hz)
    return route


def _summary(files: list[Path], result: "AnglesResult") -> str:
    rows = [("Status", f"{result.status.replace('_', ' ')}. {result.message}")]
    for number, (angle_deg, sd_deg) in enumerate(zip(result.angles_deg, result.sd_deg, strict=True)):
        power = f", {result.power_db[number]:+.1f} dB against the reference" if result.power_db else ""
        name = "Source" if result.status == "ok" else "Best guess"
        rows.append((name, f"{angle_deg:6.2f}° ± {max(sd_deg, 0.01):.2f}°{power}"))
    rows += [("Or", ", ".join(f"{angle:.1f}°" for angle in other)) for other in result.solutions_deg[1:]]
    if result.echoes:
        echoes = (f"{echo.angle_deg:.0f}° ({echo.power_db:+.0f} dB)" for echo in result.echoes)
        rows.append(("Echoes", ", ".join(echoes)))
    return "\n".join([", ".join(map(str, files)), *(f"  {name:<13}{value}" for name, value in rows)])
