"""A few packets of CSI in a form that JSON can carry."""

import base64
from dataclasses import dataclass

import numpy as np

from lodewave.inputs import Capture
from lodewave_core.errors import InputError, require_between, require_text
from lodewave_core.measurements import MAX_BSSID_LENGTH
from lodewave_core.rssi import clean_bssid

MAX_WINDOW_VALUES = 2**19
LATEST_S = 1e11

_MOST_SUBCARRIERS = 4096


def clean_sender(sender: str) -> str:
    require_text("sender", sender, MAX_BSSID_LENGTH)
    if not (cleaned := clean_bssid(sender)):
        raise InputError(f"sender must be a MAC address or a tag's label, not {sender!r}")
    return cleaned


@dataclass(frozen=True)
class CsiWindow:
    """The fields of a capture. Only a `passive` receiver's window needs no `sender`.

    `csi` is base64 of [packet, antenna, subcarrier] as little-endian 32-bit floats: real and imaginary parts
    in turn, or magnitudes without `has_phase`.
    """

    t_s: tuple[float, ...]
    antennas: tuple[int, ...]
    subcarrier_hz: tuple[float, ...]
    csi: str
    sender: str | None = None
    has_phase: bool = True
    carrier_hz: float | None = None
    time_reference: bool = False
    format: str = "arrays"

    def __post_init__(self) -> None:
        if self.sender is not None:
            object.__setattr__(self, "sender", clean_sender(self.sender))
        require_text("format", self.format, 40)
        require_between("the number of antennas", len(self.antennas), 1, 64)
        require_between("the number of subcarriers", len(self.subcarrier_hz), 1, _MOST_SUBCARRIERS)
        values = len(self.t_s) * len(self.antennas) * len(self.subcarrier_hz)
        require_between("the number of values in a window", values, 1, MAX_WINDOW_VALUES)
        require_between("t_s (seconds, not milliseconds)", max(map(abs, self.t_s)), 0, LATEST_S)
        require_between("subcarrier_hz (from the carrier)", max(map(abs, self.subcarrier_hz)), 0, 1e10)

    @classmethod
    def of(cls, capture: Capture, sender: str | None) -> "CsiWindow":
        return cls(
            tuple(capture.t_s.tolist()),
            capture.antenna_numbers,
            tuple(capture.subcarrier_hz.tolist()),
            base64.b64encode(capture.csi.astype("<c8" if capture.has_phase else "<f4").tobytes()).decode(),
            sender,
            capture.has_phase,
            capture.carrier_hz,
            capture.time_reference,
            capture.format,
        )

    def capture(self) -> Capture:
        shape = len(self.t_s), len(self.antennas), len(self.subcarrier_hz)
        try:
            raw = base64.b64decode(self.csi, validate=True)
            csi = np.frombuffer(raw, "<c8" if self.has_phase else "<f4").reshape(shape)
        except ValueError:
            kind = "complex" if self.has_phase else "real"
            raise InputError(
                f"csi must be base64 of {' × '.join(map(str, shape))} {kind} numbers made of 32-bit floats"
            ) from None
        return Capture(
            csi.copy(),
            np.array(self.t_s),
            np.array(self.subcarrier_hz),
            self.carrier_hz,
            self.time_reference,
            self.antennas,
            self.format,
        )
