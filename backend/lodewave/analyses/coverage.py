"""The least error that a layout of receivers allows."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lodewave.analyses.options import AREA, BaseOptions, option
from lodewave.analyses.outcomes import Context, Outcome, Outcomes, about, each_file
from lodewave.analyses.places import parse_area
from lodewave.estimators.locate import Coverage, map_coverage
from lodewave.estimators.locate.bound import MAX_CELLS
from lodewave.formats.measurements import read_measurements
from lodewave.formats.scene import is_scene, read_layout
from lodewave_core import to_plain
from lodewave_core.errors import require_between

_SUMMARY_FIELDS = (
    *("status", "message", "best_m", "median_m", "p90_m", "worst_m", "worst_x_m", "worst_y_m"),
    *("area", "stations"),
)


@dataclass(frozen=True)
class Options(BaseOptions):
    area: str | None = option(None, *AREA)
    sd_deg: float | None = option(
        None, "The bearing error of receivers that state none: 8, unless ranging.", "°"
    )
    range_sd_m: float | None = option(None, "The range error of receivers that state none.", "m")
    within: float = option(1.0, "The error that is good enough.", "m")
    cells: int = option(100, "Cells along the area's longer side.")
    grid: bool = option(False, "Add every cell's bound to the result.")

    def check(self, files: int) -> None:
        require_between("--within", self.within, 1e-6, 1e6)
        parse_area(self.area)
        require_between("cells", self.cells, 2, MAX_CELLS)
        if self.sd_deg is not None:
            require_between("sd_deg", self.sd_deg, 1e-6, 180)
        if self.range_sd_m is not None:
            require_between("range_sd_m", self.range_sd_m, 1e-6, 1e5)


def run(files: Sequence[Path], options: Options, context: Context) -> Outcomes[Coverage]:
    options.check(len(files))
    area, within_m = parse_area(options.area), options.within

    def analyse(file: Path) -> Outcome[Coverage]:
        with context.stage(f"Mapping {file}"):
            if is_scene(file):
                layout, own_area, warnings = read_layout(file)
            else:
                table = read_measurements(file)
                layout, own_area, warnings = table.observations, None, table.warnings
            result = map_coverage(
                layout,
                area=area or own_area,
                sd_deg=options.sd_deg,
                range_sd_m=options.range_sd_m,
                cells=options.cells,
            )

        def draw(picture: Path) -> None:
            from lodewave.plots.coverage import plot_coverage

            plot_coverage(picture, file.name, result, within_m)

        plain = (
            {"file": str(file)}
            | {name: to_plain(getattr(result, name)) for name in _SUMMARY_FIELDS}
            | {"within_m": within_m, "share_within": result.share_within(within_m), "warnings": warnings}
            | ({"grid": _grid(result)} if options.grid else {})
        )
        return Outcome(file, result, [plain], about(file, warnings), draw)

    return each_file(files, context, analyse)


def _grid(result: Coverage) -> dict[str, object]:
    rows = [[None if cell == float("inf") else cell for cell in row] for row in result.bound_m.tolist()]
    return {"x_m": result.x_m.tolist(), "y_m": result.y_m.tolist(), "bound_m": rows}
