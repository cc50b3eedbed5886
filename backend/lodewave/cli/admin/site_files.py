"""A site's options on the command line, and the files that they name."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lodewave.cli.admin.shared import Found, parse_numbers
from lodewave.cli.output import print_text
from lodewave_core import InputError, to_plain
from lodewave_core.text import TextFile

_MOST_CHARACTERS = 80 * 2**20


@dataclass(frozen=True)
class SiteOptions:
    """None leaves a setting as it is."""

    plan: Path | None
    image: Path | None
    scale: float | None
    origin: str | None
    north: float | None
    path_loss: Path | None
    transmitter: str | None
    transmitter_mac: str | None
    entrance: str | None
    keep_unknown: bool | None

    def applied_to(self, settings: Found) -> Found:
        changes: Found = {"north_deg": self.north, "keep_unknown_senders": self.keep_unknown}
        if self.plan:
            changes["plan"] = _plan_document(self.plan)
        if self.image or self.scale is not None or self.origin:
            changes["image_frame"] = self._frame(settings["image_frame"] or {})
        if self.path_loss:
            from lodewave.analyses.path_loss import load_calibration

            changes["path_loss"] = to_plain(load_calibration(self.path_loss))
        if self.transmitter or self.transmitter_mac is not None:
            changes["transmitter"] = self._transmitter(settings["transmitter"] or {})
        if self.entrance:
            changes["entrance"] = parse_place("--entrance", self.entrance, third="radius_m")
        return settings | {name: value for name, value in changes.items() if value is not None}

    def picture(self) -> bytes | None:
        """Checked here, so that a bad one is named and changes nothing."""
        if self.image is None:
            return None
        from lodewave.services.sites.images import MAX_IMAGE_BYTES, clean_image

        with self.image.open("rb") as file:
            content = file.read(MAX_IMAGE_BYTES + 1)
        try:
            clean_image(content)
        except InputError as error:
            raise InputError(f"{self.image}: {error}") from None
        return content

    def _frame(self, frame: Found) -> Found:
        if self.scale is not None:
            frame = frame | {"metres_per_px": self.scale}
        if not frame:
            raise InputError(
                "the picture needs --scale, in metres per pixel: 30 m across 1500 pixels is 0.02"
            )
        return frame | (parse_place("--origin", self.origin) if self.origin else {})

    def _transmitter(self, known: Found) -> Found:
        placed = known | (parse_place("--transmitter", self.transmitter) if self.transmitter else {})
        if not placed:
            raise InputError("--transmitter-mac needs the transmitter's place: --transmitter X,Y")
        return placed | ({} if self.transmitter_mac is None else {"sender": self.transmitter_mac})


def parse_place(option: str, text: str, *, third: str | None = None) -> Found:
    names, numbers = ["x_m", "y_m", *filter(None, [third])], parse_numbers(option, text, "4.5,2")
    if not 2 <= len(numbers) <= len(names):
        raise InputError(f"{option} {text}: give x and y in metres, with decimal points, such as 4.5,2")
    return dict(zip(names, numbers, strict=False))


def read_site_file(path: Path) -> Found:
    document = _read_json(path)
    if not isinstance(document, dict) or document.get("format") != "lodewave-site":
        raise InputError(
            f"{path}: is not from `lodewave admin site export`; for a plan, use `site add --plan`"
        )
    return document


def _plan_document(path: Path) -> Found:
    from lodewave.formats.plan import read_plan

    read_plan(path)  # Its messages name the file.
    document = _read_json(path)
    return document if isinstance(document, dict) else {"type": "FeatureCollection", "features": document}


def _read_json(path: Path) -> Any:
    from lodewave.formats.json_text import read_json

    document = read_json(file := TextFile.at(path), _MOST_CHARACTERS)
    for warning in file.warnings:
        print_text(f"warning: {path}: {warning}", stderr=True)
    return document
