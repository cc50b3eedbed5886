"""What the analyses' options share. Each is a dataclass field that says what it means."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from lodewave_core.errors import require_between

_T = TypeVar("_T")

MAX_FILE_BYTES = 2 * 2**30
"""Of a file sent to a server to be analysed."""

SENDER = "Whose packets to read from a capture. By default the busiest's.", "MAC"
STREAM = "Which transmit stream to read from a capture."
AREA = "The target's rectangle in metres: low corner, then high corner.", "X0,Y0,X1,Y1"
CALIBRATION = "Path loss, as `calibrate` gives it."
SEED = "Fixes randomness."


def option(default: _T, meaning: str, unit: str | None = None) -> _T:
    """`unit` is that of a number, or the pattern of a text."""
    described: Any = field(default=default, metadata={"meaning": meaning, "unit": unit})
    return described  # type: ignore[no-any-return]


@dataclass(frozen=True)
class BaseOptions:
    def check(self, files: int) -> None:
        """Refuses what is wrong whatever that many files hold. It reads none."""


def require_stream(stream: int) -> None:
    require_between("--stream", stream, 0, 7)


def require_seed(seed: int) -> None:
    require_between("seed", seed, 0, 2**63)
