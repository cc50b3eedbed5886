import numpy as np
import pytest

from lodewave.reporting.messages import Echo
from lodewave.services.reports.clocks import ClockOffset


def errors_s(true_offsets_s, *, echoes=True, outage_s=0.0):
    """A report a second, over a network where one message in five is seconds late."""
    rng, clock, echo, now_s, errors = np.random.default_rng(1), ClockOffset(""), None, 1.8e9, []
    for number, true_s in enumerate(true_offsets_s):
        up_s, down_s = 0.005 + rng.exponential(0.01, 2) + (rng.random(2) < 0.2) * rng.uniform(0, 4, 2)
        clock = clock.updated(now_s + true_s, echo, now_s + up_s)
        echo = Echo(now_s + up_s, now_s + up_s + down_s + true_s) if echoes else None
        now_s += up_s + down_s + 1 + (outage_s if number == 30 else 0)
        errors.append(abs(clock.offset_s - true_s))
        if echoes and len(set(true_offsets_s)) == 1 and clock.within_s is not None:
            assert errors[-1] <= clock.within_s
    return np.array(errors)


def test_clocks_that_agree_are_left_alone():
    assert not errors_s([0.0] * 100)[1:].any()


@pytest.mark.parametrize("echoes", [True, False])
def test_late_messages_and_outages_do_not_move_the_offset(echoes):
    assert errors_s([-1234.5] * 100, echoes=echoes, outage_s=86_400)[5:].max() < 0.05


@pytest.mark.parametrize("echoes", [True, False])
@pytest.mark.parametrize("jump_s", [3600, -3600, 2, -2])
def test_a_jump_is_followed(jump_s, echoes):
    settled = 50 + (8 if abs(jump_s) < 10 else 3)
    assert errors_s([7.0] * 50 + [7.0 + jump_s] * 50, echoes=echoes)[settled:].max() < 0.05
