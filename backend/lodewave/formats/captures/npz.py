"""Our own .npz, as any program may write it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lodewave.formats.captures.blocks import (
    UNKNOWN_SENDER,
    Batch,
    Block,
    Floats,
    Indexes,
    Layout,
    Notes,
    Values,
)
from lodewave.formats.captures.npz_archive import Member, find_member, open_archive
from lodewave.inputs.limits import require_carrier
from lodewave_core import InputError
from lodewave_core.text import TextFile

MAX_ANTENNAS = 1024
MAX_SUBCARRIERS = 65_536
MAX_VALUES_IN_A_PACKET = 2**20
_REQUIRED = ("csi", "t_s", "subcarrier_hz")
_OPTIONAL = ("carrier_hz", "time_reference", "antenna_numbers", "gain")
_LARGEST_VALUE = 1e30
_WIDEST_OFFSET_HZ = 1e11

_Rows = tuple[Floats, NDArray[Any], NDArray[Any] | None]


def is_npz(head: bytes) -> bool:
    return head[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def read_npz(file: TextFile, stream: int, notes: Notes) -> Iterator[Batch]:
    with file.open_bytes() as content, open_archive(content) as archive:
        found = {name: find_member(archive, name, file.stored_bytes) for name in _REQUIRED + _OPTIONAL}
        members = {name: member for name, member in found.items() if member}
        if missing := [name for name in _REQUIRED if name not in members]:
            raise InputError(
                f"has no array named {' or '.join(missing)}; a capture needs {', '.join(_REQUIRED)}"
            )
        _check_shapes(members)
        arrays = _Arrays(members["csi"], members["t_s"], members.get("gain"))
        in_order, antennas, subcarriers = arrays.survey(notes)
        offsets_hz = _offsets_hz(members["subcarrier_hz"])
        subcarriers = subcarriers[np.argsort(offsets_hz[subcarriers])]
        numbers = _antenna_numbers(members)
        layout = Layout(
            tuple(offsets_hz[subcarriers].tolist()),
            tuple(numbers[antenna] for antenna in antennas) if stream == 0 else (),
            carrier_hz=_carrier_hz(members),
            time_reference=bool(_scalar(members, "time_reference")),
            has_phase=arrays.csi.dtype.kind == "c",
        )
        for t_s, csi, gain in arrays.in_file_order() if in_order else arrays.in_time_order():
            csi, gain = csi[:, antennas][:, :, subcarriers], None if gain is None else gain[:, antennas]
            sound = np.isfinite(t_s) & _is_number(csi).all(axis=(1, 2))
            sound[sound] = csi[sound].any(axis=(1, 2))
            if gain is not None:
                sound &= ((gain > 0) & (gain < 1e8)).all(axis=1)
            notes.add("packets that are all zero, or hold a NaN or an infinity, left out: {}", (~sound).sum())
            if not np.iscomplexobj(csi) and (csi[sound] < 0).any():
                notes.add("csi is real and partly negative; magnitudes must be linear, not decibels")
            rows = np.flatnonzero(sound)
            senders = np.full(len(rows), UNKNOWN_SENDER)
            yield [Block(layout, rows, t_s[rows], senders, partial(_decode, csi, gain, rows))]


@dataclass(frozen=True, slots=True)
class _Arrays:
    csi: Member
    t_s: Member
    gain: Member | None

    def in_file_order(self) -> Iterator[_Rows]:
        count = self.csi.rows_per_chunk()
        gains = self.gain.by_rows(count) if self.gain else repeat(None)
        for t_s, csi, gain in zip(self.t_s.by_rows(count), self.csi.by_rows(count), gains, strict=False):
            yield _as_floats(t_s), csi, gain

    def in_time_order(self) -> Iterator[_Rows]:
        t_s, csi, gain = (
            _as_floats(self.t_s.whole()),
            self.csi.whole(),
            self.gain.whole() if self.gain else None,
        )
        count = self.csi.rows_per_chunk()
        for rows in np.split(np.argsort(t_s, kind="stable"), range(count, len(t_s), count)):
            yield t_s[rows], csi[rows], None if gain is None else gain[rows]

    def survey(self, notes: Notes) -> tuple[bool, Indexes, Indexes]:
        """Whether the times are in order, and the antennas and subcarriers that hold anything."""
        in_order, latest_s = True, -np.inf
        numeric, heard = np.zeros(self.csi.shape[1:], bool), np.zeros(self.csi.shape[1:], bool)
        for t_s, csi, _ in self.in_file_order():
            times_s = np.append(latest_s, t_s[np.isfinite(t_s)])
            in_order, latest_s = in_order and bool((times_s[1:] >= times_s[:-1]).all()), times_s[-1]
            is_number = _is_number(csi)
            numeric |= is_number.any(axis=0)
            heard |= np.where(is_number, csi, 0).any(axis=0)
        if not heard.any():
            raise InputError("csi holds nothing but zeros, NaNs or infinities")
        antennas, subcarriers = numeric.any(axis=1), heard.any(axis=0)
        notes.add("the packets were not in order of time, and were sorted", not in_order)
        notes.add("antennas that hold only NaNs, left out: {}", (~antennas).sum())
        notes.add("subcarriers that hold only zeros or NaNs, left out: {}", (~subcarriers).sum())
        return in_order, np.flatnonzero(antennas), np.flatnonzero(subcarriers)


def _is_number(csi: NDArray[Any]) -> NDArray[np.bool_]:
    with np.errstate(all="ignore"):
        is_number: NDArray[np.bool_] = np.abs(csi) < np.float64(_LARGEST_VALUE)
        return is_number


def _as_floats(values: NDArray[Any]) -> Floats:
    with np.errstate(all="ignore"):
        floats = values.astype(np.float64).ravel()
        return np.where(np.abs(floats) < _LARGEST_VALUE, floats, np.nan)


def _decode(csi: NDArray[Any], gain: NDArray[Any] | None, kept: Indexes, rows: Indexes) -> Values:
    single = csi.dtype.kind in "fc" and csi.real.dtype.itemsize <= 4
    dtype = np.result_type(np.float32 if single else np.float64, 1j if csi.dtype.kind == "c" else 1.0)
    return csi[kept[rows]].astype(dtype), None if gain is None else gain[kept[rows]].astype(np.float32)


def _check_shapes(members: dict[str, Member]) -> None:
    shape = members["csi"].shape
    if len(shape) != 3 or not all(shape):
        raise InputError(f"csi must be packets × antennas × subcarriers, not {shape}")
    if shape[1] > MAX_ANTENNAS or shape[2] > MAX_SUBCARRIERS or shape[1] * shape[2] > MAX_VALUES_IN_A_PACKET:
        raise InputError(
            f"csi is {shape}; the limits are {MAX_ANTENNAS:,} antennas, {MAX_SUBCARRIERS:,} subcarriers and "
            f"{MAX_VALUES_IN_A_PACKET:,} values in a packet"
        )
    counts = {"t_s": shape[0], "subcarrier_hz": shape[2], "antenna_numbers": shape[1]}
    for name, member in members.items():
        if name != "csi" and member.dtype.kind == "c":
            raise InputError(f"{name} must be real, not complex")
        if name == "gain" and member.shape != shape[:2]:
            raise InputError(f"gain must be packets × antennas, {shape[:2]}, not {member.shape}")
        count = counts.get(name, 1)
        if name not in ("csi", "gain") and [n for n in member.shape if n != 1] != [count][: count > 1]:
            needed = f"{count} values for csi of shape {shape}" if name in counts else "one value"
            raise InputError(f"{name} must hold {needed}, not {member.shape}")
    members["t_s"] = replace(members["t_s"], shape=(shape[0],), fortran_order=False)


def _offsets_hz(member: Member) -> Floats:
    offsets_hz = _as_floats(member.whole())
    if not (np.abs(offsets_hz) < _WIDEST_OFFSET_HZ).all():
        raise InputError("subcarrier_hz must hold finite offsets from the carrier, in hertz")
    if len(np.unique(offsets_hz)) < len(offsets_hz):
        raise InputError("subcarrier_hz holds the same offset twice")
    return offsets_hz


def _antenna_numbers(members: dict[str, Member]) -> list[int]:
    count = members["csi"].shape[1]
    numbers = (
        _as_floats(members["antenna_numbers"].whole()) if "antenna_numbers" in members else np.arange(count)
    )
    if len(np.unique(numbers)) < count or not (np.abs(numbers) < 2**31).all() or (numbers % 1).any():
        raise InputError(f"antenna_numbers must be {count} different whole numbers")
    return [int(number) for number in numbers]


def _scalar(members: dict[str, Member], name: str) -> float | None:
    value = float(_as_floats(members[name].whole())[0]) if name in members else np.nan
    return None if np.isnan(value) else value


def _carrier_hz(members: dict[str, Member]) -> float | None:
    """NaN and 0 are how an array says "not known"."""
    if carrier_hz := _scalar(members, "carrier_hz"):
        require_carrier(carrier_hz)
    return carrier_hz or None
