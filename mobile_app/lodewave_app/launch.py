"""The `lodewave-app` command. Kivy is imported only once the arguments have proved good."""

import argparse
import importlib.util
import logging
import os
import re
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from lodewave_app.controller import Controller
from lodewave_app.desktop import DesktopHost
from lodewave_app.sensors.replay import ReplaySource
from lodewave_app.sensors.simulated import SimulatedSource
from lodewave_app.sensors.source import SensorSource
from lodewave_app.storage.errors import StorageError
from lodewave_app.typed import Offer, typed_number, typed_offer
from lodewave_core import InputError, ServerError, __version__
from lodewave_core.tables import read_table
from lodewave_core.text import TextFile

_SMALLEST_PX, _LARGEST_PX = 320, 4096


def main(arguments: Sequence[str] | None = None) -> None:
    if "ANDROID_ARGUMENT" in os.environ:
        _run_on_android()
        return
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.pair and len(options.pair) > 2:
        parser.error("--pair takes a link, or an address and a code")
    if options.exit_when_done and not options.replay:
        parser.error("--exit-when-done needs --replay")
    try:
        _run_on_desktop(options)
    except (InputError, ServerError, StorageError) as error:
        parser.exit(1, f"error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lodewave-app", description="The Lodewave phone app, in a window: pair, walk, follow the arrow."
    )
    source = parser.add_mutually_exclusive_group().add_argument
    source("--simulate", action="store_true", help="steer a simulated walker with the keys (the default)")
    source("--replay", metavar="FILE", type=Path, help="play a recording; `lodewave convert` makes one")
    option = parser.add_argument
    option("--speed", metavar="TIMES", default="1", help="how much faster than life (default: 1)")
    option("--seed", type=int, default=0, help="of the simulation (default: 0)")
    option("--pair", nargs="+", metavar=("LINK|ADDRESS", "CODE"), help="pair with a server first")
    option("--data-dir", metavar="DIR", type=Path, help="where the app keeps its walks and settings")
    option("--size", metavar="WxH", type=_size, default=(400, 760), help="of the window (default: 400x760)")
    option("--exit-when-done", action="store_true", help="quit once the replay has ended and been uploaded")
    option("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,5})[xX×](\d{1,5})", text)
    if not found or not all(_SMALLEST_PX <= int(side) <= _LARGEST_PX for side in found.groups()):
        raise argparse.ArgumentTypeError(f"give {_SMALLEST_PX} to {_LARGEST_PX} pixels a side, as in 360x640")
    return int(found[1]), int(found[2])


def _run_on_android() -> None:
    os.environ["KIVY_NO_ARGS"] = "1"
    from lodewave_app.android.host import AndroidHost
    from lodewave_app.ui.app import LodewaveApp, RefusalApp

    try:
        # Beside the app's own folder, which an update replaces.
        controller = Controller(AndroidHost(), Path(os.environ["ANDROID_PRIVATE"]) / "lodewave")
    except StorageError as error:
        RefusalApp(str(error)).run()
    else:
        with closing(controller):
            LodewaveApp(controller).run()


def _run_on_desktop(options: argparse.Namespace) -> None:
    offer = typed_offer(*options.pair) if options.pair else None
    host = DesktopHost(_source(options))
    _require_window()
    data_dir = options.data_dir or _default_data_dir()
    with _sole_use_of(data_dir), closing(Controller(host, data_dir)) as controller:
        if offer:
            _pair(controller, offer)
        configure_kivy(options.size)
        from lodewave_app.ui.app import LodewaveApp

        LodewaveApp(controller, options.exit_when_done).run()


def _is_another_format(file: Path) -> bool:
    try:
        read_table(TextFile.at(file), "t_s")
    except InputError:
        return os.access(file, os.R_OK)
    return False


def _source(options: argparse.Namespace) -> SensorSource:
    speed = typed_number(options.speed, "--speed", 0.1, 1000, "times")
    if options.replay is None:
        return SimulatedSource(speed, options.seed)
    try:
        source = ReplaySource(options.replay, speed)
    except InputError as error:
        hint = "\nIf it is a logging app's export, `lodewave convert` makes a recording of it."
        raise InputError(f"{error}{hint if _is_another_format(options.replay) else ''}") from None
    for warning in source.warnings:
        print(f"warning: {options.replay}: {warning}", file=sys.stderr)
    return source


def _require_window() -> None:
    if importlib.util.find_spec("kivy") is None:
        raise InputError("the app needs Kivy; install the `app` extra: pip install -e '.[app]'")
    if sys.platform == "linux" and not any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"))):
        raise InputError("there is no display to open a window on; without one, run it under xvfb-run")


def _default_data_dir() -> Path:
    usual = {"darwin": "Library/Application Support", "win32": "AppData/Local"}.get(
        sys.platform, ".local/share"
    )
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / usual) / "lodewave-app"


@contextmanager
def _sole_use_of(data_dir: Path) -> Iterator[None]:
    """A second window would close the first one's walk. SQLite's lock is portable, and ends with a kill."""
    try:
        data_dir.mkdir(parents=True, exist_ok=True)
        lock = sqlite3.connect(data_dir / "lock", timeout=0.5)
        lock.execute("BEGIN EXCLUSIVE")
    except (OSError, sqlite3.Error) as error:
        busy = getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_BUSY
        cause = "another window is using it" if busy else getattr(error, "strerror", None) or error
        raise StorageError(f"cannot use {data_dir}: {cause}; choose another --data-dir") from error
    with closing(lock):
        yield


def _pair(controller: Controller, offer: Offer) -> None:
    earlier = controller.servers.current
    try:
        controller.servers.pair(offer, controller.host)
    except ServerError as error:
        # A command that is run again has a spent code, and needs none.
        if earlier is None or earlier.url != offer.url or earlier.refused:
            raise
        print(f"warning: keeping the earlier pairing: {error}", file=sys.stderr)


def configure_kivy(size: tuple[int, int]) -> None:
    """For a desktop: a quiet Kivy that leaves nothing in the home directory. Call before importing `ui`."""
    os.environ.update(KIVY_NO_ARGS="1", KIVY_NO_CONFIG="1", KIVY_NO_FILELOG="1")
    os.environ.setdefault("KIVY_LOG_MODE", "PYTHON")
    errors_only = logging.StreamHandler()
    errors_only.setLevel(logging.ERROR)
    errors_only.addFilter(lambda record: not record.getMessage().startswith("Cutbuffer"))
    logging.getLogger().addHandler(errors_only)
    from kivy.config import Config

    Config.setall("graphics", {"width": size[0], "height": size[1], "maxfps": 30})
    Config.setall("graphics", {"minimum_width": _SMALLEST_PX, "minimum_height": _SMALLEST_PX})
    for provider in Config.options("input"):
        Config.remove_option("input", provider)
    Config.set("input", "mouse", "mouse,disable_multitouch")


if __name__ == "__main__":
    main()
