"""`lodewave convert`."""

from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.output import JsonFlag, print_json, print_text, working
from lodewave.cli.walk import BssidOption
from lodewave_core import InputError
from lodewave_core.recording import RecordingWriter


def convert(
    file: Annotated[Path, typer.Argument(help="Any file of raw sensors that `lodewave walk` reads.")],
    out: Annotated[Path, typer.Argument(help="The recording to write, ending in .csv.")],
    bssid: BssidOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Rewrite a logging app's export as a Lodewave recording, which `lodewave-app --replay` plays."""
    from lodewave.formats import read_walk

    if out.suffix.lower() != ".csv":
        raise InputError(f"{out}: a recording's name must end in .csv")
    if out.exists():
        raise InputError(f"{out} exists; remove it or choose another name")
    with working(f"Converting {file}"):
        source = read_walk(file, bssid=bssid)
        samples = source.samples()
        with out.open("x", encoding="utf-8", newline="") as stream:
            RecordingWriter(stream).write(samples)
    for warning in source.warnings:
        print_text(f"warning: {file}: {warning}", stderr=True)
    if as_json:
        print_json({"file": str(file), "format": source.format, "out": str(out), "warnings": source.warnings})
    else:
        print_text(f"Wrote {out}")
