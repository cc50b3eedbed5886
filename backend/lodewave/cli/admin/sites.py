"""`lodewave admin site`."""

import base64
import io
import sys
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated
from urllib.parse import urlencode

import typer

from lodewave.cli.admin import site_text
from lodewave.cli.admin.asking import SinceOption, UntilOption, moment
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import (
    Found,
    YesFlag,
    call,
    confirm,
    find_site,
    option,
    patient,
    pick,
    print_list,
)
from lodewave.cli.admin.site_files import SiteOptions, read_site_file
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client, InputError

app = typer.Typer()
site_app = typer.Typer(no_args_is_help=True, help="Make and change a site: a floor, with its plan.")
app.add_typer(site_app, name="site")


_Site = Annotated[
    str | None, typer.Argument(envvar="LODEWAVE_SITE", help="Its name or id.", show_default="the only one")
]
_Plan = Annotated[Path | None, option("FILE", "GeoJSON of the floor, obstacles and zones, in metres.")]
_Image = Annotated[Path | None, option("FILE", "The floor plan's picture: PNG or JPEG. Its top is +y.")]
_Scale = Annotated[float | None, option("METRES", "The size of one pixel of the picture.")]
_Origin = Annotated[str | None, option("X,Y", "Where the picture's lower left corner lies. At first 0,0.")]
_North = Annotated[float | None, option("DEG", "What a compass reads when it points along +y. At first 0.")]
_PathLoss = Annotated[Path | None, option("FILE", "From `lodewave calibrate --out`.")]
_Transmitter = Annotated[str | None, option("X,Y", "The fixed sender whose echoes passive receivers hear.")]
_TransmitterMac = Annotated[str | None, option("MAC", "Its address, if receivers hear other senders too.")]
_Entrance = Annotated[str | None, option("X,Y[,RADIUS]", "Where a person with no device is first sought.")]
_KeepUnknown = Annotated[
    bool | None,
    typer.Option("--keep-unknown/--drop-unknown", help="Store senders that are tied to no device, or not."),
]


class _Clearable(StrEnum):
    PLAN = "plan"
    IMAGE = "image"
    PATH_LOSS = "path-loss"
    TRANSMITTER = "transmitter"
    ENTRANCE = "entrance"


@app.command()
@connected
def sites(client: Client, as_json: JsonFlag = False) -> None:
    """List the sites."""
    found = call(client, "GET", "/sites")
    rows = ((one["id"], str(one["receiver_count"]), one["name"]) for one in found)
    print_list(found, ("Site", "Receivers", "Name"), rows, as_json)


@site_app.command()
@connected
def add(
    client: Client,
    name: str,
    scene: Annotated[
        Path | None, option("FILE", "Take the receivers and the area from a scene's TOML.")
    ] = None,
    plan: _Plan = None,
    image: _Image = None,
    scale: _Scale = None,
    origin: _Origin = None,
    north: _North = None,
    path_loss: _PathLoss = None,
    transmitter: _Transmitter = None,
    transmitter_mac: _TransmitterMac = None,
    entrance: _Entrance = None,
    keep_unknown: _KeepUnknown = None,
    as_json: JsonFlag = False,
) -> None:
    """Make a site. All but its name can come later."""
    from lodewave.inputs.site import SiteSettings
    from lodewave.services.sites.scenes import SceneSite, read_scene_site

    options = SiteOptions(
        plan, image, scale, origin, north, path_loss, transmitter, transmitter_mac, entrance, keep_unknown
    )
    base = read_scene_site(scene, name) if scene else SceneSite(SiteSettings(name), (), {}, (), ())
    for warning in base.warnings:
        print_text(f"warning: {scene}: {warning}", stderr=True)
    picture = options.picture()
    file = {
        "format": "lodewave-site",
        "version": 1,
        "settings": options.applied_to(asdict(base.settings)),
        "receivers": [asdict(one) for one in base.receivers],
        "image": None if picture is None else base64.b64encode(picture).decode(),
    }
    _import(client, file, as_json, base.captures, base.senders)


@site_app.command()
@connected
def show(client: Client, site: _Site = None, as_json: JsonFlag = False) -> None:
    """Its settings, access points and receivers, and the least error that they allow."""
    _show(client, find_site(client, site), as_json)


@site_app.command("set")
@connected
def change(
    client: Client,
    site: _Site = None,
    name: Annotated[str | None, typer.Option(help="A new name.")] = None,
    plan: _Plan = None,
    image: _Image = None,
    scale: _Scale = None,
    origin: _Origin = None,
    north: _North = None,
    path_loss: _PathLoss = None,
    transmitter: _Transmitter = None,
    transmitter_mac: _TransmitterMac = None,
    entrance: _Entrance = None,
    keep_unknown: _KeepUnknown = None,
    clear: Annotated[list[_Clearable] | None, typer.Option(help="Remove this.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Change the settings that you name."""
    found = find_site(client, site)
    options = SiteOptions(
        plan, image, scale, origin, north, path_loss, transmitter, transmitter_mac, entrance, keep_unknown
    )
    cleared = {"image_frame" if one == "image" else one.replace("-", "_"): None for one in clear or ()}
    settings = options.applied_to(found["settings"] | cleared | ({} if name is None else {"name": name}))
    path, picture = f"/sites/{found['id']}", options.picture()
    call(client, "PUT", f"{path}?revision={found['revision']}", settings)
    if picture is not None:
        call(patient(client), "PUT", f"{path}/image", io.BufferedReader(io.BytesIO(picture)))
    elif "image_frame" in cleared:
        call(client, "DELETE", f"{path}/image")
    _show(client, call(client, "GET", path), as_json)


@site_app.command()
@connected
def delete(
    client: Client, site: Annotated[str, typer.Argument(help="Its name or id.")], yes: YesFlag = False
) -> None:
    """Delete a site with its receivers, measurements and positions. Phones' walks stay."""
    found = find_site(client, site)
    confirm(f"Delete {found['settings']['name']} and all its history for good?", yes)
    call(patient(client), "DELETE", f"/sites/{found['id']}")
    print_text(f"Deleted {found['settings']['name']}")


@site_app.command()
@connected
def export(client: Client, site: _Site = None) -> None:
    """Write its settings, plan, picture and receivers to standard output, as one file."""
    sys.stdout.buffer.write(client.request("GET", f"/sites/{find_site(client, site)['id']}/export") + b"\n")


@site_app.command("import")
@connected
def import_(
    client: Client,
    file: Annotated[Path, typer.Argument(help="From `site export`.")],
    name: Annotated[str | None, typer.Option(help="A new name.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Make a site from an exported file, with a new token for each receiver."""
    _import(client, read_site_file(file), as_json, {}, (), name)


@site_app.command()
@connected
def recompute(
    client: Client,
    since: SinceOption,
    site: _Site = None,
    until: UntilOption = None,
    correct: Annotated[str | None, option("RECEIVER", "It was where it now is all along.")] = None,
    turn: Annotated[
        float, option("DEG", "Also turn its stored bearings clockwise, each time you ask.")
    ] = 0.0,
    as_json: JsonFlag = False,
) -> None:
    """Work out past tracks again, after the plan or a pose was corrected."""
    if turn and correct is None:
        raise InputError("--turn needs --correct RECEIVER")
    found = find_site(client, site)
    request: Found = {"since": moment(since), "until": moment(until)}
    if correct is not None:
        receiver = pick("receiver", correct, found["receivers"])
        request["corrections"] = [{"receiver_id": receiver["id"], "turn_deg": turn}]
    result = call(patient(client), "POST", f"/sites/{found['id']}/recompute", request)
    if as_json:
        print_json(result)
        return
    print_text(f"Tracks queued to be worked out again: {result['devices']:,}")
    if correct is not None:
        print_text(f"Measurements corrected: {result['corrected_measurements']:,}")


def _import(
    client: Client,
    file: Found,
    as_json: bool,
    captures: dict[str, Path],
    senders: tuple[str, ...],
    name: str | None = None,
) -> None:
    query = "" if name is None else "?" + urlencode({"name": name}, errors="replace")
    site = call(patient(client), "POST", f"/sites/import{query}", file)
    site["receivers"] = [call(client, "POST", f"/receivers/{one['id']}/token") for one in site["receivers"]]
    _show(client, site, as_json)
    if not as_json:
        print_text("\n" + site_text.next_steps(client.url, site, captures, senders))


def _show(client: Client, site: Found, as_json: bool) -> None:
    if as_json:
        print_json(site)
    else:
        print_text(site_text.summary(site, call(client, "GET", f"/sites/{site['id']}/coverage")))
