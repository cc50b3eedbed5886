"""The phone's side of the HTTP API."""

import http.client
import io
import json
import re
import ssl
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

from lodewave_core.errors import InputError
from lodewave_core.messages import Batch, Pairing, Receipt
from lodewave_core.state import from_plain, to_plain

DEFAULT_PORT = 8000

_LONGEST_REFUSAL_BYTES = 2**16

_T = TypeVar("_T")


class ServerError(Exception):
    """A request that failed. `status` is None when no Lodewave server answered."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status

    @property
    def worth_retrying(self) -> bool:
        return self.status is None or self.status in (408, 429) or self.status >= 500


def server_url(address: str) -> str:
    """An address as people type it, made whole: `192.168.1.5` is `http://192.168.1.5:8000`."""
    typed = address.strip()
    bare = "://" not in typed
    try:
        parts = urlsplit(f"http://{typed}" if bare else typed)
        port = f":{DEFAULT_PORT}" if bare and parts.port is None else ""
        usable = (
            parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.username
        )
    except ValueError:
        usable = False
    if not usable or not re.fullmatch(r"[!-~]+", typed):
        raise InputError(f"{typed!r} is not a server address; it should look like http://192.168.1.5:8000")
    return f"{parts.scheme}://{parts.netloc}{port}{parts.path.rstrip('/').removesuffix('/api/v1')}"


@dataclass(frozen=True)
class Client:
    """Talks straight to one server: no proxy and no redirect ever sees the token."""

    url: str
    token: str | None = field(default=None, repr=False)
    timeout_s: float = 30.0
    ca_file: str | None = None

    def pair(self, code: str, name: str) -> Pairing:
        """Trade a one-time code for a token. A phone that had a token before keeps its identity and walks."""
        body = {"code": code, "name": name, "previous_token": self.token}
        return self._parse(Pairing, self.request("POST", "/pair", body))

    def upload(self, session_id: str, number: int, batch: Batch) -> Receipt:
        """Safe to repeat. Returning means that the batch is on the server's disk."""
        path = f"/sessions/{session_id}/batches/{number}?sent_s={time.time():.3f}"
        return self._parse(Receipt, self.request("PUT", path, to_plain(batch)))

    def request(self, method: str, path: str, body: object = None) -> bytes:
        """Call any route under /api/v1 with JSON or an open binary file, and return the reply's body."""
        with self._reply_to(method, path, body) as response:
            return response.read()

    def lines(self, path: str) -> Generator[bytes, None, None]:
        """GET a stream or a long export under /api/v1, and give its lines as they come."""
        with self._reply_to("GET", path) as response:
            rest = b""
            # Unlike readline, read1 raises when a reply is cut short.
            while chunk := response.read1(2**16):
                *whole, rest = (rest + chunk).split(b"\n")
                yield from (line + b"\n" for line in whole)
            if rest:
                yield rest

    @contextmanager
    def _reply_to(self, method: str, path: str, body: object = None) -> Iterator[http.client.HTTPResponse]:
        parts = urlsplit(server_url(self.url))
        headers = {"Content-Type": "application/json"}
        if self.token:
            if not re.fullmatch(r"[!-~]+", self.token):
                raise InputError("the token has spaces or other characters that no token has")
            headers["Authorization"] = f"Bearer {self.token}"
        connection = (
            http.client.HTTPSConnection(
                parts.netloc, timeout=self.timeout_s, context=ssl.create_default_context(cafile=self.ca_file)
            )
            if parts.scheme == "https"
            else http.client.HTTPConnection(parts.netloc, timeout=self.timeout_s)
        )
        try:
            payload: io.BufferedReader | bytes | None = None
            if isinstance(body, io.BufferedReader):
                payload, headers["Content-Type"] = body, "application/octet-stream"
            elif body is not None:
                payload = json.dumps(body, separators=(",", ":")).encode()
            connection.request(method, f"{parts.path}/api/v1{path}", payload, headers)
            response = connection.getresponse()
            if response.status >= 300:
                raise self._refusal(response.status, response.read(_LONGEST_REFUSAL_BYTES))
            yield response
        except http.client.IncompleteRead as error:
            raise ServerError(f"cannot reach {self.url}: the reply was cut short") from error
        except (OSError, UnicodeError, http.client.HTTPException) as error:
            cause = getattr(error, "strerror", None) or error
            raise ServerError(f"cannot reach {self.url}: {cause}") from error
        finally:
            connection.close()

    def _refusal(self, status: int, reply: bytes) -> ServerError:
        try:
            return ServerError(str(json.loads(reply)["detail"]), status)
        except (ValueError, KeyError, TypeError):
            # A guest network's sign-in page or a proxy: its status says nothing about the request.
            return ServerError(f"{self.url} answered {status}, but not as a Lodewave server does")

    def _parse(self, kind: type[_T], reply: bytes) -> _T:
        try:
            plain: Any = json.loads(reply)
            return from_plain(kind, dict(plain))
        except (ValueError, TypeError) as error:
            raise ServerError(f"{self.url} did not answer as a Lodewave server does") from error
