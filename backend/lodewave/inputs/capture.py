"""Channel state information, whatever card it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.inputs.limits import require_carrier
from lodewave_core import InputError


@dataclass(frozen=True, eq=False)
class Capture:
    """One sender's packets, as one receiver heard them.

    `csi[packet, antenna, subcarrier]` is complex, or real magnitudes; a path of delay τ contributes
    exp(−j2πfτ). `t_s` is the receiver's own clock and never falls. `subcarrier_hz` are offsets from the
    carrier, ascending. `time_reference` says that delays count from the moment of transmission.
    `antenna_numbers` are the card's numbers for the antenna axis: 0, 1, 2... when empty.
    """

    csi: NDArray[Any]
    t_s: NDArray[np.float64]
    subcarrier_hz: NDArray[np.float64]
    carrier_hz: float | None = None
    time_reference: bool = False
    antenna_numbers: tuple[int, ...] = ()
    format: str = "arrays"
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "csi", np.asarray(self.csi))
        for name in ("t_s", "subcarrier_hz"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.float64))
        if self.csi.ndim != 3 or not self.csi.size:
            raise InputError(f"csi must be packets × antennas × subcarriers, not {self.csi.shape}")
        packets, antennas, subcarriers = self.csi.shape
        if self.t_s.shape != (packets,):
            raise InputError(f"t_s must hold a time for each of the {packets} packets, not {self.t_s.shape}")
        if self.subcarrier_hz.shape != (subcarriers,):
            raise InputError(f"subcarrier_hz must hold {subcarriers} offsets, not {self.subcarrier_hz.shape}")
        if not np.isfinite(self.t_s).all() or (np.diff(self.t_s) < 0).any():
            raise InputError("t_s must be finite and in order")
        if not np.isfinite(self.subcarrier_hz).all() or (np.diff(self.subcarrier_hz) <= 0).any():
            raise InputError("subcarrier_hz must be finite and ascending")
        if self.carrier_hz is not None:
            require_carrier(self.carrier_hz)
        object.__setattr__(self, "antenna_numbers", tuple(self.antenna_numbers or range(antennas)))
        if len(set(self.antenna_numbers)) != antennas or len(self.antenna_numbers) != antennas:
            raise InputError(f"antenna_numbers must be {antennas} different numbers")

    @property
    def has_phase(self) -> bool:
        return bool(np.iscomplexobj(self.csi))

    def windows(self, length_s: float) -> Iterator["Capture"]:
        """Successive parts, each starting at a packet and lasting less than `length_s`."""
        first = 0
        while first < len(self.t_s):
            end = max(int(np.searchsorted(self.t_s, self.t_s[first] + length_s)), first + 1)
            yield replace(self, csi=self.csi[first:end], t_s=self.t_s[first:end])
            first = end
