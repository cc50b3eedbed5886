"""The part of `lodewave calibrate` that finds an array's phase offsets."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import cycle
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
    """As they were typed. `places` are for scenes, and the others are for captures."""

    bearings_deg: Sequence[float] = ()
    facing_deg: float | None = None
    spacing_m: float | None = None
    antennas: str | None = None
    carrier_hz: float | None = None
    sender: str | None = None
    places: Sequence[str] = ()


@dataclass(frozen=True)
class _Setup:
    receiver: "Receiver"
    bearing_deg: float
    carrier_hz: float


@dataclass
class _Array:
    """One array's calibrations so far. `name` is its name in a scene."""

    name: str | None
    first: _Setup
    results: list["PhaseCalibration"] = field(default_factory=list)

    @property
    def combined(self) -> "PhaseCalibration":
        from lodewave.estimators.bearings import combine_calibrations

        return combine_calibrations(self.results)

    def add(self, setup: _Setup, result: "PhaseCalibration") -> "PhaseCalibration":
        """The result with all its warnings."""
        from lodewave.estimators.bearings import disagreement

        warnings = [*setup.receiver.capture.warnings, *result.warnings]
        if self.results and (result.antennas, setup.carrier_hz) != (
            self.results[0].antennas,
            self.first.carrier_hz,
        ):
            warnings.append(
                "its antennas or channel are not those of the files before, so it is not combined with them"
            )
            self.results.clear()
            self.first = setup
        if self.results and (difference := disagreement(self.combined, result)):
            warnings.append(f"beside the files before, {difference}")
        self.results.append(result)
        return replace(result, warnings=tuple(warnings))

    def toml(self, result: "PhaseCalibration") -> str:
        settings = {
            "name": self.name,
            "antenna_spacing_m": self.first.receiver.antenna_spacing_m,
            "antennas": result.antennas,
            "phase_offsets_rad": [round(offset, 3) + 0.0 for offset in result.phase_offsets_rad],
        }
        return "\n".join(
            f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items() if value
        )


def calibrate_phases(
    files: Sequence[Path], options: PhaseOptions, out: Path | None, as_json: bool, plot: Path | None
) -> None:
    """Several files are taken to be of the same arrays, with the sender in different places."""
    from lodewave.estimators.bearings import calibrate_phase

    _check(options, len(files))
    if out and out.exists() and not _is_our_own(out):
        raise InputError(f"--out {out} exists and holds something else; choose another name")
    bearings_deg, places = cycle(options.bearings_deg), cycle(options.places)
    arrays: dict[str, _Array] = {}

    def process(file: Path, plot_file: Path | None) -> None:
        setups = list(
            _from_scene(file, next(places)) if options.places else _alone(file, next(bearings_deg), options)
        )
        results = [
            calibrate_phase(one.receiver.capture, one.receiver, one.bearing_deg, carrier_hz=one.carrier_hz)
            for one in setups
        ]
        for setup, result in zip(setups, results, strict=True):
            name = setup.receiver.name
            array = arrays.setdefault(name, _Array(name if options.places else None, setup))
            _report(file, setup, array.add(setup, result), array, as_json)
        if out:
            if not all(array.combined.phase_offsets_rad for array in arrays.values()):
                raise InputError(f"no offsets were found, so {out} was not written")
            tables = [f"[[receiver]]\n{array.toml(array.combined)}\n" for array in arrays.values()]
            out.write_text("\n".join([_HEADING, *tables]), encoding="utf-8")
        if plot_file:
            from lodewave.plots.bearings import plot_phase_calibration

            plot_phase_calibration(plot_file, file.name, [one.receiver for one in setups], results)

    for_each_file(files, plot, process)


def _report(file: Path, setup: _Setup, result: "PhaseCalibration", array: _Array, as_json: bool) -> None:
    combined = array.combined
    if as_json:
        known = {"file": str(file), "receiver": array.name, "bearing_deg": setup.bearing_deg}
        so_far = {"combined_offsets_rad": combined.phase_offsets_rad, "combined_sd_rad": combined.sd_rad}
        print_json(known | asdict(result) | so_far)
        return
    lines = [f"{file}{f', {array.name}' if array.name else ''}: {result.status.replace('_', ' ')}"]
    lines += filter(None, [result.message])
    if result.phase_offsets_rad:
        pairs = zip(result.phase_offsets_rad[1:], result.sd_rad[1:], strict=True)
        lines.append(f"Offsets  0, {', '.join(f'{offset:.2f} ± {sd:.2f}' for offset, sd in pairs)} rad")
        source = f", from the {len(array.results)} files so far" if len(array.results) > 1 else ""
        lines.append(f"For the scene's [[receiver]]{source}:")
        lines += [f"  {line}" for line in array.toml(combined).splitlines()]
    print_text("\n  ".join(lines))
    for warning in result.warnings:
        print_text(f"warning: {warning}", stderr=True)


def _check(options: PhaseOptions, files: int) -> None:
    if options.places and options != PhaseOptions(places=options.places):
        raise InputError("--at takes a scene, which describes its arrays itself: leave out the other options")
    if not (given := options.places or options.bearings_deg):
        raise InputError("phase offsets need the sender's --bearing, or for a scene its place, --at X,Y")
    if len(given) not in (1, files):
        raise InputError(f"give {'--at' if options.places else '--bearing'} once, or once for each file")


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
