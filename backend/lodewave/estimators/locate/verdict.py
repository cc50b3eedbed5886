"""From a method's numbers to results: what may be said of each fix, and why."""

import math

import numpy as np

from lodewave.estimators.locate.batch import MAX_ALTERNATIVES, Batch, Paths, Sorted
from lodewave.estimators.locate.planar import Flags, Reals
from lodewave.estimators.locate.results import ELLIPSE_CHI_SQUARE, DirectPath, Fix, FixStatus, Rival
from lodewave.estimators.locate.solution import Solution

NOTHING_MEASURED = Fix("too_few", "No row has a bearing_deg, range_m or rssi_dbm.")
ONE_PLACE = Fix(
    "too_few",
    "Everything was measured from one place. Add a receiver elsewhere, or give both a bearing and a range.",
)
_PARALLEL = Fix(
    "parallel",
    "The bearings are parallel, so they say nothing of distance. Add a receiver off their line, "
    "and check that they are in degrees.",
)
_NO_CROSSING = Fix(
    "no_crossing",
    "No two measurements meet. Bearings must point from the receiver to the target, clockwise from +y; "
    "check that, the receivers' places and any area.",
)
_MESSAGES: dict[FixStatus, str] = {
    "ok": "The measurements agree on one place.",
    "ambiguous": "Another place explains the measurements too. "
    "Add a receiver, or give an area that holds only one.",
    "imprecise": "The 90% ellipse is larger than the layout of receivers. "
    "Add one nearer the target, or to its side.",
    "inconsistent": "The measurements agree no better than random ones would. Check the receivers' places, "
    "any prior, and that bearings run clockwise from +y.",
}
_OPTIMISTIC = "the errors are larger than the stated deviations, so the ellipse has been widened"
_UNCHECKED = "two measurements cannot check each other: if one is a reflection, the position is wrong"
_UNCALIBRATED = "RSSI is read with a general indoor path loss; a calibration would narrow the ellipse"
_TRUNCATED = (
    f"a receiver's rows in one fix are alternative paths, and only its first {MAX_ALTERNATIVES} are used; "
    "repeated measurements need a `fix` or `t_s` column"
)

_MIRROR_SHOWN, _RIVAL_SHOWN, _RIVAL_SERIOUS = 1e-5, 0.01, 0.1
_ONE_PLACE_M = 1e-3


def judge(batch: Batch, solution: Solution) -> list[Fix]:
    counted = np.concatenate([_counted(paths, direct) for paths, direct in _kinds(batch, solution)])
    # A wall's mirror image satisfies every receiver, and little but the order of the paths speaks against it.
    faintest = _MIRROR_SHOWN if batch.has_alternatives else _RIVAL_SHOWN
    mirrored = (solution.rival_probability >= faintest) & counted[:, 1].all(axis=0) & bool(len(counted))
    has_rival = (solution.rival_probability >= _RIVAL_SHOWN) | mirrored
    statuses = _statuses(batch, solution, counted, mirrored)
    refusals = _refusals(batch, solution, counted)
    x_m = (batch.centre_m[0] + batch.size_m * solution.x).T.tolist()
    y_m = (batch.centre_m[1] + batch.size_m * solution.y).T.tolist()
    covariances = np.transpose(solution.covariance.scaled(batch.size_m**2)).tolist()
    flags = counted.transpose(2, 1, 0).tolist()
    rival_probabilities = np.where(has_rival, solution.rival_probability, 0).tolist()
    optimistic = [False] * len(batch) if solution.optimistic is None else solution.optimistic.tolist()
    shared = _shared_warnings(batch)
    bearings, ranges = batch.bearings.receivers, batch.ranges.receivers

    def rejected(fix: Sorted, kept: list[bool]) -> tuple[str, ...]:
        rows = fix.bearings[:bearings] + fix.ranges[:ranges]
        return tuple({row.receiver: None for row, keep in zip(rows, kept, strict=True) if not keep})

    def result(at: int, fix: Sorted) -> Fix:
        (xx, xy, yy), status, rival = covariances[at], statuses[at], None
        if probability := rival_probabilities[at]:
            rival = Rival(x_m[at][1], y_m[at][1], probability, rejected(fix, flags[at][1]))
        return Fix(
            status,
            _MESSAGES[status],
            x_m[at][0],
            y_m[at][0],
            ((xx, xy), (xy, yy)),
            rejected(fix, flags[at][0]),
            rival,
            _direct_paths(batch, solution, at) if batch.has_alternatives else (),
            shared + (_OPTIMISTIC,) * optimistic[at] + (_TRUNCATED,) * fix.truncated,
        )

    return [refusals.get(at) or result(at, fix) for at, fix in enumerate(batch.fixes)]


def _kinds(batch: Batch, solution: Solution) -> list[tuple[Paths, Reals]]:
    count = len(batch.bearings)
    return [(batch.bearings, solution.direct[:count]), (batch.ranges, solution.direct[count:])]


def _counted(paths: Paths, direct: Reals) -> Flags:
    return paths.by_receiver(direct) >= 0.5


def _statuses(batch: Batch, solution: Solution, counted: Flags, mirrored: Flags) -> list[FixStatus]:
    covariance = solution.covariance
    longest = (covariance.xx + covariance.yy) / 2 + np.hypot(
        (covariance.xx - covariance.yy) / 2, covariance.xy
    )
    if solution.log_evidence is not None:
        by_chance = (solution.log_evidence < 0) & (len(counted) > 2 or bool(batch.near))
    else:
        # Any two measurements meet somewhere.
        by_chance = counted[:, 0].sum(axis=0) + len(batch.signals) + bool(batch.near) <= 2
    causes = {
        "inconsistent": by_chance & ~counted[:, 0].all(axis=0),
        "ambiguous": (solution.rival_probability >= _RIVAL_SERIOUS) | mirrored,
        "imprecise": ELLIPSE_CHI_SQUARE * longest > 2**2,
    }
    statuses: list[FixStatus] = np.select(list(causes.values()), list(causes), "ok").tolist()
    return statuses


def _refusals(batch: Batch, solution: Solution, counted: Flags) -> dict[int, Fix]:
    """The fixes that get no position. A Gaussian prior always leaves one."""
    causes = [(_NO_CROSSING, ~solution.found)]
    if not batch.near:
        has_distance = len(batch.ranges) or (len(batch.signals) and batch.calibrated)
        causes.append((_NO_CROSSING, counted[:, 0].sum(axis=0) + len(batch.signals) < 2))
        if not len(batch.ranges) and not len(batch.signals):
            causes.append((_PARALLEL, _parallel(batch.bearings)))
        if not (len(batch.bearings) and has_distance):
            causes.append((ONE_PLACE, batch.radius_m < _ONE_PLACE_M))
    return {int(at): fix for fix, applies in causes for at in np.flatnonzero(applies)}


def _parallel(bearings: Paths) -> Flags:
    """Whether one axis, either way along it, fits all the bearings as well as their errors allow."""
    weights = 1 / np.minimum(np.nan_to_num(bearings.sd, nan=math.radians(2)), math.radians(4)) ** 2
    doubled = 2 * bearings.value
    resultant = np.hypot((weights * np.sin(doubled)).sum(axis=0), (weights * np.cos(doubled)).sum(axis=0))
    chi_square, freedom = (weights.sum(axis=0) - resultant) / 2, len(bearings) - 1
    return np.asarray(chi_square[0] <= freedom + 3 * math.sqrt(2 * freedom))


def _shared_warnings(batch: Batch) -> tuple[str, ...]:
    witnesses = batch.bearings.receivers + batch.ranges.receivers
    unchecked = witnesses == 2 and not len(batch.signals) and not batch.near
    uncalibrated = len(batch.signals) > 0 and not batch.calibrated
    return (_UNCHECKED,) * unchecked + (_UNCALIBRATED,) * uncalibrated


def _direct_paths(batch: Batch, solution: Solution, at: int) -> tuple[DirectPath, ...]:
    fix, chosen = batch.fixes[at], []
    for (paths, direct), rows in zip(_kinds(batch, solution), (fix.bearings, fix.ranges), strict=True):
        chances = direct[:, 0, at].tolist()
        starts = [sum(paths.layers[:rank]) for rank in range(len(paths.layers))]
        for owner in range(paths.layers[1] if len(paths.layers) > 1 else 0):
            own = [start + owner for start, count in zip(starts, paths.layers, strict=True) if owner < count]
            if sum(chances[path] for path in own) >= 0.5:
                best = max(own, key=chances.__getitem__)
                row = rows[best]
                measured = (row.bearing_deg, None) if paths is batch.bearings else (None, row.range_m)
                chosen.append(DirectPath(row.receiver, own.index(best) + 1, *measured))
    return tuple(chosen)
