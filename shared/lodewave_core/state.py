"""Dataclasses to JSON-ready values and back: how state is saved and messages travel."""

import dataclasses
import functools
import types
import typing
from typing import Any, TypeVar, cast

_T = TypeVar("_T")
_SCALARS = frozenset((float, int, str, bool, types.NoneType))
_LEAVES, _SEQUENCES, _CONTAINERS = (float, int, str), (list, tuple), (dict, list)


def to_plain(value: Any) -> Any:
    """`value` as dicts, lists and scalars, sharing nothing mutable with it."""
    if value is None or isinstance(value, _LEAVES):
        return value
    if isinstance(value, _SEQUENCES):
        return [item if item.__class__ in _SCALARS else to_plain(item) for item in value]
    return {
        name: item if (item := getattr(value, name)).__class__ in _SCALARS else to_plain(item)
        for name in _field_types(value.__class__)
    }


def from_plain(kind: type[_T], plain: Any) -> _T:
    """Rebuild a dataclass from `to_plain`'s output.

    Unknown keys are ignored and missing ones take their defaults, so a phone and a server of different
    releases understand each other.
    """
    return cast(_T, _build(kind, plain))


@functools.cache
def _field_types(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind)}


def _build(kind: Any, plain: Any) -> Any:
    if not isinstance(plain, _CONTAINERS):
        return plain
    origin, arguments = _parts(kind)
    if origin in (types.UnionType, typing.Union):
        return _build(_best_member(arguments, plain), plain)
    if origin is tuple and arguments[-1] is not ...:
        return tuple(_build(part, item) for part, item in zip(arguments, plain, strict=True))
    if isinstance(plain, list):
        return origin([_build(arguments[0], item) for item in plain])
    fields = _field_types(kind)
    if plain.keys() <= fields.keys() and _SCALARS.issuperset(map(type, plain.values())):
        return kind(**plain)
    return kind(
        **{
            name: item if item.__class__ in _SCALARS else _build(fields[name], item)
            for name, item in plain.items()
            if name in fields
        }
    )


@functools.cache
def _parts(kind: Any) -> tuple[Any, tuple[Any, ...]]:
    return typing.get_origin(kind), typing.get_args(kind)


def _best_member(members: tuple[Any, ...], plain: Any) -> Any:
    """Of a union's types, the one `plain` was made from; dataclasses are told apart by field names."""
    present = [member for member in members if member is not types.NoneType]
    if len(present) == 1:
        return present[0]
    return min(present, key=lambda member: len(_field_types(member).keys() ^ plain.keys()))
