"""The part of `lodewave calibrate` that finds an array's phase offsets."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from lodewave.cli.output import for_each_file, print_json, print_text
from lodewave_core import InputError
from lodewave_core.angles import bearing_deg

if TYPE_CHECKING:
    from lodewave.estimators.bearings import PhaseCalibration
    from lodewave.inputs import Receiver

Number = TypeVar("Number", int, float)

_HEADING = "# Phase offsets from `lodewave calibrate`. Copy them into a scene."


@dataclass(frozen=True)
class PhaseOptions:
    """As they were typed. `at` is for scenes, and the others are for captures."""

    bearings_deg: Sequence[float] = ()
    facing_deg: float | None = None
    spacing_m: float | None = None
    antennas: str | None = None
    carrier_hz: float | None = None
    sender: str | None = None
    at: str | None = None


@dataclass(frozen=True)
class _Setup:
    receiver: "Receiver"
    bearing_deg: float
    carrier_hz: float | None


def calibrate_phases(
    files: Sequence[Path], options: PhaseOptions, out: Path | None, as_json: bool, plot: Path | None
) -> None:
    from lodewave.estimators.bearings import calibrate_phase, disagreement

    _check(options, len(files))
    if out and out.exists() and not _is_our_own(out):
        raise InputError(f"--out {out} exists and holds something else; choose another name")
    bearings_deg = iter(list(options.bearings_deg) * len(files))
    firsts: dict[str, tuple[Path, PhaseCalibration]] = {}

    def process(file: Path, plot_file: Path | None) -> None:
        setups = list(
            _from_scene(file, options.at) if options.at else _alone(file, next(bearings_deg), options)
        )
        results, tables = [], []
        for setup in setups:
            receiver = setup.receiver
            result = calibrate_phase(
                receiver.capture, receiver, setup.bearing_deg, carrier_hz=setup.carrier_hz
            )
            warnings = [*receiver.capture.warnings, *result.warnings]
            first_file, first = firsts.setdefault(receiver.name, (file, result))
            if difference := disagreement(first, result):
                warnings.append(f"beside {first_file}, {difference}")
            name = receiver.name if options.at else None
            settings = _settings(receiver, result)
            if as_json:
                known = {"file": str(file), "receiver": name, "bearing_deg": setup.bearing_deg}
                print_json(known | settings | asdict(result) | {"warnings": warnings})
            else:
                print_text(_summary(f"{file}: {name}" if name else str(file), settings, result))
                for warning in warnings:
                    print_text(f"warning: {warning}", stderr=True)
            results.append(result)
            tables.append("\n".join(["[[receiver]]", *_toml({"name": name} | settings), ""]))
        if out:
            if not all(result.phase_offsets_rad for result in results):
                raise InputError(f"no offsets were found, so {out} was not written")
            out.write_text("\n".join([_HEADING, *tables]), encoding="utf-8")
        if plot_file:
            from lodewave.plots.bearings import plot_phase_calibration

            plot_phase_calibration(plot_file, file.name, [one.receiver for one in setups], results)

    for_each_file(files, plot, process)


def _check(options: PhaseOptions, files: int) -> None:
    if options.at:
        if options != PhaseOptions(at=options.at):
            raise InputError(
                "--at takes a scene, which describes its arrays itself: leave out the other options"
            )
    elif not options.bearings_deg:
        raise InputError("phase offsets need the sender's --bearing, or for a scene its place, --at X,Y")
    elif len(options.bearings_deg) not in (1, files):
        raise InputError(f"give --bearing once, or once for each of the {files} files")


def _is_our_own(out: Path) -> bool:
    """The obvious mistake is to name the scene that the offsets are meant for."""
    with out.open("rb") as stream:
        content = stream.read(1 << 20)
    return not content or (content.startswith(_HEADING.encode()) and b"capture" not in content)


def _alone(file: Path, sender_deg: float, options: PhaseOptions) -> Iterator[_Setup]:
    from lodewave.formats.captures import read_capture
    from lodewave.inputs import Receiver
    from lodewave.inputs.limits import LIGHT_MPS, require_carrier

    if file.suffix.lower() == ".toml":
        raise InputError("for a scene, give the sender's place with --at X,Y instead of --bearing")
    antennas = _numbers(options.antennas or "", int, "--antennas takes the card's numbers, such as 0,1,3")
    capture = read_capture(file, sender=options.sender)
    if options.spacing_m is None:
        raise InputError("give --spacing, the metres between neighbouring antennas")
    if not (carrier_hz := capture.carrier_hz or options.carrier_hz):
        raise InputError("the capture names no carrier, so give --carrier-hz, such as 5.32e9")
    require_carrier(options.carrier_hz or carrier_hz)
    if options.carrier_hz and not math.isclose(carrier_hz, options.carrier_hz, rel_tol=0.02):
        raise InputError(f"the capture is at {carrier_hz:g} Hz, but --carrier-hz is {options.carrier_hz:g}")
    if options.spacing_m > 2:
        raise InputError(f"--spacing is in metres, such as {LIGHT_MPS / carrier_hz / 2:.3f}")
    receiver = Receiver("array", 0, 0, capture, 0, options.facing_deg or 0.0, options.spacing_m, antennas)
    yield _Setup(receiver, sender_deg, carrier_hz)


def _from_scene(file: Path, place: str) -> Iterator[_Setup]:
    from lodewave.formats.scene import read_scene

    complaint = "--at takes the sender's place in metres, such as 2.5,4"
    place_m = _numbers(place, float, complaint)
    if len(place_m) != 2 or not all(map(math.isfinite, place_m)):
        raise InputError(complaint)
    scene = read_scene(file)
    for receiver in scene.receivers:
        east_m, north_m = place_m[0] - receiver.x_m, place_m[1] - receiver.y_m
        if math.hypot(east_m, north_m) < 0.3:
            raise InputError(f"--at is too close to receiver {receiver.name} to have a bearing from it")
        if receiver.facing_deg is None or receiver.antenna_spacing_m is None:
            raise InputError(f"receiver {receiver.name}: an array needs facing_deg and antenna_spacing_m")
        yield _Setup(receiver, bearing_deg(east_m, north_m), scene.carrier_hz_of(receiver))


def _numbers(text: str, kind: type[Number], complaint: str) -> tuple[Number, ...]:
    try:
        return tuple(map(kind, text.strip("[]() ").replace(",", " ").split()))
    except ValueError:
        raise InputError(complaint) from None


def _settings(receiver: "Receiver", result: "PhaseCalibration") -> dict[str, object]:
    return {
        "facing_deg": receiver.facing_deg,
        "antenna_spacing_m": receiver.antenna_spacing_m,
        "antennas": result.antennas,
        "phase_offsets_rad": [round(offset, 3) + 0.0 for offset in result.phase_offsets_rad],
    }


def _toml(settings: dict[str, object]) -> list[str]:
    return [
        f"{key} = {json.dumps(value, ensure_ascii=False)}"
        for key, value in settings.items()
        if value is not None
    ]


def _summary(title: str, settings: dict[str, object], result: "PhaseCalibration") -> str:
    lines = [f"{title} ({result.status.replace('_', ' ')})", *filter(None, [result.message])]
    if result.phase_offsets_rad:
        lines.append(f"Offsets to within {max(result.sd_rad):.2f} rad. For the scene's [[receiver]]:")
        lines += [f"  {line}" for line in _toml(settings)]
    return "\n  ".join(lines)
