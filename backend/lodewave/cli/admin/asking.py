"""What the commands that ask about places and times share."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Annotated
from urllib.parse import urlencode

import typer

from lodewave.cli.admin.shared import Found
from lodewave_core import InputError

_TIMES = "Local time (14:30, 2026-12-20 09:00, or with a zone), or how long ago (90s, 15m, 2h, 7d)."
AtOption = Annotated[str | None, typer.Option(metavar="TIME", help=_TIMES, show_default="now")]
SinceOption = Annotated[str | None, typer.Option(metavar="TIME", help=_TIMES)]
UntilOption = Annotated[str | None, typer.Option(metavar="TIME", help="As --since. A date means its start.")]
DeviceArgument = Annotated[str, typer.Argument(help="Its name, id or MAC address.")]
DeviceOption = Annotated[str | None, typer.Option(help="Only this one: its name, id or MAC address.")]

_UNITS_S = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def moment(typed: str | None) -> str | None:
    """A time as people type it, for the API."""
    if typed is None:
        return None
    text = typed.strip()
    try:
        if ago := re.fullmatch(r"-?(\d+(?:\.\d+)?) ?(s|min|m|h|d)(?: ago)?", text.lower()):
            found = datetime.now().astimezone() - timedelta(seconds=float(ago[1]) * _UNITS_S[ago[2]])
        elif text.lower() == "now":
            found = datetime.now()
        elif re.match(r"\d\d?:", text):
            found = datetime.combine(date.today(), time.fromisoformat(re.sub(r"^(\d):", r"0\1:", text)))
        else:
            found = _dated(text)
        return found.astimezone().isoformat()
    except (ValueError, OverflowError):
        raise InputError(f"{typed!r} is not a time; write 14:30, 2026-12-20 09:00, or 15m for ago") from None


def _dated(text: str) -> datetime:
    """In ISO 8601, or with leading zeros left out."""
    for shape in ("%Y-%m-%d", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M"):
        with suppress(ValueError):
            return datetime.strptime(text, shape)
    return datetime.fromisoformat(text)


def with_query(path: str, **values: object) -> str:
    return f"{path}?{urlencode({name: one for name, one in values.items() if one is not None}, doseq=True)}"


def clock(iso: str) -> str:
    return datetime.fromisoformat(iso).astimezone().strftime("%Y-%m-%d %H:%M:%S")


def duration(length_s: float) -> str:
    minutes, seconds = divmod(round(length_s), 60)
    hours, minutes = divmod(minutes, 60)
    return (
        f"{hours} h {minutes:02} min"
        if hours
        else f"{minutes} min {seconds:02} s"
        if minutes
        else f"{seconds} s"
    )


def place(position: Found | None) -> str:
    if position is None:
        return "none"
    return f"({position['x_m']:.1f}, {position['y_m']:.1f}) ± {max(position['sd_m'], 0.1):.1f} m"
