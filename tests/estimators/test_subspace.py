import numpy as np
import pytest

from lodewave.estimators.subspace import align_packets, comb_of, signal_subspace
from lodewave.inputs.ofdm import SUBCARRIER_HZ
from lodewave.simulation.channels import multipath_csi
from lodewave_core import InputError


@pytest.mark.parametrize("slots", [np.r_[-26:0, 1:27], np.r_[-28:-1:2, -1:28:2, 28], np.r_[-500:-2, 3:501]])
def test_windows_are_one_mirrored_pattern_whatever_the_holes(slots):
    windows = slots[comb_of(slots * 312_500.0).windows]
    gaps = np.diff(windows)
    assert len(windows) > 3
    assert (gaps == gaps[0, ::-1]).all()


@pytest.mark.parametrize("paths", [1, 2, 4])
def test_smoothing_counts_coherent_paths_and_the_noise(paths):
    csi = multipath_csi(np.arange(paths) * 110e-9, np.ones(paths), np.random.default_rng(0), snr_db=20)
    windows = comb_of(SUBCARRIER_HZ).windows
    looks = csi[:, 0, windows].reshape(-1, windows.shape[1])
    signal, noise = signal_subspace(looks, len(looks) / 2, 16)
    assert len(signal) == paths
    assert noise == pytest.approx(np.mean(np.abs(csi) ** 2) / 101, rel=0.25)


def test_packets_are_aligned_by_their_own_delays():
    rng = np.random.default_rng(0)
    late_s, comb = rng.uniform(0, 200e-9, 10), comb_of(SUBCARRIER_HZ)
    late = align_packets(multipath_csi(late_s[:, None] + [0, 80e-9], [1, 0.7j], rng), comb)[1]
    assert np.ptp(late / comb.span_hz - late_s) < 1e-9


@pytest.mark.parametrize("subcarrier_hz", [SUBCARRIER_HZ[:4], SUBCARRIER_HZ / 312_500])
def test_too_few_subcarriers_or_their_numbers_for_hertz_are_refused(subcarrier_hz):
    with pytest.raises(InputError, match="subcarrier"):
        comb_of(subcarrier_hz)
