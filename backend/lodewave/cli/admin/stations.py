"""`lodewave admin ap` and `lodewave admin receiver`: what stands in a site."""

from typing import Annotated, Literal

import typer

from lodewave.cli.admin import site_text
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import (
    Found,
    SiteOption,
    YesFlag,
    call,
    confirm,
    find_receiver,
    find_site,
    option,
    parse_numbers,
    pick,
)
from lodewave.cli.admin.site_files import parse_place
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client, InputError

app = typer.Typer()
ap_app = typer.Typer(no_args_is_help=True, help="Place the access points whose signal phones report.")
receiver_app = typer.Typer(no_args_is_help=True, help="Place receivers, and give them tokens.")
app.add_typer(ap_app, name="ap")
app.add_typer(receiver_app, name="receiver")


_AT = "Its place in the site's metres."
_Height = Annotated[float | None, option("METRES", "Above the phones or tags.")]
_NewName = Annotated[str | None, typer.Option(help="A new name.")]
_Measure = Annotated[
    Literal["angle", "toa", "passive", "none"] | None,
    typer.Option(
        help="Bearings, ranges or echoes from its CSI; none if it posts its own. --spacing implies angle."
    ),
]
_Facing = Annotated[float | None, option("DEG", "Its array's broadside, clockwise from the site's +y.")]
_Spacing = Annotated[float | None, option("METRES", "Between neighbouring antennas.")]
_Antennas = Annotated[str | None, option("0,1,3", "The card's numbers, left to right as the array looks.")]
_Phases = Annotated[str | None, option("RAD,RAD,...", "One for each antenna, from `lodewave calibrate`.")]
_RangeOffset = Annotated[float | None, option("METRES", "Subtracted from its ranges.")]
_Carrier = Annotated[float | None, option("HZ", "For captures that name no carrier.")]


@ap_app.command("add")
@connected
def add_access_point(
    client: Client,
    name: str,
    at: Annotated[str, option("X,Y", _AT)],
    bssid: Annotated[list[str], option("MAC", "Once for each of its networks and bands.")],
    height: _Height = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Place an access point."""
    found = find_site(client, site)
    found["settings"]["access_points"].append(_given(name=name, bssids=_split(bssid)) | _pose(at, height))
    _print_access_point(_save(client, found)[-1], as_json)


@ap_app.command("set")
@connected
def change_access_point(
    client: Client,
    ap: str,
    name: _NewName = None,
    at: Annotated[str | None, option("X,Y", _AT)] = None,
    bssid: Annotated[list[str] | None, option("MAC", "These replace the ones that it has.")] = None,
    height: _Height = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Change the settings that you name."""
    found = find_site(client, site)
    placed = found["settings"]["access_points"]
    index = placed.index(pick("access point", ap, placed))
    placed[index] |= _given(name=name, bssids=_split(bssid) if bssid else None) | _pose(at, height)
    _print_access_point(_save(client, found)[index], as_json)


@ap_app.command("delete")
@connected
def delete_access_point(client: Client, ap: str, site: SiteOption = None) -> None:
    """Take an access point off the site."""
    found = find_site(client, site)
    placed = found["settings"]["access_points"]
    placed.remove(chosen := pick("access point", ap, placed))
    _save(client, found)
    print_text(f"Deleted {site_text.access_point(chosen)}")


@receiver_app.command("add")
@connected
def add_receiver(
    client: Client,
    name: str,
    at: Annotated[str, option("X,Y", _AT)],
    height: _Height = None,
    measure: _Measure = None,
    facing: _Facing = None,
    spacing: _Spacing = None,
    antennas: _Antennas = None,
    phase_offsets: _Phases = None,
    range_offset: _RangeOffset = None,
    carrier_hz: _Carrier = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Place a receiver, and print the command to run beside it."""
    if measure is None and facing is None and spacing is None:
        raise InputError(
            "say what it measures: --facing and --spacing for an antenna array, or --measure toa, passive, "
            "or none for equipment that posts its own measurements"
        )
    if (measure := measure or "angle") == "angle" and None in (facing, spacing):
        raise InputError("an antenna array needs both --facing and --spacing")
    settings = _radio(measure, facing, spacing, antennas, phase_offsets, range_offset, carrier_hz)
    path = f"/sites/{find_site(client, site)['id']}/receivers"
    _print_receiver(
        client, call(client, "POST", path, {"name": name} | _pose(at, height) | settings), as_json
    )


@receiver_app.command("set")
@connected
def change_receiver(
    client: Client,
    receiver: str,
    name: _NewName = None,
    at: Annotated[str | None, option("X,Y", _AT)] = None,
    height: _Height = None,
    measure: _Measure = None,
    facing: _Facing = None,
    spacing: _Spacing = None,
    antennas: _Antennas = None,
    phase_offsets: _Phases = None,
    range_offset: _RangeOffset = None,
    carrier_hz: _Carrier = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Change the settings that you name, from now on. For the past, see `site recompute`."""
    found = find_receiver(client, receiver, site)
    settings = found["settings"] | _given(name=name) | _pose(at, height)
    settings |= _radio(measure, facing, spacing, antennas, phase_offsets, range_offset, carrier_hz)
    _print_receiver(client, call(client, "PUT", f"/receivers/{found['id']}", settings), as_json)


@receiver_app.command("token")
@connected
def renew_token(client: Client, receiver: str, site: SiteOption = None, as_json: JsonFlag = False) -> None:
    """Give it a new token, which ends the earlier one."""
    path = f"/receivers/{find_receiver(client, receiver, site)['id']}/token"
    _print_receiver(client, call(client, "POST", path), as_json)


@receiver_app.command("delete")
@connected
def delete_receiver(client: Client, receiver: str, site: SiteOption = None, yes: YesFlag = False) -> None:
    """Take a receiver off the site, with its calibration. What it measured stays."""
    found = find_receiver(client, receiver, site)
    confirm(f"Delete {found['settings']['name']}?", yes)
    call(client, "DELETE", f"/receivers/{found['id']}")
    print_text(f"Deleted {found['settings']['name']}")


def _given(**values: object) -> Found:
    return {name: value for name, value in values.items() if value is not None}


def _split(bssids: list[str]) -> list[str]:
    return [bssid for text in bssids for bssid in text.split(",") if bssid.strip()]


def _pose(at: str | None, height: float | None) -> Found:
    return ({} if at is None else parse_place("--at", at)) | _given(z_m=height)


def _radio(
    measure: str | None,
    facing: float | None,
    spacing: float | None,
    antennas: str | None,
    phase_offsets: str | None,
    range_offset: float | None,
    carrier_hz: float | None,
) -> Found:
    settings = _given(
        measure=measure,
        facing_deg=facing,
        antenna_spacing_m=spacing,
        antennas=None if antennas is None else parse_numbers("--antennas", antennas, "0,1,3"),
        phase_offsets_rad=None
        if phase_offsets is None
        else parse_numbers("--phase-offsets", phase_offsets, "0,1.2,-0.4"),
        range_offset_m=range_offset,
        carrier_hz=carrier_hz,
    )
    return settings | ({"measure": None} if measure == "none" else {})


def _save(client: Client, site: Found) -> list[Found]:
    saved = call(client, "PUT", f"/sites/{site['id']}?revision={site['revision']}", site["settings"])
    return list(saved["settings"]["access_points"])


def _print_access_point(settings: Found, as_json: bool) -> None:
    if as_json:
        print_json(settings)
    else:
        print_text(site_text.access_point(settings))


def _print_receiver(client: Client, receiver: Found, as_json: bool) -> None:
    if as_json:
        print_json(receiver)
        return
    print_text(site_text.receiver(receiver["settings"]))
    if "token" in receiver:
        print_text(site_text.how_to_run(client.url, [receiver], {}))
