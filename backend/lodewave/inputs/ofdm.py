"""The 802.11a symbol."""

import numpy as np

FFT_SIZE = 64
SAMPLE_RATE_HZ = 20e6
SUBCARRIERS = np.concatenate([np.arange(-26, 0), np.arange(1, 27)])
SUBCARRIER_HZ = SUBCARRIERS * (SAMPLE_RATE_HZ / FFT_SIZE)
LONG_TRAINING = np.array(
    [1.0 if sign == "+" else -1.0 for sign in "++--++-+-++++++--++-+-++++" + "+--++-+-+-----++--+-+-++++"]
)
"""What the preamble's long training symbol sends on each of `SUBCARRIERS`."""
