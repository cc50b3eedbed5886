"""Password hashes, by scrypt with one of OWASP's settings."""

import hashlib
import hmac
import secrets
import threading
import unicodedata

from lodewave_core.errors import InputError

SHORTEST, LONGEST = 8, 1000

_COST = "16384:8:5"
_at_once = threading.Semaphore(2)


def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise InputError(f"a password needs {SHORTEST} to {LONGEST:,} characters")
    return _hashed(password, _COST, secrets.token_hex(16))


def is_password(password: str, stored: str | None) -> bool:
    """Takes as long with nothing stored, so the time does not tell which names exist."""
    _, cost, salt, _ = (stored or f"scrypt${_COST}$$").split("$")
    return hmac.compare_digest(_hashed(password[: LONGEST + 1], cost, salt), stored or "")


def _hashed(password: str, cost: str, salt: str) -> str:
    # Keyboards differ in how they compose accents.
    typed, (n, r, p) = (
        unicodedata.normalize("NFKC", password).encode(errors="replace"),
        map(int, cost.split(":")),
    )
    with _at_once:
        return f"scrypt${cost}${salt}${hashlib.scrypt(typed, salt=salt.encode(), n=n, r=r, p=p).hex()}"
