"""Array bearings, the positions that they give, and phase calibration."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.array_data import LGTM_CARRIER_HZ, Spot, lgtm_receivers, mutrack_spots
from benchmarks.report import DATA_DIR, print_table
from lodewave.estimators.arrays import Floats
from lodewave.estimators.bearings import ArrayBearing, calibrate_phase, estimate_bearing, scene_bearings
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


def calibration_errors(spots: Sequence[Spot]) -> tuple[Floats, Floats]:
    """Offsets from each capture alone against the author's, and their stated deviations, in radians."""
    errors, sds = [], []
    for spot in spots:
        for receiver in spot.scene.receivers:
            found = calibrate_phase(receiver.capture, receiver, spot.bearing_deg(receiver))
            apart = np.subtract(found.phase_offsets_rad, receiver.phase_offsets_rad)
            errors.append(np.abs(np.angle(np.exp(1j * apart[1:]))))
            sds.append(found.sd_rad[1:])
    return np.ravel(errors), np.ravel(sds)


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


def _real() -> None:
    spots = mutrack_spots(DATA_DIR)
    rows = []
    for name, method in _METHODS.items():
        started_s = time.process_time()
        score = real_bearings(spots, method)
        each_ms = (time.process_time() - started_s) / len(score.errors_deg) * 1000
        rows.append([name, *score.cells(), f"{each_ms:.0f} ms"])
    print_table(
        "Real: mutrack-aoa-3ap, error of 63 bearings", ["method", *_BEARING_COLUMNS, "CPU each"], rows
    )

    rows = []
    unbounded = [replace(spot, scene=replace(spot.scene, area=None)) for spot in spots]
    for area, chosen in (("the room", spots), ("none", unbounded)):
        for name, method in _METHODS.items():
            errors_m, held = real_positions(chosen, method)
            rows.append(
                [name, area, *(f"{m:.2f} m" for m in np.percentile(errors_m, [50, 90])), f"{held:.0%}"]
            )
    columns = ["method", "area", "median", "p90", "in the 90% ellipse"]
    print_table("Real: mutrack-aoa-3ap, error of 21 positions", columns, rows)

    errors, sds = calibration_errors(spots)
    print_table(
        "Real: mutrack-aoa-3ap, phase offsets from one capture across the room, against the author's",
        ["median", "p90", "within 1 sd", "within 2 sd"],
        [
            [
                *(f"{e:.2f} rad" for e in np.percentile(errors, [50, 90])),
                *(f"{np.mean(errors <= n * sds):.0%}" for n in (1, 2)),
            ]
        ],
    )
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
        _real()
    else:
        print(f"The real recordings are not at {DATA_DIR}; set LODEWAVE_BENCH_DATA.")


if __name__ == "__main__":
    main()
