"""`lodewave admin watch`."""

import json
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Annotated

import typer

from lodewave.cli.admin.asking import DeviceOption, clock, place, with_query
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import Found, call, find_device, find_site
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client, ServerError

app = typer.Typer()

_RETRY_S = 2.0


@app.command()
@connected
def watch(
    client: Client,
    device: DeviceOption = None,
    site: Annotated[str | None, typer.Option(help="Only this site: its name or id.")] = None,
    zones: Annotated[bool, typer.Option("--zones", help="Only who enters, leaves or is lost.")] = False,
    count: Annotated[int | None, typer.Option(min=1, help="Stop after this many events.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Print positions and zone changes as they happen. It resumes after an outage."""
    call(client, "GET", "/sites")  # A wrong address or token is an error, and not an outage.
    wanted = {
        "site_id": None if site is None else find_site(client, site)["id"],
        "device_id": None if device is None else find_device(client, device)["id"],
        "kind": ("entered", "left", "lost") if zones else None,
    }
    with suppress(KeyboardInterrupt):
        for number, event in enumerate(_events(client, wanted), start=1):
            if as_json:
                print_json(event)
            else:
                print_text(f"{clock(event['time'])}  {event['device_name']}  {_news(event)}")
            if number == count:
                return


def _events(client: Client, wanted: dict[str, object]) -> Iterator[Found]:
    last_id, connected = None, False
    while True:
        try:
            with closing(client.lines(with_query("/events", after=last_id, **wanted))) as lines:
                fields: dict[str, str] = {}
                for line in lines:
                    if line != b"\n":
                        name, _, value = line.decode(errors="replace").rstrip("\n").partition(": ")
                        fields[name] = value
                        continue
                    last_id, event, fields = (
                        fields.get("id", last_id),
                        json.loads(fields.get("data", "{}")),
                        {},
                    )
                    if event.get("kind") in ("ready", "missed"):
                        connected = True
                        gone = " Some events may have been missed." if event["kind"] == "missed" else ""
                        print_text(f"Watching; press Ctrl+C to stop.{gone}", stderr=True)
                    elif event.get("kind") == "end":
                        raise ServerError(event["message"], 503 if event["retry"] else 401)
                    elif event:
                        yield event
        except ServerError as error:
            if not error.worth_retrying:
                raise
            if connected:
                print_text(f"{str(error).rstrip('.')}. Trying again.", stderr=True)
            connected = False
        time.sleep(_RETRY_S)


def _news(event: Found) -> str:
    if event["kind"] != "position":
        return f"{event['kind']} {event['zone'] or ''}".strip()
    found = place(event["position"]) if event["position"] else "no position"
    return found if event["status"] == "ok" else f"{found}  {event['status']}"
