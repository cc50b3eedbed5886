"""An array's phase offsets, from a sender at a known bearing."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from lodewave.analyses.options import SENDER, BaseOptions, option
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave_core import InputError
from lodewave_core.angles import bearing_deg

if TYPE_CHECKING:
    from lodewave.estimators.bearings import PhaseCalibration
    from lodewave.inputs import Receiver

Number = TypeVar("Number", int, float)


@dataclass(frozen=True)
class PhaseOptions(BaseOptions):
    """`at` is for scenes, and the others are for captures."""

    bearing: tuple[float, ...] = option(
        (), "The sender's compass bearing from the array: once, or once per file.", "°"
    )
    facing: float | None = option(
        None, "The broadside's bearing. Without it, bearings count from there.", "°"
    )
    spacing: float | None = option(None, "Between neighbouring antennas.", "m")
    antennas: str | None = option(None, "The card's numbers, left to right as the array looks.", "0,1,3")
    carrier_hz: float | None = option(None, "For captures that name no carrier.", "Hz")
    sender: str | None = option(None, *SENDER)
    at: tuple[str, ...] = option((), "The sender's place in a scene: once, or once per file.", "X,Y")

    def check(self, files: int) -> None:
        if self.at and self != type(self)(at=self.at):
            raise InputError(
                "--at takes a scene, which describes its arrays itself: leave out the other options"
            )
        if not (given := self.at or self.bearing):
            raise InputError("phase offsets need the sender's --bearing, or for a scene its place, --at X,Y")
        if len(given) not in (1, files):
            raise InputError(f"give {'--at' if self.at else '--bearing'} once, or once for each file")
        _antennas(self)
        for place in self.at:
            _place_m(place)


@dataclass(frozen=True)
class Calibrated:
    """One array in one file. `toml` holds its settings from the `files` so far."""

    name: str | None
    result: "PhaseCalibration"
    files: int
    toml: str


@dataclass(frozen=True)
class ArrayOffsets:
    """`tables` are a scene's for every array so far, or None while one has no offsets."""

    arrays: list[Calibrated]
    tables: list[str] | None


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
    files: Sequence[Path], options: PhaseOptions, context: Context
) -> Outcomes[ArrayOffsets]:
    """Several files are taken to be of the same arrays, with the sender in different places."""
    from lodewave.estimators.bearings import calibrate_phase

    options.check(len(files))
    bearings_deg, places = cycle(options.bearing), cycle(options.at)
    arrays: dict[str, _Array] = {}

    def analyse(file: Path) -> Outcome[ArrayOffsets]:
        with context.stage(f"Reading {file}"):
            setups = list(
                _from_scene(file, next(places), context)
                if options.at
                else _alone(file, next(bearings_deg), options)
            )
        with context.stage(f"Calibrating from {file}", READ_SHARE):
            results = [
                calibrate_phase(
                    one.receiver.capture, one.receiver, one.bearing_deg, carrier_hz=one.carrier_hz
                )
                for one in setups
            ]
        calibrated, plain = [], []
        for setup, alone in zip(setups, results, strict=True):
            name = setup.receiver.name
            array = arrays.setdefault(name, _Array(name if options.at else None, setup))
            result, combined = array.add(setup, alone), array.combined
            calibrated.append(Calibrated(array.name, result, len(array.results), array.toml(combined)))
            known = {"file": str(file), "receiver": array.name, "bearing_deg": setup.bearing_deg}
            so_far = {"combined_offsets_rad": combined.phase_offsets_rad, "combined_sd_rad": combined.sd_rad}
            plain.append(known | asdict(result) | so_far)
        tables = None
        if all(array.combined.phase_offsets_rad for array in arrays.values()):
            tables = [f"[[receiver]]\n{array.toml(array.combined)}\n" for array in arrays.values()]

        def draw(picture: Path) -> None:
            from lodewave.plots.bearings import plot_phase_calibration

            plot_phase_calibration(picture, file.name, [one.receiver for one in setups], results)

        warnings = [text for one in calibrated for text in one.result.warnings]
        return Outcome(file, ArrayOffsets(calibrated, tables), plain, about(file, warnings), draw)

    return each_file(files, context, analyse)


def _alone(file: Path, sender_deg: float, options: PhaseOptions) -> Iterator[_Setup]:
    from lodewave.formats.captures import read_capture
    from lodewave.inputs import Receiver
    from lodewave.inputs.limits import LIGHT_MPS, require_carrier

    if file.suffix.lower() == ".toml":
        raise InputError("for a scene, give the sender's place with --at X,Y instead of --bearing")
    capture = read_capture(file, sender=options.sender)
    if options.spacing is None:
        raise InputError("give --spacing, the metres between neighbouring antennas")
    if not (carrier_hz := capture.carrier_hz or options.carrier_hz):
        raise InputError("the capture names no carrier, so give --carrier-hz, such as 5.32e9")
    require_carrier(options.carrier_hz or carrier_hz)
    if options.carrier_hz and not math.isclose(carrier_hz, options.carrier_hz, rel_tol=0.02):
        raise InputError(f"the capture is at {carrier_hz:g} Hz, but --carrier-hz is {options.carrier_hz:g}")
    if options.spacing > 2:
        raise InputError(f"--spacing is in metres, such as {LIGHT_MPS / carrier_hz / 2:.3f}")
    receiver = Receiver("array", 0, 0, capture, 0, options.facing or 0.0, options.spacing, _antennas(options))
    yield _Setup(receiver, sender_deg, carrier_hz)


def _antennas(options: PhaseOptions) -> tuple[int, ...]:
    return _numbers(options.antennas or "", int, "--antennas takes the card's numbers, such as 0,1,3")


def _place_m(place: str) -> tuple[float, ...]:
    complaint = "--at takes the sender's place in metres, such as 2.5,4"
    place_m = _numbers(place, float, complaint)
    if len(place_m) != 2 or not all(map(math.isfinite, place_m)):
        raise InputError(complaint)
    return place_m


def _from_scene(file: Path, place: str, context: Context) -> Iterator[_Setup]:
    from lodewave.analyses.scenes import load_scene

    place_m, scene = _place_m(place), load_scene(file, context)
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
