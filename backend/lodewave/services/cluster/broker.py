"""The broker's URL. No message here repeats it, since it may hold a password."""

import importlib.util
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlsplit

from lodewave_core.errors import InputError

TIMEOUT_S = 3.0

_SHAPE = (
    "--broker-url should look like redis://:password@host:6379/0, or rediss://...?ca_file=FILE for TLS; "
    "in a password, write / as %2F, ? as %3F, # as %23 and % as %25"
)


@dataclass(frozen=True)
class Redis:
    host: str
    port: int
    number: int
    username: str | None
    password: str | None = field(repr=False)
    tls: bool
    ca_file: str | None

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'rediss' if self.tls else 'redis'}://{host}:{self.port}/{self.number}"

    def trouble(self) -> str | None:
        """Why it is out of reach for now. What waiting cannot mend is refused."""
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        client = redis.Redis(
            *(self.host, self.port, self.number, self.password),
            username=self.username,
            ssl=self.tls,
            ssl_ca_certs=self.ca_file,
            socket_timeout=TIMEOUT_S,
            socket_connect_timeout=TIMEOUT_S,
            retry=Retry(NoBackoff(), 0),
        )
        try:
            with client:
                client.ping()
        except redis.AuthenticationError:
            raise InputError(f"the broker {self} refuses the user or password in --broker-url") from None
        except redis.RedisError as error:
            if isinstance(error, redis.ResponseError) or "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise InputError(f"cannot use the broker {self}: {error}") from None
            return str(error).rstrip(".")
        return None


def parse_redis(url: str) -> Redis:
    try:
        parts = urlsplit(url.strip())
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise InputError(_SHAPE) from None
    options, tls = dict(parse_qsl(parts.query, keep_blank_values=True)), parts.scheme == "rediss"
    ca_file = options.pop("ca_file", None) if tls else None
    numbered = re.fullmatch(r"/?|/[0-9]{1,4}", parts.path)
    if parts.scheme not in ("redis", "rediss") or not host or not numbered or options or parts.fragment:
        raise InputError(_SHAPE)
    if ca_file and not Path(ca_file).is_file():
        raise InputError("--broker-url: its ca_file is not a file")
    if not all(importlib.util.find_spec(name) for name in ("celery", "redis")):
        raise InputError('a broker needs the cluster extra: in Lodewave\'s folder, pip install ".[cluster]"')
    username, password = (unquote(text) if text else None for text in (parts.username, parts.password))
    return Redis(host, port or 6379, int(parts.path[1:] or 0), username, password, tls, ca_file)
