"""What people type or paste: numbers and pairing links."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qs, urlsplit

from lodewave_core.client import server_url
from lodewave_core.errors import InputError

_MAX_TYPED_LENGTH = 300


@dataclass(frozen=True, slots=True)
class Offer:
    """A server and the one-time code that pairs with it."""

    url: str
    code: str


def typed_number(text: str, name: str, low: float, high: float, unit: str) -> float:
    """Takes a decimal comma as well as a point."""
    cleaned = text.strip().replace(",", ".")
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", cleaned) or not low <= float(cleaned) <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:g} {unit}")
    return float(cleaned)


def typed_offer(address: str, code: str = "") -> Offer:
    """From an address and a code, or from a link that holds both."""
    if len(address) + len(code) > _MAX_TYPED_LENGTH:
        raise InputError("that is too long for a server's address and a pairing code")
    if not address.strip():
        raise InputError("type the server's address, such as 192.168.1.5:8000")
    if "?" in address or address.strip().startswith("lodewave:"):
        return _linked_offer(address.strip())
    url = server_url(address)
    if not code.strip():
        raise InputError("the pairing code is missing; “lodewave admin pair” makes one")
    return Offer(url, code.strip())


def _linked_offer(link: str) -> Offer:
    refusal = InputError("that is not a whole pairing link; scan the QR code again, or type address and code")
    try:
        parts = urlsplit(link if "://" in link else f"http://{link}")
    except ValueError:
        raise refusal from None
    query = {name: values[0].strip() for name, values in parse_qs(parts.query).items()}
    server, path = None, parts.path.rstrip("/")
    if parts.scheme == "lodewave" and parts.netloc == "pair":
        server = query.get("server")
    elif path.endswith("/pair"):
        server = f"{parts.scheme}://{parts.netloc}{path.removesuffix('/pair')}"
    # An "@" would let a link show one name and lead to another.
    if not server or "@" in server or not query.get("code"):
        raise refusal
    return Offer(server_url(server), query["code"])
