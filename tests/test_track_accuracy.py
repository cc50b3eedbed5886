"""Tracks of real walks keep the accuracy that docs/figures.md reports."""

import numpy as np
import pytest

from benchmarks.tracks import fixes_each_second, scores, signal_fits_each_second, tracked
from benchmarks.tracks_data import bearing_walks, ftm_walks, rssi_walks, rtt_walks


def smoothed_scores(walks):
    results = [tracked(walk)[1] for walk in walks]
    assert {result.status for result in results} == {"ok"}
    return scores(walks, results)


@pytest.mark.parametrize(
    ("load", "most_median_m", "most_p90_m"), [(ftm_walks, 0.75, 2.0), (rtt_walks, 0.75, 1.5)]
)
def test_round_trip_ranges(data_dir, load, most_median_m, most_p90_m):
    median_m, p90_m, held = smoothed_scores(load(data_dir))
    assert median_m < most_median_m
    assert p90_m < most_p90_m
    assert 0.8 < held < 0.98


@pytest.mark.parametrize(
    ("load", "baseline", "most_share"),
    [(rssi_walks, signal_fits_each_second, 0.6), (bearing_walks, fixes_each_second, 0.8)],
)
def test_tracks_beat_separate_fixes(data_dir, load, baseline, most_share):
    walks = load(data_dir)
    median_m, _, held = smoothed_scores(walks)
    assert median_m < most_share * np.median(
        np.concatenate([walk.errors_m(baseline(walk)) for walk in walks])
    )
    assert 0.8 < held < 0.98
