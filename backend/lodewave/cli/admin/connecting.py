"""The options by which every admin command reaches its server."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from lodewave.cli.connection import DataDirOption, TokenOption, connect
from lodewave_core.client import DEFAULT_PORT

_UrlOption = Annotated[str, typer.Option(envvar="LODEWAVE_URL", help="The server.")]
_OPTIONS = [
    inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=option)
    for name, option, default in (
        ("url", _UrlOption, f"http://127.0.0.1:{DEFAULT_PORT}"),
        ("token", TokenOption, None),
        ("data_dir", DataDirOption, None),
    )
]


def connected(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees `--url`, `--token` and `--data-dir` in place of its first parameter, a `Client`."""

    @functools.wraps(command)
    def run(*, url: str, token: str | None, data_dir: Path | None, **given: Any) -> None:
        command(connect(url, token, data_dir), **given)

    _, *own = inspect.signature(command).parameters.values()
    vars(run)["__signature__"] = inspect.Signature([*own, *_OPTIONS])
    run.__annotations__ = {one.name: one.annotation for one in (*own, *_OPTIONS)}
    return run
