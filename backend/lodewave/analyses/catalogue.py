"""Every analysis by its command's name, and its options as a form or a request has them."""

import difflib
import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import Field, dataclass, fields
from pathlib import Path
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from lodewave.analyses.options import BaseOptions
from lodewave.analyses.outcomes import Context, Outcomes
from lodewave_core.errors import InputError, require_text

OptionType = Literal["number", "integer", "flag", "choice", "text", "file"]

_TYPES: dict[object, OptionType] = {float: "number", int: "integer", bool: "flag", str: "text", Path: "file"}
_WANTED = {"number": "a number", "integer": "a whole number", "flag": "true or false", "text": "text"}
_MOST_VALUES, _LONGEST_TEXT = 1000, 200


@dataclass(frozen=True)
class Option:
    """The command's flag, with `_` for `-`. A `file` is given by its id. With `many`, it takes a list.

    `unit` is that of a number, or the pattern of a text.
    """

    name: str
    type: OptionType
    many: bool
    default: Any
    choices: tuple[str, ...]
    unit: str | None
    description: str


@dataclass(frozen=True)
class Analysis:
    """`takes` are kinds of file. Its module is imported when it is first used."""

    name: str
    module: str
    takes: tuple[str, ...]
    description: str

    @property
    def options(self) -> list[Option]:
        return [_described(one) for one in fields(self._imported.Options)]

    def complete(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Every option's value, as JSON holds it. Null stands for the default."""
        known = {one.name: one for one in self.options}
        for name in given.keys() - known.keys():
            near = difflib.get_close_matches(name[:100], known, n=1)
            hint = f"did you mean {near[0]}?" if near else f"it has {', '.join(known)}"
            raise InputError(f"{self.name} has no option {name[:40]!r}; {hint}")
        return {name: _checked(one, given.get(name)) for name, one in known.items()}

    def build(self, values: Mapping[str, Any], path_of: Callable[[str], Path]) -> BaseOptions:
        """From `complete`'s values. `path_of` finds a file by its id."""
        typed = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
        paths = {name: path_of(file_id) for name, file_id in self.files_among(values).items()}
        options: BaseOptions = self._imported.Options(**typed | paths)
        return options

    def files_among(self, values: Mapping[str, Any]) -> dict[str, str]:
        names = [one.name for one in self.options if one.type == "file"]
        return {name: values[name] for name in names if values.get(name) is not None}

    def run(self, files: Sequence[Path], options: BaseOptions, context: Context) -> Outcomes[object]:
        outcomes: Outcomes[object] = self._imported.run(files, options, context)
        return outcomes

    @property
    def _imported(self) -> Any:
        return importlib.import_module(f"lodewave.analyses.{self.module}")


ANALYSES = (
    Analysis("inspect", "inspect", ("capture",), "What a CSI capture holds, and what could not be read."),
    Analysis(
        "angles", "angles", ("route", "capture"), "Angles of fixed sources, from all the routes together."
    ),
    Analysis("range", "ranging", ("capture", "pilots"), "The distance to a sender, by time of arrival."),
    Analysis(
        "locate", "locate", ("measurements", "scene"), "A still target's place, from several receivers."
    ),
    Analysis("track", "track", ("scene", "measurements"), "A moving target's track."),
    Analysis(
        "calibrate", "calibrate", ("readings", "capture", "scene"), "Path loss, or an array's phase offsets."
    ),
    Analysis("coverage", "coverage", ("layout", "measurements", "scene"), "The least error a layout allows."),
    Analysis("walk", "walk", ("walk",), "A walk's steps, its track, and its bearing from the access point."),
)


def analysis_named(name: str) -> Analysis:
    for analysis in ANALYSES:
        if analysis.name == name:
            return analysis
    raise InputError(
        f"there is no analysis {name[:40]!r}; there are {', '.join(one.name for one in ANALYSES)}"
    )


def _described(field: Field[Any]) -> Option:
    hint, many = field.type, get_origin(field.type) is tuple
    choices = get_args(hint) if get_origin(hint) is Literal else ()
    plain = next((one for one in get_args(hint) if one is not NoneType), hint)
    kind = "choice" if choices else _TYPES[plain]
    default = [] if many else field.default
    return Option(field.name, kind, many, default, choices, field.metadata["unit"], field.metadata["meaning"])


def _checked(option: Option, value: object) -> object:
    if value is None:
        return option.default
    if not option.many:
        return _one_value(option, value)
    values = value if isinstance(value, list) else [value]
    if len(values) > _MOST_VALUES:
        raise InputError(f"{option.name} takes at most {_MOST_VALUES:,} values")
    return [_one_value(option, one) for one in values]


def _one_value(option: Option, value: object) -> object:
    if isinstance(value, bool):
        if option.type == "flag":
            return value
    elif isinstance(value, int | float) and abs(value) < 1e300:
        if option.type == "number":
            return float(value)
        if option.type == "integer" and value == int(value):
            return int(value)
    elif isinstance(value, str) and (option.type in ("text", "file") or value in option.choices):
        require_text(option.name, value, _LONGEST_TEXT)
        return value
    wanted = (
        f"one of {', '.join(option.choices)}" if option.choices else _WANTED.get(option.type, "a file's id")
    )
    pattern = f", like {option.unit}" if option.type == "text" and option.unit else ""
    raise InputError(f"{option.name} must be {wanted}{pattern}")
