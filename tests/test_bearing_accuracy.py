"""Guards on the accuracy that `benchmarks.bearing` shows, with a margin."""

import pytest

from benchmarks import bearing
from benchmarks.surveys import wifi_surveys


@pytest.mark.parametrize(("stops", "median_deg", "p80_deg"), [(10, 29, 62), (20, 24, 54)])
def test_stop_and_go_walks(data_dir, stops, median_deg, p80_deg):
    score = bearing.stop_and_go(data_dir, stops, bearing.DEFAULT)
    assert score.median_deg < median_deg
    assert score.p80_deg < p80_deg
    assert 72 <= score.sector_percent <= 88


def test_advice_saves_a_third_of_the_stops(data_dir):
    rooms = list(wifi_surveys(data_dir))
    guided = bearing.survey_walks(rooms, 70, [8], bearing.DEFAULT, guided=True)[8]
    unguided = bearing.survey_walks(rooms, 70, [12], bearing.DEFAULT)[12]
    assert guided.median_deg < unguided.median_deg
    assert guided.final_range_m < 13, "the advice must not win by walking away"


def test_a_guided_walk_in_an_open_space():
    score = bearing.open_space(40, bearing.DEFAULT)
    assert score.p80_deg < 17
    assert score.sector_percent > 72
