import ast
import json
import sys
from itertools import pairwise
from pathlib import Path

import pytest

import lodewave_core
from lodewave.simulation.walks import scripted_walk
from lodewave_core import MotionSample, PeriodRecorder, WalkSettings, WifiSample, to_plain
from lodewave_core.angles import turn_deg
from lodewave_core.synthetic import SimulatedWalker, Space
from tests.support.walks import through_json

SAMPLES, _ = scripted_walk(Space(), [(20, 8), (130, 6)])


def periods_of(samples, **settings):
    recorder = PeriodRecorder(WalkSettings(**settings))
    return [period for sample in samples for period in recorder.add(sample)] + recorder.finish()


@pytest.mark.parametrize("period_s", [0.5, 3, 7])
def test_periods_tile_the_walk_and_hold_every_step(period_s):
    periods = periods_of(SAMPLES, period_s=period_s, step_length_m=0.8)
    assert [period.index for period in periods] == list(range(len(periods)))
    assert all(later.start_s == earlier.t_s == later.index * period_s for earlier, later in pairwise(periods))
    steps = [step for period in periods for step in period.steps]
    assert [step.length_m for step in steps] == [0.8] * 14
    assert all(
        abs(turn_deg(s.heading_deg, true)) < 3 for s, true in zip(steps, [20] * 8 + [130] * 6, strict=True)
    )


def test_five_polls_a_second_make_one_reading_in_three():
    periods = periods_of(SAMPLES)
    assert sum(len(period.readings) for period in periods) == pytest.approx(periods[-1].t_s / 3 + 1, abs=1.5)


def test_time_counts_from_the_first_sample():
    late = periods_of(sample._replace(t_s=sample.t_s + 4096) for sample in SAMPLES)
    assert [(p.t_s, len(p.steps)) for p in late] == [(p.t_s, len(p.steps)) for p in periods_of(SAMPLES)]


@pytest.mark.parametrize("method", ["default", "paper"])
def test_saved_and_resumed_equals_unbroken(method):
    recorder, periods = PeriodRecorder(WalkSettings(method=method)), []
    for position, sample in enumerate(SAMPLES):
        recorder = through_json(recorder) if position % 97 == 0 else recorder
        periods += recorder.add(sample)
    assert periods + recorder.finish() == periods_of(SAMPLES, method=method)


def test_a_silence_leaves_a_gap_not_empty_periods():
    periods = periods_of(sample._replace(t_s=sample.t_s + 3600 * (sample.t_s > 16)) for sample in SAMPLES)
    gaps_s = [later.unrecorded_s(earlier.t_s) for earlier, later in pairwise(periods)]
    assert len(periods) < 15
    assert [round(gap_s) for gap_s in gaps_s if gap_s] == [3600]


def test_samples_that_are_not_numbers_change_nothing():
    nan = float("nan")
    junk = [MotionSample(5.0, "accel", nan, 0, 0), MotionSample(nan, "gyro", 0, 0, 1), WifiSample(5.0, nan)]
    assert periods_of(SAMPLES[:800] + junk + SAMPLES[800:]) == periods_of(SAMPLES)


@pytest.mark.parametrize("silent", ["nothing", "accel"])
def test_state_stays_small(silent):
    walker, recorder = SimulatedWalker(Space()), PeriodRecorder()
    walker.walking = True
    for sample in walker.advance(600):
        if sample.t_s < 10 or sample[1] != silent:
            recorder.add(sample)
    assert len(json.dumps(to_plain(recorder))) < 10_000


def test_the_core_imports_only_the_standard_library():
    imported = set()
    for file in Path(lodewave_core.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module]
                    if isinstance(node, ast.ImportFrom)
                    else [alias.name for alias in node.names]
                )
                imported |= {name.partition(".")[0] for name in names}
    assert imported - sys.stdlib_module_names == {"lodewave_core"}


def test_steps_from_rest_and_round_a_corner_are_shorter():
    walker = SimulatedWalker(Space())
    walker.walking = True
    samples = walker.advance(5)
    walker.target_heading_deg = 170
    steps = [step for period in periods_of(samples + walker.advance(5)) for step in period.steps]
    assert min(step.length_m for step in steps[8:12]) < 0.4
    assert all(step.length_m > 0.6 for step in steps[1:8] + steps[14:])
    assert steps[0].length_m < 0.5


def test_a_compass_that_overrules_the_gyroscope_is_reported():
    def with_north_turned(sample):
        return sample._replace(x=sample.y, y=-sample.x) if sample[1] == "mag" and sample.t_s > 15 else sample

    assert sum(period.north_shift_deg for period in periods_of(SAMPLES)) < 5
    shifts_deg = [period.north_shift_deg for period in periods_of(map(with_north_turned, SAMPLES))]
    assert sum(shifts_deg) == pytest.approx(90, abs=15)
