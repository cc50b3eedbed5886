"""What the admin commands share."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Annotated, Any

import typer

from lodewave.cli.output import print_json, print_text
from lodewave_core.client import DEFAULT_PORT

UrlOption = Annotated[str, typer.Option(envvar="LODEWAVE_URL", help="The server.")]
LOCAL_URL = f"http://127.0.0.1:{DEFAULT_PORT}"


def print_list(items: list[Any], header: Sequence[str], rows: Iterable[Sequence[str]], as_json: bool) -> None:
    if as_json:
        for item in items:
            print_json(item)
    elif not items:
        print_text("None found.")
    else:
        lines = [header, *rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print_text("  ".join(map(str.ljust, line, widths)).rstrip())


def local_time(iso: str | None) -> str:
    return datetime.fromisoformat(iso).astimezone().strftime("%Y-%m-%d %H:%M") if iso else "never"
