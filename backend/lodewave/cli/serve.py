"""`lodewave serve`."""

import contextlib
import socket
from typing import Annotated

import typer

from lodewave.cli.connection import DataDirOption, admin_token_file, data_folder, is_loopback
from lodewave.cli.output import print_text
from lodewave_core import InputError
from lodewave_core.client import DEFAULT_PORT, server_url

_JOBS = "Analyses as jobs"
_EVERYWHERE = ("0.0.0.0", "::")


def serve(
    host: Annotated[str, typer.Option(help="Address to listen on. Phones need 0.0.0.0.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = DEFAULT_PORT,
    data_dir: DataDirOption = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Add a simulated site that runs live, and simulated walks.")
    ] = False,
    database_url: Annotated[
        str | None,
        typer.Option(
            envvar="LODEWAVE_DATABASE_URL",
            metavar="URL",
            help="postgresql://user:password@host/name",
            show_default="SQLite in --data-dir",
        ),
    ] = None,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="The address for pairing links, when behind a proxy.")
    ] = None,
    mqtt: Annotated[
        str | None,
        typer.Option(
            envvar="LODEWAVE_MQTT_URL",
            metavar="URL",
            help="Publish to mqtt://user:password@host, with Home Assistant's discovery.",
        ),
    ] = None,
    new_admin_token: Annotated[
        bool, typer.Option("--new-admin-token", help="Revoke the admin token and make another.")
    ] = False,
    files_url: Annotated[
        str | None,
        typer.Option(
            envvar="LODEWAVE_FILES_URL",
            metavar="URL",
            help="A folder or an fsspec URL, for uploaded files and results.",
            show_default="files in --data-dir",
            rich_help_panel=_JOBS,
        ),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            envvar="LODEWAVE_WORKERS",
            min=0,
            max=256,
            help="How many jobs run at once. 0 leaves them to another server.",
            show_default="one for each core, up to 4",
            rich_help_panel=_JOBS,
        ),
    ] = None,
    job_memory: Annotated[
        float, typer.Option(metavar="GIB", help="What each may use.", rich_help_panel=_JOBS)
    ] = 4.0,
    job_minutes: Annotated[float, typer.Option(help="How long each may run.", rich_help_panel=_JOBS)] = 60.0,
) -> None:
    """Run the server: it stores walks and answers each upload with a bearing."""
    import uvicorn
    from sqlalchemy import URL

    from lodewave.api.app import create_app
    from lodewave.api.events import end_streams_when
    from lodewave.services.access import ensure_admin_token
    from lodewave.services.jobs.pool import PoolSettings
    from lodewave.services.mqtt import parse_broker, publishing
    from lodewave.services.signing_in import first_run_code
    from lodewave.store.database import Database

    pool = PoolSettings(workers, job_memory, job_minutes)
    broker = parse_broker(mqtt) if mqtt else None
    listener = _listen(host, port)
    port = listener.getsockname()[1]
    phone_urls = [server_url(public_url)] if public_url else _network_urls(host, port)
    folder, token_file = data_folder(data_dir), admin_token_file(data_dir)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    database = Database(database_url or URL.create("sqlite", database=str(folder / "lodewave.db")))
    with listener, contextlib.closing(database), contextlib.suppress(KeyboardInterrupt):
        ensure_admin_token(database, token_file, renew=new_admin_token)
        app = create_app(
            database,
            demo=demo,
            phone_urls=phone_urls,
            files_url=files_url or str(folder / "files"),
            pool=pool,
        )
        url, code = _url("127.0.0.1" if host in _EVERYWHERE else host, port), first_run_code(database)
        welcome = f"To set a password and sign in, open\n  {url}/welcome#{code}\n" if code else ""
        if broker:
            app.state.duties.append(lambda server: publishing(server.database, broker))
        print_text(
            f"Lodewave is at {url}\n"
            f"  data         {database.engine.url if database_url else folder}\n"
            f"  admin token  {token_file if token_file.exists() else 'lost; see --new-admin-token'}\n"
            f"  phones       {', '.join(phone_urls) or 'cannot reach it; for them, add --host 0.0.0.0'}\n"
            + (f"  MQTT         {broker}\n" if broker else "")
            + f"{welcome}Press Ctrl+C to stop."
        )
        # An access log would hold pairing codes, and a line for every phone every three seconds.
        config = uvicorn.Config(app, log_level="warning", access_log=False, timeout_graceful_shutdown=10)
        running = uvicorn.Server(config)
        end_streams_when(app, lambda: running.should_exit)
        running.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError(
            f"cannot listen on {host} port {port}: {cause}; try another --port or --host"
        ) from error
    # Accepted connections inherit it. Without it a reply's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _network_urls(host: str, port: int) -> list[str]:
    import ifaddr

    hosts = [host]
    if host in _EVERYWHERE:
        hosts = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str)]
    # Home and office WiFi is mostly 192.168; 172 is mostly containers' bridges.
    hosts.sort(
        key=lambda address: (not address.startswith("192.168."), address.startswith(("172.", "169.254.")))
    )
    return [_url(address, port) for address in hosts if not is_loopback(address)]


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
