"""A position straight from the captures of a scene."""

from dataclasses import dataclass, fields, replace

from lodewave.estimators.locate.fixes import LocateMethod, locate_fix
from lodewave.estimators.locate.results import Fix, GaussianPrior
from lodewave.estimators.ranging import estimate_range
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
    signal_method: Method = "paper" if method == "paper" else "default"
    measured = (_bearings if scene.measure == "angle" else _ranges)(scene, signal_method)
    fix = locate_fix(
        measured.observations,
        # The paper's method cannot start from ranges.
        method="ml" if method == "paper" and scene.measure == "toa" else method,
        area=area or scene.area,
        prior=prior,
        outlier_fraction=outlier_fraction,
        bootstraps=bootstraps,
        seed=seed,
    )
    heard = {row.receiver for row in measured.observations}
    silent = [receiver.name for receiver in scene.receivers if receiver.name not in heard]
    message = fix.message
    if silent and fix.status == "too_few":
        message = f"Too few receivers are left: see the warnings about {', '.join(silent)}."
    own = {field.name: getattr(fix, field.name) for field in fields(Fix)}
    return replace(measured, **own | {"message": message, "warnings": measured.warnings + fix.warnings})


def _bearings(scene: Scene, method: Method) -> SceneFix:
    from lodewave.estimators.bearings import scene_bearings

    results = scene_bearings(scene, method=method)
    return SceneFix(
        "ok",
        "",
        warnings=tuple(
            f"receiver {result.receiver}: {text}"
            for result in results
            for text in (*result.warnings, *([] if result.status == "ok" else [result.message]))
        ),
        bearings=tuple(
            ReceiverBearing(r.receiver, r.bearing_deg, r.sd_deg, r.status, r.message, ()) for r in results
        ),
        observations=tuple(row for result in results for row in result.observations),
    )


def _ranges(scene: Scene, method: Method) -> SceneFix:
    ranges, observations, warnings = [], [], []
    for receiver in scene.receivers:
        name, result = receiver.name, estimate_range(receiver.capture, method=method)
        range_m = None if result.range_m is None else result.range_m - receiver.range_offset_m
        ranges.append(ReceiverRange(name, range_m, result.sd_m, result.status, result.message))
        texts = (*result.warnings, *([] if result.status == "ok" else [result.message]))
        warnings += [f"receiver {name}: {text}" for text in texts]
        if range_m is not None:
            observations.append(
                Observation(
                    name, receiver.x_m, receiver.y_m, receiver.z_m, range_m=range_m, range_sd_m=result.sd_m
                )
            )
    return SceneFix(
        "ok", "", warnings=tuple(warnings), ranges=tuple(ranges), observations=tuple(observations)
    )
