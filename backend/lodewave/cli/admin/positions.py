"""`lodewave admin`: who is where, and who was."""

import re
import sys
from typing import Annotated, Literal

import typer

from lodewave.cli.admin.asking import (
    AtOption,
    DeviceArgument,
    DeviceOption,
    SinceOption,
    UntilOption,
    clock,
    duration,
    moment,
    place,
    with_query,
)
from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import Found, LimitOption, SiteOption, call, find_device, find_site, print_list
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client, InputError
from lodewave_core.rssi import clean_bssid

app = typer.Typer()

_ZEROS = {"site": "the site's +y", "magnetic": "magnetic north", "walk": "the walk's zero"}
_UNITS = {"bearing": "°", "range": " m", "rssi": " dBm"}


@app.command()
@connected
def where(
    client: Client,
    device: Annotated[
        str | None, typer.Argument(help="Its name, id or MAC address.", show_default="everyone")
    ] = None,
    at: AtOption = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Say where a device or everyone is, or was, or why that is not known."""
    when = moment(at)
    if device is not None:
        found = call(
            client, "GET", with_query(f"/devices/{find_device(client, device)['id']}/position", at=when)
        )
        if as_json:
            print_json(found)
        else:
            print_text(_described(found))
        return
    if site is None and not call(client, "GET", "/sites"):
        raise InputError("the server has no site, so name a device, or try `lodewave admin bearings BSSID`")
    path = with_query(f"/sites/{find_site(client, site)['id']}/positions", at=when)
    everyone = call(client, "GET", path)["devices"]
    rows = (
        (
            one["device_name"],
            place(one["position"]),
            "" if one["age_s"] is None else duration(one["age_s"]),
            one["status"],
            ", ".join(one["zones"]),
        )
        for one in everyone
    )
    print_list(everyone, ("Device", "Position", "Age", "Status", "Zones"), rows, as_json)
    if not as_json and not (everyone and all(one["status"] == "ok" for one in everyone)):
        print_text(
            "For the reason, ask `lodewave admin where DEVICE` or `lodewave admin health`.", stderr=True
        )


@app.command()
@connected
def track(
    client: Client,
    device: DeviceArgument,
    since: SinceOption = None,
    until: UntilOption = None,
    every: Annotated[
        float, typer.Option(min=0, metavar="SECONDS", help="The least time between positions.")
    ] = 0,
    format: Annotated[
        Literal["csv", "geojson"] | None, typer.Option(help="Write the whole span to standard output.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show a device's positions in outline, or export them all with --format or --json."""
    if format and as_json:
        raise InputError("give --format or --json, not both")
    path = f"/devices/{find_device(client, device)['id']}/track"
    span = {"since": moment(since), "until": moment(until), "every_s": every}
    if format:
        sys.stdout.buffer.writelines(client.lines(with_query(f"{path}/export", format=format, **span)))
    elif as_json:
        cursor = ""
        while cursor is not None:
            page = call(client, "GET", with_query(path, cursor=cursor, limit=10_000, **span))
            print_list(page["items"], (), (), as_json)
            cursor = page["next_cursor"]
    else:
        points = call(client, "GET", with_query(path, max_points=40, **span))["items"]
        rows = ((clock(one["time"]), place(one), "after a gap" if one["after_gap"] else "") for one in points)
        print_list(points, ("Time", "Position", ""), rows, as_json)
        if points:
            print_text("This shows 40 positions at most. For all, use --format or --json.", stderr=True)


@app.command()
@connected
def visits(
    client: Client,
    zone: Annotated[str | None, typer.Argument(show_default="all")] = None,
    device: DeviceOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    present: Annotated[bool, typer.Option("--present", help="Only who is there now.")] = False,
    totals: Annotated[
        bool, typer.Option("--totals", help="Sum each device's time in the span, by default the last day.")
    ] = False,
    limit: LimitOption = 50,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """List who is or was in a zone, and for how long."""
    if totals and present:
        raise InputError("give --totals or --present, not both")
    path = f"/sites/{find_site(client, site)['id']}/visits"
    device_id = None if device is None else find_device(client, device)["id"]
    wanted = {"zone": zone, "device_id": device_id, "since": moment(since), "until": moment(until)}
    if totals:
        found = call(client, "GET", with_query(f"{path}/totals", **wanted))
        sums = (
            (one["zone"], one["device_name"], str(one["visits"]), duration(one["duration_s"]))
            for one in found["totals"]
        )
        if not as_json:
            print_text(f"From {clock(found['since'])} to {clock(found['until'])}")
        print_list(found["totals"], ("Zone", "Device", "Visits", "Time"), sums, as_json)
        return
    page = call(client, "GET", with_query(path, present=present, limit=limit, **wanted))
    rows = (
        (
            one["zone"],
            one["device_name"],
            clock(one["entered_at"]),
            clock(one["left_at"]) if one["left_at"] else "not yet",
            duration(one["duration_s"]),
        )
        for one in page["items"]
    )
    print_list(page["items"], ("Zone", "Device", "Entered", "Left", "Time"), rows, as_json)
    if page["next_cursor"]:
        print_text("There are more: use --until or --limit.", stderr=True)


@app.command()
@connected
def bearings(
    client: Client,
    access_point: Annotated[
        str | None,
        typer.Argument(help="Its name in a site, or any BSSID.", show_default="the site's only one"),
    ] = None,
    at: AtOption = None,
    site: SiteOption = None,
    as_json: JsonFlag = False,
) -> None:
    """List each phone's bearing and range from an access point. A BSSID needs no site."""
    found = call(client, "GET", _bearings_path(client, access_point, site, moment(at)))
    rows = (
        (
            one["device_name"],
            "{bearing_deg:.0f}° ± {within_deg:.0f}°".format(**one),
            _ZEROS[one["zero"]],
            "{range_m:.1f} m ({range_low_m:.1f} to {range_high_m:.1f})".format(**one),
            duration(one["age_s"]),
            f"{one['basis']}, {one['status']}",
        )
        for one in found
    )
    print_list(found, ("Device", "Bearing", "From", "Range", "Age", "Basis"), rows, as_json)


@app.command()
@connected
def health(client: Client, site: SiteOption = None, as_json: JsonFlag = False) -> None:
    """Show how each receiver is doing, and its bias against the others."""
    found = call(client, "GET", f"/sites/{find_site(client, site)['id']}/health")
    rows = (
        (
            one["name"],
            one["status"],
            "" if one["clock_offset_s"] is None else f"{one['clock_offset_s']:+.2f} s",
            f"{one['measurements_per_s']:.1f}/s",
            "; ".join(map(_bias, one["agreement"])),
        )
        for one in found
    )
    print_list(found, ("Receiver", "Status", "Clock", "Rate", "Bias"), rows, as_json)
    if not as_json and (notes := [f"{one['name']}: {one['message']}" for one in found if one["message"]]):
        print_text("\n" + "\n".join(notes))


def _bearings_path(client: Client, access_point: str | None, site: str | None, at: str | None) -> str:
    if site is None and access_point and re.fullmatch(r"([0-9a-f]{2}[:-]?){6}", access_point.lower()):
        bssid = clean_bssid(access_point)
        for summary in call(client, "GET", "/sites"):
            placed = call(client, "GET", f"/sites/{summary['id']}")["settings"]["access_points"]
            if any(bssid in one["bssids"] for one in placed):
                return with_query(f"/sites/{summary['id']}/bearings", access_point=bssid, at=at)
        return with_query("/bearings", bssid=access_point, at=at)
    if site is None and not call(client, "GET", "/sites"):
        if access_point is None:
            raise InputError("the server has no site, so give the access point's BSSID")
        return with_query("/bearings", bssid=access_point, at=at)
    return with_query(f"/sites/{find_site(client, site)['id']}/bearings", access_point=access_point, at=at)


def _described(found: Found) -> str:
    lines = [f"{found['device_name']} at {clock(found['at'])}"]
    if found["position"]:
        age = "interpolated" if found["interpolated"] else f"{duration(found['age_s'])} old"
        lines.append(f"  position  {place(found['position'])}, {age}")
    else:
        lines.append("  position  none")
    if last := found["last_position"]:
        lines.append(f"  last      {place(last)} at {clock(last['time'])}")
    if found["zones"]:
        lines.append(f"  zones     {', '.join(found['zones'])}")
    if found["sources"]:
        lines.append(f"  rests on  {', '.join(map(_source, found['sources']))}")
    if walk := found["walk"]:
        answer = "{bearing_deg:.0f}° ± {within_deg:.0f}°, {range_m:.1f} m".format(**walk)
        origin = walk["bssid"] or "its access point"
        lines.append(f"  own walk  {answer} from {origin} at {clock(walk['time'])}, {walk['status']}")
    if found["status"] != "ok":
        lines.append(f"{found['status']}: {found['message']}")
    return "\n".join(lines)


def _source(source: Found) -> str:
    unit = _UNITS.get(source["kind"])
    value = f" {source['value']:.1f}{unit}" if unit and source["value"] is not None else ""
    return f"{source['name']}{value}{' (outvoted)' if source['rejected'] else ''}"


def _bias(found: Found) -> str:
    known = found["bias"] is not None
    amount = (
        f"{found['bias']:+.1f} ± {found['bias_sd']:.1f}{_UNITS[found['kind']]}" if known else "not known yet"
    )
    return f"{amount}, {found['rejected_share']:.0%} of {found['count']:,} {found['kind']}s rejected"
