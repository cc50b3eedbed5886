"""Scenes: a TOML file that says where some captures were taken."""

import json
import re
from collections.abc import Callable
from dataclasses import astuple
from pathlib import Path

from lodewave.formats.toml_settings import Section, read_toml
from lodewave.inputs import Area, Observation, Receiver, Scene, Start
from lodewave.inputs.scene import Measure
from lodewave_core import InputError
from lodewave_core.text import NotTextError, TextFile

MAX_RECEIVERS = 256

_SCENE_KEYS = ("measure", "carrier_hz", "area", "speed_mps", "start", "transmitter", "receiver")
_RECEIVER_KEYS = (
    *("name", "x_m", "y_m", "z_m", "capture", "sender", "stream", "range_offset_m"),
    *("facing_deg", "antenna_spacing_m", "antennas", "phase_offsets_rad"),
)
_ONLY_IN_A_SCENE = re.compile(r"\s*(measure\s*=|\[\[?\s*receiver\s*\])", re.IGNORECASE)


def is_scene(path: str | Path) -> bool:
    """As opposed to a measurement table."""
    try:
        head = TextFile.at(path).head()
    except NotTextError:
        raise InputError(
            f"{path}: is binary, but a table (CSV) or a scene (TOML) is needed; name a capture in a scene, "
            "and save a spreadsheet as CSV"
        ) from None
    return Path(path).suffix.lower() == ".toml" or any(_ONLY_IN_A_SCENE.match(line) for _, line in head)


def read_scene(path: str | Path, *, find: Callable[[str], Path] | None = None) -> Scene:
    """The scene with its captures, whose warnings are among its own.

    Captures are looked for from the scene's folder. For someone else's scene give `find`, which turns a
    capture's name into its path or raises `InputError`: no other file is then opened.
    """
    find = find or Path(path).parent.joinpath
    top = open_scene(path)
    measure: Measure = (top.text("measure") or "").lower()  # type: ignore[assignment]  # Scene checks it
    start, transmitter_m = start_in(top), transmitter_in(top)
    carrier_hz, area, speed_mps = (
        top.optional_number("carrier_hz"),
        area_in(top),
        top.optional_number("speed_mps"),
    )
    receivers = tuple(_receiver(section, name, find) for name, section in receivers_in(top))
    warnings = top.file.warnings + [
        f"{one.name}: {text}" for one in receivers for text in one.capture.warnings
    ]
    with top.blamed():
        return Scene(measure, receivers, carrier_hz, area, speed_mps, start, transmitter_m, tuple(warnings))


def capture_names(path: str | Path) -> list[str]:
    """The files that a scene names, each once. None is opened."""
    names = (_capture_name(section) for section in open_scene(path).sections("receiver")[:MAX_RECEIVERS])
    return list(dict.fromkeys(filter(None, names)))


def read_layout(path: str | Path) -> tuple[tuple[Observation, ...], Area | None, tuple[str, ...]]:
    """Only the receivers' places, the area and warnings: a site being planned has no captures yet."""
    top = open_scene(path)
    places = []
    for name, section in receivers_in(top):
        with section.blamed():
            x_m, y_m = section.number("x_m"), section.number("y_m")
            places.append(Observation(name, x_m, y_m, section.number("z_m", 0.0)))
    return tuple(places), area_in(top), tuple(top.file.warnings)


def scene_toml(scene: Scene, capture_names: list[str]) -> str:
    """The text of a scene whose receivers' captures are in the named files."""
    start, transmitter_m = scene.start, scene.transmitter_m
    lines = _assignments(
        measure=scene.measure,
        carrier_hz=scene.carrier_hz,
        area=astuple(scene.area) if scene.area else None,
        speed_mps=scene.speed_mps,
    )
    if start:
        lines.append(f"start = {{ x_m = {start.x_m}, y_m = {start.y_m}, radius_m = {start.radius_m} }}")
    if transmitter_m:
        lines.append(f"transmitter = {{ x_m = {transmitter_m[0]}, y_m = {transmitter_m[1]} }}")
    for receiver, capture_name in zip(scene.receivers, capture_names, strict=True):
        lines += ["", "[[receiver]]"]
        lines += _assignments(
            name=receiver.name,
            x_m=receiver.x_m,
            y_m=receiver.y_m,
            z_m=receiver.z_m or None,
            capture=capture_name,
            range_offset_m=receiver.range_offset_m or None,
            facing_deg=receiver.facing_deg,
            antenna_spacing_m=receiver.antenna_spacing_m,
            antennas=receiver.antennas or None,
            phase_offsets_rad=receiver.phase_offsets_rad or None,
        )
    return "\n".join(lines) + "\n"


def _assignments(**values: object) -> list[str]:
    return [
        f"{key} = {json.dumps(value, ensure_ascii=False)}"
        for key, value in values.items()
        if value is not None
    ]


def open_scene(path: str | Path) -> Section:
    top = read_toml(TextFile.at(path))
    top.expect(*_SCENE_KEYS)
    return top


def start_in(top: Section) -> Start | None:
    if (section := top.section("start")) is None:
        return None
    section.expect("x_m", "y_m", "radius_m")
    with top.blamed():
        return Start(section.number("x_m"), section.number("y_m"), section.number("radius_m", 0.5))


def transmitter_in(top: Section) -> tuple[float, float] | None:
    if (section := top.section("transmitter")) is None:
        return None
    section.expect("x_m", "y_m")
    return section.number("x_m"), section.number("y_m")


def area_in(top: Section) -> Area | None:
    corners = top.numbers("area")
    if len(corners) not in (0, 4):
        raise top.error("area must be four numbers, with decimal points: [x low, y low, x high, y high]")
    with top.blamed():
        return Area(*corners) if corners else None


def receivers_in(top: Section) -> list[tuple[str, Section]]:
    sections = top.sections("receiver")
    if not 1 <= len(sections) <= MAX_RECEIVERS:
        raise top.error(f"a scene needs 1 to {MAX_RECEIVERS} tables headed [[receiver]], not {len(sections)}")
    for section in sections:
        section.expect(*_RECEIVER_KEYS)
    return [(section.text("name") or f"receiver {n}", section) for n, section in enumerate(sections, start=1)]


def _capture_name(section: Section) -> str:
    return (section.text("capture") or "").replace("\\", "/")


def _receiver(section: Section, name: str, find: Callable[[str], Path]) -> Receiver:
    from lodewave.formats.captures import read_capture

    capture_name = _capture_name(section)
    if not capture_name:
        raise section.error("capture is missing: it names the receiver's file")
    with section.blamed():
        return Receiver(
            name,
            section.number("x_m"),
            section.number("y_m"),
            read_capture(
                find(capture_name),
                sender=section.text("sender"),
                stream=section.whole("stream", section.number("stream", 0.0)),
            ),
            z_m=section.number("z_m", 0.0),
            facing_deg=section.optional_number("facing_deg"),
            antenna_spacing_m=section.optional_number("antenna_spacing_m"),
            antennas=tuple(section.whole("antennas", number) for number in section.numbers("antennas")),
            phase_offsets_rad=section.numbers("phase_offsets_rad"),
            range_offset_m=section.number("range_offset_m", 0.0),
        )
