"""`lodewave simulate`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.output import JsonFlag, SeedOption, print_json, print_text, working
from lodewave_core import InputError


def simulate(
    folder: Annotated[Path, typer.Argument(help="Where to write them.")] = Path("examples"),
    seed: SeedOption = 0,
    as_json: JsonFlag = False,
) -> None:
    """Write simulated example files with their truth, to try the other commands on."""
    from lodewave.services.examples import example_files

    with working("Simulating"):
        examples = {folder / example.name: example for example in example_files(seed)}
    for file, example in examples.items():
        if file.exists() and file.read_bytes() != example.content:
            raise InputError(f"{file} exists and holds something else; choose another folder")
    for file, example in examples.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(example.content)
        command = example.command and f"lodewave {example.command}"
        arguments = [str(file), *(str(folder / name) for name in example.with_files), *example.options]
        if as_json:
            print_json({"file": str(file), "command": command, "arguments": arguments if command else None})
        elif command:
            print_text(f"Wrote {file}; try: {command} {shlex.join(arguments)}")
    if not as_json:
        print_text("Each one's truth is beside it, in a file whose name ends in -truth.json.")
