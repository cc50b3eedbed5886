"""A file's name is text. These rules compare names, and never open anything by one."""

import posixpath
import re
from collections.abc import Mapping

from lodewave_core.errors import InputError

_LONGEST_BYTES = 240


def last_part(name: str) -> str:
    return _tidy(name).rpartition("/")[2]


def match(names: Mapping[str, str], by: str, wanted: str) -> str:
    """The id, out of `names` by id, of the file that the one named `by` calls `wanted`.

    The whole name as seen from `by` wins, then the longest common ending, then that in any letter case.
    """
    whole = _tidy(posixpath.join(posixpath.dirname(_tidy(by)), _tidy(wanted)))
    closeness = {file_id: _closeness(_tidy(name), whole) for file_id, name in names.items()}
    closest = max(closeness.values())
    found = [file_id for file_id, value in closeness.items() if value == closest]
    if not any(closest):
        raise InputError(f"{wanted} is not among this job's files: upload it, and add it to the job")
    if len(found) > 1:
        raise InputError(f"{wanted} could be any of {len(found)} files of this job: name them apart")
    return found[0]


def harmless(name: str) -> str:
    """One part of a path on any system. It keeps the ending, which some readers and all titles show."""
    part = re.sub(r'[<>:"|?*]', "_", last_part(name)).rstrip(". ")
    return part.encode()[-_LONGEST_BYTES:].decode(errors="ignore") or "file"


def _tidy(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/"))


def _closeness(name: str, wanted: str) -> tuple[bool, int, int]:
    return name == wanted, _common_parts(name, wanted), _common_parts(name.casefold(), wanted.casefold())


def _common_parts(one: str, other: str) -> int:
    same = [a == b for a, b in zip(one.split("/")[::-1], other.split("/")[::-1], strict=False)]
    return [*same, False].index(False)
