"""This phone's walks, and how far each has been uploaded."""

import time
from functools import partial
from pathlib import Path

from lodewave_app.storage.errors import StorageError
from lodewave_app.storage.preferences import Upload
from lodewave_app.storage.walks import StoredWalk
from lodewave_app.ui import theme
from lodewave_app.ui.shell import ScrollingPage, Shell
from lodewave_app.ui.widgets import Card, OneLine, Pill, Row, Text, hold_only
from lodewave_app.wording import counted, describe_delivery, describe_result, duration, sentence

_AT_A_TIME = 20
_RELOAD_EVERY_S = 1.0


class HistoryPage(ScrollingPage):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "History")
        self._limit = _AT_A_TIME
        self._reload_at_s = 0.0
        self._cards: dict[tuple[StoredWalk, str], Card] = {}
        self._empty = Text("No walks yet. Each walk you take is listed here.", 16, theme.MUTED)
        self._older = Pill("Show older walks", self._show_older)

    def refresh(self) -> None:
        if time.monotonic() < self._reload_at_s:
            return
        self._reload_at_s = time.monotonic() + _RELOAD_EVERY_S
        try:
            walks = self.controller.history(self._limit + 1)
        except StorageError as error:
            hold_only(self.body, Text(sentence(error), 16, theme.WARNING))
            return
        entries = [(walk, self._delivery_of(walk)) for walk in walks[: self._limit]]
        self._cards = {entry: self._cards.get(entry) or self._card(*entry) for entry in entries}
        last = self._older if len(walks) > self._limit else None if walks else self._empty
        hold_only(self.body, *self._cards.values(), last)

    def _delivery_of(self, walk: StoredWalk) -> str:
        server = self.controller.servers.current
        can_send = server is not None and not server.refused
        return describe_delivery(walk, can_send, self.controller.sender.trouble_with(walk.id))

    def _card(self, walk: StoredWalk, delivery: str) -> Card:
        started = time.strftime("%d %b %Y, %H:%M", time.localtime(walk.info.started_unix_s)).lstrip("0")
        result = describe_result(walk)
        ink = {"uploaded": theme.ACCENT, "rejected": theme.DANGER, "waiting": theme.WARNING}
        buttons = self._buttons(walk)
        return Card(
            OneLine(started if walk.finished else "Now", 18, bold=True),
            OneLine(walk.info.label, 14, theme.MUTED) if walk.info.label else None,
            Text(
                f"{counted(walk.steps, 'step')}, {walk.distance_m:.0f} m in {duration(walk.duration_s)}", 15
            ),
            Text(result, 15) if result else None,
            Text(delivery, 15, ink.get(walk.delivery, theme.MUTED)),
            Row(*buttons) if buttons else None,
            gap_dp=6,
        )

    def _buttons(self, walk: StoredWalk) -> list[Pill]:
        buttons = []
        if walk.delivery == "kept" and walk.finished:
            buttons.append(Pill("Send", partial(self._confirm_send, walk)))
        elif walk.delivery == "rejected" or (
            walk.delivery == "waiting" and self.controller.sender.trouble_with(walk.id)
        ):
            buttons.append(Pill("Retry", partial(self._retry, walk)))
        if walk.finished:
            if file := self.controller.recording_of(walk):
                buttons.append(Pill("Share", partial(self._confirm_share, file)))
            buttons.append(Pill("Delete", partial(self._confirm_delete, walk), "danger"))
        return buttons

    def _show_older(self) -> None:
        self._limit += _AT_A_TIME
        self._reload_at_s = 0.0

    def _retry(self, walk: StoredWalk) -> None:
        self.controller.outbox.retry_rejected(walk.id)
        self.controller.sender.retry_now()

    def _confirm_send(self, walk: StoredWalk) -> None:
        server = self.controller.servers.current
        self.shell.ask(
            "Send this walk?",
            f"It goes to {server.url}" if server else "It goes as soon as you pair with a server.",
            ("Send everything", partial(self._send, walk, "everything"), "primary"),
            ("Send without the address", partial(self._send, walk, "no_address"), "plain"),
        )

    def _send(self, walk: StoredWalk, upload: Upload) -> None:
        self.controller.walks.set_upload(walk.id, upload)
        self.controller.sender.retry_now()
        self._reload_at_s = 0.0

    def _confirm_share(self, file: Path) -> None:
        shell, work = self.shell, partial(self.controller.host.share, file)
        share = partial(shell.in_background, work, partial(shell.tell, ""), partial(shell.tell, "Not shared"))
        text = "It holds every sensor reading of the walk, and the access point's address."
        shell.ask("Share the raw recording?", text, ("Share recording", share, "primary"))

    def _confirm_delete(self, walk: StoredWalk) -> None:
        text = "It is not all on a server, so it will be lost for good."
        if walk.delivery == "uploaded":
            text = "The server keeps its copy."
        if self.controller.recording_of(walk):
            text += " The raw recording is deleted too."
        self.shell.ask(
            "Delete from this phone?", text, ("Delete walk", partial(self._delete, walk), "danger")
        )

    def _delete(self, walk: StoredWalk) -> None:
        self.controller.delete(walk)
        self._reload_at_s = 0.0
