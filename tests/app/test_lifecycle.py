"""Pauses, kills, full disks and damaged files."""

import itertools
from dataclasses import replace
from functools import partial

import pytest

from lodewave.formats import read_walk
from lodewave.simulation.walks import scripted_walk
from lodewave_app.sensors.replay import ReplaySource
from lodewave_app.storage.preferences import Preferences
from lodewave_core import PathLoss, WalkSettings
from lodewave_core.recording import RecordingWriter
from lodewave_core.synthetic import Space
from tests.app.phone import Phone


def keep_recordings(phone):
    phone.app.change_preferences(replace(phone.app.preferences, keep_recordings=True))


def gaps_s(periods):
    return [b.unrecorded_s(a.t_s) for a, b in itertools.pairwise(periods) if b.unrecorded_s(a.t_s)]


def test_a_pause_stores_everything_and_the_gap_starts_a_new_leg(phone):
    phone.app.start_walk()
    phone.wait(7)
    phone.walk(8)
    phone.app.pause()
    assert not phone.sensors.running and phone.app.history(1)[0].steps == 8
    phone.wait(20)
    phone.app.resume()
    phone.wait(10)
    assert gaps_s(phone.app.walks.periods(phone.app.walk.id)) == [pytest.approx(20, abs=0.2)]
    assert phone.app.walk.leg is None and "The walk was paused" in phone.notices


def test_a_long_pause_closes_the_walk(phone):
    phone.app.start_walk()
    phone.wait(4)
    phone.app.pause()
    phone.clock.now_s += 3600
    phone.app.resume()
    assert phone.app.history(1)[0].finished and not phone.sensors.running
    assert "has been closed" in phone.app.news[0]


def test_a_walk_goes_on_after_a_kill_and_its_recording_replays_to_the_same_periods(phone):
    keep_recordings(phone)
    phone.app.start_walk()
    phone.walk_a_leg()
    trail = phone.app.walk.trail(100)
    phone.kill()
    phone.clock.now_s += 30
    phone.launch()
    assert phone.app.walk.trail(100) == trail
    phone.walk_a_leg(90)
    phone.app.finish_walk()
    (walk,) = phone.app.history(5)
    periods = phone.app.walks.periods(walk.id)
    assert walk.steps == 16 and len(gaps_s(periods)) == 1
    replayed = list(read_walk(phone.app.recording_of(walk)).periods(WalkSettings()))
    assert [(one.t_s, len(one.steps)) for one in replayed] == [(one.t_s, len(one.steps)) for one in periods]
    phone.app.delete(walk)
    assert not phone.app.history(5) and not any((phone.folder / "recordings").iterdir())


@pytest.mark.parametrize(("absence_s", "uptime_s"), [(3600, 5000), (60, 0), (60, 5100)])
def test_a_long_absence_or_a_reboot_closes_the_walk_as_it_stood(phone, absence_s, uptime_s):
    phone.app.start_walk()
    phone.walk_a_leg()
    phone.kill()
    phone.clock.now_s += absence_s
    phone.sensors.uptime_s = uptime_s
    phone.launch()
    phone.wait(10)
    (walk,) = phone.app.history(5)
    assert (walk.finished, walk.steps, phone.app.walking, phone.sensors.running) == (True, 8, False, False)
    assert walk.duration_s < 25


def test_a_checkpoint_that_cannot_be_read_closes_the_walk_and_keeps_its_periods(phone):
    phone.app.start_walk()
    phone.wait(7)
    with phone.app.database.transaction() as db:
        db.execute("""UPDATE walk SET checkpoint = '{"from": "another release"}'""")
    phone.kill()
    phone.launch()
    assert [(walk.finished, walk.periods) for walk in phone.app.history(5)] == [(True, 2)]


def test_a_replay_killed_again_and_again_gives_the_periods_of_the_walk_command(tmp_path):
    samples, _ = scripted_walk(Space(), [(0, 8), (90, 8)])
    file = tmp_path / "walk.csv"
    with file.open("w") as stream:
        RecordingWriter(stream).write(one._replace(t_s=one.t_s + 1_790_000_000) for one in reversed(samples))
    phone = Phone(tmp_path / "phone", partial(ReplaySource, file, 2.0))
    for _ in range(3):
        phone.wait(4.3)
        phone.kill()
        phone.launch()
    phone.app.close()
    phone.launch()
    phone.until(lambda: not phone.app.walking)
    (walk,) = phone.app.history(5)
    assert phone.app.walks.periods(walk.id) == list(read_walk(file).periods(WalkSettings()))
    assert (walk.info.label, walk.info.simulated) == ("Replayed walk.csv", True)


def test_a_full_disk_is_told_and_loses_nothing_once_there_is_room(phone):
    phone.app.start_walk()
    with phone.disk_full():
        phone.wait(90)
        phone.walk_a_leg()
        phone.app.finish_walk()
        phone.wait(2)
        assert phone.notices[0] == "Cannot save the walk"
    phone.wait(6)
    (walk,) = phone.app.history(5)
    assert (walk.finished, walk.steps, phone.notices) == (True, 8, [])
    assert [period.index for period in phone.app.walks.periods(walk.id)] == list(range(walk.periods))


def test_files_that_cannot_be_written_are_told_and_the_walk_goes_on(phone):
    (phone.folder / "recordings").touch()
    (phone.folder / "settings.new").mkdir()
    keep_recordings(phone)
    phone.app.start_walk()
    phone.wait(4)
    assert "settings were not saved" in phone.app.news[0] and "Raw recording stopped" in phone.notices
    assert phone.app.history(1)[0].periods == 1


def test_settings_outlast_the_app_and_shape_the_next_walk(phone):
    chosen = Preferences(WalkSettings(1.5, 0.8, path_loss=PathLoss(-38, 2.0)), "no_address")
    phone.app.change_preferences(chosen)
    phone.kill()
    phone.launch()
    phone.app.start_walk()
    assert phone.app.preferences == chosen and phone.app.walk.state.info.settings == chosen.walk


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b"\xff\0",
        b"[1]",
        b'{"walk": 5}',
        b'{"walk": []}',
        b'{"upload": "all"}',
        b'{"walk": {"period_s": "x"}}',
    ],
)
def test_damaged_settings_are_told_and_upload_nothing(tmp_path, damage):
    (tmp_path / "settings.json").write_bytes(damage)
    app = Phone(tmp_path).app
    assert app.preferences == Preferences(upload="nothing") and "settings were damaged" in app.news[0]
