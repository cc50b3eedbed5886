"""What ranges and array bearings share: the subcarriers' lattice, smoothing, and the signal subspace."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lodewave.estimators.arrays import Complexes, Floats
from lodewave_core import InputError

Indices = NDArray[np.intp]

FEWEST_SUBCARRIERS = 8
MOST_SUBCARRIERS = 8192
MOST_ANTENNAS = 64
NOISE_FLOOR = 1e-10
"""Noise is taken to be at least this share of the power, so that exact input has a finite likelihood."""

_MOST_PACKETS = 2000
_MOST_VALUES = 400_000
_MOST_SLOTS = 32_768
_FINEST_DIVISION = 16
_WIDEST_WINDOW = 96
_MOST_SHIFTS = 128


@dataclass(frozen=True, eq=False)
class Comb:
    """Subcarriers as `slots` of a lattice `step_hz` apart, with the holes that cards leave.

    Delays are counted in cells of 1 / `span_hz`, about what a correlator resolves, and a path `u` cells
    late contributes exp(−j2π `positions` u). Each row of `windows` picks the same mirror-symmetric pattern
    of subcarriers, moved along the band: that is all that forward-backward smoothing needs.
    """

    slots: Indices
    step_hz: float
    span_hz: float
    positions: Floats
    windows: Indices

    @property
    def period(self) -> float:
        """Delays this many cells apart look alike."""
        return self.span_hz / self.step_hz

    def steering(self, delays: Floats) -> Complexes:
        """(..., path) delays to (..., subcarrier, path) responses."""
        return np.exp(-2j * np.pi * self.positions[:, None] * delays[..., None, :])

    def grid(self, per_cell: int) -> Floats:
        """Delays over one period, at least `per_cell` to a cell and as many as suits an FFT."""
        size = 1 << int(per_cell * (self.slots[-1] + 1) - 1).bit_length()
        return np.arange(size, dtype=np.float64) * (self.period / size)

    def correlate(self, rows: Complexes, size: int, slots: Indices | None = None) -> Complexes:
        """Each row against a path at each of `size` delays over one period, but for a phase per delay."""
        padded = np.zeros((*rows.shape[:-1], size), dtype=complex)
        padded[..., self.slots if slots is None else slots] = rows
        return np.fft.ifft(padded, norm="forward")


def comb_of(subcarrier_hz: Floats) -> Comb:
    if not FEWEST_SUBCARRIERS <= len(subcarrier_hz) <= MOST_SUBCARRIERS:
        raise InputError(
            f"delays need {FEWEST_SUBCARRIERS} to {MOST_SUBCARRIERS} subcarriers, not {len(subcarrier_hz)}"
        )
    return _comb(np.asarray(subcarrier_hz, dtype=np.float64).tobytes())


@lru_cache(maxsize=32)
def _comb(packed_hz: bytes) -> Comb:
    subcarrier_hz = np.frombuffer(packed_hz)
    span_hz = float(subcarrier_hz[-1]) - float(subcarrier_hz[0])
    if not 1e4 <= span_hz <= 1e11:
        raise InputError(f"subcarrier_hz must be in hertz, but they span {span_hz:g}")
    narrowest_hz = float(np.diff(subcarrier_hz).min())
    for division in range(1, _FINEST_DIVISION + 1):
        if span_hz * division > _MOST_SLOTS * narrowest_hz:
            raise InputError(f"subcarrier_hz must lie on a lattice of at most {_MOST_SLOTS} steps")
        step_hz = span_hz / round(span_hz * division / narrowest_hz)
        places = (subcarrier_hz - subcarrier_hz[0]) / step_hz
        if np.abs(places - places.round()).max() < 0.01:
            break
    slots = places.round().astype(np.intp)
    return Comb(slots, step_hz, span_hz, (subcarrier_hz - subcarrier_hz.mean()) / span_hz, _windows(slots))


def _windows(slots: Indices) -> Indices:
    """The pattern and shifts that cover most. A pattern straddles the holes, and so keeps the aperture."""
    stride = int(np.bincount(np.diff(slots)).argmax())
    index_of = np.full(slots[-1] + 1 + stride * _MOST_SHIFTS, -1)
    index_of[slots] = np.arange(len(slots))
    pattern, chosen, shifts = slots, slots, 1
    for count in range(2, _MOST_SHIFTS + 1):
        pattern = pattern[index_of[pattern + stride * (count - 1)] >= 0]
        if len(pattern) > count and len(pattern) * count > len(chosen) * shifts:
            chosen, shifts = pattern, count
    present = np.bincount(chosen)
    pairs = np.fft.irfft(np.fft.rfft(present, 2 * len(present)) ** 2).round()
    chosen = np.intersect1d(chosen, pairs.argmax() - chosen)
    if len(chosen) > _WIDEST_WINDOW:
        # Thinned irregularly: a regular thinning would alias.
        scatter = np.arange(len(chosen) // 2) ** 2 * 0.618033988749895 % 1
        kept = np.sort(np.argsort(scatter)[: _WIDEST_WINDOW // 2])
        chosen = chosen[np.concatenate([kept, len(chosen) - 1 - kept[::-1]])]
    return np.asarray(index_of[chosen + stride * np.arange(shifts)[:, None]])


@lru_cache(maxsize=32)
def _to_real(size: int) -> Complexes:
    """A unitary matrix whose columns equal their own mirrored conjugates."""
    half = np.arange(size // 2)
    basis = np.zeros((size, size), dtype=complex)
    basis[half, half] = basis[size - 1 - half, half] = np.sqrt(0.5)
    basis[half, size - 1 - half] = 1j * np.sqrt(0.5)
    basis[size - 1 - half, size - 1 - half] = -1j * np.sqrt(0.5)
    if size % 2:
        basis[size // 2, size // 2] = 1
    return basis


def signal_subspace(looks: Complexes, independent: float, most: int) -> tuple[Complexes, float]:
    """The rows that span the paths in (look, element) data, and the noise power of an element.

    Averaging forward and backward makes the covariance real in a suitable basis, and a real eigenproblem
    is three times cheaper. `independent` is how many of the looks count towards the number of paths.
    """
    basis = _to_real(looks.shape[1])
    covariance = (basis.conj().T @ (looks.T @ looks.conj()) @ basis).real
    powers, vectors = np.linalg.eigh(covariance)
    # Too few looks leave eigenvalues that are zero, and say nothing of the noise.
    powers = np.maximum(powers[-2 * len(looks) :], NOISE_FLOOR * powers[-1])
    count = min(count_paths(powers, independent), most)
    noise = float(powers[: len(powers) - count].sum()) / (len(basis) - count) / len(looks)
    return vectors[:, len(basis) - count :].T @ basis.T, noise


def count_paths(ascending_powers: Floats, looks: float) -> int:
    """Wax and Kailath's minimum description length, with the penalty of a real covariance."""
    size = len(ascending_powers)
    in_noise = np.arange(1, size + 1)
    paths = size - in_noise
    unevenness = in_noise * np.log(ascending_powers.cumsum() / in_noise) - np.log(ascending_powers).cumsum()
    length = looks * unevenness + 0.25 * paths * (2 * size - paths + 1) * np.log(2 * looks)
    return int(paths[size // 3 + length[size // 3 :].argmin()])


def principal_rows(rows: Complexes, most: int) -> tuple[Complexes, Floats]:
    """At most `most` rows with nearly the same covariance, strongest first, and every component's energy."""
    if len(rows) <= rows.shape[1]:
        energies, mixes = np.linalg.eigh(rows @ rows.conj().T)
        return mixes[:, ::-1][:, :most].conj().T @ rows, np.maximum(energies[::-1], 0)
    energies, shapes = np.linalg.eigh(rows.T @ rows.conj())
    energies = np.maximum(energies[::-1], 0)
    return (shapes[:, ::-1][:, :most] * np.sqrt(energies[:most])).T, energies


def spread_packets(csi: Complexes) -> Complexes:
    """As many packets as are worth the time, spread over the capture."""
    if csi.shape[1] > MOST_ANTENNAS or csi.shape[2] > MOST_SUBCARRIERS:
        raise InputError(f"a capture may have {MOST_ANTENNAS} antennas and {MOST_SUBCARRIERS} subcarriers")
    most = min(max(_MOST_VALUES // csi[0].size, 4), _MOST_PACKETS)
    return csi if len(csi) <= most else csi[np.linspace(0, len(csi) - 1, most).astype(int)]


def usable_packets(csi: Complexes) -> tuple[Complexes, NDArray[np.bool_], int]:
    """The packets that are finite and not empty, at unit mean power each; which subcarriers they fill;
    and how many packets were left out. Gain control scales signal and noise alike, so no packet outweighs."""
    with np.errstate(all="ignore"):
        finite = np.isfinite(csi)
        filled = (finite & (csi != 0)).any(axis=(0, 1))
        kept = csi[finite[:, :, filled].all(axis=(1, 2))][:, :, filled].astype(complex, copy=False)
        largest = np.maximum(np.abs(kept.real), np.abs(kept.imag)).max(axis=(1, 2), initial=0)
        kept = kept[largest > 1e-300] / largest[largest > 1e-300, None, None]
    if len(kept):
        kept /= np.sqrt(power(kept).mean(axis=(1, 2), keepdims=True))
    return kept, filled, len(csi) - len(kept)


def align_packets(csi: Complexes, comb: Comb) -> tuple[Complexes, Floats]:
    """The packets moved to one delay, and how many cells late each was. Antennas move together."""
    grid = comb.grid(4)
    weights = power(csi[:32] / np.sqrt(len(comb.slots)))
    # The packet with the most typical magnitudes: a garbled one must not be the pattern for the rest.
    pattern = csi[np.abs(weights - np.median(weights, axis=0)).sum(axis=(1, 2)).argmin()]
    slope = 2j * np.pi * comb.positions
    for _ in range(2):
        products = (csi * pattern.conj()).sum(axis=1)
        late = grid[power(comb.correlate(products, len(grid))).argmax(axis=1)]
        for _ in range(3):
            turned = products * np.exp(late[:, None] * slope)
            match, first, second = turned.sum(axis=1), turned @ slope, turned @ slope**2
            curvature = np.minimum((match.conj() * second).real + power(first), -1e-12)
            late -= np.clip((match.conj() * first).real / curvature, -grid[1], grid[1])
        aligned = csi * np.exp(late[:, None] * slope)[:, None]
        pattern = np.tensordot(np.exp(-1j * np.angle(match)), aligned, 1) / len(csi)
    return aligned, wrapped(late, comb.period)


def wrapped(values: Floats, period: float) -> Floats:
    return (values + period / 2) % period - period / 2


def power(values: Complexes) -> Floats:
    return values.real**2 + values.imag**2
