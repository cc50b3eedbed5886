"""A position straight from the captures of a scene."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from lodewave.estimators.bearings import ArrayBearing, scene_bearings
from lodewave.estimators.locate.fixes import LocateMethod, locate_fix
from lodewave.estimators.locate.results import Fix, GaussianPrior
from lodewave.estimators.ranging import RangeResult, estimate_range
from lodewave.inputs import Area, Observation, Scene
from lodewave_core import InputError
from lodewave_core.settings import Method


@dataclass(frozen=True, slots=True)
class ReceiverBearing:
    receiver: str
    bearing_deg: float | None
    sd_deg: float | None
    status: str
    message: str
    alternatives_deg: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class ReceiverRange:
    receiver: str
    range_m: float | None
    sd_m: float | None
    status: str
    message: str


@dataclass(frozen=True, slots=True)
class SceneFix(Fix):
    """A fix, what each receiver measured, and the `observations` that the fix was made from."""

    bearings: tuple[ReceiverBearing, ...] = ()
    ranges: tuple[ReceiverRange, ...] = ()
    observations: tuple[Observation, ...] = ()


class _Measured(NamedTuple):
    observations: tuple[Observation, ...]
    warnings: tuple[str, ...]
    bearings: tuple[ReceiverBearing, ...] = ()
    ranges: tuple[ReceiverRange, ...] = ()


def locate_scene(
    scene: Scene,
    *,
    method: LocateMethod = "default",
    area: Area | None = None,
    prior: GaussianPrior | None = None,
    outlier_fraction: float = 0.5,
    bootstraps: int | None = None,
    seed: int = 0,
) -> SceneFix:
    """Where the still target of an `angle` or `toa` scene is. `area` replaces the scene's own."""
    if scene.measure not in ("angle", "toa"):
        raise InputError(f"a {scene.measure} scene shows movement, not a place: use `lodewave track`")
    scene = replace(scene, area=area or scene.area)
    signal_method: Method = "paper" if method == "paper" else "default"
    measured = (_bearings if scene.measure == "angle" else _ranges)(scene, signal_method)
    warnings = measured.warnings
    if method == "paper" and scene.measure == "toa":
        method = "ml"
        warnings += ("the paper's fix starts from bearings, so the ranges were joined by maximum likelihood",)
    fix = locate_fix(
        measured.observations,
        method=method,
        area=scene.area,
        prior=prior,
        outlier_fraction=outlier_fraction,
        bootstraps=bootstraps,
        seed=seed,
    )
    heard = {row.receiver for row in measured.observations}
    silent = [receiver.name for receiver in scene.receivers if receiver.name not in heard]
    if silent and fix.status == "too_few":
        fix = replace(fix, message=f"Too few receivers are left: see the warnings about {', '.join(silent)}.")
    fix = replace(fix, warnings=warnings + fix.warnings)
    return SceneFix(
        **{field.name: getattr(fix, field.name) for field in fields(Fix)},
        bearings=measured.bearings,
        ranges=measured.ranges,
        observations=measured.observations,
    )


def _bearings(scene: Scene, method: Method) -> _Measured:
    results = scene_bearings(scene, method=method)
    return _Measured(
        tuple(row for result in results for row in result.observations),
        tuple(text for result in results for text in _warnings(result.receiver, result)),
        bearings=tuple(
            ReceiverBearing(
                one.receiver, one.bearing_deg, one.sd_deg, one.status, one.message, one.alternatives_deg
            )
            for one in results
        ),
    )


def _ranges(scene: Scene, method: Method) -> _Measured:
    ranges, rows, warnings = [], [], []
    for one in scene.receivers:
        result = estimate_range(one.capture, method=method, offset_m=one.range_offset_m or None)
        range_m, sd_m = result.range_m, result.sd_m
        ranges.append(ReceiverRange(one.name, range_m, sd_m, result.status, result.message))
        warnings += _warnings(one.name, result)
        if range_m is not None:
            rows.append(Observation(one.name, one.x_m, one.y_m, one.z_m, range_m=range_m, range_sd_m=sd_m))
    return _Measured(tuple(rows), tuple(warnings), ranges=tuple(ranges))


def _warnings(receiver: str, result: ArrayBearing | RangeResult) -> list[str]:
    texts = result.warnings if result.status == "ok" else (*result.warnings, result.message)
    return [f"receiver {receiver}: {text}" for text in texts]
