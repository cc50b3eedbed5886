"""A site in words."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from lodewave.cli.admin.shared import Found
from lodewave.cli.connection import is_loopback

_MEASURES = {"angle": "bearings", "toa": "ranges", "passive": "echoes", None: "posts its own measurements"}


def summary(site: Found, coverage: Found) -> str:
    settings = site["settings"]
    rows = [("Plan", _plan(settings["plan"])), ("North", f"+y points to {settings['north_deg']:g}° magnetic")]
    if site["image"]:
        rows.append(("Picture", _picture(site["image"], settings["image_frame"])))
    rows += [("Access point", access_point(one)) for one in settings["access_points"]]
    rows += [("Receiver", receiver(one["settings"])) for one in site["receivers"]]
    if transmitter := settings["transmitter"]:
        rows.append(("Transmitter", f"{_place(transmitter)} {transmitter['sender'] or ''}".strip()))
    if entrance := settings["entrance"]:
        rows.append(("Entrance", f"{_place(entrance)}, within {entrance['radius_m']:g} m"))
    if path_loss := settings["path_loss"]:
        rows.append(
            ("Path loss", "{reference_dbm:.1f} dBm at 1 m, exponent {exponent:.2f}".format(**path_loss))
        )
    if coverage["area"]:
        rows.append(("Least error", _coverage(coverage)))
    rows.append(
        (
            "Senders",
            "all are stored" if settings["keep_unknown_senders"] else "stored only if tied to a device",
        )
    )
    title = f"{settings['name']}  ({'simulated, ' * site['simulated']}{site['id']})"
    return "\n".join([title, *(f"  {name:<14}{value}" for name, value in rows)])


def access_point(settings: Found) -> str:
    return f"{settings['name']} {_place(settings)}: {', '.join(settings['bssids']) or 'no BSSID'}"


def receiver(settings: Found) -> str:
    parts = [_MEASURES[settings["measure"]]]
    if settings["facing_deg"] is not None:
        parts.append(f"facing {settings['facing_deg']:g}°")
    if settings["measure"] == "angle" and not settings["phase_offsets_rad"]:
        parts.append("phases not calibrated")
    return f"{settings['name']} {_place(settings)}: {', '.join(parts)}"


def next_steps(url: str, site: Found, captures: dict[str, Path], senders: Sequence[str]) -> str:
    if not site["receivers"]:
        return (
            "Next, place its access points and receivers:\n"
            "  lodewave admin ap add NAME --at X,Y --bssid MAC\n"
            "  lodewave admin receiver add NAME --at X,Y --facing DEG --spacing METRES"
        )
    text = how_to_run(url, site["receivers"], captures)
    stored = site["settings"]["keep_unknown_senders"]
    if stored or all(one["settings"]["measure"] == "passive" for one in site["receivers"]):
        return text
    ties = " ".join(f"--sender {shlex.quote(sender)}" for sender in senders or ["MAC"])
    return (
        f"{text}\nName each sender to follow, or it is not stored:\n  lodewave admin device add NAME {ties}"
        "\nIf the captures name no sender, choose a label for MAC, and run the receivers with `--as LABEL`."
    )


def how_to_run(url: str, receivers: Sequence[Found], captures: dict[str, Path]) -> str:
    lines = ["A token is shown only this once."]
    for one in receivers:
        name = one["settings"]["name"]
        if one["settings"]["measure"] is None:
            lines += [
                f"{name} posts its measurements to {url}/api/v1/receiver/measurements, with the header:",
                f"  Authorization: Bearer {one['token']}",
            ]
        else:
            command = [
                "lodewave",
                "receiver",
                "--url",
                url,
                "--token",
                one["token"],
                str(captures.get(name, "FILE")),
            ]
            lines += [f"Beside {name}, run:", f"  {shlex.join(command)}"]
    if captures:
        lines.append("Each follows its file as it grows. To play a finished capture, add `--replay`.")
    if is_loopback(urlsplit(url).hostname or ""):
        lines.append("From another machine, use this one's address, and `lodewave serve --host 0.0.0.0`.")
    return "\n".join(lines)


def _place(settings: Found) -> str:
    height = f", {settings['z_m']:g} m up" if settings.get("z_m") else ""
    return f"at ({settings['x_m']:.10g}, {settings['y_m']:.10g}){height}"


def _plan(document: Found | None) -> str:
    if not document:
        return "none"
    from lodewave.formats.plan import plan_from_geojson

    plan = plan_from_geojson(document)
    floor = "no outline" if plan.floor is None else f"a floor of {plan.floor.area:,.0f} m²"
    return f"{floor}; obstacles: {len(plan.obstacles):,}; zones: {len(plan.zones):,}"


def _picture(image: Found, frame: Found | None) -> str:
    size = f"{image['width_px']} × {image['height_px']} pixels"
    if frame is None:
        return f"{size}, with no scale: give --scale"
    width_m, height_m = (image[side] * frame["metres_per_px"] for side in ("width_px", "height_px"))
    return f"{size}, {width_m:,.1f} × {height_m:,.1f} m, lower left corner {_place(frame)}"


def _coverage(coverage: Found) -> str:
    median = (
        []
        if coverage["median_m"] is None
        else [f"median {coverage['median_m']:.2f} m, were no path blocked."]
    )
    return " ".join(median + ([] if coverage["status"] == "ok" else [coverage["message"]]))
