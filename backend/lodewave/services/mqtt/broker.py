"""A broker's URL. No message here repeats it, since it may hold a password."""

import re
import ssl
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, unquote, urlsplit

from lodewave_core.errors import InputError

_PORTS = {"mqtt": 1883, "mqtts": 8883}
_TOPIC = re.compile(r"[\w-]{1,64}(/[\w-]{1,64}){0,7}", re.ASCII)
_SHAPE = (
    "--mqtt should look like mqtt://user:password@host:1883/prefix, or mqtts:// for TLS; "
    "in a password, write / as %2F, ? as %3F, # as %23 and % as %25"
)


@dataclass(frozen=True)
class Broker:
    """`discovery` is Home Assistant's prefix, or None for no discovery."""

    host: str
    port: int
    tls: ssl.SSLContext | None
    username: str | None
    password: str | None = field(repr=False)
    prefix: str
    discovery: str | None

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{host}:{self.port}/{self.prefix}"


def parse_broker(url: str) -> Broker:
    try:
        parts = urlsplit(url.strip() if "://" in url else f"mqtt://{url.strip()}")
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise InputError(_SHAPE) from None
    if (
        parts.scheme not in _PORTS
        or not host
        or port == 0
        or parts.fragment
        or "@" in parts.path + parts.query
    ):
        raise InputError(_SHAPE)
    options = dict(parse_qsl(parts.query, keep_blank_values=True))
    prefix, discovery = parts.path.strip("/") or "lodewave", options.pop("discovery", "homeassistant")
    ca_file, tls = options.pop("ca_file", None), parts.scheme == "mqtts"
    if options or (ca_file and not tls):
        raise InputError(
            "--mqtt takes only the options ?discovery=PREFIX or off, and with mqtts:// ca_file=FILE"
        )
    if not (_TOPIC.fullmatch(prefix) and _TOPIC.fullmatch(discovery)):
        raise InputError("--mqtt: a topic prefix may hold only letters, digits, _, - and /")
    username, password = (unquote(text) if text else None for text in (parts.username, parts.password))
    if password and not username:
        raise InputError("--mqtt has a password but no user")
    chosen = None if discovery == "off" else discovery
    try:
        context = ssl.create_default_context(cafile=ca_file) if tls else None
    except (OSError, ValueError):
        raise InputError(f"--mqtt: ca_file {ca_file} is not a readable PEM certificate") from None
    return Broker(host, port or _PORTS[parts.scheme], context, username, password, prefix, chosen)
