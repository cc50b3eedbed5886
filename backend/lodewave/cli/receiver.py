"""`lodewave receiver`: feed a server from a card."""

import hashlib
import signal
import time
from contextlib import closing
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from platformdirs import user_state_path

from lodewave.cli.output import print_json, print_text
from lodewave_core import Client, InputError
from lodewave_core.client import DEFAULT_PORT, server_url
from lodewave_core.errors import require_between

if TYPE_CHECKING:
    from lodewave.receiver.sources import Source

_TIMEOUT_S = 15.0


class Send(Enum):
    measurements = "measurements"
    csi = "csi"


def receiver(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE", help="A growing capture file, - for standard input, or udp:PORT for Nexmon."
        ),
    ],
    url: Annotated[
        str, typer.Option("--url", "--server", envvar="LODEWAVE_URL", help="The server.")
    ] = f"http://127.0.0.1:{DEFAULT_PORT}",
    token: Annotated[
        str | None, typer.Option(envvar="LODEWAVE_RECEIVER_TOKEN", help="This receiver's own token.")
    ] = None,
    token_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Holds the token, which other users then cannot see.")
    ] = None,
    sender: Annotated[
        str | None,
        typer.Option("--as", metavar="SENDER", help="Whose the packets are, if the card names nobody."),
    ] = None,
    send: Annotated[Send, typer.Option(help="With csi, the server does the measuring.")] = Send.measurements,
    window: Annotated[
        float | None,
        typer.Option(metavar="S", help="Seconds of packets measured at once.", show_default="1; ranges 0.2"),
    ] = None,
    stream: Annotated[int, typer.Option(min=0, max=7, help="The transmit stream.")] = 0,
    replay: Annotated[bool, typer.Option("--replay", help="Play a finished file at its own pace.")] = False,
    replay_at: Annotated[
        float | None,
        typer.Option(metavar="UNIX_S", help="Replay with the first packet at this time, past or future."),
    ] = None,
    fast: Annotated[bool, typer.Option("--fast", help="Replay at once, as if it had just ended.")] = False,
    buffer: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            envvar="LODEWAVE_BUFFER",
            help="Where reports wait for the server.",
            show_default="in your user state folder",
        ),
    ] = None,
    buffer_mb: Annotated[float, typer.Option(metavar="MB", help="Past this the oldest are dropped.")] = 500,
    as_json: Annotated[bool, typer.Option("--json", help="Print the final counts as JSON.")] = False,
) -> None:
    """Run beside a card, and feed its measurements to a server."""
    from lodewave.receiver.buffer import Buffer
    from lodewave.receiver.reporter import Choices
    from lodewave.receiver.running import Run
    from lodewave.receiver.tally import described
    from lodewave.reporting.windows import clean_sender

    require_between("--buffer-mb", buffer_mb, 0.01, 1e6)
    if window is not None:
        require_between("--window", window, 0.05, 30)
    client = Client(server_url(url), _token(token, token_file), _TIMEOUT_S)
    choices = Choices(None if sender is None else clean_sender(sender), send is Send.csi, window)
    packets = _source(source, stream, replay, replay_at, fast)
    with closing(
        Buffer(buffer.expanduser() if buffer else _own_folder(client), int(buffer_mb * 1e6))
    ) as kept:
        run = Run(packets, client, kept, choices, _say)
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, lambda *_: run.stopping.set())
        run.run()
        summary = run.tally.summary(kept.reports)
    if as_json:
        print_json(summary)
    else:
        print_text(described(summary))
    if not run.stopping.is_set():
        if summary["dropped_reports"]:
            raise InputError(f"{packets.name}: some reports did not reach the server's store")
        if not summary["measurements"] and not summary["rate_frames"]:
            why = run.tally.fault[1] if run.tally.fault else "It held no packets."
            raise InputError(f"{packets.name} gave no measurement. {why}")


def _source(text: str, stream: int, replay: bool, replay_at: float | None, fast: bool) -> "Source":
    from lodewave.receiver.replay import Replay
    from lodewave.receiver.sources import live_source

    if not (replay or fast or replay_at is not None):
        return live_source(text, stream)
    if not Path(text).is_file():
        raise InputError(f"{text}: there is no such file to replay")
    if replay_at is not None:
        if fast:
            raise InputError("give --fast or --replay-at; a --replay-at in the past is played at once too")
        if not 1e9 < replay_at < time.time() + 86_400:
            raise InputError(
                "--replay-at must be Unix seconds, as `date +%s` prints, and at most a day ahead"
            )
    return Replay(Path(text), stream, replay_at, fast)


def _token(given: str | None, file: Path | None) -> str:
    if file is not None:
        with file.expanduser().open("rb") as stream:
            raw = stream.read(1000)
        given = raw.decode(
            "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace"
        )
    if not (token := (given or "").strip()):
        raise InputError(
            f"{file}: is empty"
            if file
            else "a receiver needs its own token: give --token, --token-file or LODEWAVE_RECEIVER_TOKEN"
        )
    return token


def _own_folder(client: Client) -> Path:
    name = hashlib.sha256((client.token or "").encode(errors="replace")).hexdigest()[:16]
    return user_state_path("lodewave", appauthor=False) / "receivers" / name


def _say(text: str) -> None:
    print_text(f"{time.strftime('%H:%M:%S')} {text}", stderr=True)
