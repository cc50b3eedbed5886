"""The app without its screens: sensors, the walk, storage and the sender, joined up."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lodewave_app.host import Host
from lodewave_app.sensors.origin import origin_of
from lodewave_app.sensors.replay import ReplaySource
from lodewave_app.storage.database import Database
from lodewave_app.storage.errors import StorageError
from lodewave_app.storage.outbox import Outbox
from lodewave_app.storage.preferences import Preferences, load_preferences, save_preferences
from lodewave_app.storage.raw import recording_path
from lodewave_app.storage.sender import Sender
from lodewave_app.storage.servers import Servers
from lodewave_app.storage.walks import Delivery, StoredWalk, Walks
from lodewave_app.walking.calibration import SignalCalibration, StepCalibration
from lodewave_app.walking.guide import Guide
from lodewave_app.walking.journal import Journal
from lodewave_app.walking.notices import NoticeBoard, phone_troubles, walk_troubles
from lodewave_app.walking.walk import LONGEST_ABSENCE_S, Walk
from lodewave_core import InputError, MotionSample, Period, WalkInfo
from lodewave_core.periods import SILENCE_S
from lodewave_core.samples import Sample

_RETRY_SAVING_S = 3.0
_LAST_UPLOAD_S = 1.5
_ENDED_BY_ABSENCE = "Your last walk was interrupted, so it has been closed. It is in History."


class Controller:
    """Call `open`, then `tick` many times a second, all from one thread.

    `walk` stays after it has finished. `news` holds sentences to be shown once.
    """

    def __init__(
        self,
        host: Host,
        data_dir: Path,
        clock: Callable[[], float] = time.monotonic,
        unix_clock: Callable[[], float] = time.time,
    ) -> None:
        self.host, self.source = host, host.sensors()
        self.origin = origin_of(self.source)
        self.news: list[str] = []
        self.database = Database(data_dir / "outbox.sqlite")
        self.walks, self.outbox = Walks(self.database), Outbox(self.database)
        self.servers = Servers(self.database)
        self.sender = Sender(self.outbox, self.servers, host, clock)
        self.notices = NoticeBoard()
        self.walk: Walk | None = None
        self.guide: Guide | None = None
        self._calibration: SignalCalibration | StepCalibration | None = None
        self._settings_file, self._recordings = data_dir / "settings.json", data_dir / "recordings"
        self._journal = Journal(self.walks, self._recordings)
        self._clock, self._unix_clock = clock, unix_clock
        self._paused = False
        self._moved_at_s = self._saved_at_s = clock()
        self._delivery: Delivery | None = None
        self._changes_seen = -1
        self.preferences = self._load_preferences()
        if self.database.set_aside:
            self.news.append("The stored walks were damaged and have been set aside. Please pair again.")

    @property
    def walking(self) -> bool:
        return self.walk is not None and not self.walk.finished

    @property
    def expects_answers(self) -> bool:
        server = self.servers.current
        reachable = self.walk is not None and not self.sender.trouble_with(self.walk.id)
        wanted = self.preferences.upload != "nothing" and self._delivery != "deleted"
        return server is not None and not server.refused and reachable and wanted

    def open(self) -> None:
        """Take up the walk that was cut off, if any. A replay starts by itself."""
        if walk := self._journal.recover(self.origin, self._unix_clock()):
            self._follow(walk)
            stored = self.walks.get(walk.id, None)
            if stored and stored.estimate:
                walk.take_estimate(stored.estimate)
            if self.origin.kind == "phone":
                walk.pause()
        elif self.origin.kind == "replayed":
            self.start_walk()

    def start_walk(self) -> None:
        origin, preferences = self.origin, self.preferences
        walk = Walk.begin(
            WalkInfo(self._unix_clock(), origin.label, origin.simulated, preferences.walk), origin
        )
        self._journal.recording_trouble = None
        if preferences.keep_recordings:
            self._journal.start_recording(walk)
        self._follow(walk)
        if not preferences.asked_for_location and not self.source.conditions().location_allowed:
            self.change_preferences(replace(preferences, asked_for_location=True))
            self.host.ask_for_location(lambda _allowed: None)

    def finish_walk(self) -> None:
        if self.walk and self.walking:
            self._stop_sensors()
            self._end(self.walk)

    def calibrate(self, calibration: SignalCalibration | StepCalibration | None) -> None:
        """Feed the sensors to a calibration, or with None stop doing so. Not for use during a walk."""
        if calibration:
            self._start_sensors(0)
        elif self._calibration:
            self._stop_sensors()
        self._calibration = calibration

    def tick(self) -> None:
        if self._paused:
            return
        periods = self._take(self.source.drain()) if self.walking or self._calibration else []
        if self.source.exhausted:
            self.finish_walk()
        if self._journal.trouble and self._clock() - self._saved_at_s >= _RETRY_SAVING_S:
            self._saved_at_s = self._clock()
            self._journal.retry()
            self.sender.wake()
        if self.walk and self.guide:
            self._hear_from_server(self.walk)
            if self.guide.update(periods, self.expects_answers):
                self.host.buzz()
        self.notices.update(self._troubles(), self._clock())

    def pause(self) -> None:
        """Android may end a paused app without another word, so everything is stored now."""
        if self._paused:
            return
        self._paused = True
        if self.walking or self._calibration:
            self._stop_sensors()
        if self.walk and self.walking:
            # A recording waits, and so has no gap.
            if self.origin.kind != "replayed":
                self.walk.pause()
            self._save(self.walk)

    def resume(self) -> None:
        if not self._paused:
            return
        self._paused = False
        self.sender.retry_now()
        walk = self.walk
        if walk and self.walking and walk.state.samples and self.origin.kind != "replayed":
            absence_s = self._unix_clock() - walk.state.heard_unix_s
            if absence_s > LONGEST_ABSENCE_S:
                self._end(walk, _ENDED_BY_ABSENCE)
        if self.walking or self._calibration:
            self._start_sensors()

    def close(self) -> None:
        if self.origin.kind == "simulated":
            self.finish_walk()
        self.pause()
        self._journal.stop_recording()
        self.sender.stop(_LAST_UPLOAD_S)
        self.database.close()

    def change_preferences(self, preferences: Preferences) -> None:
        before, self.preferences = self.preferences, preferences
        try:
            if preferences.upload != before.upload:
                self._changes_seen = -1
                self._journal.follow_setting(preferences.upload)
                self.sender.wake()
            save_preferences(self._settings_file, preferences)
        except StorageError as error:
            self.news.append(f"The settings were not saved: {error}.")

    def history(self, limit: int) -> list[StoredWalk]:
        return self.walks.latest(self.servers.current.device_id if self.servers.current else None, limit)

    def recording_of(self, walk: StoredWalk) -> Path | None:
        file = recording_path(self._recordings, walk.id, walk.info)
        return file if file.exists() else None

    def delete(self, walk: StoredWalk) -> None:
        """From this phone only. The recording goes first, since deleting rows takes room on a full disk."""
        try:
            recording_path(self._recordings, walk.id, walk.info).unlink(missing_ok=True)
        except OSError as error:
            raise StorageError.caused_by(error) from error
        self.walks.delete(walk.id)
        if self.walk and self.walk.id == walk.id:
            self.walk = self.guide = None

    def _load_preferences(self) -> Preferences:
        try:
            return load_preferences(self._settings_file)
        except StorageError:
            self.news.append(
                "The settings were damaged and have been reset. Uploads are off until you choose."
            )
            # What was lost may have been a wish to upload nothing.
            return Preferences(upload="nothing")

    def _follow(self, walk: Walk) -> None:
        self.walk, self.guide, self._calibration = walk, Guide(walk), None
        self.sender.live_walk_id, self._changes_seen = walk.id, -1
        self._start_sensors(walk.state.samples)

    def _start_sensors(self, replay_from: int | None = None) -> None:
        if isinstance(self.source, ReplaySource) and replay_from is not None:
            self.source.seek(replay_from)
        self._moved_at_s = self._clock()
        self.source.start()

    def _stop_sensors(self) -> None:
        self.source.stop()
        self._take(self.source.drain())

    def _take(self, samples: list[Sample]) -> list[Period]:
        if any(isinstance(sample, MotionSample) and sample.sensor == "accel" for sample in samples):
            self._moved_at_s = self._clock()
        if self._calibration and self._calibration.add(samples):
            self.host.buzz()
        walk = self.walk
        if not (samples and walk and self.walking):
            return []
        if not walk.can_continue_with(samples[0], self._unix_clock()):
            self._end(walk, _ENDED_BY_ABSENCE)
            return []
        self._journal.record(samples)
        try:
            periods = walk.add(samples, self._unix_clock())
        except InputError as error:
            self._end(walk, f"The walk had to end: {error}.")
            return []
        if periods:
            self._save(walk)
        return periods

    def _end(self, walk: Walk, news: str | None = None) -> None:
        if walk.finished:
            return
        self.source.stop()
        self.source.drain()
        walk.finish()
        self._journal.stop_recording()
        self._save(walk)
        if news:
            self.news.append(news)

    def _save(self, walk: Walk) -> None:
        self._saved_at_s = self._clock()
        self._journal.save(walk, self.preferences.upload)
        self.sender.wake()

    def _hear_from_server(self, walk: Walk) -> None:
        if self._changes_seen == self.sender.changes:
            return
        self._changes_seen, answer, server = self.sender.changes, self.sender.answer, self.servers.current
        if answer and answer[0] == walk.id:
            walk.take_estimate(answer[1])
        with suppress(StorageError):
            stored = self.walks.get(walk.id, server.device_id if server else None)
            self._delivery = stored.delivery if stored else None

    def _troubles(self) -> dict[str, bool]:
        conditions, server, walk = self.source.conditions(), self.servers.current, self.walk
        sensing = self.walking or self._calibration is not None
        troubles = phone_troubles(conditions) | {
            "storage": self._journal.trouble is not None,
            "silent": sensing
            and conditions.has_accelerometer
            and self._clock() - self._moved_at_s > SILENCE_S,
            "pair_again": server is not None and server.refused,
        }
        troubles["location_refused"] &= self.preferences.asked_for_location
        if walk is None:
            return troubles
        offline = self.sender.trouble_with(walk.id) is not None and self._delivery != "kept"
        troubles |= {
            "offline_no_internet" if troubles["no_internet"] else "offline": offline,
            "no_internet": troubles["no_internet"] and not offline,
            "deleted": self._delivery == "deleted",
            "rejected": self._delivery == "rejected",
        }
        if walk.finished:
            return troubles
        kept = self.preferences.upload == "nothing"
        recording = self._journal.recording_trouble is not None
        troubles |= {"kept": kept, "unpaired": server is None and not kept, "recording": recording}
        return troubles | walk_troubles(walk, conditions, self.preferences.calibrated_on)
