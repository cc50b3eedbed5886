"""A site's settings out of a scene, whose captures need not exist."""

from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from lodewave.formats.scene import area_in, open_scene, receivers_in, start_in, transmitter_in
from lodewave.formats.toml_settings import Section
from lodewave.inputs import Area
from lodewave.inputs.site import ReceiverSettings, SiteSettings, Transmitter, require_unique


@dataclass(frozen=True)
class SceneSite:
    """`captures` are the receivers' files by their names, and `senders` the MAC addresses that it names."""

    settings: SiteSettings
    receivers: tuple[ReceiverSettings, ...]
    captures: dict[str, Path]
    senders: tuple[str, ...]
    warnings: tuple[str, ...]


def read_scene_site(path: Path, name: str) -> SceneSite:
    """The scene's area becomes the floor, and its start the entrance."""
    top = open_scene(path)
    sections = receivers_in(top)
    measure, area = (top.text("measure") or "").lower(), area_in(top)
    if measure not in ("", "angle", "toa", "passive"):
        raise top.error(f"a site's receivers measure angle, toa or passive, not {measure!r}")
    receivers = tuple(_receiver(top, section, called, measure or None) for called, section in sections)
    senders = tuple(dict.fromkeys(filter(None, (section.text("sender") for _, section in sections))))
    entrance, transmitter_m = start_in(top), transmitter_in(top)
    with top.blamed():
        require_unique("receivers are named", [one.name for one in receivers])
        sender = senders[0] if len(senders) == 1 and measure == "passive" else None
        transmitter = Transmitter(*transmitter_m, sender) if transmitter_m else None
    captures = {
        called: path.parent / capture.replace("\\", "/")
        for called, section in sections
        if (capture := section.text("capture"))
    }
    settings = SiteSettings(
        name, plan=_floor(area) if area else None, transmitter=transmitter, entrance=entrance
    )
    return SceneSite(settings, receivers, captures, senders, tuple(top.file.warnings))


def _receiver(top: Section, section: Section, name: str, measure: Any) -> ReceiverSettings:
    if section.number("stream", 0.0):
        top.file.warn(f"the key stream{section.place} is not among a site's settings")
    with section.blamed():
        return ReceiverSettings(
            name,
            section.number("x_m"),
            section.number("y_m"),
            section.number("z_m", 0.0),
            measure,
            top.optional_number("carrier_hz"),
            section.optional_number("facing_deg"),
            section.optional_number("antenna_spacing_m"),
            tuple(section.whole("antennas", number) for number in section.numbers("antennas")),
            section.numbers("phase_offsets_rad"),
            section.number("range_offset_m", 0.0),
        )


def _floor(area: Area) -> dict[str, Any]:
    left, bottom, right, top = astuple(area)
    ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    floor = {"type": "Feature", "properties": {"kind": "floor"}, "geometry": geometry}
    return {"type": "FeatureCollection", "features": [floor]}
