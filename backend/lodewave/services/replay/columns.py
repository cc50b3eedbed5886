"""The parts of a replay. Long series are columns of equal length, and times count from the walk's start."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lodewave.formats.walk_file import Heard
from lodewave_core.machine import MachineState

MOST_POSITIONS = 4000


@dataclass(frozen=True)
class Origin:
    """How a session was made, if not by uploads. `heard` are the access points in its recording."""

    file_id: str | None = None
    file_name: str | None = None
    format: str | None = None
    bssid: str | None = None
    heard: tuple[Heard, ...] = ()
    warnings: tuple[str, ...] = ()
    rerun_of: str | None = None


@dataclass(frozen=True)
class PeriodColumns:
    """`state` is the leg machine's at the period's end."""

    start_s: list[float]
    t_s: list[float]
    steps: list[int]
    heading_deg: list[float | None]
    state: list[MachineState]


@dataclass(frozen=True)
class ReadingColumns:
    """`link` is a place in `bssids`."""

    t_s: list[float]
    rssi_dbm: list[float]
    link: list[int]
    bssids: list[str | None]


@dataclass(frozen=True)
class StepColumns:
    """Where each step ended by dead reckoning, and the distance walked by then."""

    t_s: list[float]
    x_m: list[float]
    y_m: list[float]
    distance_m: list[float]


@dataclass(frozen=True)
class PositionColumns:
    """In the site's metres, with each position's covariance."""

    t_s: list[float]
    x_m: list[float]
    y_m: list[float]
    xx_m2: list[float]
    xy_m2: list[float]
    yy_m2: list[float]


@dataclass(frozen=True)
class Stay:
    zone: str
    start_s: float
    t_s: float


@dataclass(frozen=True)
class OnSite:
    """The fused track. `start_m` is where a re-run was told that the walk began."""

    site_id: str
    positions: PositionColumns
    smoothed: bool
    stays: list[Stay]
    start_m: tuple[float, float] | None = None
    warnings: tuple[str, ...] = ()


def rounded(values: ArrayLike, digits: int = 2) -> list[float]:
    column: list[float] = np.round(np.asarray(values, float), digits).tolist()
    return column


def position_columns(rows: Sequence[Sequence[float]]) -> PositionColumns:
    """From rows of t_s, x_m, y_m, xx_m2, xy_m2 and yy_m2."""
    return PositionColumns(*(rounded(column, 3) for column in np.array(rows, float).reshape(-1, 6).T))
