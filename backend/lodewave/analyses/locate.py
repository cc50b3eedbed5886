"""A still target's place, from several receivers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from lodewave.analyses.options import AREA, CALIBRATION, SEED, BaseOptions, option
from lodewave.analyses.outcomes import READ_SHARE, Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.path_loss import load_calibration
from lodewave.analyses.places import parse_area, parse_prior
from lodewave.analyses.scenes import load_scene
from lodewave.estimators.bearings import scene_bearings
from lodewave.estimators.locate import Fix, locate_fixes, locate_scene
from lodewave.estimators.locate.fixes import check_options
from lodewave.formats.measurements import read_measurements
from lodewave.formats.scene import is_scene
from lodewave.inputs import Observation
from lodewave_core import InputError, to_plain


@dataclass(frozen=True)
class Options(BaseOptions):
    method: Literal["default", "paper", "ml"] = option(
        "default", "`paper` is Ananthasubramaniam and Madhow's, and `ml` their maximum likelihood."
    )
    area: str | None = option(None, *AREA)
    prior: str | None = option(None, "Where the target is thought to be, in metres.", "X,Y,SD")
    calibration: Path | None = option(None, CALIBRATION)
    outlier_fraction: float = option(0.5, "The share of wrong bearings that `paper` and `ml` assume.")
    bootstraps: int | None = option(None, "Random starts of `paper`. By default enough for that share.")
    seed: int = option(0, SEED)

    def check(self, files: int) -> None:
        check_options(self.method, self.outlier_fraction, self.bootstraps, self.seed)
        parse_area(self.area)
        parse_prior(self.prior)


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[dict[str, Fix]]:
    """Each file's fixes, by label."""
    options.check(len(files))
    area, prior = parse_area(options.area), parse_prior(options.prior)
    path_loss = load_calibration(options.calibration) if options.calibration else None

    def analyse(file: Path) -> Outcome[dict[str, Fix]]:
        fixes: Sequence[Fix]
        if scene := load_scene(file, context) if is_scene(file) else None:
            with context.stage(f"Locating from {file}", READ_SHARE):
                found = locate_scene(
                    scene,
                    method=options.method,
                    area=area,
                    prior=prior,
                    outlier_fraction=options.outlier_fraction,
                    bootstraps=options.bootstraps,
                    seed=options.seed,
                )
            rows, fixes, warnings = {"": found.observations}, [found], scene.warnings
            within = area or scene.area
        else:
            with context.stage(f"Reading {file}"):
                (rows, warnings), within = _read_fixes(file), area
            with context.stage(f"Locating from {file}", READ_SHARE):
                fixes = locate_fixes(
                    rows.values(),
                    method=options.method,
                    area=area,
                    prior=prior,
                    path_loss=path_loss,
                    outlier_fraction=options.outlier_fraction,
                    bootstraps=options.bootstraps,
                    seed=options.seed,
                )
        results = dict(zip(rows, fixes, strict=True))

        def draw(picture: Path) -> None:
            from lodewave.plots.fixes import plot_array_fix, plot_fixes

            if scene and scene.measure == "angle":
                method: Literal["default", "paper"] = "paper" if options.method == "paper" else "default"
                bearings = scene_bearings(replace(scene, area=within), method=method)
                plot_array_fix(picture, file.name, rows[""], results[""], within, scene.receivers, bearings)
            else:
                plot_fixes(picture, file.name, rows, results, within)

        plain = [
            {"file": str(file), "fix": label or None, "method": options.method} | _plain(fix, warnings)
            for label, fix in results.items()
        ]
        return Outcome(file, results, plain, about(file, [*warnings, *_shared_warnings(fixes)]), draw)

    return each_file(files, context, analyse)


def _read_fixes(file: Path) -> tuple[dict[str, tuple[Observation, ...]], tuple[str, ...]]:
    table = read_measurements(file)
    if all(row.bearing_deg is row.range_m is row.rssi_dbm is None for row in table.observations):
        hint = "; ".join(table.warnings) or "to judge a layout, use `lodewave coverage`"
        raise InputError(f"{file}: no row has a bearing_deg, range_m or rssi_dbm; {hint}")
    rows, warnings = table.fixes(), table.warnings
    if not table.fix_labels and len(rows) > max(len(table.observations) / 2, 1):
        warnings += (
            "each t_s is one fix, and many have a single row: group rows with a `fix` column, "
            "or follow a moving target with `lodewave track`",
        )
    return rows, warnings


def _shared_warnings(fixes: Sequence[Fix]) -> Iterator[str]:
    """Once each, however many fixes share it."""
    for text, count in Counter(text for fix in fixes for text in fix.warnings).items():
        yield f"in {count:,} of {len(fixes):,} fixes, {text}" if len(fixes) > 1 else text


def _plain(fix: Fix, warnings: tuple[str, ...]) -> dict[str, object]:
    plain: dict[str, object] = to_plain(fix)
    plain.pop("observations", None)
    return plain | {"ellipse": to_plain(fix.ellipse), "warnings": warnings + fix.warnings}
