"""Measurement tables: bearings, ranges and signal strengths from receivers at known places."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from lodewave.inputs import Observation
from lodewave_core import InputError
from lodewave_core.errors import require_text
from lodewave_core.recording import spreadsheet_safe
from lodewave_core.tables import Row, read_table
from lodewave_core.text import TextFile

MAX_ROWS = 2_000_000

_COLUMNS = tuple(field.name for field in fields(Observation))
_OPTIONAL = tuple(name for name in _COLUMNS if name not in ("receiver", "x_m", "y_m"))
_LOOKS_LIKE = {
    "bearing_deg": r"(bearing|azimuth|aoa|angle)(_deg|_degrees|_rad)?",
    "sd_deg": r"(bearing_)?(sd|std|sigma)(_deg|_rad)?",
    "range_m": r"(range|distance)(_[cm]?m|_ft)?",
    "range_sd_m": r"range_(sd|std|sigma)(_[cm]?m)?|sd_m",
    "rssi_dbm": r"rssi?(_dbm?)?",
    "t_s": r"(t|time|timestamp)(_[mun]?s)?",
    "z_m": r"(z|height)(_[cm]?m)?",
    "fix": r"fix_(id|no|number)",
}
_MAX_NAME_LENGTH = 200


@dataclass(frozen=True)
class MeasurementTable:
    """The rows in file order. `fix_labels` has one label for each row, or none with no `fix` column."""

    observations: tuple[Observation, ...]
    fix_labels: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def fixes(self) -> dict[str, tuple[Observation, ...]]:
        """The rows of each `fix`, or else of each `t_s`, in order of first appearance."""
        labels = self.fix_labels or [
            "" if row.t_s is None else repr(row.t_s).removesuffix(".0") for row in self.observations
        ]
        groups: dict[str, list[Observation]] = {}
        for label, observation in zip(labels, self.observations, strict=True):
            groups.setdefault(label, []).append(observation)
        return {label: tuple(rows) for label, rows in groups.items()}


def read_measurements(path: str | Path) -> MeasurementTable:
    """A table of receivers with no measurements is read too: it is a layout."""
    file = TextFile.at(path)
    table = read_table(file, "receiver", "x_m", "y_m")
    table.require_at_most(MAX_ROWS)
    optional = [name for name in _OPTIONAL if name in table.columns]
    _warn_of_misnamed_columns(file, table.columns)
    observations: list[Observation] = []
    labels: list[str] = []
    first: Row | None = None
    for row in table.rows("fix", *_COLUMNS):
        observations.append(_observation(row, optional))
        labels.append(_name(row, "fix"))
        first = first or row
        if bool(labels[-1]) != bool(labels[0]):
            raise (row if labels[0] else first).error("fix", "either every row names its fix, or none does")
        timed = observations[0].t_s is not None
        if not labels[0] and (observations[-1].t_s is not None) != timed:
            raise (row if timed else first).error("t_s", "either every row has a time, or none does")
    if not observations:
        raise InputError(f"{file.name}: has a header but no rows")
    return MeasurementTable(tuple(observations), tuple(labels) if labels[0] else (), tuple(file.warnings))


def measurements_csv(fixes: Mapping[str, Sequence[Observation]]) -> str:
    """The text of a table. Rows that belong to no fix go under the label ""."""
    rows = [(label, row) for label, observations in fixes.items() for row in observations]
    used = [name for name in _COLUMNS[1:] if any(getattr(row, name) is not None for _, row in rows)]
    skipped = 0 if any(fixes) else 1
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["fix", "receiver", *used][skipped:])
    for label, row in rows:
        values = (getattr(row, name) for name in used)
        cells = ["" if value is None else repr(round(float(value), 4)) for value in values]
        writer.writerow([spreadsheet_safe(label), spreadsheet_safe(row.receiver), *cells][skipped:])
    return text.getvalue()


def _observation(row: Row, optional: Sequence[str]) -> Observation:
    receiver = _name(row, "receiver")
    if not receiver:
        raise row.error("receiver", "a name is needed here")
    x_m, y_m = row.number("x_m"), row.number("y_m")
    values = {name: value for name in optional if (value := row.optional_number(name)) is not None}
    try:
        return Observation(receiver, x_m, y_m, **values)
    except InputError as error:
        raise InputError(f"{row.layout.file.name}, line {row.line}: {error}") from None


def _name(row: Row, column: str) -> str:
    text = row.text(column)
    if len(text) > _MAX_NAME_LENGTH or not text.isprintable():
        text = " ".join(text.split())
        try:
            require_text("a name", text, _MAX_NAME_LENGTH)
        except InputError as error:
            raise row.error(column, str(error)) from None
    return text


def _warn_of_misnamed_columns(file: TextFile, columns: Sequence[str]) -> None:
    """`bearing_rad` or `range_mm` would otherwise be passed over in silence."""
    for wanted, pattern in _LOOKS_LIKE.items():
        for column in columns:
            if wanted not in columns and re.fullmatch(pattern, column):
                file.warn(f"the column {column} is not used; did you mean {wanted}?")
