"""`lodewave admin`: phones and their walks."""

import sys
from typing import Annotated, Literal
from uuid import UUID

import typer

from lodewave.cli.admin.asking import (
    DeviceArgument,
    DeviceOption,
    SinceOption,
    UntilOption,
    moment,
    with_query,
)
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import (
    Found,
    LimitOption,
    YesFlag,
    call,
    confirm,
    find_device,
    local_time,
    print_list,
)
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client

app = typer.Typer()


@app.command()
@connected
def pair(
    client: Client,
    name: Annotated[str, typer.Option(help="What to call the phone.", show_default="its model")] = "",
    as_json: JsonFlag = False,
) -> None:
    """Make a one-time code, and its QR code, for a phone."""
    import segno

    offer = call(client, "POST", "/pairing-codes", {"name": name})
    if as_json:
        print_json(offer)
        return
    if offer["links"]:
        segno.make_qr(offer["links"][0]).terminal(compact=sys.stdout.encoding.lower() == "utf-8")
        addresses = " or ".join(link.partition("/pair?")[0] for link in offer["links"])
        print_text(f"Scan this with the phone's camera, or type into the app:\nAddress  {addresses}")
    else:
        print_text(
            "The server listens only on this machine. For a phone, run `lodewave serve --host 0.0.0.0`."
        )
        print_text(f"For the app on this desktop:\nAddress  {client.url}")
    print_text(f"Code     {offer['code']}  (works once, until {local_time(offer['expires_at'])})")


@app.command()
@connected
def revoke(client: Client, device: DeviceArgument) -> None:
    """Shut a phone out until it pairs again. Its walks stay."""
    call(client, "DELETE", f"/devices/{_id_of(client, device)}/token")
    print_text(f"Revoked {device}")


@app.command()
@connected
def sessions(
    client: Client,
    device: DeviceOption = None,
    bssid: Annotated[str | None, typer.Option(help="Only those that heard this access point.")] = None,
    since: SinceOption = None,
    until: UntilOption = None,
    limit: LimitOption = 50,
    as_json: JsonFlag = False,
) -> None:
    """List stored walks, newest first."""
    wanted = {"bssid": bssid or None, "since": moment(since), "until": moment(until), "limit": limit}
    page = call(client, "GET", with_query("/sessions", device_id=device and _id_of(client, device), **wanted))
    rows = (
        (
            walk["id"],
            local_time(walk["started_at"]),
            str(walk["steps"]),
            _answer(walk),
            walk["label"] or walk["device_name"],
        )
        for walk in page["items"]
    )
    print_list(page["items"], ("Session", "Started", "Steps", "Bearing", "Walk"), rows, as_json)
    if page["next_cursor"]:
        print_text("There are older ones: use --until or --limit.", stderr=True)


@app.command()
@connected
def export(
    client: Client,
    session: Annotated[UUID | None, typer.Argument(help="One walk.", show_default="a summary of all")] = None,
    format: Literal["json", "csv"] = "json",
    table: Annotated[
        Literal["periods", "readings", "track", "legs", "estimates"],
        typer.Option(help="For one walk as CSV."),
    ] = "periods",
) -> None:
    """Write a walk, or the list of walks, to standard output."""
    path = f"/sessions/{session}/export" if session else "/sessions/export"
    sys.stdout.buffer.write(client.request("GET", with_query(path, table=session and table, format=format)))


@app.command()
@connected
def delete(client: Client, session: UUID, yes: YesFlag = False) -> None:
    """Delete a walk for good. At a terminal it asks first."""
    confirm(f"Delete {session} for good?", yes)
    call(client, "DELETE", f"/sessions/{session}")
    print_text(f"Deleted {session}")


def _id_of(client: Client, device: str) -> object:
    """An id is not looked up, since a phone's token cannot list the devices."""
    try:
        return UUID(device)
    except ValueError:
        return find_device(client, device)["id"]


def _answer(walk: Found) -> str:
    estimate = walk["estimate"]
    return "{bearing_deg:.0f}° ± {within_deg:.0f}° {status}".format(**estimate) if estimate else "no signal"
