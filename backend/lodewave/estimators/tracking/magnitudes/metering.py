"""One receiver's rates as a measurement that can travel and be stored, made from a few seconds of CSI."""

from dataclasses import dataclass

import numpy as np

from lodewave.estimators.arrays import Floats
from lodewave.estimators.tracking.magnitudes.beats import Beats, beats_of
from lodewave.estimators.tracking.magnitudes.frames import HOPS_IN_A_WINDOW, walking_window_s
from lodewave.estimators.tracking.magnitudes.links import link_of, usable_packets
from lodewave.estimators.tracking.magnitudes.spectra import FEWEST_PACKETS
from lodewave.inputs import Capture
from lodewave.inputs.limits import LIGHT_MPS, require_carrier
from lodewave_core.errors import InputError, require_between

MAX_FRAMES = 2000
_COMPONENTS, _COLUMNS = 5, 20


@dataclass(frozen=True)
class RateFrames:
    """For each frame, its centre's time and a row: the fields of `Beats`, side by side."""

    carrier_hz: float
    t_s: tuple[float, ...]
    rows: tuple[tuple[float, ...], ...]

    def __post_init__(self) -> None:
        require_carrier(self.carrier_hz)
        require_between("the number of frames", len(self.t_s), 1, MAX_FRAMES)
        if len(self.rows) != len(self.t_s) or any(len(row) != _COLUMNS for row in self.rows):
            raise InputError(f"rates need a row of {_COLUMNS} numbers for each time")
        rows, t_s = np.array(self.rows), np.array(self.t_s)
        if not (np.abs(t_s) < 1e11).all() or (np.diff(t_s) <= 0).any():
            raise InputError("the times of rates must be finite and ascending")
        beats = unpacked(rows)
        if not (
            (np.abs(rows) < 1e6).all()
            and (beats.sds > 0).all()
            and (beats.tone_sd > 0).all()
            and (beats.shares >= 0).all()
            and (beats.shares.sum(axis=1) < 1).all()
        ):
            raise InputError("rates must be finite, with positive deviations and shares that leave some over")


def rate_window_s(carrier_hz: float) -> float:
    """Successive captures must overlap by this much for `measure_rates` to leave no gap."""
    return walking_window_s(LIGHT_MPS / carrier_hz)


def measure_rates(capture: Capture, carrier_hz: float) -> RateFrames | None:
    """Of a walking person's echo, for each frame that lies wholly in the capture. None if none does."""
    window_s, kept = rate_window_s(carrier_hz), usable_packets(capture)
    hop_s, t_s = window_s / HOPS_IN_A_WINDOW, capture.t_s[kept]
    if len(kept) < FEWEST_PACKETS:
        return None
    first, last = np.ceil((t_s[0] + window_s / 2) / hop_s), np.floor((t_s[-1] - window_s / 2) / hop_s)
    if last < first:
        return None
    require_between("a window of CSI, in seconds,", t_s[-1] - t_s[0], 0, MAX_FRAMES * hop_s)
    centres_s = np.arange(first, last + 1) * hop_s
    link = link_of("", capture.csi[kept], t_s, LIGHT_MPS / carrier_hz, use_phase=True)
    rows = np.column_stack(list(vars(beats_of(link, centres_s, window_s, is_echo=True)).values()))
    heard = np.isfinite(rows).all(axis=1)
    if not heard.any():
        return None
    rounded = tuple(
        tuple(float(f"{value:.4g}") for value in row) for row in rows[heard].clip(-1e5, 1e5).tolist()
    )
    return RateFrames(carrier_hz, tuple(centres_s[heard].tolist()), rounded)


def unpacked(rows: Floats) -> Beats:
    means, sds, shares, rest = np.split(rows, _COMPONENTS * np.arange(1, 4), axis=1)
    return Beats(means, sds, shares, *rest.T)


def unheard(frames: int) -> Floats:
    """Rows for frames with no packets."""
    rows = np.zeros((frames, _COLUMNS))
    beats = unpacked(rows)
    beats.sds[:], beats.tone_sd[:], beats.strongest[:] = 1, 1, np.nan
    return rows
