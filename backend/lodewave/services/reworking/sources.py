"""Where a new session's periods come from: a recording, or an old session."""

import time
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from lodewave.formats import read_walk
from lodewave.formats.access_points import is_connected, matching_bssid
from lodewave.services.jobs.naming import last_part
from lodewave.services.replay.columns import Origin
from lodewave.services.reworking.requests import Choices
from lodewave_core import InputError, Period, WalkInfo, WalkSettings
from lodewave_core.messages import as_name
from lodewave_core.settings import DEFAULT_STEP_LENGTH_M
from lodewave_core.synthetic import SIMULATED_BSSID

_MOST_HEARD = 200


@dataclass(frozen=True)
class Walked:
    """`is_dated` is False when the start in `info` is only a stand-in."""

    info: WalkInfo
    periods: list[Period]
    origin: Origin
    is_dated: bool = True


def from_recording(path: Path, name: str, file_id: str, settings: WalkSettings, choices: Choices) -> Walked:
    try:
        source = read_walk(path, bssid=choices.bssid or None)
    except InputError as error:
        raise InputError(str(error).replace("give --bssid", "choose")) from error
    settings = replace(settings, step_length_m=choices.step_length_m, method=choices.method)
    if not (periods := list(source.periods(settings))):
        raise InputError(f"{name}: is too short to hold one observation period")
    # The choice of access point is offered as `heard`, and not by naming a flag.
    warnings = [text for text in source.warnings if "--bssid" not in text]
    if source.started_at is None:
        warnings.append("the file has no date, so the session is dated by its upload")
    started_s = source.started_at.timestamp() if source.started_at else time.time() - periods[-1].t_s
    info = WalkInfo(started_s, as_name(last_part(name)), source.bssid == SIMULATED_BSSID, settings)
    origin = Origin(file_id, name, source.format, source.bssid, source.heard[:_MOST_HEARD], tuple(warnings))
    return Walked(info, periods, origin, source.started_at is not None)


def from_periods(info: WalkInfo, periods: list[Period], choices: Choices) -> Walked:
    """The raw samples are gone, so the steps and headings stay as the phone found them."""
    if not periods:
        raise InputError("this session has no measurements to work out again")
    length_m = choices.step_length_m or info.settings.step_length_m
    if length_m is None and choices.method == "paper":
        length_m = DEFAULT_STEP_LENGTH_M
    chosen = None
    if choices.bssid and not is_connected(choices.bssid):
        counts = Counter(reading.bssid for period in periods for reading in period.readings if reading.bssid)
        heard = [bssid for bssid, _ in counts.most_common()]
        chosen = matching_bssid("this session", choices.bssid, heard, ", ".join(heard[:5]))
    changed = [
        replace(
            period,
            steps=tuple(replace(step, length_m=length_m or step.length_m) for step in period.steps),
            readings=tuple(reading for reading in period.readings if chosen in (None, reading.bssid)),
        )
        for period in periods
    ]
    settings = replace(info.settings, step_length_m=length_m, method=choices.method)
    return Walked(replace(info, settings=settings), changed, Origin(bssid=chosen))
