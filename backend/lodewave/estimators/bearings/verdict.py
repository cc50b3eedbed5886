"""How far a bearing can be trusted, in words."""

from lodewave.estimators.bearings.geometry import LinearArray
from lodewave.estimators.bearings.jumps import Jumps
from lodewave.estimators.bearings.results import BearingStatus, Candidate
from lodewave_core.angles import turn_deg

NO_OFFSETS = (
    "Each antenna adds a phase of its own, so without phase_offsets_rad any bearing fits. Find them with "
    "`lodewave calibrate CAPTURE --bearing DEG`, or give zeros if the capture is corrected already."
)
ZERO_OFFSETS = (
    "phase_offsets_rad are all zero, which no card's are, so any bearing fits. Find them with "
    "`lodewave calibrate CAPTURE --bearing DEG`."
)
NOT_PLANE = (
    "The first path's phases do not lie on a line across the antennas. Check the order of antennas, and "
    "calibrate again: offsets change with the channel, the cables and, on some cards, a restart."
)
TOO_STEEP = (
    "The phase changes more between antennas than their spacing allows. Check antenna_spacing_m, and "
    "calibrate again."
)

_WIDEST_SD_DEG = 25
_RIVAL = 0.4
"""A candidate this likely beside the first makes the bearing ambiguous."""


def judge(candidates: tuple[Candidate, ...], sd_deg: float, jumps: Jumps) -> tuple[BearingStatus, str]:
    rivals = [one for one in candidates if one.probability >= _RIVAL * candidates[0].probability]
    listed = ", ".join(f"{round(one.bearing_deg) % 360}°" for one in rivals)
    kinds = {one.kind for one in rivals}
    if jumps.undecided:
        return "phase_jumps", (
            "The card's phases jump between packets, and it is not known in which state it was calibrated. "
            f"Likeliest: {listed}. Use the 5 GHz band, or let other receivers decide."
        )
    if candidates[0].kind == "jump":
        return "phase_jumps", (
            f"The phases fit best if they have jumped since the calibration. Likeliest: {listed}. "
            "Calibrate again."
        )
    if "alias" in kinds:
        return "aliased", (
            f"{listed} give the same phases. Put the antennas at most half a wavelength apart, or let other "
            "receivers decide."
        )
    if len(rivals) > 1 and "mirror" in kinds:
        return "ambiguous", (
            f"{listed} fit alike: the area reaches behind the array, which cannot tell front from back. "
            "Other receivers can decide."
        )
    if len(rivals) > 1:
        return "ambiguous", f"The direct path could be at any of {listed}. Other receivers can decide."
    if sd_deg > _WIDEST_SD_DEG:
        return "imprecise", (
            "Echoes or noise hide the direct path, or it runs along the array. Clear the line of sight, "
            "face the sender, or use a wider channel."
        )
    return "ok", ""


def height_warnings(z_m: float, best: Candidate, array: LinearArray) -> list[str]:
    if abs(z_m) < 1 or abs(turn_deg(array.facing_deg, best.bearing_deg)) < 20:
        return []
    return [
        f"the array is {abs(z_m):g} m {'above' if z_m > 0 else 'below'} the sender, so within about "
        f"{3 * abs(z_m):.0f} m the bearing reads too close to the broadside"
    ]
