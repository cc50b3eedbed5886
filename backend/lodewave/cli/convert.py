"""`lodewave convert`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.inspect import SenderOption, StreamOption
from lodewave.cli.output import JsonFlag, UnusedSeedOption, print_json, print_text, working
from lodewave.cli.walk import BssidOption
from lodewave_core import InputError
from lodewave_core.recording import RecordingWriter


def convert(
    file: Annotated[
        Path, typer.Argument(help="A CSI capture, or any file of raw sensors that `lodewave walk` reads.")
    ],
    out: Annotated[Path, typer.Argument(help="What to write: a capture ends in .npz, a recording in .csv.")],
    sender: SenderOption = None,
    stream: StreamOption = 0,
    bssid: BssidOption = None,
    as_json: JsonFlag = False,
    seed: UnusedSeedOption = 0,
) -> None:
    """Rewrite a CSI capture as .npz, or a logging app's export as a recording that the app can replay."""
    is_capture = out.suffix.lower() == ".npz"
    if not is_capture and out.suffix.lower() != ".csv":
        raise InputError(f"{out}: a recording's name must end in .csv, and a capture's in .npz")
    if is_capture and bssid is not None:
        raise InputError("--bssid is for recordings; choose a capture's packets with --sender")
    if not is_capture and (sender is not None or stream):
        raise InputError("--sender and --stream are for captures, which are written as .npz")
    if out.exists() or out.is_symlink():
        raise InputError(f"{out} exists; remove it or choose another name")
    with working(f"Converting {file}"):
        facts, warnings = _capture(file, out, sender, stream) if is_capture else _recording(file, out, bssid)
    for warning in warnings:
        print_text(f"warning: {file}: {warning}", stderr=True)
    if as_json:
        print_json({"file": str(file)} | facts | {"out": str(out), "warnings": warnings})
    else:
        print_text(f"Wrote {out}")


def _capture(
    file: Path, out: Path, sender: str | None, stream: int
) -> tuple[dict[str, object], Sequence[str]]:
    from lodewave.analyses.inspect import capture_facts
    from lodewave.formats.captures import convert_capture, open_capture

    source = open_capture(file, sender=sender, stream=stream)
    convert_capture(source, out)
    return capture_facts(source, stream), source.warnings


def _recording(file: Path, out: Path, bssid: str | None) -> tuple[dict[str, object], Sequence[str]]:
    from lodewave.formats import read_walk

    try:
        source = read_walk(file, bssid=bssid)
    except InputError as error:
        if _is_capture(file):
            raise InputError(f"{file}: is a CSI capture, so the name to write must end in .npz") from error
        raise
    samples = source.samples()
    with out.open("x", encoding="utf-8", newline="") as stream:
        RecordingWriter(stream).write(samples)
    return {"format": source.format}, source.warnings


def _is_capture(file: Path) -> bool:
    from lodewave.formats.captures import open_capture

    try:
        open_capture(file)
    except InputError:
        return False
    return True
