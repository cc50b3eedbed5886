"""What the admin commands share."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Annotated, Any

import typer

from lodewave.cli.output import print_json, print_text
from lodewave_core import Client, InputError, ServerError
from lodewave_core.rssi import clean_bssid

SiteOption = Annotated[
    str | None,
    typer.Option(envvar="LODEWAVE_SITE", help="The site's name or id.", show_default="the only one"),
]
LimitOption = Annotated[int, typer.Option(min=1, max=1000)]
YesFlag = Annotated[bool, typer.Option("--yes", help="Do not ask first.")]

Found = dict[str, Any]
"""An object as the API gives it."""

_MOST_NAMED = 10
_LONG_WAIT_S = 900.0


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def call(client: Client, method: str, path: str, body: object = None) -> Any:
    try:
        reply = client.request(method, path, body)
    except ServerError as error:
        # Whoever typed a command sent no "body".
        raise ServerError(re.sub(r"(^|; )body(: |\.)", r"\1", str(error)), error.status) from None
    try:
        return json.loads(reply) if reply else None
    except ValueError:
        raise InputError(f"{client.url} did not answer as a Lodewave server does") from None


def find_site(client: Client, wanted: str | None = None) -> Found:
    """By name or id, or else the only one, as `GET /sites/{id}` gives it."""
    sites = call(client, "GET", "/sites")
    if not sites:
        raise InputError("the server has no site; make one with `lodewave admin site add NAME`")
    if wanted is None and len(sites) > 1:
        raise InputError(f"say which site: {_some([one['name'] for one in sites])}")
    chosen = sites[0] if wanted is None else pick("site", wanted, sites)
    site: Found = call(client, "GET", f"/sites/{chosen['id']}")
    return site


def find_receiver(client: Client, wanted: str, site: str | None = None) -> Found:
    """By name or id, in the named site or else in any, as `GET /receivers/{id}` gives it."""
    sites = (
        [find_site(client, site)]
        if site is not None
        else [call(client, "GET", f"/sites/{one['id']}") for one in call(client, "GET", "/sites")]
    )
    return pick("receiver", wanted, [receiver for one in sites for receiver in one["receivers"]])


def find_device(client: Client, wanted: str) -> Found:
    """By name, id or a sender's address, as `GET /devices` gives it."""
    devices: list[Found] = call(client, "GET", "/devices")
    address = clean_bssid(wanted)
    if not any(one["name"] == wanted for one in devices):
        for one in devices:
            if address in one["senders"]:
                return one
    return pick("device", wanted, devices)


def pick(kind: str, wanted: str, found: list[Found]) -> Found:
    """The one with that id or name. Letter case counts only where it tells two names apart."""
    names = [one.get("settings", one)["name"] for one in found]
    loosely = wanted.strip().casefold()
    named = list(zip(names, found, strict=True))
    matches = (
        [one for one in found if one.get("id") == loosely]
        or [one for name, one in named if name == wanted]
        or [one for name, one in named if name.strip().casefold() == loosely]
    )
    if len(matches) > 1:
        choices = _some([one.get("id") or one["name"] for one in matches])
        raise InputError(f"{len(matches)} {kind}s are named {wanted!r}; give one of {choices}")
    if not matches:
        raise InputError(f"there is no {kind} {wanted!r}" + (f"; there are: {_some(names)}" if names else ""))
    return matches[0]


def confirm(question: str, yes: bool) -> None:
    """Asks only at a terminal."""
    if not yes and sys.stdin and sys.stdin.isatty():
        typer.confirm("".join(filter(str.isprintable, question)), abort=True)


def patient(client: Client) -> Client:
    """For a request that goes through a long history."""
    return replace(client, timeout_s=_LONG_WAIT_S)


def parse_numbers(option: str, text: str, example: str) -> list[float]:
    """No text gives no numbers."""
    listed = text.strip("[]() ")
    try:
        return [float(part) for part in listed.split(",")] if listed else []
    except ValueError:
        raise InputError(f"{option} {text}: give numbers between commas, such as {example}") from None


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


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
