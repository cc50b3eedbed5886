import json
import math
import random

import pytest

from lodewave_core.state import from_plain, to_plain
from lodewave_core.steps import PaperStepDetector, StepDetector

G = 9.81


def sampled(accel, duration_s, rate_hz=50, jitter=0.0, seed=0):
    rng = random.Random(seed)
    times_s = [(n + jitter * rng.uniform(-1, 1)) / rate_hz for n in range(round(duration_s * rate_hz))]
    return [(t_s, *(part + rng.gauss(0, 0.05) for part in accel(t_s))) for t_s in times_s]


def gait(steps, cadence_hz=1.8, amplitude_mps2=2.0, up=(0, 0, 1), start_s=2.0):
    def accel(t_s):
        phase = (t_s - start_s) * cadence_hz
        bounce = amplitude_mps2 * math.sin(2 * math.pi * phase) if 0 <= phase < steps else 0.0
        return [(G + bounce) * part for part in up]

    return accel


def detect(samples, detector=None):
    detector = detector or StepDetector()
    return [footfall for sample in samples for footfall in detector.add(*sample)] + detector.finish()


@pytest.mark.parametrize("rate_hz", [20, 50, 200])
@pytest.mark.parametrize(("cadence_hz", "amplitude_mps2"), [(1.0, 0.6), (1.8, 2), (2.4, 5), (2.9, 8)])
def test_counts_slow_and_brisk_gaits_at_any_rate(rate_hz, cadence_hz, amplitude_mps2):
    samples = sampled(gait(30, cadence_hz, amplitude_mps2), 35, rate_hz, jitter=0.4)
    assert len(detect(samples)) == 30


@pytest.mark.parametrize("up", [(0, 1, 0), (0, 0, -1), (0.6, -0.8, 0)])
def test_counts_in_any_orientation(up):
    assert len(detect(sampled(gait(20, up=up), 15))) == 20


@pytest.mark.parametrize("steps", [3, 4, 7])
@pytest.mark.parametrize("cadence_hz", [1.1, 1.8, 2.3])
def test_short_legs_between_stops_are_counted_in_full_and_back_dated(steps, cadence_hz):
    leg = gait(steps, cadence_hz)
    footfalls = detect(sampled(lambda t_s: leg(t_s % 10), 30))
    peaks_s = [start_s + (n + 0.25) / cadence_hz for start_s in (2, 12, 22) for n in range(steps)]
    assert [footfall.t_s for footfall in footfalls] == pytest.approx(peaks_s, abs=0.06)


def test_samples_that_end_on_a_peak_keep_that_step():
    assert len(detect(sampled(gait(20), 2 + 9.4 / 1.8))) == 10


def test_an_ordinary_step_is_near_70_cm_and_no_step_is_absurd():
    def lengths_m(amplitude_mps2):
        return [step.length_m for step in detect(sampled(gait(20, amplitude_mps2=amplitude_mps2), 15))]

    assert lengths_m(2) == pytest.approx([0.7] * 20, abs=0.05)
    assert 0.4 < min(lengths_m(0.6)) < max(lengths_m(0.6)) < min(lengths_m(8)) <= max(lengths_m(8)) <= 0.9


def turned_over(t_s):
    angle = math.pi * min(max(t_s - 2, 0), 2)
    size = gait(3, 1.5, 3)(t_s)[2]
    return 0, size * math.sin(angle), size * math.cos(angle)


def shaken(axis, frequency_hz):
    def accel(t_s):
        parts = [0, 0, G]
        parts[axis] += 9 * math.sin(2 * math.pi * frequency_hz * t_s) * (2 < t_s < 3.5)
        return parts

    return accel


@pytest.mark.parametrize(
    "accel",
    [
        pytest.param(gait(0), id="still"),
        pytest.param(gait(2, amplitude_mps2=4), id="picked up and put down"),
        pytest.param(turned_over, id="turned over"),
        pytest.param(lambda t_s: (0, 0, G + 8 * (t_s % 0.5 < 0.02)), id="tapped"),
        pytest.param(shaken(2, 3), id="shaken up and down"),
        pytest.param(shaken(2, 5), id="shaken fast"),
        pytest.param(shaken(0, 1.2), id="waved sideways"),
    ],
)
def test_handling_is_not_walking(accel):
    assert detect(sampled(accel, 10, 100)) == []


def test_faulty_samples_change_nothing():
    samples = [(0.0, 0.0, 0.0, 0.0)]
    for n, (t_s, *accel) in enumerate(sampled(gait(30), 22)):
        if n % 100 > 6:
            samples.append((t_s, *accel))
        if n % 100 == 50:
            samples += [(t_s, 0, 0, 30), (t_s - 0.3, 0, 0, 30), (t_s + 0.001, math.nan, 0, 1e200)]
    assert len(detect(samples)) == 30


def test_no_steps_are_made_up_across_a_gap():
    walk = sampled(gait(10), 9)
    assert len(detect(walk + [(t_s + 1e6, *accel) for t_s, *accel in walk])) == 20


def test_settled_time_is_kept_and_lags_little():
    rng = random.Random(1)
    pieces = [
        gait(rng.randint(0, 6), rng.uniform(0.8, 3), rng.uniform(0.5, 9), start_s=0) for _ in range(100)
    ]
    detector, settled_s, count = StepDetector(), -math.inf, 0
    for sample in sampled(lambda t_s: pieces[int(t_s / 2)](t_s % 2), 200):
        footfalls = detector.add(*sample)
        assert all(footfall.t_s >= settled_s for footfall in footfalls)
        settled_s, count = max(settled_s, detector.settled_until_s), count + len(footfalls)
        assert sample[0] - detector.settled_until_s < 3.1
    assert count > 50


@pytest.mark.parametrize("steps", [0, 40])
def test_settled_time_is_close_when_standing_or_walking_steadily(steps):
    detector = StepDetector()
    for sample in sampled(gait(steps), 20):
        detector.add(*sample)
        assert sample[0] < 5 or sample[0] - detector.settled_until_s < 0.5


def test_resumes_exactly_from_saved_state():
    samples = sampled(gait(12), 10)
    detector, footfalls = StepDetector(), []
    for sample in samples:
        footfalls += detector.add(*sample)
        restored = from_plain(StepDetector, json.loads(json.dumps(to_plain(detector), allow_nan=False)))
        assert restored == detector
        detector = restored
    assert footfalls == detect(samples)


def test_the_papers_detector_needs_a_flat_phone():
    assert len(detect(sampled(gait(20), 15), PaperStepDetector())) == 20
    assert detect(sampled(gait(20, up=(0, 1, 0)), 15), PaperStepDetector()) == []
