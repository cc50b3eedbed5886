"""Array bearings, the positions that they give, and phase calibration."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.array_data import LGTM_CARRIER_HZ, Spot, lgtm_receivers, mutrack_spots
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.bearings import (
    ArrayBearing,
    PhaseCalibration,
    calibrate_phase,
    combine_calibrations,
    estimate_bearing,
    scene_bearings,
)
from lodewave.estimators.locate.results import ELLIPSE_CHI_SQUARE
from lodewave.estimators.locate.scenes import locate_scene
from lodewave.inputs import Receiver
from lodewave.simulation.arrays import SPACING_M, Waves, array_capture, few_echoes, reverberation
from lodewave_core.angles import turn_deg
from lodewave_core.settings import Method

_METHODS: dict[str, Method] = {"plain MUSIC (paper)": "paper", "default": "default"}
_BEARING_COLUMNS = ("median", "p90", "within 1 sd", "within 2 sd", "status ok")
_TRIALS = 150


@dataclass(frozen=True)
class BearingScore:
    """A capture that gave no bearing is 90° off, and outside any deviation."""

    errors_deg: Floats
    sds_deg: Floats
    ok: float

    @classmethod
    def of(cls, results: Sequence[ArrayBearing], truths_deg: Sequence[float]) -> "BearingScore":
        errors_deg = [
            90.0 if result.bearing_deg is None else abs(turn_deg(truth_deg, result.bearing_deg))
            for result, truth_deg in zip(results, truths_deg, strict=True)
        ]
        ok = float(np.mean([result.status == "ok" for result in results]))
        return cls(np.array(errors_deg), np.array([result.sd_deg or 0.0 for result in results]), ok)

    def within(self, deviations: float) -> float:
        return float(np.mean(self.errors_deg <= deviations * self.sds_deg))

    def cells(self) -> list[str]:
        errors = [f"{error:.1f}°" for error in np.percentile(self.errors_deg, [50, 90])]
        return [*errors, *(f"{share:.0%}" for share in (self.within(1), self.within(2), self.ok))]


def real_bearings(spots: Sequence[Spot], method: Method) -> BearingScore:
    results = [result for spot in spots for result in scene_bearings(spot.scene, method=method)]
    return BearingScore.of(results, [spot.bearing_deg(one) for spot in spots for one in spot.scene.receivers])


def real_positions(spots: Sequence[Spot], method: Method) -> tuple[Floats, float]:
    """The errors in metres, and the share of 90% ellipses that hold the truth. No answer counts as 99 m."""
    errors_m, held = np.full(len(spots), 99.0), 0
    for number, spot in enumerate(spots):
        fix = locate_scene(spot.scene, method=method)
        if fix.x_m is not None and fix.y_m is not None and fix.covariance_m2:
            miss_m = np.array([fix.x_m - spot.x_m, fix.y_m - spot.y_m])
            errors_m[number] = np.hypot(*miss_m)
            held += bool(miss_m @ np.linalg.solve(fix.covariance_m2, miss_m) <= ELLIPSE_CHI_SQUARE)
    return errors_m, held / len(spots)


def simulated_bearings(
    room: Callable[[float, np.random.Generator], Waves], method: Method, trials: int
) -> BearingScore:
    rng = np.random.default_rng(0)
    truths_deg, results = rng.uniform(-60, 60, trials).tolist(), []
    for truth_deg in truths_deg:
        capture = array_capture(room(truth_deg, rng), rng, packets=10)
        receiver = Receiver("array", 0, 0, capture, 0, 0, SPACING_M, phase_offsets_rad=(0, 0, 0))
        results.append(estimate_bearing(capture, receiver, method=method))
    return BearingScore.of(results, truths_deg)


def calibrations(spots: Sequence[Spot]) -> list[list[PhaseCalibration]]:
    """[spot][receiver], each from that capture alone."""
    return [
        [calibrate_phase(one.capture, one, spot.bearing_deg(one)) for one in spot.scene.receivers]
        for spot in spots
    ]


def offset_errors(found: Sequence[Sequence[PhaseCalibration]], spot: Spot) -> tuple[Floats, Floats]:
    """Against the author's offsets, and the stated deviations, in radians."""
    apart = np.array([[one.phase_offsets_rad for one in row] for row in found])
    apart -= [receiver.phase_offsets_rad for receiver in spot.scene.receivers]
    sds = np.array([[one.sd_rad for one in row] for row in found])
    return np.abs(np.angle(np.exp(1j * apart[..., 1:]))).ravel(), sds[..., 1:].ravel()


def recalibrated(spots: Sequence[Spot], found: Sequence[Sequence[PhaseCalibration]]) -> list[Spot]:
    """Each spot with the offsets that all the other spots give."""
    result = []
    for number, spot in enumerate(spots):
        others = zip(*found[:number], *found[number + 1 :], strict=True)
        receivers = tuple(
            replace(receiver, phase_offsets_rad=combine_calibrations(own).phase_offsets_rad)
            for receiver, own in zip(spot.scene.receivers, others, strict=True)
        )
        result.append(replace(spot, scene=replace(spot.scene, receivers=receivers)))
    return result


def lgtm_statuses(receivers: Sequence[Receiver]) -> dict[str, Counter[str]]:
    """As it comes, and in the two ways that a user may try to force an answer."""
    first = receivers[0]
    found = calibrate_phase(first.capture, first, 0, carrier_hz=LGTM_CARRIER_HZ).phase_offsets_rad
    return {
        name: Counter(
            estimate_bearing(
                one.capture, replace(one, phase_offsets_rad=offsets), carrier_hz=LGTM_CARRIER_HZ
            ).status
            for one in receivers
        )
        for name, offsets in {"none": (), "zeros": (0, 0, 0), "from the first capture": found}.items()
    }


def _mutrack() -> None:
    spots = mutrack_spots(DATA_DIR)
    found = calibrations(spots)
    cases: list[tuple[str, Method, list[Spot]]] = [(name, method, spots) for name, method in _METHODS.items()]
    cases.append(("default, calibrated on the other 20 spots", "default", recalibrated(spots, found)))
    rows = []
    for name, method, chosen in cases:
        started_s = time.process_time()
        score = real_bearings(chosen, method)
        each_ms = (time.process_time() - started_s) / len(score.errors_deg) * 1000
        rows.append([name, *score.cells(), f"{each_ms:.0f} ms"])
    print_table(
        "Real: mutrack-aoa-3ap, error of 63 bearings", ["method", *_BEARING_COLUMNS, "CPU each"], rows
    )

    cases.append(
        ("default, no area", "default", [replace(one, scene=replace(one.scene, area=None)) for one in spots])
    )
    rows = []
    for name, method, chosen in cases:
        errors_m, held = real_positions(chosen, method)
        medians_m = np.median(np.random.default_rng(0).choice(errors_m, (2000, len(errors_m))), axis=1)
        (median_m, p90_m), (low_m, high_m) = (
            np.percentile(errors_m, [50, 90]),
            np.percentile(medians_m, [5, 95]),
        )
        rows.append(
            [name, f"{median_m:.2f} m", f"{low_m:.2f} to {high_m:.2f} m", f"{p90_m:.2f} m", f"{held:.0%}"]
        )
    columns = ["method", "median", "its 90% bootstrap interval", "p90", "in the 90% ellipse"]
    print_table("Real: mutrack-aoa-3ap, error of 21 positions", columns, rows)

    rows = []
    together = [[combine_calibrations(own) for own in zip(*found, strict=True)]]
    for name, offsets in (("one spot across the room", found), ("all 21 spots", together)):
        errors, sds = offset_errors(offsets, spots[0])
        sizes = [f"{error:.2f} rad" for error in np.percentile(errors, [50, 90])]
        rows.append([name, *sizes, *(f"{np.mean(errors <= count * sds):.0%}" for count in (1, 2))])
    print_table(
        "Real: mutrack-aoa-3ap, phase offsets against the author's", ["from", *_BEARING_COLUMNS[:4]], rows
    )


def _lgtm() -> None:
    print_table(
        "Real: lgtm-uncalibrated, where no bearing may be ok",
        ["phase offsets", "statuses"],
        [
            [name, ", ".join(f"{count} {status}" for status, count in statuses.items())]
            for name, statuses in lgtm_statuses(lgtm_receivers(DATA_DIR)).items()
        ],
    )


def main() -> None:
    print_table(
        f"Simulated: three antennas, 20 MHz, 25 dB, 10 packets; error of {_TRIALS} bearings",
        ["room", "method", *_BEARING_COLUMNS],
        [
            [room_name, name, *simulated_bearings(room, method, _TRIALS).cells()]
            for room_name, room in (("two echoes", few_echoes), ("40 echoes, half the power", reverberation))
            for name, method in _METHODS.items()
        ],
    )
    if DATA_DIR.is_dir():
        _mutrack()
        _lgtm()
    else:
        print(f"The real recordings are not at {DATA_DIR}; set LODEWAVE_BENCH_DATA.")


if __name__ == "__main__":
    main()
