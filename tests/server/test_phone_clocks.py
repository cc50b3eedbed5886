"""A phone whose clock is wrong keeps its own answers, and is placed by the receivers alone."""

import math
import time

import pytest

from lodewave.inputs.site import AccessPoint, ReceiverSettings, SiteSettings
from lodewave.reporting.messages import Measurement, Report
from lodewave.services.devices import tie_sender
from lodewave.services.fusing import settle
from lodewave.services.queries.whereabouts import of_device
from lodewave.services.reports import take_report
from lodewave.services.sites.editing import create_site
from lodewave.services.sites.receivers import create_receiver
from lodewave.store.models import PositionRow, WalkSession
from lodewave_core.angles import bearing_deg
from tests.support.receivers import rows_of
from tests.support.uploads import PERIODS, bodies, new_session
from tests.support.walks import BSSID

WALK_S = PERIODS[-1].t_s


@pytest.fixture
def site_id(database):
    return create_site(
        database, SiteSettings("Lab", access_points=(AccessPoint("AP", 12, 2, 0, (BSSID,)),))
    ).id


def send(phone, wrong_s, delays_s):
    """A walk that has just ended, in a batch for each delay. One of None leaves out `sent_s`."""
    session, size = new_session(), math.ceil(len(PERIODS) / len(delays_s))
    for number, body in enumerate(bodies(PERIODS, size, time.time() + wrong_s - WALK_S)):
        clock = {} if delays_s[number] is None else {"sent_s": time.time() + wrong_s - delays_s[number]}
        phone.put(f"{session}/batches/{number}", json=body, params=clock).raise_for_status()
    return phone.get(session).json()


@pytest.mark.parametrize(("wrong_s", "delay_s"), [(-40, 0), (3600, 0), (3600, None)])
def test_a_wrong_clock_keeps_the_steps_out_of_fusion(database, phone, site_id, wrong_s, delay_s):
    walk = send(phone, wrong_s, [delay_s])
    assert walk["clock_error_s"] == pytest.approx(wrong_s, abs=4)
    assert (walk["stored_periods"], walk["estimate"]["status"]) == (len(PERIODS), "resolved")
    assert of_device(database, phone.device_id, None).status == "wrong_clock"

    tie_sender(database, phone.device_id, "phone")
    for x_m in (0, 10):
        receiver = create_receiver(database, site_id, ReceiverSettings(f"At {x_m}", x_m, 0))
        still = (
            Measurement("phone", time.time() - ago_s, bearing_deg(5 - x_m, 5), 2) for ago_s in range(50, 70)
        )
        take_report(database, receiver.id, None, Report(tuple(still)))
    settle(database)
    track = rows_of(database, PositionRow)
    assert all(time.time() - 120 < one.t_s < time.time() - 45 for one in track)
    assert max(math.dist((one.x_m, one.y_m), (5, 5)) for one in track) < 1


def test_a_slow_request_is_not_taken_for_a_wrong_clock(database, phone, site_id):
    assert send(phone, 0, [25, 0, 25])["clock_error_s"] is None
    settle(database)
    assert of_device(database, phone.device_id, None).status != "wrong_clock"
    assert rows_of(database, WalkSession)[0].site_id == site_id
    assert rows_of(database, PositionRow)[0].t_s < time.time() - WALK_S + 10
