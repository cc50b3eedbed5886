"""Pairing, by a typed address and code or by a link."""

from kivy.clock import Clock

from lodewave_app.storage.servers import Server
from lodewave_app.typed import Offer, typed_offer
from lodewave_app.ui import theme
from lodewave_app.ui.shell import ScrollingPage, Shell
from lodewave_app.ui.widgets import Column, Field, Pill, Text, hold_only
from lodewave_app.wording import sentence
from lodewave_core import InputError

_HELP = (
    "On the server, run “lodewave admin pair”. Scan its QR code with the phone's camera, "
    "or type its address and code here. Each code works once."
)
_UNREACHABLE_HELP = "Check the address, and that the phone and the server are on the same network."


def confirm_link(shell: Shell, link: str) -> None:
    """Any web page or app can send a link, so nothing is asked of its server until the user agrees."""

    def agreed() -> None:
        if not isinstance(shell.page, PairingPage):
            shell.show(PairingPage(shell))
        if isinstance(shell.page, PairingPage):
            shell.page.pair(offer)

    try:
        offer = typed_offer(link)
    except InputError as error:
        shell.tell("Cannot pair", sentence(error))
        return
    current = shell.controller.servers.current
    text = f"{offer.url}\n\nIt will receive your walks, including those still waiting on this phone."
    if current and current.url != offer.url:
        text += f" It replaces {current.url}."
    shell.ask("Pair with this server?", text, ("Yes, pair", agreed, "primary"))


class PairingPage(ScrollingPage):
    """The fields and the button come first, where the soft keyboard does not reach."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Pair with a server")
        current = self.controller.servers.current
        self._address = Field(current.url if current else "", "192.168.1.5:8000", self._address_entered)
        self._code = Field("", "ABCD-1234", self._submit)
        self._button = Pill("Pair", self._submit, "primary")
        self._form = (
            Column(Text("Address, or a pasted link", 14, theme.MUTED), self._address, gap_dp=4),
            Column(Text("Code", 14, theme.MUTED), self._code, gap_dp=4),
            self._button,
        )
        self._say("")

    def enter(self) -> None:
        # The touch that opened this page would take the focus away again as it ends.
        Clock.schedule_once(self._focus_first_empty)

    def pair(self, offer: Offer) -> None:
        if self._button.disabled:
            return
        self._address.text, self._code.text = offer.url, offer.code
        self._button.disabled, self._button.text = True, "Pairing…"
        self._say("")
        self.shell.put_keyboard_away()
        servers, host = self.controller.servers, self.controller.host
        self.shell.in_background(lambda: servers.pair(offer, host), self._paired, self._failed)

    def _focus_first_empty(self, _elapsed_s: float) -> None:
        if self.shell.page is self and not self._button.disabled:
            (self._code if self._address.text else self._address).focus = True

    def _address_entered(self) -> None:
        if "?" in self._address.text:
            self._submit()
        else:
            self._code.focus = True

    def _submit(self) -> None:
        try:
            offer = typed_offer(self._address.text, self._code.text)
        except InputError as error:
            self._say(sentence(error))
            return
        if "?" in self._address.text:
            confirm_link(self.shell, self._address.text)
        else:
            self.pair(offer)

    def _paired(self, server: Server) -> None:
        self.controller.sender.retry_now()
        if self.shell.page is self:
            self.shell.back()
        self.shell.tell("Paired", f"This phone is “{server.name}” on {server.url}")

    def _failed(self, cause: str) -> None:
        self._button.disabled, self._button.text = False, "Pair"
        message = f"{cause} {_UNREACHABLE_HELP}" if cause.startswith("Cannot reach") else cause
        if self.shell.page is self:
            self._say(message)
        else:
            self.shell.tell("Not paired", message)

    def _say(self, problem: str) -> None:
        words = Text(problem, 16, theme.WARNING) if problem else None
        hold_only(self.body, *self._form, words, Text(_HELP, 15, theme.MUTED))
