"""`lodewave serve`."""

import contextlib
import os
import socket
from pathlib import Path
from typing import Annotated

import typer

from lodewave.cli.connection import DataDirOption, admin_token_file, data_folder, is_loopback
from lodewave.cli.output import print_text
from lodewave.cli.server_options import (
    JOBS,
    BrokerUrlOption,
    DatabaseUrlOption,
    FilesUrlOption,
    JobMemoryOption,
    JobMinutesOption,
    warn_at_start,
)
from lodewave_core import InputError
from lodewave_core.client import DEFAULT_PORT, server_url

_TLS = "Proxies and TLS"
_EVERYWHERE = ("0.0.0.0", "::")


def serve(
    host: Annotated[
        str, typer.Option(envvar="LODEWAVE_HOST", help="Address to listen on. Phones need 0.0.0.0.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = DEFAULT_PORT,
    data_dir: DataDirOption = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Add a simulated site that runs live, and simulated walks.")
    ] = False,
    database_url: DatabaseUrlOption = None,
    public_url: Annotated[
        str | None,
        typer.Option(
            envvar="LODEWAVE_PUBLIC_URL",
            metavar="URL",
            help="The address for pairing links, when behind a proxy.",
        ),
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
    keep_days: Annotated[
        float | None,
        typer.Option(
            envvar="LODEWAVE_KEEP_DAYS",
            metavar="DAYS",
            help="Delete walks, measurements, positions, files and jobs once they are this old.",
            show_default="keep everything",
        ),
    ] = None,
    files_url: FilesUrlOption = None,
    workers: Annotated[
        int | None,
        typer.Option(
            envvar="LODEWAVE_WORKERS",
            min=0,
            max=256,
            help="How many jobs run at once. 0 leaves them to another server.",
            show_default="one for each core, up to 4",
            rich_help_panel=JOBS,
        ),
    ] = None,
    job_memory: JobMemoryOption = 4.0,
    job_minutes: JobMinutesOption = 60.0,
    processes: Annotated[
        int, typer.Option(envvar="LODEWAVE_PROCESSES", min=1, max=256, help="How many answer requests.")
    ] = 1,
    broker_url: BrokerUrlOption = None,
    trusted_proxy: Annotated[
        list[str] | None,
        typer.Option(
            envvar="LODEWAVE_TRUSTED_PROXY",
            metavar="ADDRESS",
            help="A proxy, or a network of them, that may say who its clients are.",
            rich_help_panel=_TLS,
        ),
    ] = None,
    tls_cert: Annotated[
        Path | None,
        typer.Option(
            envvar="LODEWAVE_TLS_CERT",
            metavar="FILE",
            help="Speak HTTPS with this PEM certificate chain.",
            rich_help_panel=_TLS,
        ),
    ] = None,
    tls_key: Annotated[
        Path | None,
        typer.Option(
            envvar="LODEWAVE_TLS_KEY",
            metavar="FILE",
            help="Its key, if not in that file.",
            rich_help_panel=_TLS,
        ),
    ] = None,
) -> None:
    """Run the server: it stores walks and answers each upload with a bearing."""
    from sqlalchemy import URL

    from lodewave.api.processes import run_several
    from lodewave.api.proxies import parse_proxies
    from lodewave.api.serving import Serving, Tls
    from lodewave.services.access import ensure_admin_token
    from lodewave.services.access.signing_in import first_run_code
    from lodewave.services.cluster.broker import parse_redis
    from lodewave.services.cluster.joining import joined, require_postgresql
    from lodewave.services.demo.walks import add_demo_walks
    from lodewave.services.jobs.pool import PoolSettings
    from lodewave.services.mqtt import parse_broker
    from lodewave.services.retention import require_keep_days
    from lodewave.store.database import Database
    from lodewave.store.files import FileStore

    require_keep_days(keep_days)
    pool, proxies = PoolSettings(workers, job_memory, job_minutes), parse_proxies(trusted_proxy or ())
    mqtt_broker, broker = (
        parse_broker(mqtt) if mqtt else None,
        parse_redis(broker_url) if broker_url else None,
    )
    if broker:
        require_postgresql(database_url)
        if workers:
            raise InputError(
                "with a broker the server runs no jobs: drop --workers, and run `lodewave worker`"
            )
    if tls_key and not tls_cert:
        raise InputError("--tls-key needs --tls-cert")
    tls, scheme = (Tls(tls_cert, tls_key), "https") if tls_cert else (None, "http")
    listener = _listen(host, port)
    port = listener.getsockname()[1]
    phone_urls = [server_url(public_url)] if public_url else _network_urls(scheme, host, port)
    folder, token_file = data_folder(data_dir), admin_token_file(data_dir)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    store = FileStore(files_url or folder / "files")
    database = Database(database_url or URL.create("sqlite", database=str(folder / "lodewave.db")))
    with (
        listener,
        contextlib.closing(database),
        contextlib.suppress(KeyboardInterrupt),
        contextlib.ExitStack() as member,
    ):
        warn_at_start(member.enter_context(joined(database, store, broker)) if broker else [])
        ensure_admin_token(database, token_file, renew=new_admin_token)
        if demo:
            add_demo_walks(database)  # Before several processes race to.
        app_options = {"demo": demo, "phone_urls": phone_urls, "files_url": store.url, "processes": processes}
        serving = Serving(database.engine.url, pool, app_options, mqtt, broker, proxies, tls, keep_days)
        url = _url(scheme, "127.0.0.1" if host in _EVERYWHERE else host, port)
        facts = {
            "data": database if database_url else folder,
            "admin token": token_file if token_file.exists() else "not in this folder; see --new-admin-token",
            "phones": ", ".join(phone_urls) or "cannot reach it; for them, add --host 0.0.0.0",
            "processes": processes > 1 and processes,
            "files": files_url and store,
            "broker": broker and f"{broker}; jobs and fusion wait for `lodewave worker`",
            "keeps": keep_days and f"the last {keep_days:g} days, and deletes what is older",
            "MQTT": mqtt_broker,
        }
        welcome = _welcome(phone_urls[0] if public_url else url, first_run_code(database), folder)
        lines = "".join(f"  {name:<13}{fact}\n" for name, fact in facts.items() if fact)
        print_text(f"Lodewave is at {url}\n{lines}{welcome}Press Ctrl+C to stop.")
        if processes > 1:
            run_several(serving.answer, listener, processes)
        else:
            serving.answer_with(database, listener)


def _welcome(url: str, code: str | None, folder: Path) -> str:
    """The link makes an administrator, so it stays out of a service's log."""
    file = folder / "welcome-link"
    file.unlink(missing_ok=True)
    if code is None:
        return ""
    if not os.environ.get("LODEWAVE_SERVICE"):
        return f"To set a password and sign in, open\n  {url}/welcome#{code}\n"
    file.touch(0o600)
    file.write_text(f"{url}/welcome#{code}\n", encoding="ascii")
    return f"To set a password and sign in, open the link in {file}\n"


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


def _network_urls(scheme: str, host: str, port: int) -> list[str]:
    import ifaddr

    hosts = [host]
    if host in _EVERYWHERE:
        hosts = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str)]
    # Home and office WiFi is mostly 192.168; 172 is mostly containers' bridges.
    hosts.sort(
        key=lambda address: (not address.startswith("192.168."), address.startswith(("172.", "169.254.")))
    )
    return [_url(scheme, address, port) for address in hosts if not is_loopback(address)]


def _url(scheme: str, host: str, port: int) -> str:
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"
