import math
from dataclasses import replace

import pytest

from lodewave_app.walking.pointer import point
from lodewave_app.wording import describe_pointer
from lodewave_core import Candidate, Estimate, Leg
from lodewave_core.angles import bearing_deg, turn_deg
from lodewave_core.synthetic import SIMULATED_BSSID
from tests.app.phone import roamed, without

# The phone is 10 m south of the access point.
SOUTH = Estimate(30, "resolved", "", 180, 10, 10, 8, 13, 0, 0, 9, SIMULATED_BSSID)
LEG = Leg(0, 40, 50, 0, 0, 0, 5, 9, 6, (60.0, 300.0), "two_candidates")


def true_direction_deg(walker):
    return bearing_deg(walker.space.ap_x_m - walker.x_m, walker.space.ap_y_m - walker.y_m)


def test_the_arrow_is_opposite_the_bearing_and_follows_the_steps():
    (still,) = point(SOUTH, None, (0, 0), None).arrows
    assert (turn_deg(0, still.direction_deg), still.distance_m, still.within_deg) == pytest.approx(
        (0, 10, 10)
    )
    (moved,) = point(SOUTH, None, (5, 5), None).arrows
    assert (moved.direction_deg, moved.distance_m) == pytest.approx((315, math.hypot(5, 5)))
    assert moved.within_deg > still.within_deg


@pytest.mark.parametrize("status", ["no_movement", "no_heading"])
def test_no_arrow_without_grounds(status):
    assert not point(replace(SOUTH, status=status), None, (0, 0), None).arrows


def test_a_sector_that_is_nearly_a_circle_is_not_called_a_direction():
    pointer = point(replace(SOUTH, status="uncertain", within_deg=140), None, (0, 0), None)
    assert pointer.arrows[0].vague and describe_pointer(pointer) == (
        "Not sure yet",
        "8 to 13 m, direction unclear",
    )


def test_both_candidates_show_until_a_newer_leg_overtakes_a_silent_server():
    rivals = Candidate(90, 20, 6, 0.7), Candidate(270, 20, 6, 0.3)
    ambiguous = replace(SOUTH, status="ambiguous", candidates=rivals)
    arrows = point(ambiguous, LEG, (0, 0), None).arrows
    assert [(round(one.direction_deg), one.probability) for one in arrows] == [(270, 0.7), (90, 0.3)]
    pointer = point(ambiguous, LEG, (0, 0), 25)
    assert (pointer.kind, [round(one.direction_deg) for one in pointer.arrows]) == ("unresolved", [240, 120])
    assert describe_pointer(point(SOUTH, LEG, (0, 0), 25))[1] == "From the server's answer 25 s ago"


def test_with_no_server_a_leg_gives_two_unresolved_candidates(phone):
    phone.app.start_walk()
    phone.walk_a_leg()
    pointer = phone.app.guide.pointer
    assert pointer.kind == "unresolved" and phone.app.walk.state.machine.state == "STAT-2"
    assert turn_deg(pointer.arrows[0].direction_deg, -pointer.arrows[1].direction_deg) == pytest.approx(
        0, abs=3
    )


def test_the_words_follow_a_turn_without_flicker_and_only_a_new_instruction_buzzes(phone):
    phone.app.start_walk()
    phone.until(lambda: phone.prompt.kind == "walk")
    assert phone.host.calls == ["buzz"]
    said = []
    for heading_deg in (0, 27, 18, 27, 90, 62, 70, 180, 270):
        phone.face(heading_deg)
        said.append(phone.prompt.text.removeprefix("Now walk about 7 steps\n"))
    turn_around = "Turn around and walk\nabout 7 steps"
    assert said == [*["straight ahead"] * 4, *["to your left"] * 3, turn_around, "to your right"]
    phone.face(0)
    phone.walk(5)
    assert phone.prompt.text.startswith("Keep going") and phone.host.calls == ["buzz"]
    phone.app.guide.blocked()
    phone.wait(0.1)
    assert phone.prompt.text == turn_around and phone.host.calls == ["buzz"] * 2
    phone.face(180)
    phone.walk(8)
    assert phone.prompt.text == "Stand still" and phone.host.calls == ["buzz"] * 3


def test_following_the_app_leads_to_the_access_point_without_nagging(phone, shared_server):
    phone.pair(shared_server)
    phone.app.start_walk()
    phone.search()
    (arrow,) = phone.app.guide.pointer.arrows
    assert abs(turn_deg(arrow.direction_deg, true_direction_deg(phone.walker))) < 35
    for _ in range(15):
        assert phone.prompt.kind in ("found", "near")
        if phone.prompt.kind == "found":
            phone.face(phone.app.guide.pointer.arrows[0].direction_deg)
            phone.walk(3)
    assert phone.prompt.kind == "near" and phone.sensors.simulated.true_distance_m < 4.5


@pytest.mark.parametrize("withheld", [False, True])
def test_roaming_hides_all_that_was_known_of_the_other_access_point(phone, withheld):
    def on_channel(frequency_mhz):
        return lambda one: (
            one._replace(bssid=None, frequency_mhz=frequency_mhz) if hasattr(one, "bssid") else one
        )

    if withheld:
        phone.sensors.alter = on_channel(5180)
    phone.app.start_walk()
    phone.walk_a_leg()
    phone.app.walk.take_estimate(replace(SOUTH, t_s=phone.app.walk.now_s))
    phone.wait(0.1)
    assert phone.prompt.kind in ("found", "near")
    phone.sensors.alter = on_channel(5200) if withheld else roamed
    phone.wait(1.5)
    assert (phone.app.guide.pointer.kind, phone.prompt.text) == ("none", "Stand still")
    assert "Now on another access point" in phone.notices


def test_a_late_answer_about_another_access_point_or_north_is_not_shown(phone):
    phone.app.start_walk()
    phone.wait(4)
    for change in ({"bssid": "aa:bb:cc:00:00:01"}, {"north_known": False}):
        phone.app.walk.take_estimate(replace(SOUTH, **change))
        assert phone.app.walk.estimate is None


def test_a_phone_without_direction_is_not_sent_anywhere(phone):
    phone.sensors.alter = without("gyro", "mag")
    phone.app.start_walk()
    phone.walk_a_leg()
    assert (phone.prompt.kind, phone.app.guide.pointer.arrows) == ("no_heading", ())
    assert phone.app.walk.position.steps == 8


def test_lasting_doubt_far_from_the_access_point_resumes_the_search(phone):
    phone.app.start_walk()
    phone.wait(4)
    phone.app.walk.take_estimate(replace(SOUTH, t_s=3))
    phone.wait(1)
    phone.app.walk.take_estimate(replace(SOUTH, t_s=4, status="uncertain", within_deg=75))
    phone.wait(8)
    assert phone.prompt.text == "Follow the arrow\nStraight ahead"
    phone.wait(3)
    assert phone.prompt.kind in ("stand", "walk")
