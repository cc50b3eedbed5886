"""What the commands that ask about places and times share."""

import http.client
import json
import re
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime, time, timedelta
from typing import Annotated
from urllib.parse import urlencode, urlsplit

import typer

from lodewave.cli.admin.shared import Found
from lodewave_core import Client, InputError, ServerError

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
            found = datetime.fromisoformat(text)
        return found.astimezone().isoformat()
    except (ValueError, OverflowError):
        raise InputError(f"{typed!r} is not a time; write 14:30, 2026-12-20 09:00, or 15m for ago") from None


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


@contextmanager
def streamed(client: Client, path: str) -> Iterator[Iterator[bytes]]:
    """A reply's lines as they come. Like `Client`, it lets no proxy or redirect see the token."""
    parts = urlsplit(client.url)
    connection = (
        http.client.HTTPSConnection(
            parts.netloc, timeout=client.timeout_s, context=ssl.create_default_context(cafile=client.ca_file)
        )
        if parts.scheme == "https"
        else http.client.HTTPConnection(parts.netloc, timeout=client.timeout_s)
    )

    def pieces() -> Iterator[bytes]:
        try:
            connection.request(
                "GET", f"{parts.path}/api/v1{path}", None, {"Authorization": f"Bearer {client.token}"}
            )
            reply = connection.getresponse()
            if reply.status != 200:
                raise _refusal(client, reply)
            rest = b""
            # Unlike readline, read1 raises when a reply is cut short.
            while chunk := reply.read1(2**16):
                *lines, rest = (rest + chunk).split(b"\n")
                yield from (line + b"\n" for line in lines)
            yield rest
        except (OSError, http.client.HTTPException) as error:
            cause = getattr(error, "strerror", None) or "the reply was cut short"
            raise ServerError(f"cannot reach {client.url}: {cause}") from error

    with closing(connection):
        yield pieces()


def _refusal(client: Client, reply: http.client.HTTPResponse) -> ServerError:
    try:
        return ServerError(str(json.loads(reply.read(2**16))["detail"]), reply.status)
    except (ValueError, KeyError, TypeError):
        return ServerError(f"{client.url} answered {reply.status}, but not as a Lodewave server does")
