"""A bound on a zip archive's list of files, which `zipfile` loads whole at ten times its size."""

import io
from typing import IO

from lodewave_core.errors import InputError

MOST_LISTING_BYTES = 16 * 2**20
"""About 150,000 names. Sensor Logger keeps one picture per frame."""

_END, _END_64 = b"PK\x05\x06", b"PK\x06\x06"
_TAIL_BYTES = 2**16 + 128  # A comment can follow the end records.


def require_short_listing(stream: IO[bytes]) -> None:
    stream.seek(max(stream.seek(0, io.SEEK_END) - _TAIL_BYTES, 0))
    tail = stream.read()
    if (end := tail.rfind(_END, 0, -18)) < 0:
        return
    size = tail[end - 36 : end - 28] if tail[end - 76 : end - 72] == _END_64 else tail[end + 12 : end + 16]
    if int.from_bytes(size, "little") > MOST_LISTING_BYTES:
        raise InputError(f"its list of files is over the limit of {MOST_LISTING_BYTES // 2**20} MiB")
