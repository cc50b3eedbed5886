"""Received pilot symbols, as a software radio saves them with NumPy."""

import tokenize
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lodewave_core import InputError

MOST_SAMPLES = 2**24


def holds_samples(path: Path) -> bool:
    """Whether it is an .npy file. A pipe is not looked into, which would eat its first bytes."""
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(len(np.lib.format.MAGIC_PREFIX)) == np.lib.format.MAGIC_PREFIX


def read_samples(path: Path) -> NDArray[np.complex128]:
    try:
        samples = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, EOFError, OverflowError, SyntaxError, TypeError, tokenize.TokenError):
        raise InputError(f"{path}: is damaged, cut short, or not an array of numbers") from None
    if samples.dtype.kind != "c":
        raise InputError(f"{path}: pilot samples must be complex (I + jQ), not {samples.dtype}")
    if samples.size > MOST_SAMPLES:
        raise InputError(
            f"{path}: has {samples.size:,} samples, over the limit of {MOST_SAMPLES:,}; split it"
        )
    return np.array(samples, dtype=complex)
