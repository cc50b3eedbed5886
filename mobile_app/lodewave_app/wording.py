"""Numbers and states in the words that the screens use."""

from lodewave_app.storage.walks import StoredWalk
from lodewave_app.walking.guide import NEAR_M
from lodewave_app.walking.pointer import Pointer
from lodewave_core.angles import compass_point
from lodewave_core.machine import MachineState

MACHINE_STATES: dict[MachineState, str] = {"STAT-1": "Starting", "MOV": "Moving", "STAT-2": "Stopped"}


def sentence(cause: object) -> str:
    """The core's and the server's messages begin in lower case and have no full stop."""
    text = str(cause).strip()
    first = text[:1] if text.startswith("http") else text[:1].upper()
    return first + text[1:] + ("" if text.endswith(".") else ".")


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}" + ("" if count == 1 else "s")


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def describe_pointer(pointer: Pointer) -> tuple[str, str]:
    """A headline, and a line of detail."""
    if pointer.kind == "none":
        return "No direction yet", "It takes a few short walks, with stops"
    if pointer.kind == "no_triangle":
        return "No direction yet", "The last leg's signal fitted no direction"
    if pointer.kind == "unresolved":
        return "One of these two", f"Unresolved: from one leg, about {_metres(pointer.arrows[0].distance_m)}"
    arrow = pointer.arrows[0]
    if pointer.kind == "ambiguous":
        headline, detail = "One of these two", f"About {_metres(arrow.distance_m)}; a turn will tell"
    else:
        low_m, high_m = pointer.range_limits_m or (0.0, 0.0)
        headline = f"About {_metres(arrow.distance_m)}" if pointer.kind == "resolved" else "Not sure yet"
        direction = "direction unclear" if arrow.vague else f"within {arrow.within_deg:.0f}°"
        detail = f"{low_m:.0f} to {_metres(max(high_m, low_m + 1))}, {direction}"
        if arrow.distance_m <= NEAR_M and high_m <= 2 * NEAR_M and pointer.kind != "resolved":
            headline = "Near"
    if pointer.age_s is not None:
        detail = f"From the server's answer {duration(pointer.age_s)} ago"
    return headline, detail


def describe_result(walk: StoredWalk) -> str | None:
    estimate = walk.estimate
    if estimate is None or estimate.t_s < walk.duration_s or not walk.finished:
        return None
    if estimate.status != "resolved":
        return "The direction was not resolved"
    side = f" {compass_point(estimate.bearing_deg + 180.0)} of" if estimate.north_known else " from"
    return f"Access point about {_metres(estimate.range_m)}{side} the end"


def describe_delivery(walk: StoredWalk, can_send: bool, trouble: str | None) -> str:
    if walk.delivery == "waiting":
        if not can_send:
            return "Waiting: pair with a server to upload it"
        if not walk.finished and not trouble:
            return "Uploading as you walk"
        progress = f"{walk.sent_periods} of {counted(walk.periods, 'period')} uploaded"
        return f"Waiting: {progress}. {sentence(trouble)}" if trouble else f"Uploading: {progress}"
    return {
        "uploaded": "Uploaded",
        "deleted": "Deleted on the server",
        "kept": "Kept on this phone",
        "rejected": f"The server refused part of it. {sentence(walk.rejection)}",
    }[walk.delivery]


def _metres(distance_m: float) -> str:
    return f"{max(distance_m, 1.0):.0f} m"
