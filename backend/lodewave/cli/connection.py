"""Where the server keeps its data, and how a command finds its way in."""

import ipaddress
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

import typer
from platformdirs import user_data_path

from lodewave_core import Client, InputError
from lodewave_core.client import server_url

DataDirOption = Annotated[
    Path | None,
    typer.Option(
        envvar="LODEWAVE_DATA_DIR",
        metavar="DIR",
        help="The server's folder, with its database and admin token.",
        show_default="your user data folder",
    ),
]
TokenOption = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_TOKEN",
        help="An admin's or a phone's token.",
        show_default="for a server on this machine, the one in --data-dir",
    ),
]


def data_folder(chosen: Path | None) -> Path:
    return chosen.expanduser() if chosen else user_data_path("lodewave", appauthor=False)


def admin_token_file(data_dir: Path | None) -> Path:
    return data_folder(data_dir) / "admin-token"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def connect(address: str, token: str | None, data_dir: Path | None) -> Client:
    """The stored admin token is never sent to another machine unasked."""
    url, file = server_url(address), admin_token_file(data_dir)
    if token:
        return Client(url, token.strip())
    if not is_loopback(urlsplit(url).hostname or ""):
        raise InputError(f"{url} needs a token: give --token or set LODEWAVE_TOKEN")
    if not file.is_file():
        raise InputError(
            f"there is no admin token at {file}: start `lodewave serve`, or give its --data-dir or --token"
        )
    return Client(url, file.read_text(encoding="utf-8-sig", errors="replace").strip())
