"""`lodewave admin`: phones and their walks."""

import json
import sys
from datetime import datetime
from typing import Annotated, Any, Literal
from urllib.parse import urlencode
from uuid import UUID

import typer

from lodewave.cli.admin.shared import LOCAL_URL, UrlOption, local_time, print_list
from lodewave.cli.connection import DataDirOption, TokenOption, connect
from lodewave.cli.output import JsonFlag, print_json, print_text

app = typer.Typer()


@app.command()
def pair(
    name: Annotated[str, typer.Option(help="What to call the phone.", show_default="its model")] = "",
    url: UrlOption = LOCAL_URL,
    token: TokenOption = None,
    data_dir: DataDirOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Make a one-time code, and its QR code, for a phone."""
    import segno

    client = connect(url, token, data_dir)
    offer = json.loads(client.request("POST", "/pairing-codes", {"name": name}))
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
def revoke(
    device: UUID, url: UrlOption = LOCAL_URL, token: TokenOption = None, data_dir: DataDirOption = None
) -> None:
    """Shut a phone out until it pairs again. Its walks stay."""
    connect(url, token, data_dir).request("DELETE", f"/devices/{device}/token")
    print_text(f"Revoked {device}")


@app.command()
def sessions(
    device: Annotated[UUID | None, typer.Option(help="Only this device's.")] = None,
    bssid: Annotated[str | None, typer.Option(help="Only those that heard this access point.")] = None,
    since: Annotated[
        datetime | None, typer.Option(metavar="TIME", help="Local time: 2026-12-20T09:00:00.")
    ] = None,
    until: Annotated[datetime | None, typer.Option(metavar="TIME", help="Local time, or a date.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=1000)] = 50,
    url: UrlOption = LOCAL_URL,
    token: TokenOption = None,
    data_dir: DataDirOption = None,
    as_json: JsonFlag = False,
) -> None:
    """List stored walks, newest first."""
    times = {
        name: time.astimezone().isoformat() for name, time in (("since", since), ("until", until)) if time
    }
    query = {"device_id": device, "bssid": bssid, "limit": limit} | times
    path = "/sessions?" + urlencode({name: value for name, value in query.items() if value})
    page = json.loads(connect(url, token, data_dir).request("GET", path))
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
def export(
    session: Annotated[UUID | None, typer.Argument(help="One walk.", show_default="a summary of all")] = None,
    format: Literal["json", "csv"] = "json",
    table: Annotated[
        Literal["periods", "readings", "track", "legs", "estimates"],
        typer.Option(help="For one walk as CSV."),
    ] = "periods",
    url: UrlOption = LOCAL_URL,
    token: TokenOption = None,
    data_dir: DataDirOption = None,
) -> None:
    """Write a walk, or the list of walks, to standard output."""
    path = f"/sessions/{session}/export?table={table}&" if session else "/sessions/export?"
    sys.stdout.buffer.write(connect(url, token, data_dir).request("GET", f"{path}format={format}"))


@app.command()
def delete(
    session: UUID,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    url: UrlOption = LOCAL_URL,
    token: TokenOption = None,
    data_dir: DataDirOption = None,
) -> None:
    """Delete a walk for good. At a terminal it asks first."""
    if not yes and sys.stdin and sys.stdin.isatty():
        typer.confirm(f"Delete {session} for good?", abort=True)
    connect(url, token, data_dir).request("DELETE", f"/sessions/{session}")
    print_text(f"Deleted {session}")


def _answer(walk: dict[str, Any]) -> str:
    estimate = walk["estimate"]
    return "{bearing_deg:.0f}° ± {within_deg:.0f}° {status}".format(**estimate) if estimate else "no signal"
