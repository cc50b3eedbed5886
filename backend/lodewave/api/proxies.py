"""Whose word to take for a client's address and scheme."""

import ipaddress
import logging
from collections.abc import Iterable, Sequence
from typing import Any

from starlette.types import Receive, Scope, Send
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from lodewave_core.errors import InputError

_log = logging.getLogger(__name__)


def parse_proxies(given: Iterable[str]) -> tuple[str, ...]:
    networks = []
    for text in (one for several in given for one in several.replace(",", " ").split()):
        try:
            network = ipaddress.ip_network(text, strict=False)
        except ValueError:
            raise InputError(
                f"--trusted-proxy {text!r} should be an address or a network, like 127.0.0.1 or 10.0.5.0/28"
            ) from None
        if network.prefixlen == 0:
            raise InputError(
                f"--trusted-proxy {text} would let anyone claim any address; name the proxy's own"
            )
        networks.append(str(network))
    return tuple(networks)


class BehindProxies:
    """With none named, nobody may claim an address, since sign-in limits rest on it.

    This machine may then still claim a scheme, which changes only the claimant's own reply.
    """

    def __init__(self, app: Any, proxies: Sequence[str]) -> None:
        self._app: Any = ProxyHeadersMiddleware(app, list(proxies) or ["127.0.0.1", "::1"])
        self._named, self._warned = bool(proxies), False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not self._named and any(name == b"x-forwarded-for" for name, _ in scope.get("headers", ())):
            scope["headers"] = [header for header in scope["headers"] if header[0] != b"x-forwarded-for"]
            if not self._warned and scope.get("client"):
                self._warned = True
                _log.warning(
                    "X-Forwarded-For from %s is ignored. If it is your proxy, name it with --trusted-proxy, "
                    "or all its clients share one limit on sign-ins",
                    scope["client"][0],
                )
        await self._app(scope, receive, send)
