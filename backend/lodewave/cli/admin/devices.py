"""`lodewave admin device`: phones and tags, and the senders that receivers know them by."""

import shlex
from typing import Annotated
from urllib.parse import quote

import typer

from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import (
    Found,
    YesFlag,
    call,
    confirm,
    find_device,
    local_time,
    patient,
    print_list,
)
from lodewave.cli.output import JsonFlag, print_json, print_text, working
from lodewave_core import Client

app = typer.Typer()
device_app = typer.Typer(no_args_is_help=True, help="Name what is followed, and tie MAC addresses to it.")
app.add_typer(device_app, name="device")

_Device = Annotated[str, typer.Argument(help="Its name, its id or one of its senders.")]
_Sender = Annotated[str, typer.Argument(help="A MAC address, or other equipment's label.")]


@app.command()
@connected
def devices(client: Client, as_json: JsonFlag = False) -> None:
    """List the phones, tags and unknown senders."""
    found = call(client, "GET", "/devices")
    rows = (
        (one["id"], _standing(one), local_time(one["last_upload_at"]), one["name"], ", ".join(one["senders"]))
        for one in found
    )
    print_list(found, ("Device", "State", "Last upload", "Name", "Senders"), rows, as_json)


@device_app.command()
@connected
def add(
    client: Client,
    name: str,
    sender: Annotated[
        list[str] | None, typer.Option(metavar="MAC", help="Or other equipment's label for it.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Add a tag: anything that sends, and runs no app. For a phone, use `admin pair`."""
    _print(call(patient(client), "POST", "/devices", {"name": name, "senders": sender or []}), as_json)


@device_app.command()
@connected
def rename(client: Client, device: _Device, name: str, as_json: JsonFlag = False) -> None:
    """Rename it. An unknown sender becomes a tag."""
    _print(call(client, "PATCH", f"/devices/{find_device(client, device)['id']}", {"name": name}), as_json)


@device_app.command()
@connected
def tie(client: Client, device: _Device, sender: _Sender, as_json: JsonFlag = False) -> None:
    """Say that a sender is this device. What was kept of it as unknown moves over."""
    _print(call(patient(client), "PUT", _sender_path(find_device(client, device), sender)), as_json)


@device_app.command()
@connected
def untie(client: Client, device: _Device, sender: _Sender) -> None:
    """Stop counting a sender as this device. What was measured stays."""
    found = find_device(client, device)
    call(client, "DELETE", _sender_path(found, sender))
    print_text(f"Untied {sender} from {found['name']}")


@device_app.command()
@connected
def matches(client: Client, device: _Device, as_json: JsonFlag = False) -> None:
    """Find a phone's MAC address: the unknown sender that moved as its latest walk did."""
    found = find_device(client, device)
    with working("Comparing senders with the walk"):
        result = call(patient(client), "GET", f"/devices/{found['id']}/matches")
    if as_json:
        print_json(result)
        return
    if ranked := result["matches"]:
        rows = ((one["sender"], f"{one['score']:+.1f}", str(one["measurements"])) for one in ranked)
        print_list(ranked, ("Sender", "Score", "Measurements"), rows, as_json)
    if result["not_compared"]:
        print_text(f"Not compared, being heard less often: {result['not_compared']:,}")
    print_text(result["message"])
    if result["status"] == "ok":
        print_text("  " + shlex.join(["lodewave", "admin", "device", "tie", device, ranked[0]["sender"]]))


@device_app.command()
@connected
def delete(client: Client, device: _Device, yes: YesFlag = False) -> None:
    """Delete it with its walks, measurements, positions and visits."""
    found = find_device(client, device)
    confirm(f"Delete {found['name']} and all its history for good?", yes)
    call(patient(client), "DELETE", f"/devices/{found['id']}")
    print_text(f"Deleted {found['name']}")


def _sender_path(device: Found, sender: str) -> str:
    return f"/devices/{device['id']}/senders/{quote(sender, safe='', errors='replace')}"


def _standing(device: Found) -> str:
    if device["kind"] == "phone":
        return "paired" if device["paired"] else "revoked"
    return "built in" if device["kind"] in ("files", "demo") else str(device["kind"])


def _print(device: Found, as_json: bool) -> None:
    if as_json:
        print_json(device)
    else:
        print_text(f"{device['name']} ({device['kind']}): {', '.join(device['senders']) or 'no sender'}")
