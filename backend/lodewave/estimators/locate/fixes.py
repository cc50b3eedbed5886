"""Positions from bearings, ranges and signal strengths, some of them wrong."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from typing import Literal, get_args

from lodewave.estimators.locate import paper, posterior, reference
from lodewave.estimators.locate.batch import Batch, Sorted, alike, sort_rows
from lodewave.estimators.locate.results import Fix, GaussianPrior
from lodewave.estimators.locate.verdict import NOTHING_MEASURED, judge
from lodewave.inputs import Area, Observation
from lodewave_core import InputError, PathLoss
from lodewave_core.errors import require_between

LocateMethod = Literal["default", "paper", "ml"]

_NO_BOOTSTRAP = Fix(
    "too_few",
    "The paper's method starts from the bearings of two receivers. Add one, or use the default method.",
)


def locate_fixes(
    fixes: Iterable[Sequence[Observation]],
    *,
    method: LocateMethod = "default",
    area: Area | None = None,
    prior: GaussianPrior | None = None,
    path_loss: PathLoss | None = None,
    outlier_fraction: float = 0.5,
    bootstraps: int | None = None,
    seed: int = 0,
) -> list[Fix]:
    """One result for each fix, in order. Far faster than one call each, and with the same answers.

    `area` and `prior` say where the target can be, and `path_loss` turns RSSI into distance.
    `outlier_fraction` is what the `paper` and `ml` methods assume; the default method infers it. `bootstraps`
    (the paper's M, by default enough for that fraction) and `seed` are for `paper` alone.
    """
    check_options(method, outlier_fraction, bootstraps, seed)

    def solve(alike_fixes: list[Sorted], within: Area | None) -> list[Fix]:
        batch = Batch(alike_fixes, within, prior, path_loss)
        if method == "default":
            return judge(batch, posterior.solve(batch))
        if method == "ml":
            return judge(batch, reference.solve(batch, outlier_fraction))
        if batch.bearings.receivers < 2:
            return [_NO_BOOTSTRAP] * len(batch)
        return judge(batch, paper.solve(batch, outlier_fraction, bootstraps, seed))

    rows = [sort_rows(fix) for fix in fixes]
    results = [NOTHING_MEASURED] * len(rows)
    for positions in alike(rows):
        chosen = [rows[position] for position in positions]
        found = solve(chosen, area)
        if area and method == "default":
            found = [_held_to(area, *pair) for pair in zip(found, solve(chosen, None), strict=True)]
        for position, fix in zip(positions, found, strict=True):
            results[position] = fix
    return results


def locate_fix(
    observations: Sequence[Observation],
    *,
    method: LocateMethod = "default",
    area: Area | None = None,
    prior: GaussianPrior | None = None,
    path_loss: PathLoss | None = None,
    outlier_fraction: float = 0.5,
    bootstraps: int | None = None,
    seed: int = 0,
) -> Fix:
    """Where one target is. The options are those of `locate_fixes`."""
    return locate_fixes(
        [observations],
        method=method,
        area=area,
        prior=prior,
        path_loss=path_loss,
        outlier_fraction=outlier_fraction,
        bootstraps=bootstraps,
        seed=seed,
    )[0]


def check_options(method: str, outlier_fraction: float, bootstraps: int | None, seed: int) -> None:
    if method not in get_args(LocateMethod):
        raise InputError(f"method must be one of {', '.join(get_args(LocateMethod))}, not {method!r}")
    require_between("outlier_fraction", outlier_fraction, 0, 0.95)
    require_between("seed", seed, 0, 2**63)
    if bootstraps is not None:
        require_between("bootstraps", bootstraps, 1, paper.MAX_BOOTSTRAPS)


def _held_to(area: Area, inside: Fix, free: Fix) -> Fix:
    """A wrong area must not turn good measurements into a confident point at its edge."""
    if free.status != "ok" or free.rival or free.x_m is None or free.y_m is None or free.ellipse is None:
        return inside
    beyond_m = math.hypot(
        max(area.x_low_m - free.x_m, free.x_m - area.x_high_m, 0),
        max(area.y_low_m - free.y_m, free.y_m - area.y_high_m, 0),
    )
    if beyond_m < 2 * free.ellipse.major_m:
        return inside
    message = (
        f"The measurements agree on ({free.x_m:.2f}, {free.y_m:.2f}), {beyond_m:.1f} m outside the area. "
        "Check the area; if it is right, that place is a reflection."
    )
    return dataclasses.replace(inside, status="outside_area", message=message)
