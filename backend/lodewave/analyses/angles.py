"""The angles of fixed transmitters or objects, from magnitudes along straight routes."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

from lodewave.analyses.options import SEED, SENDER, STREAM, BaseOptions, option, require_stream
from lodewave.analyses.outcomes import READ_SHARE, Context, Failure, Outcome, Outcomes, each_file, explain
from lodewave.estimators.angles import AnglesResult, route_from_capture
from lodewave.estimators.angles.estimate import check_settings, estimate_angles, wavelength_m
from lodewave.formats.captures import read_capture
from lodewave.formats.route import is_capture, read_route
from lodewave.inputs import Route
from lodewave_core import InputError


@dataclass(frozen=True)
class Options(BaseOptions):
    carrier_hz: float | None = option(None, "Such as 5.24e9. Needed unless a capture says it.", "Hz")
    tilt: tuple[float, ...] = option(
        (), "For each further route: its turn from the first, away from the sources.", "°"
    )
    dominant: bool = option(False, "The reference is much the strongest source, so one route is enough.")
    speed: float | None = option(None, "The receiver's steady speed, for captures.", "m/s")
    method: Literal["default", "paper"] = option("default", "`paper` is Karanam et al. as published.")
    floor_db: float | None = option(
        None, "How far below the strongest source, the reference aside, another may be.", "dB"
    )
    sender: str | None = option(None, *SENDER)
    stream: int = option(0, STREAM)
    seed: int = option(0, SEED)

    def check(self, files: int) -> None:
        check_settings(files, self.carrier_hz, self.tilt, self.method, self.floor_db, self.seed)
        require_stream(self.stream)
        if self.speed is not None and not self.speed > 0:
            raise InputError("--speed must be above 0 metres per second")


@dataclass(frozen=True)
class Fitted:
    files: list[Path]
    result: AnglesResult


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[Fitted]:
    """All the routes make one result, which goes by the first one's name."""
    options.check(len(files))
    read: dict[int, Route] = {}
    for number, file in enumerate(files):
        try:
            with context.stage(f"Reading {file}", READ_SHARE * number / len(files)):
                read[number] = _read(file, options)
        except (InputError, OSError) as error:
            yield Failure(file, explain(error, file))
    if 0 in read:
        yield from each_file(files[:1], context, lambda _: _fit(files, read, options, context))


def _fit(
    files: Sequence[Path], read: dict[int, Route], options: Options, context: Context
) -> Outcome[Fitted]:
    used, routes = [files[number] for number in read], list(read.values())
    tilts_deg = [options.tilt[number - 1] for number in read if number]
    with context.stage("Fitting the sources", READ_SHARE):
        result = estimate_angles(
            routes,
            carrier_hz=options.carrier_hz,
            tilts_deg=tilts_deg,
            dominant=options.dominant,
            method=options.method,
            floor_db=options.floor_db,
            seed=options.seed,
        )
    warnings = [f"{files[number]}: {text}" for number, route in read.items() for text in route.warnings]
    warnings += [f"{file}: left out" for number, file in enumerate(files) if number not in read]
    warnings += result.warnings

    def draw(picture: Path) -> None:
        from lodewave.plots.angles import plot_angles

        plot_angles(picture, [file.name for file in used], routes, tilts_deg, options.carrier_hz, result)

    plain = (
        {"files": list(map(str, used)), "method": options.method} | asdict(result) | {"warnings": warnings}
    )
    return Outcome(files[0], Fitted(used, result), [plain], warnings, draw)


def _read(file: Path, options: Options) -> Route:
    if not is_capture(file):
        route = read_route(file)
    elif options.speed is None:
        raise InputError("a capture needs --speed, the receiver's steady speed in metres per second")
    else:
        capture = read_capture(file, sender=options.sender, stream=options.stream)
        route = route_from_capture(capture, options.speed, carrier_hz=options.carrier_hz)
    # Asked here so that a missing carrier or a wrong unit is reported under this file's name.
    wavelength_m(route, options.carrier_hz)
    return route
