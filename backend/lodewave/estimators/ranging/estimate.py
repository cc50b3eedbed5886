"""A capture's range, or the reason why it has none."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.ranging.channel import Channel, resolve_channel
from lodewave.estimators.ranging.clock import on_one_clock
from lodewave.estimators.ranging.results import Arrival, DelayProfile, RangeMethod, RangeResult
from lodewave.estimators.subspace import (
    FEWEST_SUBCARRIERS,
    Comb,
    comb_of,
    spread_packets,
    usable_packets,
    wrapped,
)
from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS
from lodewave_core.errors import InputError, require_between

_EARLIEST = -1 / 16
"""Of the unambiguous range. An error can put a short range below zero, and it must not wrap around."""
_STEADY = 0.15
"""Cells. Packets whose delays scatter more have no one range."""


@dataclass(frozen=True, slots=True)
class _Timing:
    """The first path on the receiver's own clock, and how far the packets' delays scatter."""

    first_m: float
    sd_m: float
    scatter_m: float
    steady: bool
    cell_m: float
    period_m: float


def estimate_range(
    capture: Capture,
    *,
    method: RangeMethod = "default",
    offset_m: float | None = None,
    reference: Capture | None = None,
    reference_m: float | None = None,
    round_trip_m: float | None = None,
    round_trip_sd_m: float = 1.0,
) -> RangeResult:
    """The length of the first path, from all of a capture's packets and antennas.

    The radios' own fixed delay is removed when it is given as `offset_m`, or measured by a `reference`
    capture at `reference_m`; either stands in for a time reference if the packets' delays are steady.
    `round_trip_m` is a range that the radios measured to the correlator's peak, and is moved to the first
    path.
    """
    _check(method, offset_m, reference, reference_m, round_trip_m, round_trip_sd_m)
    result, timing = _analyse(capture, method)
    if timing is None or result.excess_m is None:
        return result
    if round_trip_m is not None:
        return _with_range(
            replace(
                result, message="The round-trip range, moved from the correlator's peak to the first path."
            ),
            round_trip_m - result.excess_m - (offset_m or 0),
            float(np.hypot(round_trip_sd_m, timing.sd_m)),
            timing.cell_m,
        )
    if not capture.time_reference and (not timing.steady or (offset_m is None and reference is None)):
        return replace(result, status="no_time_reference", message=_why_no_reference(timing))
    if not timing.steady:
        message = (
            f"The packets' ranges scatter by {timing.scatter_m:.1f} m: the target moved, or the clocks are "
            "not in step. Follow a moving target with `lodewave track`."
        )
        return replace(result, status="unsteady", message=message)
    offset_sd_m = 0.0
    if reference is not None and reference_m is not None:
        offset_m, offset_sd_m = _measure_offset(reference, reference_m, method, timing.period_m)
    if not capture.time_reference:
        caveat = (
            "the range holds only if the radios share a clock and their delay is as calibrated. A card that "
            "times each packet from its own arrival reads the same at any distance: check at a second one"
        )
        result = replace(result, warnings=(*result.warnings, caveat))
    sd_m = float(np.linalg.norm([timing.sd_m, timing.scatter_m, offset_sd_m]))
    earliest_m = _EARLIEST * timing.period_m
    range_m = (timing.first_m - (offset_m or 0) - earliest_m) % timing.period_m + earliest_m
    return _with_range(result, range_m, sd_m, timing.cell_m)


def _with_range(result: RangeResult, range_m: float, sd_m: float, cell_m: float) -> RangeResult:
    if range_m < -(4 * sd_m + cell_m / 4):
        message = (
            f"The first path comes {-range_m:.1f} m before it was sent, so the radios' delay is not what was "
            "assumed. Calibrate with a capture at a known distance."
        )
        return replace(result, status="negative_range", message=message)
    return replace(result, range_m=max(range_m, 0.0), sd_m=sd_m)


def _check(
    method: str,
    offset_m: float | None,
    reference: Capture | None,
    reference_m: float | None,
    round_trip_m: float | None,
    round_trip_sd_m: float,
) -> None:
    if method not in get_args(RangeMethod):
        raise InputError(f"method must be one of {', '.join(get_args(RangeMethod))}, not {method!r}")
    if (reference is None) != (reference_m is None):
        raise InputError("a reference capture and its distance go together")
    if reference is not None and (offset_m is not None or round_trip_m is not None):
        raise InputError("a reference capture goes with neither an offset nor a round-trip range")
    require_between("the offset in metres", offset_m or 0, -1e5, 1e5)
    require_between("the reference distance in metres", reference_m or 0, 0, 1e5)
    require_between("the round-trip range in metres", round_trip_m or 0, -1e3, 1e5)
    require_between("the round-trip range's deviation in metres", round_trip_sd_m, 0, 1e3)


def _analyse(capture: Capture, method: RangeMethod) -> tuple[RangeResult, _Timing | None]:
    if not capture.has_phase:
        message = "The capture holds magnitudes only, and a delay is in the phase. Record complex CSI."
        return RangeResult("no_phase", message), None
    csi, filled, left_out = usable_packets(spread_packets(capture.csi))
    warnings = (f"{left_out} packets are empty or not finite, and were left out",) if left_out else ()
    if not len(csi) or filled.sum() < FEWEST_SUBCARRIERS:
        message = f"No packet has finite values on {FEWEST_SUBCARRIERS} subcarriers or more. Record again."
        return RangeResult("no_signal", message, warnings=warnings), None
    if np.abs(csi - csi[:, :, :1]).max() < 1e-12:
        message = "Every subcarrier holds the same value, which no receiver measures. Check the export."
        return RangeResult("no_signal", message, warnings=warnings), None
    if np.abs(csi.imag).max() < 1e-12 and csi.real.min() >= 0:
        message = "Every phase is zero, so these are magnitudes, and a delay is in the phase."
        return RangeResult("no_phase", message, warnings=warnings), None
    comb = comb_of(capture.subcarrier_hz[filled])
    cell_m = LIGHT_MPS / comb.span_hz
    csi, scatter = on_one_clock(csi, comb, capture.time_reference)
    if (channel := resolve_channel(csi, comb, method, wary=not capture.time_reference)) is None:
        message = "No path stands out from the noise. Move closer, or record more packets."
        return RangeResult("no_signal", message, packets=len(csi), warnings=warnings), None
    cell_ns = 1e9 / comb.span_hz
    late_ns = ((channel.delays - channel.delays[0]) * cell_ns).round(2)
    paths = tuple(map(Arrival, late_ns.tolist(), _decibels(channel.powers)))
    result = RangeResult(
        "ok",
        f"The first of {len(paths)} paths." if len(paths) > 1 else "One path was resolved.",
        paths=paths,
        excess_m=float(wrapped(np.array(channel.peak - channel.first), comb.period)) * cell_m,
        unambiguous_m=comb.period * cell_m,
        snr_db=float(10 * np.log10(channel.snr)),
        packets=len(csi),
        profile=_profile(channel, comb),
        warnings=warnings,
    )
    return result, _Timing(
        channel.first * cell_m,
        channel.sd * cell_m,
        scatter * cell_m,
        scatter <= _STEADY,
        cell_m,
        comb.period * cell_m,
    )


def _measure_offset(
    reference: Capture, reference_m: float, method: RangeMethod, unambiguous_m: float
) -> tuple[float, float]:
    result, timing = _analyse(reference, method)
    if timing is None:
        raise InputError(f"the reference capture cannot be used. {result.message}")
    if not timing.steady:
        raise InputError(
            f"the reference capture's delays scatter by {timing.scatter_m:.1f} m between packets, so no "
            "calibration can hold. Supply a round-trip range instead"
        )
    if not np.isclose(timing.period_m, unambiguous_m):
        raise InputError("the reference capture has another subcarrier spacing, so it is of other radios")
    return timing.first_m - reference_m, float(np.hypot(timing.sd_m, timing.scatter_m))


def _why_no_reference(timing: _Timing) -> str:
    if not timing.steady:
        return (
            f"The card adds its own delay to every packet (here ±{timing.scatter_m:.0f} m), so the capture "
            "gives the delays between paths, not a range, and no calibration can. Supply a round-trip range "
            "(--round-trip)."
        )
    return (
        "The capture has no time reference, so it gives the delays between paths, not a range. Supply a "
        "round-trip range (--round-trip) or, if the radios share a clock, a capture at a known distance "
        "(--reference)."
    )


def _profile(channel: Channel, comb: Comb) -> DelayProfile:
    step = comb.period / len(channel.profile)
    last = channel.delays[channel.powers > 0.003 * channel.powers.max()].max() - channel.delays[0]
    reach = min(max(last + 3, 6), comb.period - 3)
    points = np.arange(round((channel.first - 3) / step), round((channel.first + reach) / step))
    points = points[:: -(-len(points) // 400)]
    return DelayProfile(
        tuple(((points * step - channel.first) * 1e9 / comb.span_hz).round(2).tolist()),
        _decibels(channel.profile.take(points, mode="wrap")),
        _decibels(1 / np.maximum(channel.nulls.take(points, mode="wrap"), 1e-9)),
    )


def _decibels(powers: Floats) -> tuple[float, ...]:
    return tuple((10 * np.log10(np.maximum(powers / powers.max(), 1e-12))).round(2).tolist())
